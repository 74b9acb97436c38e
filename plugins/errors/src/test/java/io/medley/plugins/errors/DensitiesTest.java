package io.medley.plugins.errors;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.medley.api.math.Randomness;
import io.medley.api.observation.ErrorDensity;
import io.medley.api.observation.Readings;
import java.util.List;
import java.util.Optional;
import java.util.random.RandomGenerator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DensitiesTest {
  private static final Readings ONE = new Readings(List.of("y"));

  private static ErrorDensity error(String type, double setting) {
    double[] given = {setting};
    return switch (type) {
      case "poisson" -> new PoissonError(ONE);
      case "negative-binomial" ->
          new NegativeBinomialError(new NegativeBinomialError.Settings(given), ONE);
      case "binomial" ->
          new BinomialError(new BinomialError.Settings(Optional.of(given), Optional.empty()), ONE);
      default -> new StudentError(new StudentError.Settings(given, new double[] {0.5}), ONE);
    };
  }

  private static double logDensity(ErrorDensity error, double reading, double predicted) {
    double[] sums = {0};
    error.addLogDensities(0, reading, new double[] {predicted}, 0, 1, sums);
    return sums[0];
  }

  @ParameterizedTest
  @CsvSource({
    "poisson, 0, 0, 0.3, -0.3, -0.3, -1.3502256128",
    "poisson, 0, 3, 2.5, -1.5428872736, -0.27763124086, -1.417067569",
    "poisson, 0, 300, 250, -8.4675745864, -0.00095267323547, -6.9567148918",
    "poisson, 0, 1001000, 1000000, -8.3270270638, -0.17261006124, -1.8417841221",
    "negative-binomial, 0.2, 0, 4, -2.9389333245, -2.9389333245, -0.054373981573",
    "negative-binomial, 0.2, 7, 4, -2.8163521836, -0.11024993821, -2.2596238851",
    "negative-binomial, 3, 2, 40, -3.1192718509, -1.1608950911, -0.37572046059",
    "negative-binomial, 0.05, 290, 250, -5.3436804207, -0.2618480613, -1.4680596731",
    "negative-binomial, 1e-05, 12, 9, -2.6205345686, -0.13265908017, -2.0855691284",
    "negative-binomial, 0.01, 1100000, 1000000, -12.996989531, -0.17231840165, -1.8433336137",
    "binomial, 20, 0, 0.1, -2.1072103132, -2.1072103132, -0.12962663138",
    "binomial, 20, 13, 0.5, -2.6046523646, -0.059388232454, -2.8532063429",
    "binomial, 1000000, 300500, 0.3, -7.641894959, -0.14778451953, -1.9849824296",
    "student, 1, 3, 1, -3.2847960493, -0.081187420516, -2.5513140474",
    "student, 4, -40, 2, -18.977446996, -16.625599473, -6.0199641308e-08",
    "student, 2.5, 1.1, 1, -0.35127077392, -0.55914937025, -0.84792008923",
    "student, 1000, 4, 1, -17.927296843, -1.377684523e-09, -20.402861583",
  })
  void agreeWithScipy(
      String type, double setting, double y, double h, double log, double atMost, double above) {
    ErrorDensity error = error(type, setting);
    assertThat(logDensity(error, y, h)).isCloseTo(log, within(1e-7));
    assertThat(error.logAtMost(0, y, h)).isCloseTo(atMost, within(1e-7));
    assertThat(error.logAbove(0, y, h)).isCloseTo(above, within(1e-7));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 1e-320, 1e-90, 1e-17, 1e-11})
  void aVanishingDispersionGivesPoisson(double dispersion) {
    ErrorDensity error = error("negative-binomial", dispersion);
    assertThat(logDensity(error, 3, 2)).isCloseTo(Math.log(8.0 / 6) - 2, within(1e-9));
    assertThat(error.logAtMost(0, 1, 2)).isCloseTo(Math.log(3) - 2, within(1e-9));
    assertThat(error.draw(0, 1e4, Randomness.seeded(1).generator())).isBetween(9500.0, 10500.0);
  }

  @Test
  void aFarTailDoesNotUnderflow() {
    // P(y <= 1) = (1 + h) exp(-h).
    assertThat(error("poisson", 0).logAtMost(0, 1, 5000))
        .isCloseTo(Math.log(5001) - 5000, within(1e-6));
    assertThat(error("binomial", 400).logAbove(0, 399, 0.01))
        .isCloseTo(400 * Math.log(0.01), within(1e-6));
  }

  @ParameterizedTest
  @ValueSource(strings = {"poisson", "negative-binomial", "binomial"})
  void aMeanOfZeroGivesOnlyZeroAndANegativeOneNothing(String type) {
    ErrorDensity error = error(type, 2);
    assertThat(logDensity(error, 0, 0)).isCloseTo(0, within(1e-12));
    assertThat(error.logAtMost(0, 1, 0)).isZero();
    assertThat(logDensity(error, 1, 0)).isEqualTo(Double.NEGATIVE_INFINITY);
    for (double impossible : new double[] {-1, Double.NaN, Double.POSITIVE_INFINITY}) {
      assertThat(logDensity(error, 0, impossible)).isEqualTo(Double.NEGATIVE_INFINITY);
      assertThat(error.logAbove(0, 1, impossible)).isEqualTo(Double.NEGATIVE_INFINITY);
      assertThat(error.draw(0, impossible, Randomness.seeded(1).generator())).isNaN();
    }
  }

  @ParameterizedTest
  @CsvSource({
    "poisson, 0, 0.4", "poisson, 0, 3e6", "poisson, 0, 4e9", "negative-binomial, 2, 7",
    "negative-binomial, 0.01, 1e6", "binomial, 9, 0.3", "binomial, 1000000, 0.999", "student, 9, 2"
  })
  void drawsHaveTheStatedMeanAndVariance(String type, double setting, double predicted) {
    ErrorDensity error = error(type, setting);
    RandomGenerator random = Randomness.seeded(7).generator();
    int count = 20_000;
    double sum = 0;
    double squares = 0;
    for (int k = 0; k < count; k++) {
      double draw = error.draw(0, predicted, random);
      double z = (draw - error.mean(0, predicted)) / Math.sqrt(error.variance(0, predicted));
      sum += z;
      squares += z * z;
    }
    assertThat(sum / count).isCloseTo(0, within(0.03));
    assertThat(squares / count).isCloseTo(1, within(0.1));
  }

  @Test
  void aRowMayGiveTheTrials() {
    ErrorDensity error =
        new BinomialError(
            new BinomialError.Settings(Optional.empty(), Optional.of(List.of("n"))), ONE);
    assertThat(logDensity(error.forRow(new double[] {3}), 1, 0.5))
        .isCloseTo(Math.log(3.0 / 8), within(1e-12));
    assertThatThrownBy(() -> error.forRow(new double[] {2.5})).hasMessageContaining("whole");
  }
}
