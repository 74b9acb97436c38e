package io.medley.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import io.medley.testing.Cli;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class BadInputIT {
  private static final String PIPELINE =
      """
      model: lorenz63
      observations:
        error: {type: gaussian, variance: 1}
      twin: {interval: 0.1, cycles: 5}
      ensemble: {size: 3}
      filter: etkf
      seed: 1
      """;

  @TempDir Path scratch;

  private String refusal(String pipeline) {
    Path out = scratch.resolve("out");
    String message =
        Cli.call("run", Cli.write(scratch.resolve("p.yaml"), pipeline), "--out", out)
            .expect(2)
            .err();
    assertThat(out).doesNotExist();
    return message.replace(scratch + "/", "");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          seed: 1 | sead: 1 | p.yaml:7:1: unknown setting "sead". Did you mean "seed"?
          seed: 1 | filter: enkf | p.yaml:7:1: duplicate key "filter", first given on line 6
          lorenz63 | lorenz36 | p.yaml:1:8: model: unknown model "lorenz36". Did you mean "lorenz63"?
          etkf | {type: etkf, inflaton: 2} | p.yaml:6:22: filter: unknown setting "inflaton". Did you mean "inflation"?
          size: 3 | size: many | p.yaml:5:18: ensemble.size: expected a whole number, but found "many"
          size: 3 | size: 2.5 | p.yaml:5:18: ensemble.size: expected a whole number
          size: 3 | size: 1 | p.yaml:5:18: ensemble.size: 1 is out of range: it must be at least 2
          interval: 0.1 | interval: .nan | p.yaml:4:18: twin.interval: expected a number
          interval: 0.1, | `` | p.yaml:4:7: twin: "interval" is missing
          cycles: 5 | cycles: 5, spinup: 5 | twin.spinup: must be less than cycles
          size: 3 | mean: [1, 2] | p.yaml:5:18: ensemble.mean: has 2 numbers, but the model has 3 variables
          variance: 1 | variance: [1, 2] | p.yaml:3:37: observations.error.variance: has 2 numbers
          variance: 1 | covariance: [[1, 2, 0], [2, 1, 0], [0, 0, 1]] | p.yaml:3:39: observations.error.covariance: not positive definite
          etkf | {type: engmf, covariance: localization} | geometry
          etkf | {type: engmf, covariance: bandwidth, adapt: {}} | shrinkage
          size: 3 | file: absent.csv | p.yaml:5:18: ensemble.file: no such file: absent.csv
          seed: 1 | seed: !!java.io.File [x] | p.yaml:7:7: YAML tags are not allowed
          seed: 1 | seed: [1 | p.yaml:8:1: not readable as YAML
          seed: 1 | seed: &a [*a] | levels
          lorenz63 | {type: lorenz96, size: 1e7} | of memory
          seed: 1 | output: {variables: [q]} | p.yaml:7:21: output.variables:
          seed: 1 | sweep: {ensemble.sise: [5, 6]} | p.yaml:7:9: ensemble: unknown setting "sise". Did you mean "size"?
          seed: 1 | sweep: {filter: [etkf, sir], filter.inflation: [1.1]} | filter: unknown setting "inflation"
          seed: 1 | sweep: {smoother.lag: [1, 2]} | "smoother.lag" does not change
          cycles: 5 | cycles: 5, model: {type: equations, derivatives: {y: 0, x: 0, z: 0}} | y is out of place
          seed: 1 | sweep: {ensemble.size: 5} | p.yaml:7:24: sweep.ensemble.size: expected a list
          seed: 1 | sweep: {ensemble.mean: [[1, 2], [1, 2, 3]]} | ensemble.mean: has 2 numbers
          """)
  void namesThePlaceAndTheCause(String good, String bad, String message) {
    String members = bad.contains("1e7") ? "size: 100000" : "size: 3";

    assertThat(refusal(PIPELINE.replace(good, bad).replace("size: 3", members)))
        .contains(message)
        .startsWith("p.yaml:");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          `  derivatives` | `   derivatives` | start in the same column, and a space follows each colon:~    model:~      type: equations
          `  type` | `    type` | start in the same column
          `  error` | error | If it belongs to "observations", indent it:~    observations:~      error: ...
          `derivatives: {x: k}` | derivatives:~  x: k | indent it:~    derivatives:~      x: ...
          ensemble | `  ensemble` | If it is meant for the top level, start a line with it
          {k: 0} | {k: {mean: 1, sd: 2, lower: 0}} | Write {estimate: {mean: 1, sd: 2}, lower: 0}
          sd: 1 | sd: {type: lognormal, median: 1, sigma: 1} | Write {estimate: {type: lognormal, median: 1, sigma: 1}}
          variance: 1 | variance: {type: lognormal, median: 1, sigma: 1} | Write {estimate: {type: lognormal,
          mean: 0 | mean: {mean: 0, sd: 1} | A prior is written {estimate:
          {k: 0} | {k: estimate} | as in {estimate: {mean: 0.5, sd: 0.2}}
          {k: 0} | {k: {estimate: 0.5}} | as in {estimate: {mean: 0.5, sd: 0.2}}
          `  columns: [flow]` | `` | observations.columns: list the file's column for each observed value (x), as in columns: [flow]
          """)
  void showsANewcomerTheRightForm(String good, String bad, String message) {
    Cli.write(scratch.resolve("river.csv"), "day,flow\n1,2\n");
    String pipeline =
        """
        model:
          type: equations
          derivatives: {x: k}
          parameters: {k: 0}
        observations:
          file: river.csv
          columns: [flow]
          error: {type: gaussian, sd: 1}
        ensemble: {mean: 0, variance: 1}
        """;

    assertThat(refusal(pipeline.replace(good, bad.replace('~', '\n'))))
        .contains(message.replace('~', '\n'));
  }

  @Test
  void aTableOrAnEmptyPipelinePointsToInit() {
    Path table = Cli.write(scratch.resolve("my river.csv"), "Gauge: 7: North\nday,flow\n1,2\n");

    assertThat(Cli.call("run", table).expect(2).err()).contains("medley init '" + table + "'");
    assertThat(refusal("")).contains("medley init");
    assertThat(Cli.call("--help").expect(0).out()).contains("medley init readings.csv");
  }

  @Test
  void reportsAllErrorsAtOnce() {
    String pipeline =
        PIPELINE
            .replace("variance: 1", "variance: [1, 2]")
            .replace("size: 3", "mean: [1, 2]")
            .replace("etkf", "etfk")
            .replace("0.1", "-1");

    assertThat(refusal(pipeline).lines().map(line -> line.substring(0, 9)))
        .containsExactly("p.yaml:3:", "p.yaml:4:", "p.yaml:5:", "p.yaml:6:");
  }

  @Test
  void refusesBombs() {
    StringBuilder aliases = new StringBuilder("a0: &a0 [x, x, x, x, x, x, x, x, x]\n");
    for (int level = 1; level < 12; level++) {
      aliases.append(
          "a%d: &a%d [%s]\n".formatted(level, level, ("*a" + (level - 1) + ",").repeat(9)));
    }

    assertThat(refusal(aliases.toString())).contains("aliases expanded");
    assertThat(refusal("model: " + "[".repeat(100_000)))
        .startsWith("p.yaml:1:")
        .containsIgnoringCase("depth");
  }

  @Test
  void refusesAHugeSweep() {
    String values = "[" + "2, ".repeat(46) + "3]";

    assertThat(
            refusal(
                PIPELINE
                    + "sweep: {seed: V, ensemble.size: V, twin.cycles: V}".replace("V", values)))
        .contains("103,823 cases; the limit is 100,000");
  }

  @Test
  void blamesTheCommandLineForItsOwnValues() {
    Path file = Cli.write(scratch.resolve("p.yaml"), PIPELINE + "sweep: {seed: [1, 2]}");

    assertThat(Cli.call("validate", file, "--set", "filter.inflaton=2").expect(2).err())
        .startsWith("--set filter.inflaton=2: filter: unknown setting");
    assertThat(Cli.call("validate", file, "--set", "seed=3").expect(2).err())
        .contains("--set sweep.seed=");
    assertThat(Cli.call("validate", scratch.resolve("absent.yaml")).expect(2).err())
        .contains("absent.yaml");
  }

  @ParameterizedTest
  @ValueSource(strings = {"\"\\e[31mZ\\a\": 1", "filter: \"\\e]0;T\\a\"", "seed: \"\\x9b2J\\r\""})
  void noControlCharacterReachesTheTerminal(String line) {
    Path file =
        Cli.write(
            scratch.resolve("escape.yaml"), "model: lorenz63\nobservations: {}\n" + line + "\n");
    assertThat(Cli.call("validate", file).expect(2).err())
        .containsPattern("\\\\x(1b|9b)")
        .doesNotContainPattern("[\\p{Cc}&&[^\\n]]");
  }
}
