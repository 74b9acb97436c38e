package io.medley.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.medley.data.ExactKalman.Gaussian;
import io.medley.embed.Belief;
import io.medley.embed.Medley;
import io.medley.embed.Tracker;
import io.medley.testing.Cli;
import io.medley.testing.Results;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The default filter gives Kalman's answer. {@code -Dmedley.jobs=200} runs all generated jobs. */
class LinearGaussianIT {
  static final Path CASES = Cli.ROOT.resolve("distribution/src/test/resources/cases/numbers");

  @TempDir Path scratch;

  static IntStream seeds() {
    return IntStream.range(0, Integer.getInteger("medley.jobs", 12));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void matchesTheExactFilter(int seed) {
    LinearGaussianJob job = new LinearGaussianJob(seed);
    Results results = Cli.run(scratch, job.write(scratch));
    assertMatches(results, "estimates.csv", job.names, job.exact.filtered);
    assertThat(results.score("log_likelihood")).isCloseTo(job.exact.logLikelihood, within(0.01));
  }

  /** Every mean is within 0.01 exact deviations, and every deviation within 1%. */
  static void assertMatches(
      Results results, String file, List<String> names, List<Gaussian> exact) {
    for (int i = 0; i < names.size(); i++) {
      double[] means = results.numbers(file, names.get(i));
      double[] sds = results.numbers(file, names.get(i) + "_sd");
      assertThat(means).hasSameSizeAs(exact);
      for (int row = 0; row < means.length; row++) {
        double mean = exact.get(row).mean().get(i);
        double sd = exact.get(row).sd(i);
        // A variable that decays without noise ends up with less spread than a table can show.
        double allowed = 0.01 * sd + 1e-9 * (1 + Math.abs(mean));
        assertThat(means[row])
            .as("%s in row %d", names.get(i), row)
            .isCloseTo(mean, within(allowed));
        assertThat(sds[row])
            .as("%s_sd in row %d", names.get(i), row)
            .isCloseTo(sd, within(allowed));
      }
    }
  }

  private Results runCase(String name, String... changes) {
    return Cli.run(
        scratch,
        CASES.resolve(name).resolve("pipeline.yaml"),
        Stream.concat(Stream.of("repeats=1", "output.report=false"), Stream.of(changes))
            .toArray(String[]::new));
  }

  private static void assertEstimate(
      Results results, String name, int row, double mean, double sd) {
    assertThat(results.estimates(name)[row]).isCloseTo(mean, within(0.1 * sd));
    assertThat(results.estimates(name + "_sd")[row]).isCloseTo(sd, withinPercentage(2));
  }

  @Test
  void narrowsAConstantsBandAsItShould() {
    assertEstimate(runCase("constant-too-wide"), "x", 499, 9.964, 0.045);
  }

  @Test
  void startsFromAVaguePrior() {
    Results results = runCase("diffuse-prior-auto");
    assertEstimate(results, "level", 12, 99.1, 0.93);
    assertEstimate(results, "level", 95, 131.0, 0.70);
    assertThat(results.score("log_likelihood")).isCloseTo(-275.88, within(0.01));
  }

  @ParameterizedTest
  @ValueSource(strings = {"ensemble.variance=1e6", "ensemble.variance=1e7"})
  void aLearntInflationLeavesAVaguePriorHonest(String setting) {
    Results results =
        Cli.run(
            scratch,
            CASES.resolve("diffuse-prior-auto/pipeline.yaml"),
            setting,
            "ensemble.exact-moments=false");
    assertThat(results.summary("choice/settings")).contains("adapt");
    assertThat(results.estimates("level")[12]).isCloseTo(99.1, within(0.5));
  }

  @Test
  void keepsAParametersBandOverALongFile() {
    assertEstimate(runCase("parameter-collapse"), "c", 1499, 1.003, 0.026);
  }

  @Test
  void perturbedReadingsKeepItToo() {
    assertEstimate(runCase("parameter-collapse", "filter=enkf"), "c", 1499, 1.003, 0.026);
  }

  @ParameterizedTest
  @ValueSource(strings = {"filter=engmf", "filter=agmf", "ensemble.exact-moments=false"})
  void saysSoWhereSamplingErrorWearsThatBandDown(String change) {
    Results results = runCase("parameter-collapse", change);

    assertThat(results.estimates("c_sd")[1499]).isLessThan(0.026 / 2);
    assertThat(results.text("summary.json")).contains("The band of c kept narrowing");
  }

  @Test
  void followsADiffusionThroughManySteps() {
    // dx = (c - x) dt + dW, with c constant
    double kept = Math.exp(-1);
    ExactKalman exact =
        new ExactKalman(
            new double[][] {{kept, 1 - kept}, {0, 1}},
            new double[][] {{(1 - kept * kept) / 2, 0}, {0, 0}},
            new double[2],
            new double[] {1, 100});
    Random random = new Random(1);
    StringBuilder table = new StringBuilder("t,x\n");
    for (int time = 1; time <= 300; time++) {
      double value = 3 + random.nextGaussian();
      table.append(time).append(',').append(value).append('\n');
      exact.advance(1);
      exact.observe(0, value, 0.5);
    }
    Cli.write(scratch.resolve("x.csv"), table.toString());
    Results results =
        Cli.run(
            scratch,
            """
            model:
              type: equations
              derivatives: {x: c - x}
              parameters: {c: {estimate: {mean: 0, sd: 10}}}
              noise: {variance: 1}
            observations: {file: x.csv, error: {type: gaussian, variance: 0.5}}
            ensemble: {time: 0, mean: 0, variance: 1}
            smoother: {lag: 150}
            """);
    assertMatches(results, "estimates.csv", List.of("x", "c"), exact.filtered);
    assertMatches(results, "smoothed.csv", List.of("x", "c"), exact.smoothed(150));
  }

  @Test
  void servesAModelThatDrawsItsNoiseMemberByMember() {
    ExactKalman exact =
        new ExactKalman(
            new double[][] {{0.8, 1}, {0, 1}},
            new double[][] {{1, 0}, {0, 0}},
            new double[2],
            new double[] {4, 4});
    Random random = new Random(1);
    try (Medley medley = Medley.open(Cli.HOME.resolve("plugins"));
        Tracker tracker =
            medley.track(
                """
                observations: {operator: {type: select, variables: [x]}, error: {type: gaussian, variance: 1}}
                ensemble: {mean: 0, variance: 4}
                """,
                List.of("x", "c"),
                (state, from, to, noise) ->
                    state[0] = 0.8 * state[0] + state[1] + noise.nextGaussian())) {
      double truth = 0;
      for (int time = 1; time <= 1500; time++) {
        truth = 0.8 * truth + 1 + random.nextGaussian();
        double value = truth + random.nextGaussian();
        exact.advance(1);
        exact.observe(0, value, 1);
        Gaussian right = exact.filtered.get(time - 1);
        Belief belief = tracker.assimilate(time, value);
        for (int i = 0; i < 2; i++) {
          String name = i == 0 ? "x" : "c";
          assertThat(belief.mean(name)).isCloseTo(right.mean().get(i), within(0.25 * right.sd(i)));
          assertThat(belief.sd(name)).isCloseTo(right.sd(i), withinPercentage(10));
        }
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"auto", "{type: etkf, recover: true}"})
  void followsAConstantThatJumpsAndSaysSo(String filter) {
    Random random = new Random(1);
    StringBuilder table = new StringBuilder("t,x\n");
    for (int time = 0; time < 160; time++) {
      table
          .append(time)
          .append(',')
          .append((time < 100 ? 0 : 20) + random.nextGaussian())
          .append('\n');
    }
    Cli.write(scratch.resolve("x.csv"), table.toString());
    String pipeline =
        """
        model: {type: equations, map: {x: x}}
        observations: {file: x.csv, error: {type: gaussian, variance: 1}}
        ensemble: {mean: 0, variance: 1e-4}
        """;
    Results results = Cli.run(scratch, pipeline, "filter=" + filter);
    assertThat(results.estimates("x")[119]).isCloseTo(20, within(1.5));
    assertThat(results.estimates("x")[159])
        .isCloseTo(20, within(3 * results.estimates("x_sd")[159]));
    assertThat(results.text("notes.csv"))
        .containsSubsequence("lost the track", "regained the track");

    Results certain = Cli.run(scratch, pipeline, "filter=" + filter, "ensemble.variance=0");
    assertThat(certain.numbers("diagnostics.csv", "widened")).containsOnly(0);
    assertThat(certain.text("notes.csv")).contains("cannot be widened");
  }

  @Test
  void drawsParametersApartWhoseNamesHaveOneHash() {
    Cli.write(scratch.resolve("x.csv"), "t,x\n1,1\n");
    Results results =
        Cli.run(
            scratch,
            """
            model:
              type: equations
              map: {x: Ka - LB}
              parameters: {Ka: {estimate: {mean: 0, sd: 1}}, LB: {estimate: {mean: 0, sd: 1}}}
            observations: {file: x.csv, error: {type: gaussian, variance: 2}}
            ensemble: {time: 0, mean: 0, variance: 1, size: 2000, exact-moments: false}
            """);
    assertEstimate(results, "x", 0, 0.5, 1);
  }
}
