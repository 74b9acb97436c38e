package io.medley.algebra;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import org.junit.jupiter.api.Test;

class FastExpTest {
  @Test
  void agreesWithTheLibrary() {
    double[] row = new double[30_000];
    double[] expected = new double[row.length];
    Arrays.setAll(row, s -> 3 - 0.01 * s);
    Arrays.setAll(expected, s -> Math.exp(-0.01 * s));
    double[] largest = new double[row.length];
    Arrays.fill(largest, 5);
    double[] plain = new double[row.length];
    FastExp.of(Arrays.stream(row).map(x -> x - 3).toArray(), plain);
    assertThat(plain).containsExactly(expected, within(1e-12));
    FastExp.ofDifferences(row, 2, largest);
    assertThat(row).containsExactly(expected, within(1e-12));
  }

  @Test
  void farArgumentsCannotOutweighTheLargeDerivativesThatGoWithThem() {
    double[] row = {-300, -1e300, Double.NEGATIVE_INFINITY};
    FastExp.ofDifferences(row, 0, new double[3]);
    assertThat(row).containsExactly(new double[3], within(1e-100));
  }
}
