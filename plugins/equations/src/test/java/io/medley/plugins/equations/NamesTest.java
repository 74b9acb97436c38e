package io.medley.plugins.equations;

import static io.medley.plugins.equations.ModelBuilder.byName;
import static io.medley.plugins.equations.ModelBuilder.estimated;
import static io.medley.plugins.equations.ModelBuilder.input;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.medley.api.math.Randomness;
import io.medley.api.model.Input;
import io.medley.api.model.Inputs;
import io.medley.api.model.Model;
import io.medley.api.model.Parameter;
import io.medley.api.model.ParameterRows;
import io.medley.api.model.StateSpace;
import io.medley.api.plugin.SettingException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class NamesTest {
  private final ModelBuilder builder = new ModelBuilder();
  private final List<String> fetched = new ArrayList<>();

  /** Each input is ten times the time. */
  private final Inputs inputs =
      new Inputs() {
        @Override
        public List<String> names() {
          return List.of("rain", "wind", "prcp(mm/day)");
        }

        @Override
        public Input get(String name) {
          fetched.add(name);
          return new Input() {
            @Override
            public double at(double time) {
              return 10 * time;
            }

            @Override
            public double nextJump(double time) {
              return Double.POSITIVE_INFINITY;
            }
          };
        }
      };

  private EquationsOperator operator(
      Model model, Map<String, String> definitions, Map<String, String> values) {
    List<Parameter> parameters = List.of(estimated("b"), Parameter.fixed("q", 3));
    return new EquationsOperator(
        new EquationsOperator.Settings(values, definitions, Optional.empty()),
        new StateSpace(model.variables(), parameters),
        inputs);
  }

  private EquationsOperator operator(String... values) {
    return operator(builder.map("x: x"), Map.of(), byName(values));
  }

  @Test
  void aModelFindsOnlyTheSharedNamesThatItUsesAndDoesNotHide() {
    builder.shared.putAll(
        Map.of(
            "rain",
            input("rain"),
            "wind",
            input("wind"),
            "q",
            estimated("q"),
            "k",
            estimated("k")));
    builder.parameters.putAll(Map.of("k", input("rain"), "again", input("rain")));
    Model model = builder.derivatives("x: k + again + q*rain");
    assertThat(builder.found).containsOnly("q", "rain");

    double[][] state = {{0, 0}};
    Map<String, double[]> rows = Map.of("rain", new double[2], "q", new double[] {1, 4});
    model.advance(
        state, new ParameterRows(2, rows, Map.of("rain", t -> t * t)), 0, 3, Randomness.seeded(1));
    assertThat(state[0]).containsExactly(new double[] {3 * 9, 6 * 9}, within(1e-9));
    assertThatThrownBy(() -> builder.map("x: wnd")).hasMessageContaining("Did you mean \"wind\"?");
  }

  @Test
  void anOperatorThatScalesByAnInputStaysLinear() {
    EquationsOperator regression = operator("y: x + b*rain + if(rain > 50, q*x, 0)");
    double[][] state = {{1, 2}, {3, 4}};
    assertThat(regression.isLinear()).isTrue();
    assertThat(regression.apply(2, state)[0]).containsExactly(61, 82);
    assertThat(regression.jacobian(6, state).get(0, 0, 1)).isEqualTo(4);
    assertThat(regression.jacobian(6, state).get(0, 1, 1)).isEqualTo(60);
    assertThat(fetched).containsExactly("rain");
    assertThat(operator("y: if(x > 0, x, 0)").isLinear()).isFalse();
    assertThatThrownBy(() -> operator("y: snow")).hasMessageContaining("x, b, q, rain, wind");
  }

  @Test
  void anOperatorReadsTheModelsDefinitionsAsTheModelDoes() {
    builder.shared.put("wind", input("wind"));
    builder.parameters.putAll(Map.of("k", input("prcp(mm/day)"), "q", estimated("b")));
    builder.definitions = byName("t: 7", "same: q", "flow: k*x + same + t", "unused: wind");
    EquationsOperator gauge =
        operator(builder.map("x: x"), byName("k: 1000"), byName("a: flow", "b: k + q + t"));
    assertThat(gauge.apply(2, new double[][] {{5}, {0.5}}))
        .isDeepEqualTo(new double[][] {{20 * 5 + 0.5 + 7}, {1000 + 3 + 2}});
    assertThat(fetched).containsExactly("prcp(mm/day)");
  }

  @Test
  void aLongChainOfDefinitionsNeedsNoDeepStack() {
    builder.definitions = new LinkedHashMap<>(Map.of("d0", "x"));
    for (int k = 1; k <= 20_000; k++) {
      builder.definitions.put("d" + k, "d" + (k - 1) + " + 1");
    }
    assertThat(operator("y: d20000").apply(0, new double[2][1])[0]).containsExactly(20_000);
  }

  @Test
  void tooManyDerivativesAreRefusedBeforeTheRun() {
    String chain = "sin(".repeat(90) + "x" + ")".repeat(90);
    Map<String, String> values = new LinkedHashMap<>();
    for (int k = 2; k < 4000; k++) {
      values.put("y" + k, k + "*deep");
    }
    assertThatThrownBy(() -> operator(builder.map("x: x"), Map.of("deep", chain), values))
        .isInstanceOf(SettingException.class)
        .hasMessageContaining("200000");
  }
}
