package io.medley.plugins.equations;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.medley.api.math.Randomness;
import io.medley.api.model.Model;
import io.medley.api.model.ParameterRows;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Blocks of members whose parameters are drawn from wide priors. */
class LostMembersTest {
  private static final Randomness RANDOM = Randomness.seeded(1);

  private final ModelBuilder builder = new ModelBuilder();
  private final Map<String, double[]> drawn = new HashMap<>();

  private ParameterRows draw(String name, double... values) {
    builder.parameters.put(name, ModelBuilder.estimated(name));
    drawn.put(name, values);
    return new ParameterRows(values.length, drawn);
  }

  private static double[][] start(int members, double... values) {
    double[][] state = new double[values.length][members];
    for (int i = 0; i < values.length; i++) {
      Arrays.fill(state[i], values[i]);
    }
    return state;
  }

  private static double[] positive(RandomGenerator random, double mean, double sd) {
    return DoubleStream.generate(() -> random.nextGaussian(mean, sd))
        .filter(value -> value > 0)
        .limit(2000)
        .toArray();
  }

  @Test
  void everyDrawOfHareAndLynxKeepsItsInvariant() {
    RandomGenerator random = RANDOM.generator();
    draw("alpha", positive(random, 1, 0.5));
    draw("gamma", positive(random, 1, 0.5));
    draw("beta", positive(random, 0.05, 0.05));
    ParameterRows rows = draw("delta", positive(random, 0.05, 0.05));
    double[][] state = new double[2][2000];
    for (double[] row : state) {
      Arrays.setAll(row, j -> 10 * Math.exp(random.nextGaussian()));
    }
    double[] before = invariants(state, rows);
    Model model = builder.derivatives("u: (alpha - beta*v)*u", "v: (delta*u - gamma)*v");
    for (int year = 0; year < 20; year++) {
      model.advance(state, rows, year, year + 1, RANDOM);
    }
    assertThat(invariants(state, rows)).containsExactly(before, within(2e-3));
    assertThat(model.takeWarnings()).isEmpty();
  }

  private double[] invariants(double[][] state, ParameterRows rows) {
    double[] alpha = rows.row(ModelBuilder.estimated("alpha"));
    double[] beta = rows.row(ModelBuilder.estimated("beta"));
    double[] gamma = rows.row(ModelBuilder.estimated("gamma"));
    double[] delta = rows.row(ModelBuilder.estimated("delta"));
    double[] u = state[0];
    double[] v = state[1];
    return IntStream.range(0, u.length)
        .mapToDouble(
            j ->
                delta[j] * u[j]
                    - gamma[j] * Math.log(u[j])
                    + beta[j] * v[j]
                    - alpha[j] * Math.log(v[j]))
        .toArray();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aSingularityLosesItsWholeMemberAndNoOther(boolean fixed) {
    builder.step = fixed ? Optional.of(0.01) : Optional.empty();
    double[] k = {0.25, 1, -3, 50, Double.NaN, 1e300, 0, 0.4};
    ParameterRows rows = draw("k", k);
    double[][] state = start(k.length, 1, 0);
    builder.derivatives("x: k*x^2", "clock: 1").advance(state, rows, 0, 2, RANDOM);
    for (int j = 0; j < k.length; j++) {
      if (k[j] < 0.5) {
        assertThat(state[0][j]).isCloseTo(1 / (1 - 2 * k[j]), withinPercentage(0.005));
      } else {
        assertThat(new double[] {state[0][j], state[1][j]}).containsOnly(Double.NaN);
      }
    }
  }

  @Test
  void aMapLosesAMemberThatOverflowsOrComesAsNaN() {
    ParameterRows rows = draw("k", 1, 1e100, 1);
    double[][] state = {{2, 2, 2}, {0, 0, Double.NaN}};
    builder.map("x: k*x^2", "y: 7").advance(state, rows, 0, 3, RANDOM);
    assertThat(state)
        .isEqualTo(new double[][] {{256, Double.NaN, Double.NaN}, {7, Double.NaN, Double.NaN}});
  }

  @Test
  void noMemberIsLostOverTwelveDecadesOfStiffness() {
    double[] k =
        IntStream.range(0, 300)
            .mapToDouble(j -> j < 200 ? 0.1 : Math.pow(10, 0.12 * (j - 199)))
            .toArray();
    ParameterRows rows = draw("k", k);
    double[][] state = start(k.length, 1, 0, 1);
    Model model =
        builder.derivatives("gut: -k*gut", "body: k*gut - 0.3*body", "other: -0.001*k*other");
    model.advance(state, rows, 0, 1, RANDOM);
    for (int j = 0; j < k.length; j++) {
      double exact = k[j] / (k[j] - 0.3) * (Math.exp(-0.3) - Math.exp(-k[j]));
      assertThat(state[1][j]).as("k = " + k[j]).isCloseTo(exact, withinPercentage(0.005));
    }
    assertThat(model.takeWarnings()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"x: w*y; y: -w*x", "x: w*cos(w*t); y: 0"})
  void aFastOscillationIsGivenUpUnlessEveryMemberIsNeeded(String equations) {
    double[] w = {1, 2, 5000, 1.5, 0.5, 30, 1};
    ParameterRows rows = draw("w", w);
    Model model = builder.derivatives(equations.split("; "));
    double[][] all = start(w.length, 0, 1);
    model.advanceAll(all, rows, 0, 1, RANDOM);
    assertThat(all[0]).containsExactly(Arrays.stream(w).map(Math::sin).toArray(), within(1e-2));
    assertThat(model.takeWarnings()).isEmpty();

    double[][] most = start(w.length, 0, 1);
    model.advance(most, rows, 0, 1, RANDOM);
    all[0][2] = Double.NaN;
    all[1][2] = Double.NaN;
    assertThat(most).isEqualTo(all);
    assertThat(model.takeWarnings()).singleElement().asString().contains("as many steps");
  }

  @Test
  void membersThatAllNeedManyStepsAreKept() {
    double[] w = {2000, 3000, 5000};
    ParameterRows rows = draw("w", w);
    double[][] state = start(w.length, 0, 1);
    builder.derivatives("x: w*y", "y: -w*x").advance(state, rows, 0, 1, RANDOM);
    assertThat(state[0]).containsExactly(Arrays.stream(w).map(Math::sin).toArray(), within(1e-2));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aLostMemberHidesNoPulseAndRaisesNoAlarm(boolean fixed) {
    builder.step = fixed ? Optional.of(0.5) : Optional.empty();
    ParameterRows rows = draw("lag", 0.3, Double.NaN, 1.2);
    double[][] state = {{0, Double.NaN, 0}};
    Model model = builder.derivatives("x: lag <= t < lag + 0.01");
    model.advance(state, rows, 0, 2, RANDOM);
    assertThat(new double[] {state[0][0], state[0][2]})
        .containsOnly(new double[] {0.01}, within(1e-12));
    assertThat(state[0][1]).isNaN();
    assertThat(model.takeWarnings()).isEmpty();
  }

  @Test
  void aMemberThatSwitchesEndlesslyWithinAFixedStepIsGivenUp() {
    builder.step = Optional.of(1.0);
    ParameterRows rows = draw("period", 0.5, 1e-6);
    Model model = builder.derivatives("x: mod(t, period) < period/2");
    double[][] state = start(2, 0);
    model.advance(state, rows, 0, 1, RANDOM);
    assertThat(state[0][0]).isCloseTo(0.5, within(1e-12));
    assertThat(state[0][1]).isNaN();
    assertThatThrownBy(() -> model.advanceAll(start(2, 0), rows, 0, 1, RANDOM))
        .hasMessageContaining("switch over 10000 times");
  }

  @ParameterizedTest
  @ValueSource(strings = {"map", "fixed", "controlled"})
  void aNegativeVarianceLosesItsMember(String kind) {
    builder.step = kind.equals("fixed") ? Optional.of(0.5) : Optional.empty();
    ParameterRows rows = draw("q", 1, -1);
    builder.noise("x: q");
    Model model =
        kind.equals("map") ? builder.map("x: 0", "y: 0") : builder.derivatives("x: 0", "y: 0");
    double[][] state = start(2, 0, 0);
    model.advance(state, rows, 0, 2, RANDOM);
    assertThat(state[0][0]).isFinite();
    assertThat(state[1]).containsExactly(0, Double.NaN);
    assertThat(model.takeWarnings())
        .singleElement()
        .asString()
        .contains("variance of x was negative");
  }
}
