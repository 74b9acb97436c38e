package io.medley.plugins.linear;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.medley.api.math.Ensemble;
import io.medley.api.math.Randomness;
import io.medley.api.math.Spread;
import io.medley.api.model.Bounds;
import io.medley.api.model.Parameter;
import io.medley.api.model.ParameterRows;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LinearModelTest {
  private static LinearModel model(List<String> names, Parameter gain, Optional<Spread> noise) {
    return new LinearModel(
        new LinearModel.Settings(
            names,
            List.of(List.of(gain)),
            Optional.of(List.of(Parameter.fixed("offset_1", 1))),
            noise,
            Map.of(),
            Optional.empty()));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.3, 1, 7})
  void aRandomWalkDriftsAndSpreadsWithTime(double gap) {
    Spread noise = new Spread(Optional.of(new double[] {2}), Optional.empty());
    double[][] state = new double[1][40_000];
    model(List.of("level"), Parameter.fixed("a", 1), Optional.of(noise))
        .advance(state, new ParameterRows(40_000, Map.of()), 0, gap, Randomness.seeded(1));
    assertThat(Ensemble.of(state).mean(0)).isCloseTo(gap, within(0.08));
    assertThat(Ensemble.of(state).variance(0) / (2 * gap)).isCloseTo(1, within(0.03));
  }

  @ParameterizedTest
  @ValueSource(doubles = {2, 2.7, 100})
  void eachMemberFollowsItsOwnEstimate(double gap) {
    double[] gains = {0.5, 0.99};
    double[][] state = {{0, 0}};
    model(List.of("x"), new Parameter("a", 0.7, 0.1, Bounds.NONE), Optional.empty())
        .advance(state, new ParameterRows(2, Map.of("a", gains)), 0, gap, Randomness.seeded(1));
    for (int j = 0; j < 2; j++) {
      assertThat(state[0][j])
          .isCloseTo((1 - Math.pow(gains[j], gap)) / (1 - gains[j]), within(1e-10));
    }
  }

  @Test
  void roundedTimesStillMakeAWholeGap() {
    double[][] state = {{3}};
    model(List.of("x"), Parameter.fixed("a", -1), Optional.empty())
        .advance(state, new ParameterRows(1, Map.of()), 1.3, 2.3, Randomness.seeded(1));
    assertThat(state[0][0]).isEqualTo(-2);
  }

  @Test
  void theMatrixMustFitTheVariables() {
    assertThatThrownBy(() -> model(List.of("a", "b"), Parameter.fixed("a", 1), Optional.empty()))
        .hasMessageContaining("2 x 2");
  }

  @Test
  void aGapThatCannotBeCrossedIsKnownInAdvance() {
    LinearModel flipping = model(List.of("x"), Parameter.fixed("a", -1), Optional.empty());
    flipping.checkInterval(1.3, 4.3);
    assertThatThrownBy(() -> flipping.checkInterval(0, 0.5)).hasMessageContaining("cannot cross");
  }

  private static LinearModel scalar(Parameter gain, Parameter offset, Map<String, Bounds> bounds) {
    return new LinearModel(
        new LinearModel.Settings(
            List.of("x"),
            List.of(List.of(gain)),
            Optional.of(List.of(offset)),
            Optional.empty(),
            bounds,
            Optional.empty()));
  }

  @Test
  void oneInputMayFillTwoEntriesAndChangeBetweenCalls() {
    Parameter u = new Parameter("u", Double.NaN, Double.POSITIVE_INFINITY, Bounds.NONE);
    LinearModel model = scalar(u, u, Map.of());
    for (double value : new double[] {0.5, 0.8}) {
      double[][] state = {{0, 1}};
      ParameterRows rows = new ParameterRows(2, Map.of("u", new double[] {value, value}));
      model.advance(state, rows, 0, 2.5, Randomness.seeded(1));
      double power = Math.pow(value, 2.5);
      double fed = value * (1 - power) / (1 - value);
      assertThat(state[0]).containsExactly(new double[] {fed, power + fed}, within(1e-10));
    }
  }

  @Test
  void anInterpolatedInputActsWithItsMeanOverEachUnit() {
    Parameter u = new Parameter("u", Double.NaN, Double.POSITIVE_INFINITY, Bounds.NONE);
    double[][] state = {{0}};
    ParameterRows rows =
        new ParameterRows(1, Map.of("u", new double[] {1}), Map.of("u", time -> time));
    scalar(Parameter.fixed("a", 0.5), u, Map.of()).advance(state, rows, 0, 2, Randomness.seeded(1));
    assertThat(state[0][0]).isCloseTo(0.5 * 0.5 + 1.5, within(1e-12));
  }

  @Test
  void boundsMirrorInEachUnitOfAGap() {
    Map<String, Bounds> positive = Map.of("x", new Bounds(Optional.of(0.0), Optional.empty()));
    for (Parameter gain : List.of(Parameter.fixed("a", 1), new Parameter("a", 1, 1, Bounds.NONE))) {
      double[][] state = {{2.3}};
      LinearModel model = scalar(gain, Parameter.fixed("b", -1), positive);
      model.advance(state, new ParameterRows(1, Map.of()), 0, 20, Randomness.seeded(1));
      assertThat(state[0][0]).isCloseTo(0.3, within(1e-12));
      assertThatThrownBy(() -> model.checkInterval(0, 1e9)).hasMessageContaining("unit of time");
    }
  }
}
