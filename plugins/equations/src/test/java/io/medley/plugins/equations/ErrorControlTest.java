package io.medley.plugins.equations;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.medley.api.math.Randomness;
import io.medley.api.model.Bounds;
import io.medley.api.model.Model;
import io.medley.api.model.ParameterRows;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ErrorControlTest {
  private static final Bounds POSITIVE = new Bounds(Optional.of(0.0), Optional.empty());

  private final ModelBuilder builder = new ModelBuilder();
  private final List<String> warnings = new ArrayList<>();

  /** Returns the first variable at a time. The start lists the values that are not zero. */
  private double solve(String equations, String start, double to) {

    Model model = builder.derivatives(equations.split("; "));
    double[][] state = new double[model.variables().size()][1];
    String[] values = start.split(" ");
    for (int i = 0; i < values.length; i++) {
      state[i][0] = Double.parseDouble(values[i]);
    }
    model.advance(state, new ParameterRows(1, Map.of()), 0, to, Randomness.seeded(1));
    warnings.addAll(model.takeWarnings());
    return state[0][0];
  }

  // The first four are Robertson's, van der Pol's and the Oregonator, by SciPy's LSODA at 1e-11.
  // The others have closed forms.
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      a: -0.04*a + 1e4*b*c; b: 0.04*a - 1e4*b*c - 3e7*b^2; c: 3e7*b^2 | 1 | 4e4 | 0.03898337709
      b: 0.04*a - 1e4*b*c - 3e7*b^2; a: -0.04*a + 1e4*b*c; c: 3e7*b^2 | 0 1 | 4e4 | 1.621768316e-7
      x: v; v: 1000*(1 - x^2)*v - x | 2 | 3000 | -1.510606936
      z: 0.161*(x - z); x: 77.27*(y + x*(1 - 8.375e-6*x - y)); y: (z - (1 + x)*y)/77.27 | 3 1 2 | 360 | 132.0554947
      x: 1e-60*v; v: -1e60*x; huge: 0 | 1e-30 0 1e40 | 7 | 0.7539022543e-30
      v: 1e7 - x; x: v | 0 10000001 | 7 | -0.6569865987
      radical: 1e-6*a - 1e12*radical; a: -a; air: 0 | 0 1 1e19 | 1 | 0.3678794412e-18
      x: 1e6*(cos(t) - x) + sqrt(none); none: -sqrt(none) | 1 | 7 | 0.7539029113
      x: (t - 40)*x/20 | 1 | 80 | 1
      x: t^8 | 0 | 1 | 0.1111111111
      x: sqrt(t) | 0 | 9 | 18
      a: -a; rounding: 0.1*a + 0.2*a - 0.3*a | 1 | 2 | 0.1353352832
      overflow: max(0, S - 10); S: 1 | 0 | 13 | 4.5
      out: min(5, 1e6*S); S: 1 - min(5, 1e6*S) | 0 2 | 10 | 11.999999
      out: S/(1e-10 + S); S: -S/(1e-10 + S) | 0 2 | 10 | 2
      y: x; x: 1e9*((u > 5) - x); u: 1 | 0 | 10 | 5
      y: x; x: 1e8*(max(0, u - 5) - x); u: 1 | 0 | 10 | 12.5
      out: 5*step(S); S: -5*step(S) | 0 2 | 10 | 2
      A: step(clock - 2)*step(2.05 - clock); clock: 1 | 0 | 100 | 0.05
      A: abs(x - 2) < 0.001; x: 1 | 0 | 100 | 0.002
      x: v; v: -sign(x) | 0.5 | 400 | 0.5
      A: exp(-((t - 5.3)/0.001)^2) | 0 | 100 | 0.001772453851
      A: max(0, 1 - abs(t - 5.3)/0.001) | 0 | 100 | 0.001
      A: tanh((t - 2)/0.001) - tanh((t - 2.05)/0.001) | 0 | 100 | 0.1
      A: mod(t, 1) < 0.01 | 0 | 365 | 3.65
      """)
  void isRightWithoutAWarning(String equations, String start, double to, double expected) {
    assertThat(solve(equations, start, to)).isCloseTo(expected, withinPercentage(0.005));
    assertThat(warnings).isEmpty();
  }

  @Test
  void aLongChainFillsFromZero() {
    StringBuilder chain = new StringBuilder("x20: x19 - x20; x0: -x0");
    IntStream.range(1, 20).forEach(i -> chain.append("; x%d: x%d - x%d".formatted(i, i - 1, i)));
    double poisson =
        IntStream.rangeClosed(1, 20)
            .mapToDouble(k -> 5.0 / k)
            .reduce(Math.exp(-5), (a, b) -> a * b);
    assertThat(solve(chain.toString(), "0 1", 5)).isCloseTo(poisson, withinPercentage(0.005));
  }

  /** A bound that is never reached makes the stiff method take differences. */
  @Test
  void theExactJacobianSparesAnEvaluationForEachVariable() {
    int size = 50;
    String[] heat = new String[size];
    Arrays.setAll(
        heat,
        i ->
            "u%d: 1e4*(u%d - 2*u%d + u%d) - u%d^2"
                .formatted(i, (i + 1) % size, i, (i + size - 1) % size, i));
    long[] evaluations = new long[2];
    for (int bounded = 0; bounded < 2; bounded++) {
      builder.bounds.put("u0", bounded == 1 ? POSITIVE : Bounds.NONE);
      Model model = builder.derivatives(heat);
      double[][] state = new double[size][];
      Arrays.setAll(state, i -> new double[] {1 + 1e-3 * (i % 2 - 0.5)});
      model.advance(state, new ParameterRows(1, Map.of()), 0, 9, Randomness.seeded(1));
      assertThat(state[0][0]).isCloseTo(0.1, withinPercentage(0.005));
      evaluations[bounded] = model.evaluations();
    }
    assertThat(evaluations[0]).isLessThan(evaluations[1] / 2);
  }

  @Test
  void aVariableRestsOnItsBoundUntilItIsLifted() {
    builder.bounds.put("x", POSITIVE);
    assertThat(solve("x: t - 5", "1", 10)).isCloseTo(12.5, within(1e-5));
    assertThat(solve("x: -sqrt(x)", "1", 10)).isCloseTo(0, within(1e-9));
    assertThat(warnings).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      out: 5*(S > 0); S: 1 - 5*(S > 0) | 0 2 | false | 12
      out: 5*(S > 0); S: 1 - 5*(S > 0) | 0 2 | true | 12
      used: if(S < 20, 10, 0); S: if(S < 20, 10, 0) - 0.2*S | 0 20 | false | 40
      used: if(S < 2e7, 10, 0); S: if(S < 2e7, 10, 0) - 2 | 0 2e7 | false | 20
      """)
  void aSwitchThatChattersIsAveragedWithAWarning(
      String equations, String start, boolean bounded, double expected) {
    builder.bounds.put("S", bounded ? POSITIVE : Bounds.NONE);
    assertThat(solve(equations, start, 10)).isCloseTo(expected, withinPercentage(0.3));
    assertThat(warnings).singleElement().asString().contains("Smooth the switch");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "step(t - 2)*step(2.05 - t)",
        "if(2 < t < 2.05, 1, 0)",
        "(abs(t - 2.025) <= 0.025)",
        "((t - 2.025)^2 < 0.025^2)",
        "(mod(t - 2, 24) < 0.05)",
        "(floor(20*t) == 40)",
        "(cos(t - 2.025) > cos(0.025))",
        "(t - 5*floor(t/5) >= 2 and not t > 2.05)",
        "if(t < 2, 0, sqrt(t - 2) < sqrt(0.05))",
        "(t - t > 0 or 2 <= t < 2.05)"
      })
  void aBriefPulseGivesItsDoseWithAnyStep(String pulse) {
    double exact = 20_000 * -Math.expm1(-0.005) * Math.exp(-0.1 * 1.95);
    for (double step : new double[] {0, 0.01, 0.25, 0.3}) {
      builder.step = Optional.of(step).filter(given -> given > 0);
      assertThat(solve("A: 2000*" + pulse + " - 0.1*A", "0", 4)).isCloseTo(exact, within(1e-4));
    }
    assertThat(warnings).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aPulseMayStartAtAnEstimateOrFollowAnInterpolatedInput(boolean fixed) {
    builder.step = fixed ? Optional.of(0.5) : Optional.empty();
    builder.parameters.put("lag", ModelBuilder.estimated("lag"));
    builder.shared.put("heat", ModelBuilder.input("heat"));
    double[] lags = {0.3, 1.234, 2, 7};
    double[][] state = new double[2][lags.length];
    ParameterRows rows =
        new ParameterRows(
            lags.length,
            Map.of("lag", lags, "heat", new double[lags.length]),
            Map.of("heat", time -> 10 * time));
    builder
        .derivatives("x: t*(lag <= t < lag + 0.01)", "y: heat*(lag < heat < lag + 0.01)")
        .advance(state, rows, 0, 4, Randomness.seeded(1));
    double[] areas = Arrays.stream(lags).map(lag -> 0.01 * (lag + 0.005)).toArray();
    assertThat(state[0])
        .containsExactly(new double[] {areas[0], areas[1], areas[2], 0}, within(1e-12));
    assertThat(state[1])
        .containsExactly(Arrays.stream(areas).map(a -> a / 10).toArray(), within(1e-12));
  }

  @Test
  void aStepAndAToleranceExcludeEachOther() {
    builder.tolerance = Optional.of(1e-10);
    assertThat(solve("x: -x", "1", 3)).isCloseTo(Math.exp(-3), withinPercentage(1e-7));
    builder.derivatives("x: -x").checkInterval(0, 1e9);
    builder.step = Optional.of(0.1);
    assertThatThrownBy(() -> builder.derivatives("x: -x")).hasMessageContaining("give one of them");
    builder.tolerance = Optional.empty();
    assertThatThrownBy(() -> builder.derivatives("x: -x").checkInterval(0, 1e9))
        .hasMessageContaining("unit of time");
  }
}
