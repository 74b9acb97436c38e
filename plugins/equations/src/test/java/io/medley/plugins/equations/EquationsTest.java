package io.medley.plugins.equations;

import static io.medley.plugins.equations.ModelBuilder.byName;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.medley.api.math.Ensemble;
import io.medley.api.math.Randomness;
import io.medley.api.model.Bounds;
import io.medley.api.model.Geometry;
import io.medley.api.model.Inputs;
import io.medley.api.model.Model;
import io.medley.api.model.Parameter;
import io.medley.api.model.ParameterRows;
import io.medley.api.model.StateSpace;
import io.medley.api.model.Variables;
import io.medley.api.observation.Jacobian;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class EquationsTest {
  private final Map<String, Parameter> parameters =
      Map.of(
          "gamma", Parameter.fixed("gamma", 0.5), "beta", new Parameter("beta", 2, 1, Bounds.NONE));
  private Map<String, String> definitions = Map.of();
  private final ModelBuilder builder = new ModelBuilder();

  private Model model(boolean continuous, String... lines) {
    builder.parameters.putAll(parameters);
    builder.definitions = definitions;
    builder.step = Optional.of(0.005);
    return continuous ? builder.derivatives(lines) : builder.map(lines);
  }

  private static double[][] advance(Model model, double to, double[]... state) {
    ParameterRows rows = new ParameterRows(state[0].length, Map.of("beta", new double[] {1, 2}));
    model.advance(state, rows, 0, to, Randomness.seeded(1));
    return state;
  }

  private EquationsOperator operator(String... lines) {
    Variables variables = Variables.named(List.of("x", "y")).withGeometry(Geometry.ring(2));
    return new EquationsOperator(
        new EquationsOperator.Settings(byName(lines), definitions, Optional.empty()),
        new StateSpace(variables, List.copyOf(parameters.values())),
        Inputs.NONE);
  }

  @Test
  void derivativesMayUseAnyNameParametersAndTime() {
    definitions = byName("loss: gamma*e", "twice: 2*loss");
    double[][] state =
        advance(
            model(true, "e: -twice", "I: beta*I", "sin: cos(t)", "still: 0"),
            1,
            new double[][] {{1, 1}, {1, 1}, {0, 0}, {7, 7}});
    assertThat(state[0][0]).isCloseTo(Math.exp(-1), within(1e-9));
    assertThat(state[1]).containsExactly(new double[] {Math.E, Math.exp(2)}, within(1e-8));
    assertThat(state[2][1]).isCloseTo(Math.sin(1), within(1e-9));
    assertThat(state[3]).containsExactly(7, 7);
  }

  @Test
  void aMapUpdatesAllVariablesAtOnceAndOnlyByWholeUnits() {
    Model fibonacci = model(false, "a: b", "b: a + b", "copy: a + b", "last: t");
    assertThat(advance(fibonacci, 10, new double[][] {{0}, {1}, {0}, {0}}))
        .isDeepEqualTo(new double[][] {{55}, {89}, {89}, {9}});
    assertThat(advance(fibonacci, 1, new double[][] {{1, 2}, {3, 4}, {0, 0}, {0, 0}})[1])
        .containsExactly(4, 6);
    assertThatThrownBy(() -> advance(fibonacci, 2.5, new double[4][1]))
        .hasMessageContaining("whole units");
    assertThat(fibonacci.isDiscrete()).isTrue();
    assertThatThrownBy(() -> fibonacci.checkInterval(0, 2.5)).hasMessageContaining("whole units");
  }

  @Test
  void aMapAddsItsNoiseAtEachUnit() {
    builder.noise("4");
    double[][] state = advance(model(false, "x: gamma*x"), 2, new double[40_000]);
    assertThat(Ensemble.of(state).variance(0)).isCloseTo(5, within(0.15));
  }

  @Test
  void namesMustBeDistinctAndDefinedBeforeUse() {
    assertThatThrownBy(() -> model(true, "beta: 1")).hasMessageContaining("already the name");
    assertThatThrownBy(() -> model(true, "x: gama"))
        .hasMessageContaining("Did you mean \"gamma\"?");
    definitions = byName("a: b", "b: a");
    assertThatThrownBy(() -> model(true, "x: a")).hasMessageContaining("only those above it");
  }

  @Test
  void anOperatorDifferentiatesInVariablesAndEstimatedParameters() {
    EquationsOperator radar =
        operator("range: sqrt(x^2 + y^2)", "bearing: atan2(y, x) + gamma*beta*t");
    double[][] state = {{3, 0}, {4, 0}, {1, 1}};
    assertThat(radar.names()).containsExactly("range", "bearing");
    assertThat(radar.apply(6, state)[0]).containsExactly(5, 0);
    Jacobian jacobian = radar.jacobian(6, state);
    assertThat(
            new double[] {
              jacobian.get(0, 0, 0),
              jacobian.get(0, 2, 0),
              jacobian.get(1, 0, 0),
              jacobian.get(1, 2, 0),
              jacobian.get(0, 0, 1)
            })
        .containsExactly(new double[] {0.6, 0, -0.16, 3, 0}, within(1e-15));
    assertThat(radar.locations()).isEmpty();
  }

  @Test
  void anOperatorKnowsItsStructure() {
    assertThat(operator("a: 1 + x*cos(t) - y/gamma + beta").isLinear()).isTrue();
    for (String nonlinear : List.of("x*y", "beta*x", "floor(x)", "1/x", "x^2")) {
      assertThat(operator("a: " + nonlinear).isLinear()).as(nonlinear).isFalse();
    }
    assertThat(operator("a: y^2", "b: x").jacobian(0, new double[3][1]))
        .isInstanceOf(Jacobian.Selection.class);
    assertThat(operator("a: beta*y").locations().orElseThrow().coordinate(0, 0)).isEqualTo(1);
  }

  @Test
  void anOperatorsValuesAreNewArrays() {
    double[][] state = {{3}, {4}, {1}};
    assertThat(operator("a: x").apply(0, state)[0]).containsExactly(3).isNotSameAs(state[0]);
  }
}
