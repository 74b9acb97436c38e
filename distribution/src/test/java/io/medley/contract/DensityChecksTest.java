package io.medley.contract;

import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.medley.api.observation.ErrorDensity;
import java.util.random.RandomGenerator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DensityChecksTest {
  /** The logistic distribution, with room for three mistakes. */
  private record Logistic(double constant, double drawnScale, double bias) implements ErrorDensity {
    @Override
    public void addLogDensities(
        int value, double reading, double[] predicted, int from, int to, double[] sums) {
      for (int j = from; j < to; j++) {
        sums[j] +=
            constant + logAtMost(0, reading, predicted[j]) + logAbove(0, reading, predicted[j]);
      }
    }

    @Override
    public double logAtMost(int value, double limit, double predicted) {
      return -Math.log1p(Math.exp(predicted - limit));
    }

    @Override
    public double logAbove(int value, double limit, double predicted) {
      return -Math.log1p(Math.exp(limit - predicted));
    }

    @Override
    public double draw(int value, double predicted, RandomGenerator random) {
      return predicted + drawnScale * Math.log(1 / random.nextDouble() - 1);
    }

    @Override
    public double mean(int value, double predicted) {
      return predicted + bias;
    }

    @Override
    public double variance(int value, double predicted) {
      return Math.PI * Math.PI / 3;
    }
  }

  @Test
  void aRightDensityPasses() {
    assertThatCode(DensityChecks.of(new Logistic(0, 1, 0), 0)::require).doesNotThrowAnyException();
  }

  @ParameterizedTest
  @CsvSource({"0.05, 1, 0, the density of", "0, 1.4, 0, logAtMost", "0, 1, 0.5, mean("})
  void aWrongOneFails(double constant, double drawnScale, double bias, String finding) {
    assertThatThrownBy(DensityChecks.of(new Logistic(constant, drawnScale, bias), 0)::require)
        .isInstanceOf(ContractViolation.class)
        .hasMessageContaining(finding);
  }
}
