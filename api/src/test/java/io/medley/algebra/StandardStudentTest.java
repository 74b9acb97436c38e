package io.medley.algebra;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StandardStudentTest {
  /** The densities are 1 / (5 pi), 3 / (8 * 2^2.5), 1 / (2 pi * 1.5^5) and 1 / (5 pi)^2. */
  @ParameterizedTest
  @CsvSource({
    "1, 1, 0.063661977237",
    "4, 1, 0.066291260736",
    "8, 2, 0.020958675634",
    "1, 3, 0.004052847346"
  })
  void hasTheClosedFormsTwoUnitsOut(int degrees, int dimension, double density) {
    assertThat(Math.exp(new StandardStudent(degrees, dimension).logDensity(4)))
        .isCloseTo(density, within(1e-11));
  }
}
