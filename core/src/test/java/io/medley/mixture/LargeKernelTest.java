package io.medley.mixture;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.medley.algebra.Cholesky;
import io.medley.algebra.Columns;
import io.medley.algebra.Matrices;
import io.medley.algebra.Vectors;
import io.medley.api.kernel.Gain;
import io.medley.api.kernel.Kernel;
import io.medley.api.kernel.KernelCovariance;
import io.medley.api.kernel.KernelFamily;
import io.medley.api.math.Covariance;
import io.medley.api.math.Ensemble;
import io.medley.api.math.Randomness;
import io.medley.api.math.Rows;
import io.medley.api.observation.Jacobian;
import io.medley.api.plugin.Workers;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * The short ways that larger states take agree with the general ones, which have tests of their
 * own.
 */
class LargeKernelTest {
  private static final int SIZE = 21;

  private static Ensemble forecast(int members) {
    double[] weights = Bench.normal(1, members, 2).rows()[0];
    Rows.normaliseLogs(weights);
    return Bench.normal(SIZE, members, 1).withWeights(weights);
  }

  private static KernelFamily family(String yaml, int members) {
    return new Bench(SIZE, members).create(KernelCovariance.class, yaml).fit(forecast(members));
  }

  private record TermsOnly(KernelFamily family) implements KernelFamily {
    @Override
    public double[] heuristic() {
      return family.heuristic();
    }

    @Override
    public Optional<Kernel> at(double[] theta) {
      return family.at(theta);
    }

    @Override
    public Terms terms(double[] theta, double[][] points, int order) {
      return family.terms(theta, points, order);
    }
  }

  // Eighteen members give a singular B, and a wide bandwidth makes many kernels share each point.
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "bandwidth | 18 | 3",
        "bandwidth | 40 | 0.2",
        "shrinkage | 30 | 4",
        "{type: localization, radius: 2} | 7 | 5"
      })
  void theScatterGivesTheMixturesDerivatives(String yaml, int members, double bandwidth) {
    KernelFamily family = family(yaml, members);
    double[] theta = Arrays.copyOf(new double[] {bandwidth, 0.6}, family.heuristic().length);
    double[] weights = forecast(members).weights();
    double[][] points = Bench.normal(SIZE, 601, 3).rows();
    assertThat(family.sums(theta, 1)).isPresent();

    for (int order = 1; order <= 2; order++) {
      LogDensityDerivatives fast =
          new MixtureDensity(family, weights, Workers.SERIAL).meanLog(theta, points, order);
      LogDensityDerivatives plain =
          new MixtureDensity(new TermsOnly(family(yaml, members)), weights, Workers.SERIAL)
              .meanLog(theta, points, order);

      assertThat(fast.value()).isCloseTo(plain.value(), within(1e-8));
      assertThat(fast.gradient()).containsExactly(plain.gradient(), within(1e-7));
      for (int a = 0; a < plain.hessian().length; a++) {
        assertThat(fast.hessian()[a]).containsExactly(plain.hessian()[a], within(1e-6));
      }
      theta[theta.length - 1] *= 1.1;
    }
  }

  // Each variable once; some twice; some never; and one through a slope of nothing, or one
  // so steep that the information form would lose its digits.
  @ParameterizedTest
  @CsvSource({"21, 1", "30, 1", "13, 1", "21, 1e-12", "21, 0", "21, 1e6"})
  void aSelectionGivesTheGainOfItsFullMatrix(int values, double oddSlope) {
    int members = 6;
    int[] variables = IntStream.range(0, values).map(a -> 5 * a % SIZE).toArray();
    double[][] slopes = Bench.normal(values, members, 4).rows();
    slopes[3][2] = oddSlope;
    double[][][] entries = new double[values][SIZE][members];
    for (int a = 0; a < values; a++) {
      entries[a][variables[a]] = slopes[a];
    }
    Covariance error =
        Covariance.diagonal(IntStream.range(0, values).mapToDouble(a -> 0.1 + a % 3).toArray());
    Kernel kernel =
        family("{type: localization, radius: 2}", members).at(new double[] {0.7, 2}).orElseThrow();
    Gain fast = kernel.gain(new Jacobian.Selection(variables, slopes), error);
    Gain plain = kernel.gain(new Jacobian.Dense(entries), error);

    double[][] innovations = Bench.normal(values, members, 5).rows();
    assertThat(fast.logDensity(innovations))
        .containsExactly(plain.logDensity(innovations), within(1e-9));

    int[] chosen = {2, 5, 2, 2, 0, 2, 2, 5, 2};
    double[][] offsets = Bench.normal(SIZE, chosen.length, 6).rows();
    double[][] expected = Rows.copy(offsets);
    fast.correct(chosen, offsets, Bench.normal(values, chosen.length, 7).rows());
    plain.correct(chosen, expected, Bench.normal(values, chosen.length, 7).rows());
    for (int i = 0; i < SIZE; i++) {
      assertThat(offsets[i]).containsExactly(expected[i], within(1e-9));
    }
  }

  /** The tolerances are five standard errors. */
  @Test
  void drawsInInformationFormHaveTheKalmanMoments() {
    int count = 20_000;
    double[][] slopes = Bench.normal(SIZE, 2, 4).rows();
    double[][] innovations = Bench.normal(SIZE, 2, 5).rows();
    Kernel kernel =
        family("{type: localization, radius: 2}", 6).at(new double[] {0.7, 2}).orElseThrow();
    Gain gain =
        kernel.gain(
            new Jacobian.Selection(Vectors.range(SIZE), slopes),
            Covariance.diagonal(Vectors.filled(SIZE, 0.3)));
    int[] members = IntStream.range(0, 2 * count).map(s -> s / count).toArray();
    double[][] draws = gain.draw(members, innovations, Randomness.seeded(1)).orElseThrow();

    double[][] b = kernel.times(new int[SIZE], Matrices.identity(SIZE));
    for (int j = 0; j < 2; j++) {
      double[][] h = Matrices.identity(SIZE);
      for (int i = 0; i < SIZE; i++) {
        h[i][i] = slopes[i][j];
      }
      double[][] total = Rows.product(h, Rows.product(b, h));
      Matrices.addScaled(total, 0.3, Matrices.identity(SIZE));
      double[][] transposedGain = Rows.product(h, b);
      Cholesky.of(total).orElseThrow().solve(transposedGain);
      double[][] g = Rows.transpose(transposedGain);
      double[] mean = Matrices.times(g, Matrices.column(innovations, j));
      double[][] covariance = Rows.copy(b);
      Matrices.addScaled(covariance, -1, Rows.product(g, Rows.product(h, b)));
      Ensemble own = Ensemble.of(Columns.slice(draws, j * count, (j + 1) * count));
      double[][] found = Rows.gram(own.covarianceRoot());
      for (int i = 0; i < SIZE; i++) {
        double error = 5 * Math.sqrt(covariance[i][i] / count);
        assertThat(own.mean(i)).isCloseTo(mean[i], within(error));
        for (int k = 0; k <= i; k++) {
          assertThat(found[i][k])
              .isCloseTo(covariance[i][k], within(error * Math.sqrt(2 * covariance[k][k])));
        }
      }
    }
  }
}
