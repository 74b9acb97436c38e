package io.medley.diagnostics.score;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.medley.api.math.Randomness;
import io.medley.api.math.Rows;
import java.util.Arrays;
import java.util.random.RandomGenerator;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class CrpsTest {
  @Property(tries = 200, seed = "1")
  void equalsTheDoubleSum(
      @ForAll long seed,
      @ForAll @IntRange(min = 2, max = 150) int size,
      @ForAll boolean ties,
      @ForAll boolean outlier) {
    RandomGenerator random = Randomness.seeded(seed).generator();
    double[] members = Rows.normal(1, size, random)[0];
    Arrays.setAll(members, j -> ties ? Math.rint(2 * members[j]) : members[j]);
    members[0] += outlier ? 1000 : 0;
    double[] weights = Rows.normal(1, size, random)[0];
    Rows.normaliseLogs(weights);
    double[] equal = new double[size];
    Arrays.fill(equal, 1.0 / size);
    double truth = random.nextGaussian();

    assertThat(Crps.of(members, weights, truth))
        .isCloseTo(doubleSum(members, weights, truth), within(1e-10));
    assertThat(Crps.of(members, Rows.mean(members), outlier ? 100 : 1, truth))
        .isCloseTo(doubleSum(members, equal, truth), within(1e-10));
  }

  @Test
  void tendsToTheGaussianClosedForm() {
    double[] members = Rows.normal(1, 400_000, Randomness.seeded(1).generator())[0];
    // z (2 Phi(z) - 1) + 2 phi(z) - 1 / sqrt(pi), at z = 1
    double exact = 0.6826894921 + 2 * 0.2419707245 - 1 / Math.sqrt(Math.PI);

    assertThat(Crps.of(members, 0, 1, 1)).isCloseTo(exact, within(0.005));
  }

  private static double doubleSum(double[] members, double[] weights, double truth) {
    double sum = 0;
    for (int j = 0; j < members.length; j++) {
      sum += weights[j] * Math.abs(members[j] - truth);
      for (int k = 0; k < members.length; k++) {
        sum -= weights[j] * weights[k] * Math.abs(members[j] - members[k]) / 2;
      }
    }
    return sum;
  }
}
