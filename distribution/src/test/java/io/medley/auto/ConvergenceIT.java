package io.medley.auto;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.medley.testing.Cli;
import io.medley.testing.Results;
import java.nio.file.Path;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What a run may change to converge, what it must leave alone, and what it says. */
class ConvergenceIT {
  /** A rate of decay with a prior so vague that one Kalman update misses it by far. */
  private static final String DECAY =
      """
      parameters: {rate: {estimate: {type: lognormal, median: 0.1, sigma: 2}}}
      model: {type: equations, derivatives: {x: -rate*x}}
      observations: {file: decay.csv, error: {type: gaussian, variance: 0.01}}
      ensemble: {time: 0, mean: 10, variance: 0}
      output: {report: false}
      """;

  private static final int READINGS = 12;

  @TempDir Path scratch;

  private static double[] readings(int count) {
    SplittableRandom random = new SplittableRandom(1);
    return IntStream.rangeClosed(1, count)
        .mapToDouble(time -> 10 * Math.exp(-0.6 * time) + 0.1 * random.nextGaussian())
        .toArray();
  }

  private void write(int count) {
    StringBuilder text = new StringBuilder("t,x\n");
    double[] values = readings(count);
    for (int k = 0; k < count; k++) {
      text.append(k + 1).append(',').append(values[k]).append('\n');
    }
    Cli.write(scratch.resolve("decay.csv"), text.toString());
  }

  private Results run(String... overrides) {
    write(READINGS);
    return Cli.run(scratch, DECAY, overrides);
  }

  /** The rate's posterior and the log evidence, from a grid over the prior's normal score. */
  private record Exact(double mean, double sd, double logEvidence) {
    static Exact after(int count) {
      double[] values = readings(count);
      double step = 1e-4;
      double[] sums = new double[3];
      for (double z = -5; z < 5; z += step) {
        double rate = 0.1 * Math.exp(2 * z);
        double weight = step * density(z, 1);
        for (int k = 0; k < count; k++) {
          weight *= density(values[k] - 10 * Math.exp(-rate * (k + 1)), 0.1);
        }
        for (int power = 0; power < sums.length; power++) {
          sums[power] += weight * Math.pow(rate, power);
        }
      }
      double mean = sums[1] / sums[0];
      return new Exact(mean, Math.sqrt(sums[2] / sums[0] - mean * mean), Math.log(sums[0]));
    }

    private static double density(double x, double sd) {
      return Math.exp(-x * x / (2 * sd * sd)) / (sd * Math.sqrt(2 * Math.PI));
    }
  }

  /** Every row is the answer for the readings up to it, and so uses no later one. */
  private static void assertExact(Results results) {
    for (int row = 0; row < READINGS; row++) {
      Exact exact = Exact.after(row + 1);
      assertThat(results.estimates("rate")[row]).isCloseTo(exact.mean, within(0.2 * exact.sd));
      assertThat(results.estimates("rate_sd")[row]).isCloseTo(exact.sd, within(0.15 * exact.sd));
    }
    assertThat(results.score("log_likelihood"))
        .isCloseTo(Exact.after(READINGS).logEvidence, within(0.5));
  }

  @Test
  void theDefaultRaisesItsEffortUntilItIsRight() {
    Results results = run();
    assertExact(results);
    assertThat(results.summary("verdict/passed")).isEqualTo("true");
    assertThat(results.score("numerical_error")).isBetween(0.0, 0.2);
    assertThat(Cli.run(scratch, results.folder().resolve("chosen.yaml")).estimates("rate"))
        .isEqualTo(results.estimates("rate"));
  }

  @ParameterizedTest
  @CsvSource({"gauss-newton, 300", "ibis, 2000", "rpf, 20000"})
  void eachMethodIsExactWithEnoughMembers(String filter, int members) {
    assertExact(run("filter=" + filter, "ensemble.size=" + members, "convergence.budget=0"));
  }

  @ParameterizedTest
  @CsvSource({"filter=etkf, Leave out filter", "ensemble.size=20, Leave out ensemble.size"})
  void whatTheUserWroteHoldsAndIsDoubted(String setting, String advice) {
    Results checked = run(setting);
    assertThat(checked.estimates("rate"))
        .isEqualTo(run(setting, "convergence.budget=0").estimates("rate"));
    assertThat(checked.check("convergence", "passed")).isEqualTo("false");
    assertThat(checked.check("convergence", "advice")).contains(advice);
    assertThat(checked.score("numerical_error")).isGreaterThan(1);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "convergence.budget=0 | seed=1 | costs more than convergence.budget",
        "observations.file=null | twin={interval: 1, cycles: 5} | judged by its truth"
      })
  void aCheckThatIsNotMadeSaysWhy(String first, String second, String cause) {
    assertThat(run(first, second).check("convergence", "finding")).contains("not checked", cause);
  }

  @Test
  void aWrittenFilterIsNotCheckedByItself() {
    Results results =
        run("filter=gauss-newton", "ensemble.size=300", "ensemble.exact-moments=false");
    assertThat(results.check("convergence", "finding")).contains("again by gauss-newton with 1200");
    assertThat(results.score("numerical_error")).isPositive();
  }

  @Test
  void aPassThatTheBudgetStopsStillChecksWhatItReached() {
    Results results = run("convergence.budget=5e4", "model.tolerance=1e-6");
    assertThat(results.check("convergence", "finding")).contains("over the first", "of 12 times");
    assertThat(results.check("convergence", "passed")).isEqualTo("false");
  }

  @Test
  void aJobThatNoExactMethodCanRunIsComputedAgainWithMoreMembers() {
    Results results =
        run(
            "parameters=null",
            "model={type: lorenz96, size: 13}",
            "observations.operator={type: equations, values: {x: x1}}",
            "observations.error={type: student, scale: 3, degrees: 5}",
            "ensemble.variance=1");
    assertThat(results.check("convergence", "finding")).contains("computed again by auto");
  }

  @Test
  void aLinearJobWithInflationIsNotTakenForExact() {
    Results results =
        run("parameters.rate=0.6", "ensemble.variance=1", "filter={type: etkf, inflation: 1.5}");
    assertThat(results.check("convergence", "passed")).isEqualTo("false");
  }

  @ParameterizedTest
  @ValueSource(strings = {"auto", "etkf"})
  void aLinearJobNeedsNoSecondPass(String filter) {
    Results results = run("parameters.rate=0.6", "ensemble.variance=1", "filter=" + filter);
    assertThat(results.check("convergence", "finding")).contains("the answer is exact");
    assertThat(results.score("numerical_error")).isZero();
  }

  @ParameterizedTest
  @ValueSource(strings = {"auto", "gauss-newton", "ibis", "rpf"})
  void aRunGoesOnWithNewReadingsAsIfItHadNeverStopped(String filter) {
    write(READINGS - 4);
    Results resumed = Cli.run(scratch, DECAY, "filter=" + filter, "smoother.lag=2");
    write(READINGS);
    Cli.call(
            "run", resumed.folder().resolve("pipeline.yaml"), "--out", resumed.folder(), "--resume")
        .expect(0);
    Results unbroken = run("filter=" + filter, "smoother.lag=2");
    assertThat(resumed.estimates("rate")).hasSize(READINGS).isEqualTo(unbroken.estimates("rate"));
    assertThat(resumed.text("smoothed.csv")).isEqualTo(unbroken.text("smoothed.csv"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"gauss-newton", "ibis"})
  void aSmoothedConstantIsTheLaterEstimate(String filter) {
    Results results = run("filter=" + filter, "ensemble.size=1000", "smoother.lag=3");
    Exact exact = Exact.after(4);
    assertThat(results.numbers("smoothed.csv", "rate")[0])
        .isCloseTo(exact.mean, within(0.2 * exact.sd));
    assertThat(results.numbers("smoothed.csv", "rate_sd")[0])
        .isCloseTo(exact.sd, within(0.15 * exact.sd));
  }

  @ParameterizedTest
  @ValueSource(strings = {"gauss-newton", "ibis"})
  void aModelWithNoiseCannotBeRunAgain(String filter) {
    write(READINGS);
    Path pipeline = Cli.write(scratch.resolve("noisy.yaml"), DECAY + "filter: " + filter + "\n");
    assertThat(Cli.call("validate", pipeline, "--set", "model.noise.variance=1").expect(2).err())
        .contains("noisy.yaml:6", "noise");
  }
}
