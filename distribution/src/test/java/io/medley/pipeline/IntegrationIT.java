package io.medley.pipeline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.medley.testing.Cli;
import io.medley.testing.Results;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Models that are hard to carry from one time to the next, against exact answers. */
class IntegrationIT {
  private static final Path CASES = Cli.ROOT.resolve("distribution/src/test/resources/integration");
  private static final String TOO_LONG = "is too long";

  @TempDir Path scratch;

  private Results run(String name, String... overrides) {
    return Cli.run(scratch, CASES.resolve(name).resolve("pipeline.yaml"), overrides);
  }

  private static double last(Results results, String column) {
    double[] values = results.estimates(column);
    return values[values.length - 1];
  }

  @Test
  void aFastDecayEndsAtItsEquilibrium() {
    Results results = run("step-unstable");
    assertThat(last(results, "x")).isCloseTo(1, within(1e-6));
    assertThat(results.numbers("forecast.csv", "x"))
        .containsExactly(new double[] {1, 1}, within(1e-6));
  }

  @Test
  void aFastVariableHasItsStationarySpread() {
    assertThat(run("step-noise").numbers("forecast.csv", "x_sd"))
        .containsExactly(new double[] {1, 1}, within(0.05));
  }

  // The posterior of k is that of x = 10 exp(-0.2 k t) on a grid. Particles reach it, whereas a
  // Kalman filter only approximates a reading that is so far from linear in k.
  @Test
  void boundsHideNoInstability() {
    Results results = run("stiff-hidden-by-bounds");
    assertThat(last(results, "open")).isCloseTo(0.2, within(1e-6));
    assertThat(last(results, "k")).isCloseTo(0.4932, within(0.0035 / 4));
    assertThat(last(results, "k_sd")).isCloseTo(0.0035, withinPercentage(20));
  }

  @ParameterizedTest
  @ValueSource(strings = {"step-unstable", "step-noise", "stiff-hidden-by-bounds"})
  void aGivenStepThatIsTooLongIsReported(String name) {
    assertThat(run(name, "model.step=0.01").text("notes.csv")).contains("step of 0.01 " + TOO_LONG);
    assertThat(run(name, "model.step=0.001").text("notes.csv")).doesNotContain(TOO_LONG);
  }

  // The posterior of V is conjugate, given A(t) = 20000 (1 - exp(-0.005)) exp(-0.1 (t - 2.05)).
  @ParameterizedTest
  @ValueSource(strings = {"null", "0.01", "0.25"})
  void aBriefInfusionGivesItsDose(String step) {
    Results results = run("dose-pulse", "model.step=" + step);
    assertThat(results.estimates("A")[1]).isCloseTo(82.0781, within(1e-3));
    assertThat(last(results, "V")).isCloseTo(20.13, within(0.38 / 4));
    assertThat(last(results, "V_sd")).isCloseTo(0.38, withinPercentage(20));
  }

  @ParameterizedTest
  @ValueSource(strings = {"d.csv", "dense.csv"})
  void aLinearModelKeepsItsBoundOverAGap(String file) {
    Path table = CASES.resolve("linear-bound-gap").resolve(file);
    assertThat(last(run("linear-bound-gap", "observations.file=" + table), "x"))
        .isCloseTo(0.3, within(0.025));
  }
}
