package io.medley.mixture;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.medley.api.kernel.Gain;
import io.medley.api.kernel.Kernel;
import io.medley.api.kernel.KernelCovariance;
import io.medley.api.kernel.KernelFamily;
import io.medley.api.math.Covariance;
import io.medley.api.math.Randomness;
import io.medley.api.math.Rows;
import io.medley.api.observation.Jacobian;
import java.util.random.RandomGenerator;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CompressedGainTest {
  private static final int VALUES = 70;
  private static final int MEMBERS = 12;

  /** The last variable is unobserved, and the first two are observed only as their sum. */
  @ParameterizedTest
  @CsvSource({"bandwidth, 1", "bandwidth, 12", "neighbours, 1", "neighbours, 12", "shrinkage, 12"})
  void agreesWithThePlainGain(String covariance, int jacobians) {
    RandomGenerator random = Randomness.seeded(1).generator();
    KernelFamily family =
        new Bench(4, MEMBERS)
            .create(KernelCovariance.class, covariance)
            .fit(Bench.normal(4, MEMBERS, 2));
    Kernel kernel = family.at(family.heuristic()).orElseThrow();
    double[][][] entries = new double[VALUES][][];
    double[] variances = new double[VALUES];
    for (int a = 0; a < VALUES; a++) {
      double[][] slopes = Rows.normal(2, jacobians, random);
      entries[a] = new double[][] {slopes[0], slopes[0], slopes[1], new double[jacobians]};
      variances[a] = random.nextDouble(0.5, 2);
    }
    Jacobian jacobian = new Jacobian.Dense(entries);
    Gain plain = kernel.gain(jacobian, Covariance.diagonal(variances));
    Gain compressed = CompressedGain.of(kernel, jacobian, Covariance.diagonal(variances), 4);
    assertThat(compressed).isInstanceOf(CompressedGain.class);

    double[][] innovations = Rows.normal(VALUES, MEMBERS, random);
    assertThat(compressed.logDensity(innovations))
        .containsExactly(plain.logDensity(innovations), within(1e-7));
    int[] members = random.ints(MEMBERS, 0, MEMBERS).toArray();
    double[][] expected = Rows.normal(4, MEMBERS, random);
    double[][] actual = Rows.copy(expected);
    plain.correct(members, expected, Rows.copy(innovations));
    compressed.correct(members, actual, innovations);
    for (int i = 0; i < actual.length; i++) {
      assertThat(actual[i]).containsExactly(expected[i], within(1e-7));
    }
  }
}
