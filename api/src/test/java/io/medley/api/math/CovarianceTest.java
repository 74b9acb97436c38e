package io.medley.api.math;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.medley.api.plugin.SettingException;
import java.util.Arrays;
import java.util.Optional;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class CovarianceTest {
  private static final double[][] FULL = {{4, 2, -1}, {2, 3, 0}, {-1, 0, 2}};

  private static void assertSecondMoments(double[][] draws, double[][] expected) {
    for (int i = 0; i < draws.length; i++) {
      for (int k = 0; k < draws.length; k++) {
        assertThat(Rows.dot(draws[i], draws[k]) / draws[i].length)
            .isCloseTo(expected[i][k], within(0.08));
      }
    }
  }

  @Test
  void drawsHaveTheCovarianceAndWhiteningRemovesIt() {
    Covariance covariance = Covariance.of(FULL);
    double[][] draws = covariance.draw(100_000, Randomness.seeded(1).generator());
    assertSecondMoments(draws, FULL);
    covariance.whiten(draws);
    assertSecondMoments(draws, new double[][] {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}});
    assertThat(covariance.logDeterminant()).isCloseTo(Math.log(13), within(1e-12));
  }

  @Test
  void aSingularCovarianceDrawsWithinItsRange() {
    double[][] matrix = {{1, 2}, {2, 4}};
    double[][] draws = Covariance.of(matrix).draw(100_000, Randomness.seeded(2).generator());
    assertSecondMoments(draws, matrix);
    assertThat(draws[1][0]).isCloseTo(2 * draws[0][0], within(1e-6));
  }

  @Test
  void takesOneNoiseThatManyValuesShare() {
    double[][] matrix = new double[42][42];
    for (double[] row : matrix) {
      Arrays.fill(row, 0.01);
    }
    double[][] draws = Covariance.of(matrix).draw(10_000, Randomness.seeded(3).generator());
    assertThat(Rows.dot(draws[0], draws[0]) / 10_000).isCloseTo(0.01, within(5e-4));
    assertThat(draws[41]).containsExactly(draws[0], within(1e-6));
  }

  @Property(tries = 200, seed = "1")
  void roundingNeverMakesRankOneDefinite(@ForAll long seed) {
    double[] v = Rows.normal(1, 2, Randomness.seeded(seed).generator())[0];
    double[][] matrix = {{v[0] * v[0], v[0] * v[1]}, {v[0] * v[1], v[1] * v[1]}};
    assertThat(Covariance.of(matrix).logDeterminant()).isEqualTo(Double.NEGATIVE_INFINITY);
  }

  @Test
  void unitsDoNotDecideWhatIsSingular() {
    Covariance covariance = Covariance.of(new double[][] {{1e20, 0.5}, {0.5, 1e-20}});
    assertThat(covariance.logDeterminant()).isCloseTo(Math.log(0.75), within(1e-9));
  }

  @Test
  void refusesWhatIsNoCovariance() {
    assertThatThrownBy(() -> Covariance.of(new double[][] {{1, 2}, {2, 1}}))
        .hasMessageContaining("eigenvalue -1");
    assertThatThrownBy(() -> Covariance.of(new double[][] {{1, 0.5}, {0, 1}}))
        .hasMessageContaining("row 2, column 1");
    assertThatThrownBy(() -> Covariance.diagonal(1, -1)).hasMessageContaining("negative");
  }

  @Test
  void aSpreadOfOneVarianceServesAllValues() {
    Covariance covariance =
        new Spread(Optional.of(new double[] {2}), Optional.empty()).resolve("", 3);
    assertThat(covariance.isDiagonal()).isTrue();
    assertThat(covariance.get(2, 2)).isEqualTo(2);
    assertThat(covariance.get(0, 2)).isZero();
  }

  @Test
  void aSpreadNamesTheKeyAtFault() {
    assertRefused(new Spread(Optional.empty(), Optional.empty()), "noise", "either");
    assertRefused(
        new Spread(Optional.of(new double[3]), Optional.empty()), "noise.variance", "3 numbers");
    assertRefused(
        new Spread(Optional.of(new double[1]), Optional.empty()), "noise.variance", "above 0");
    assertRefused(new Spread(Optional.empty(), Optional.of(FULL)), "noise.covariance", "2 x 2");
    assertRefused(
        new Spread(Optional.empty(), Optional.of(new double[][] {{1, 1}, {1, 1}})),
        "noise.covariance",
        "singular");
  }

  private static void assertRefused(Spread spread, String key, String cause) {
    assertThatThrownBy(() -> spread.resolveDefinite("noise", 2))
        .hasMessageContaining(cause)
        .isInstanceOfSatisfying(SettingException.class, e -> assertThat(e.key()).isEqualTo(key));
  }
}
