package io.medley.plugins.tempering;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.medley.api.filter.Problem;
import io.medley.api.fit.Sampler;
import io.medley.api.kernel.DenseFamily;
import io.medley.api.kernel.KernelCovariance;
import io.medley.api.kernel.KernelFamily;
import io.medley.api.math.Ensemble;
import io.medley.api.math.Randomness;
import io.medley.api.math.Rows;
import io.medley.api.model.StateSpace;
import io.medley.api.model.Variables;
import io.medley.api.posterior.Target;
import io.medley.api.result.Check;
import io.medley.api.tuning.Tunable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.DoubleUnaryOperator;
import java.util.random.RandomGenerator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Tolerances are about four standard errors. */
class TemperingTest {
  private static final int DRAWS = 4000;
  private static final double SD = 0.1;
  private static final Randomness RANDOM = Randomness.seeded(1);

  /**
   * One standard normal unknown.
   *
   * @param noise the deviation of the log of an unbiased estimate of the likelihood
   */
  private record Line(DoubleUnaryOperator logLikelihood, double noise, Runnable atCheckpoint)
      implements Target {
    @Override
    public int dimension() {
      return 1;
    }

    @Override
    public String name(int unknown) {
      return "a";
    }

    @Override
    public double[][] fromNormalScores(double[][] scores) {
      return Rows.copy(scores);
    }

    @Override
    public double[] logPriors(double[][] points) {
      return Arrays.stream(points[0]).map(a -> logNormal(a, 1)).toArray();
    }

    @Override
    public double[] logLikelihoods(double[][] points, Randomness random) {
      RandomGenerator generator = random.generator();
      return Arrays.stream(points[0])
          .map(logLikelihood)
          .map(log -> log + noise * (generator.nextGaussian() - noise / 2))
          .toArray();
    }

    @Override
    public double[][] logLikelihoodsByReading(double[][] points, Randomness random) {
      throw new UnsupportedOperationException();
    }

    @Override
    public double[] residuals(double[][] points, Randomness random, Consumer<double[]> eachValue) {
      throw new UnsupportedOperationException();
    }

    @Override
    public void checkpoint(double progress) {
      atCheckpoint.run();
    }
  }

  private static double logNormal(double gap, double variance) {
    return -(Math.log(2 * Math.PI * variance) + gap * gap / variance) / 2;
  }

  private static double readAs(double reading, double a) {
    return logNormal(reading - a, SD * SD);
  }

  /** Without kernels every move is one of differential evolution. */
  private static Tempering sampler(String covariance) {
    List<KernelCovariance> kernels = new ArrayList<>();
    if (covariance.equals("kernels")) {
      kernels.add(new FixedKernels());
    }
    StateSpace space = new StateSpace(Variables.numbered("a", 1), List.of());
    return new Tempering(
        new Tempering.Settings(Optional.of(kernels), 4),
        new Problem(space, 200, 0, false, true, false),
        null);
  }

  /** One narrow kernel, which fits no posterior here well. */
  private static final class FixedKernels implements KernelCovariance {
    @Override
    public List<Tunable> parameters() {
      return List.of();
    }

    @Override
    public KernelFamily fit(Ensemble forecast) {
      return new DenseFamily(forecast, parameters()) {
        @Override
        public double[] heuristic() {
          return new double[0];
        }

        @Override
        protected double[][] matrix(double[] theta) {
          return new double[][] {{0.01}};
        }
      };
    }
  }

  @ParameterizedTest
  @CsvSource({"none, 0", "kernels, 0", "none, 0.7", "kernels, 0.7"})
  void findsAGaussianPosteriorAndItsEvidence(String covariance, double noise) {
    Sampler.Posterior posterior =
        sampler(covariance).sample(new Line(a -> readAs(2, a), noise, () -> {}), DRAWS, RANDOM);

    double total = 1 + SD * SD;
    Ensemble draws = Ensemble.of(posterior.points());
    assertThat(draws.mean(0)).isCloseTo(2 / total, within(0.08 * SD));
    assertThat(draws.variance(0)).isCloseTo(SD * SD / total, withinPercentage(10));
    assertThat(posterior.logEvidence()).isCloseTo(logNormal(2, total), within(0.15));
    assertThat(posterior.checks()).hasSize(2).allMatch(Check::isPassed);
  }

  @ParameterizedTest
  @ValueSource(strings = {"none", "kernels"})
  void weighsTwoModes(String covariance) {
    DoubleUnaryOperator either =
        a -> Math.log(0.25 * Math.exp(readAs(-1, a)) + 0.75 * Math.exp(readAs(1, a)));
    Sampler.Posterior posterior =
        sampler(covariance).sample(new Line(either, 0, () -> {}), DRAWS, RANDOM);

    assertThat(Arrays.stream(posterior.points()[0]).filter(a -> a > 0).count() / (double) DRAWS)
        .isCloseTo(0.75, within(0.035));
    assertThat(posterior.logEvidence()).isCloseTo(logNormal(1, 1 + SD * SD), within(0.15));
  }

  @Test
  void whatCannotBeComputedIsImpossibleAndIsReported() {
    Sampler.Posterior posterior =
        sampler("none").sample(new Line(a -> a > 0 ? 0 : Double.NaN, 0, () -> {}), DRAWS, RANDOM);

    // The half-normal distribution
    assertThat(Arrays.stream(posterior.points()[0]).min().orElseThrow()).isPositive();
    assertThat(Rows.mean(posterior.points()[0])).isCloseTo(Math.sqrt(2 / Math.PI), within(0.05));
    assertThat(posterior.logEvidence()).isCloseTo(Math.log(0.5), within(0.07));
    assertThat(posterior.checks().get(2).finding()).contains("They count as impossible");
  }

  @Test
  void goesOnExactlyFromEveryCheckpoint() {
    Tempering unbroken = sampler("kernels");
    List<Map<String, double[]>> checkpoints = new ArrayList<>();
    Sampler.Posterior expected =
        unbroken.sample(
            new Line(a -> readAs(2, a), 0.5, () -> checkpoints.add(unbroken.save())), 200, RANDOM);

    assertThat(checkpoints).hasSizeGreaterThan(4);
    for (int done = 1; done <= checkpoints.size(); done++) {
      Tempering resumed = sampler("kernels");
      resumed.restore(checkpoints.get(done - 1));
      int[] steps = {done};
      Sampler.Posterior found =
          resumed.sample(new Line(a -> readAs(2, a), 0.5, () -> steps[0]++), 200, RANDOM);
      assertThat(found).usingRecursiveComparison().isEqualTo(expected);
      assertThat(steps[0]).isEqualTo(checkpoints.size());
    }
  }
}
