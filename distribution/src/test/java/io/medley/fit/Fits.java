package io.medley.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.medley.testing.Cli;
import io.medley.testing.Results;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Fits pipelines in a scratch folder. With -Dthorough the tests take five seeds, and full sizes.
 */
record Fits(Path scratch) {
  static final boolean THOROUGH = Boolean.getBoolean("thorough");

  /** A level with a slope, both unknown, whose posterior has a closed form. */
  static final String LINE =
      """
      parameters: {slope: {estimate: {type: normal, mean: 0, sd: 2}}}
      model: {type: equations, derivatives: {y: slope}}
      observations: {file: data.csv, error: {type: gaussian, variance: 0.25}}
      ensemble: {time: 0, mean: 1, variance: 9}
      """;

  static final double[] LINE_READINGS = {2.4, 3.3, 3.1, 4.6, 4.7, 5.9};

  static IntStream seeds() {
    return IntStream.rangeClosed(1, THOROUGH ? 5 : 1);
  }

  /** Writes data.csv, with readings of y at the times 1, 2 and so on. */
  Fits with(double... readings) {
    StringBuilder text = new StringBuilder("t,y\n");
    for (int k = 0; k < readings.length; k++) {
      text.append(k + 1).append(',').append(readings[k]).append('\n');
    }
    Cli.write(scratch.resolve("data.csv"), text.toString());
    return this;
  }

  Path file(String pipeline) {
    return Cli.write(scratch.resolve("given.yaml"), pipeline);
  }

  Cli.Exit call(
      String command, Path pipeline, Path out, List<String> options, String... overrides) {
    List<Object> words =
        new ArrayList<>(List.of(command, pipeline, "--out", out, "--set", "output.report=false"));
    words.addAll(options);
    Stream.of(overrides).forEach(override -> words.addAll(List.of("--set", override)));
    return Cli.call(words.toArray());
  }

  Cli.Exit call(String command, String pipeline, String... overrides) {
    return call(command, file(pipeline), fresh(), List.of(), overrides);
  }

  Results fit(Path pipeline, String... overrides) {
    Path out = fresh();
    call("fit", pipeline, out, List.of(), overrides).expect(0);
    return new Results(out);
  }

  Results fit(String pipeline, String... overrides) {
    return fit(file(pipeline), overrides);
  }

  Path fresh() {
    try {
      return Files.createTempDirectory(scratch, "out");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Requires a mean within 0.15 reference deviations, and a deviation within 20%. */
  static void assertPosterior(Results results, String pointer, double mean, double sd) {
    double shift = (results.score(pointer + "/mean") - mean) / sd;
    double stretch = results.score(pointer + "/sd") / sd - 1;
    if (THOROUGH) {
      System.out.printf(
          "%s: mean off by %.3f deviations, deviation by %.1f%%%n", pointer, shift, 100 * stretch);
    }
    assertThat(shift).as("%s: the mean's error, in deviations", pointer).isCloseTo(0, within(0.15));
    assertThat(stretch).as("%s: the deviation's error", pointer).isCloseTo(0, within(0.2));
  }

  /** Requires a log evidence within 0.5, and no doubt. */
  static void assertEvidence(Results results, String prefix, double expected) {
    double error = results.score(prefix + "log_evidence") - expected;
    if (THOROUGH) {
      System.out.printf("log evidence %.1f: off by %.3f%n", expected, error);
    }
    assertThat(error).as("the log evidence's error").isCloseTo(0, within(0.5));
    assertThat(results.summary(prefix + "verdict/passed"))
        .as(results.text("summary.json"))
        .isEqualTo("true");
  }
}
