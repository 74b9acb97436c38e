package io.medley.plugins.equations;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.medley.api.math.Ensemble;
import io.medley.api.math.Randomness;
import io.medley.api.model.Bounds;
import io.medley.api.model.Model;
import io.medley.api.model.ParameterRows;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class NoiseTest {
  private int members = 20_000;
  private final ModelBuilder builder = new ModelBuilder();

  private Ensemble forecast(Model model, double to, double... start) {
    double[][] state = new double[start.length][members];
    for (int i = 0; i < start.length; i++) {
      Arrays.fill(state[i], start[i]);
    }
    model.advanceAll(state, new ParameterRows(members, Map.of()), 0, to, Randomness.seeded(1));
    return Ensemble.of(state);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void geometricBrownianMotionHasItosMoments(boolean fixed) {
    builder.step = fixed ? Optional.of(0.02) : Optional.empty();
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
    builder.step = Optional.of(0.5);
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

  // The double well's variance is that of its density exp(2 x^2 - x^4), by quadrature.
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      x: -x | x: 2 | 1 | 0.86466
      x: -100*x | x: 200 | 0.3 | 1
      x: -1e6*x | x: 2e6 | 1 | 1
      y: x; x: -1e5*x | x: 1e10 | 1 | 1
      x: v; v: a; a: 0 | a: 1 | 10 | 5000
      x: v; v: -400*x - v | v: 800 | 5 | 0.9933
      x: x - x^3 | x: 0.5 | 15 | 0.83275
      x: 0 | x: if(2 < t < 2.01, 100, 0) | 10 | 1
      """)
  void withoutAStepTheVarianceIsRightAtAnySpeed(
      String equations, String noise, double to, double variance) {
    members = 2000;
    Model model = builder.noise(noise).derivatives(equations.split("; "));
    Ensemble end = forecast(model, to, new double[model.variables().size()]);
    // Three standard errors.
    assertThat(end.variance(0)).isCloseTo(variance, withinPercentage(9.5));
    assertThat(model.takeWarnings()).isEmpty();
  }

  @Test
  void noiseKeepsAVariableOffTheBoundThatItDriftsTo() {
    members = 4000;
    builder.bounds.put("x", new Bounds(Optional.of(0.0), Optional.empty()));
    Ensemble end = forecast(builder.noise("1").derivatives("x: -1"), 10, 1);
    assertThat(end.mean(0)).isCloseTo(0.5, withinPercentage(8));
  }

  @Test
  void noiseOnAVariableTooFastToFollowIsReported() {
    members = 10;
    Model model = builder.noise("2e7").derivatives("x: -1e7*x^3");
    forecast(model, 1, 0);
    assertThat(model.takeWarnings()).singleElement().asString().contains("too fast to follow");
  }
}
