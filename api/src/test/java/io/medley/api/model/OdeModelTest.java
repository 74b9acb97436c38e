package io.medley.api.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.medley.api.math.Ensemble;
import io.medley.api.math.Randomness;
import io.medley.api.math.Spread;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OdeModelTest {
  /** x' = gain x cos t, which x = exp(gain sin t) solves. */
  private static double[][] solve(
      double gain, double step, Optional<Spread> noise, double[] start, double to) {
    Model model =
        new OdeModel(Variables.numbered("x", 1), step, noise) {
          @Override
          protected void tendency(
              double time, double[][] state, ParameterRows rows, double[][] rate) {
            Arrays.setAll(rate[0], j -> gain * state[0][j] * Math.cos(time));
          }
        };
    double[][] state = {start};
    model.advance(state, new ParameterRows(start.length, Map.of()), 0, to, Randomness.seeded(1));
    return state;
  }

  @Test
  void halvingTheStepDividesTheErrorBySixteen() {
    double exact = Math.exp(Math.sin(2));
    double coarse = solve(1, 0.04, Optional.empty(), new double[] {1}, 2)[0][0] - exact;
    double fine = solve(1, 0.02, Optional.empty(), new double[] {1}, 2)[0][0] - exact;
    assertThat(coarse / fine).isCloseTo(16, within(1.0));
  }

  @ParameterizedTest
  @CsvSource({"0.1, 2", "1, 2", "1, 0.3"})
  void noiseGrowsWithTimeWhateverTheStep(double step, double duration) {
    Spread noise = new Spread(Optional.of(new double[] {3}), Optional.empty());
    double[][] state = solve(0, step, Optional.of(noise), new double[40_000], duration);
    assertThat(Ensemble.of(state).variance(0) / (3 * duration)).isCloseTo(1, within(0.03));
  }

  @Test
  void roundingOfTheTimesAddsNoStep() {
    for (int cycle = 0; cycle < 10_000; cycle++) {
      assertThat(OdeModel.steps(cycle * 0.2, (cycle + 1) * 0.2, 0.05)).isEqualTo(4);
    }
    assertThat(OdeModel.steps(0, 0.21, 0.05)).isEqualTo(5);
  }

  @Test
  void refusesAForecastThatWouldNeverEnd() {
    assertThatThrownBy(() -> OdeModel.steps(0, 1.7e9, 0.01)).hasMessageContaining("unit of time");
  }

  /** x' = -rate (x - 1), which counts the members that it is asked about. */
  private static final class Decay extends OdeModel {
    private final double rate;
    long evaluations;

    Decay(double rate, Variables variables, Optional<Spread> noise) {
      super(variables, 0.01, noise);
      this.rate = rate;
    }

    @Override
    protected void tendency(double time, double[][] state, ParameterRows rows, double[][] slope) {
      evaluations += state[0].length;
      Arrays.setAll(slope[0], j -> -rate * (state[0][j] - 1));
    }

    /** Forecasts 100 members over some units of time, from the same start in each. */
    List<String> warnings(int from, int to) {
      for (int time = from; time < to; time++) {
        double[][] state = new double[1][100];
        Arrays.setAll(state[0], j -> 0.5 + j / 100.0);
        advance(state, new ParameterRows(100, Map.of()), time, time + 1, Randomness.seeded(time));
      }
      return takeWarnings();
    }
  }

  @Test
  void anUnstableStepIsFoundAlsoLateAndBehindBounds() {
    Variables free = Variables.numbered("x", 1);
    Variables bounded = free.withBounds(List.of(new Bounds(Optional.of(0.0), Optional.of(2.0))));
    for (Variables variables : List.of(free, bounded)) {
      Decay model = new Decay(300, variables, Optional.empty());
      assertThat(model.warnings(0, 1))
          .singleElement()
          .asString()
          .contains("step of 0.01 is too long");
      assertThat(model.takeWarnings()).isEmpty();
      assertThat(model.warnings(1900, 2000)).hasSize(1);
    }
  }

  @Test
  void aFastButStableVariableIsAFaultOnlyWithNoise() {
    Variables x = Variables.numbered("x", 1);
    Optional<Spread> noise =
        Optional.of(new Spread(Optional.of(new double[] {9}), Optional.empty()));
    assertThat(new Decay(100, x, Optional.empty()).warnings(0, 100)).isEmpty();
    assertThat(new Decay(10, x, noise).warnings(0, 100)).isEmpty();
    assertThat(new Decay(100, x, noise).warnings(0, 1))
        .singleElement()
        .asString()
        .contains("noise");
  }

  @Test
  void checkingAddsUnderTwoPercent() {
    Decay model = new Decay(1, Variables.numbered("x", 1), Optional.empty());
    model.warnings(0, 200);
    assertThat(model.evaluations / (200 * 100 * 100 * 4.0)).isStrictlyBetween(1.0, 1.02);
  }
}
