package io.medley.algebra;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class RowFunctionsTest {
  private static final double[] EDGES = {
    0, Double.MIN_VALUE, -1e300, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, Double.NaN
  };

  private static double[] arguments() {
    SplittableRandom random = new SplittableRandom(1);
    return random
        .doubles(20_000, -1, 1)
        .map(u -> u * Math.pow(10, random.nextDouble(-8, 2.85)))
        .toArray();
  }

  @Test
  void exponentialsAreRightToTheLastDigits() {
    double[] row = arguments();
    double[] found = new double[row.length];
    RowFunctions.exp(row, found);
    for (int j = 0; j < row.length; j++) {
      assertThat(found[j]).isCloseTo(StrictMath.exp(row[j]), within(2 * Math.ulp(found[j])));
    }
  }

  @Test
  void logarithmsAreRightToTheLastDigits() {
    double[] row = Arrays.stream(arguments()).map(Math::exp).toArray();
    double[] found = new double[row.length];
    RowFunctions.log(row, 0, row.length, found);
    for (int j = 0; j < row.length; j++) {
      assertThat(found[j])
          .isCloseTo(StrictMath.log(row[j]), within(2e-16 + 2 * Math.ulp(found[j])));
    }
  }

  @Test
  void edgesAreThoseOfTheLibrary() {
    double[] found = new double[EDGES.length];
    RowFunctions.exp(EDGES, found);
    assertThat(Arrays.toString(found))
        .isEqualTo(Arrays.toString(Arrays.stream(EDGES).map(Math::exp).toArray()));
    RowFunctions.log(EDGES, 0, EDGES.length, found);
    assertThat(Arrays.toString(found))
        .isEqualTo(Arrays.toString(Arrays.stream(EDGES).map(Math::log).toArray()));
  }
}
