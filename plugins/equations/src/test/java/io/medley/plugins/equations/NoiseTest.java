package io.medley.plugins.equations;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.medley.api.math.Ensemble;
import io.medley.api.math.Randomness;
import io.medley.api.model.Model;
import io.medley.api.model.ParameterRows;
import java.util.Arrays;
import java.util.Map;
import org.junit.jupiter.api.Test;

class NoiseTest {
  private static final int MEMBERS = 20_000;

  private final ModelBuilder builder = new ModelBuilder();

  private static Ensemble forecast(Model model, double to, double... start) {
    double[][] state = new double[start.length][MEMBERS];
    for (int i = 0; i < start.length; i++) {
      Arrays.fill(state[i], start[i]);
    }
    model.advance(state, new ParameterRows(MEMBERS, Map.of()), 0, to, Randomness.seeded(1));
    return Ensemble.of(state);
  }

  @Test
  void geometricBrownianMotionHasItosMoments() {
    builder.step = 0.02;
    Model model = builder.noise("x: (0.4*x)^2").derivatives("x: 0.3*x", "still: 0");
    Ensemble end = forecast(model, 1, 2, 5);
    double mean = 2 * Math.exp(0.3);
    assertThat(model.isStochastic()).isTrue();
    assertThat(end.mean(0)).isCloseTo(mean, withinPercentage(1));
    assertThat(end.variance(0)).isCloseTo(mean * mean * Math.expm1(0.16), withinPercentage(5));
    assertThat(end.rows()[1]).containsOnly(5);
  }

  @Test
  void aMapTakesItsVarianceFromTheOldState() {
    Ensemble end = forecast(builder.noise("0.01*x^2", "t").map("x: 0.5*x", "y: y"), 3, 8, 0);
    assertThat(end.mean(0)).isCloseTo(1, withinPercentage(1));
    assertThat(end.variance(0)).isCloseTo(64 * Math.pow(0.26, 3) - 1, withinPercentage(4));
    assertThat(end.variance(1)).isCloseTo(0 + 1 + 2, withinPercentage(4));
  }

  @Test
  void anEstimatedVarianceDrawsWhatTheSameNumberDoes() {
    builder.step = 0.5;
    builder.parameters.put("q", ModelBuilder.estimated("q"));
    double[] estimated = forecast(builder.noise("q*500").derivatives("x: -x"), 1, 0).rows()[0];
    double[] constant = forecast(builder.noise("1000").derivatives("x: -x"), 1, 0).rows()[0];
    assertThat(estimated).containsExactly(constant, within(1e-9));
  }

  @Test
  void aBadVarianceIsNamed() {
    assertThatThrownBy(() -> forecast(builder.noise("x").map("x: x"), 1, -2))
        .hasMessageContaining("variance of x is -2.0 at time 0.0");
    assertThatThrownBy(() -> forecast(builder.noise("sqrt(x)").derivatives("x: 0"), 1, -2))
        .hasMessageContaining("variance of x is NaN");
    assertThatThrownBy(() -> builder.noise("-1").map("x: x")).hasMessageContaining("at least 0");
    assertThatThrownBy(() -> builder.noise("y: 1").map("x: x"))
        .hasMessageContaining("unknown variable \"y\"");
  }
}
