package io.medley.plugins.equations;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.DoubleSupplier;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import org.apache.commons.numbers.gamma.InverseErfc;

class BinomialTest {
  private static final int DRAWS = 100_000;

  /** Takes the log of each mass over the one before, and applies Kolmogorov's test at 1e-5. */
  private static void assertFollows(
      DoubleSupplier draws, int greatest, IntToDoubleFunction logRatio) {
    double[] logs = new double[greatest + 1];
    Arrays.setAll(logs, k -> k == 0 ? 0 : logs[k - 1] + logRatio.applyAsDouble(k));
    double peak = Arrays.stream(logs).max().orElseThrow();
    double total = Arrays.stream(logs).map(log -> Math.exp(log - peak)).sum();
    double[] gaps = Arrays.stream(logs).map(log -> Math.exp(log - peak) / total).toArray();
    DoubleStream.generate(draws).limit(DRAWS).forEach(k -> gaps[(int) k] -= 1.0 / DRAWS);
    Arrays.parallelPrefix(gaps, Double::sum);
    assertThat(Arrays.stream(gaps).map(Math::abs).max().orElseThrow())
        .isLessThan(2.5 / Math.sqrt(DRAWS));
  }

  @Property(seed = "1", tries = 80)
  void drawsHaveTheBinomialMasses(
      @ForAll @DoubleRange(min = 0, max = 4) double digits,
      @ForAll @DoubleRange(min = -6, max = 6) double logit) {
    int n = (int) Math.pow(10, digits);
    SplittableRandom random = new SplittableRandom(n);
    assertFollows(
        () -> Binomial.draw(n, 1 / (1 + Math.exp(-logit)), random),
        n,
        k -> logit + Math.log((n - k + 1.0) / k));
  }

  // A score that lies just beside each step of the distribution function is the hardest case.
  @Property(seed = "1", tries = 300)
  void scoresGiveTheExactQuantiles(
      @ForAll @DoubleRange(min = 6, max = 500) double events,
      @ForAll @DoubleRange(min = -9, max = -0.37) double logHazard) {
    double hazard = Math.exp(logHazard);
    double trials = Math.ceil(events / hazard);
    double odds = Math.expm1(hazard);
    double mass = Math.exp(-trials * hazard);
    double below = mass;
    for (int count = 0; count < trials && below < 1 - 1e-7; count++) {
      if (below > 1e-7) {
        double score = -Math.sqrt(2) * InverseErfc.value(2 * below);
        assertThat(Binomial.atScore(trials, odds / (1 + odds), score - 1e-5)).isEqualTo(count);
        assertThat(Binomial.atScore(trials, odds / (1 + odds), score + 1e-5)).isEqualTo(count + 1);
      }
      mass *= odds * (trials - count) / (count + 1);
      below += mass;
    }
  }

  @Property(seed = "1", tries = 30)
  void drawsHaveThePoissonMasses(@ForAll @DoubleRange(min = -2, max = 5) double digits) {
    double mean = Math.pow(10, digits);
    SplittableRandom random = new SplittableRandom(1);
    assertFollows(
        () -> Binomial.poisson(mean, random), (int) (2 * mean + 50), k -> Math.log(mean / k));
  }
}
