package io.medley.api.ode;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.medley.api.math.Randomness;
import io.medley.api.math.Rows;
import io.medley.api.model.Bounds;
import io.medley.api.model.Parameter;
import io.medley.api.model.ParameterRows;
import io.medley.api.model.Variables;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AdaptiveOdeModelTest {
  private static final Parameter RATE = new Parameter("rate", 1, 1, Bounds.NONE);

  private interface Slope {
    double at(double time, double x, double rate);
  }

  /** A plugin with one variable, which counts the members that it is asked about. */
  private static final class Plugin extends AdaptiveOdeModel {
    private final Slope slope;
    long evaluations;
    boolean needsAll;

    Plugin(double tolerance, Slope slope) {
      super(Variables.numbered("x", 1), Optional.empty(), tolerance, Optional.empty());
      this.slope = slope;
    }

    @Override
    protected void tendency(
        double[] times, double[][] state, ParameterRows parameters, double[][] rate) {
      double[] rates = parameters.row(RATE);
      evaluations += times.length;
      Arrays.setAll(rate[0], j -> slope.at(times[j], state[0][j], rates[j]));
    }

    /** Starts a member at 1 for each rate, or as lost if that is NaN. */
    double[] solve(double to, double... rates) {
      double[][] state = new double[1][rates.length];
      Arrays.setAll(state[0], j -> Double.isNaN(rates[j]) ? Double.NaN : 1);
      ParameterRows rows = new ParameterRows(rates.length, Map.of(RATE.name(), rates));
      if (needsAll) {
        advanceAll(state, rows, 0, to, Randomness.seeded(1));
      } else {
        advance(state, rows, 0, to, Randomness.seeded(1));
      }
      return state[0];
    }
  }

  /** Prothero and Robinson's equation, which x = cos t solves however stiff it is. */
  private static Plugin cosine(double tolerance) {
    return new Plugin(tolerance, (t, x, rate) -> -rate * (x - Math.cos(t)) - Math.sin(t));
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-4, 1e-6, 1e-9})
  void theErrorFollowsTheToleranceAtAnyStiffness(double tolerance) {
    for (double x : cosine(tolerance).solve(10, 0.5, 10, 1e3, 1e6, 1e12)) {
      assertThat(x).isCloseTo(Math.cos(10), within(10 * tolerance));
    }
  }

  @Test
  void stiffnessCostsLittle() {
    Plugin model = cosine(1e-6);
    model.solve(10, 1e9);
    assertThat(model.evaluations).isLessThan(3000);
  }

  @Test
  void aMembersResultDependsOnNeitherTheOthersNorEarlierCalls() {
    double[] rates = Rows.normal(1, 700, Randomness.seeded(1).generator())[0];
    Arrays.setAll(rates, j -> Math.exp(4 + 4 * rates[j]));
    Plugin model = cosine(1e-6);
    double[] together = model.solve(3, rates);
    assertThat(model.solve(3, rates)).isEqualTo(together);
    for (int j = 0; j < rates.length; j += 37) {
      assertThat(model.solve(3, rates[j])).containsExactly(together[j]);
    }
  }

  @Test
  void aSlowMemberDoesNotHoldUpTheRest() {
    Plugin model = new Plugin(1e-6, (t, x, rate) -> rate * Math.cos(rate * t));
    double[] rates = new double[500];
    Arrays.fill(rates, 1);
    rates[7] = 1000;
    model.needsAll = true;
    model.solve(5, 1000);
    long alone = model.evaluations;
    assertThat(model.solve(5, rates)[7]).isCloseTo(1 + Math.sin(5000), within(1e-2));
    assertThat(model.evaluations - alone).isLessThan(20 * alone);
  }

  @Test
  void onlyTheMemberThatBlowsUpIsLost() {
    double[] x = new Plugin(1e-6, (t, value, rate) -> rate * value * value).solve(2, 1, 0.25);
    assertThat(x[0]).isNaN();
    assertThat(x[1]).isCloseTo(2, within(1e-4));
  }

  @Test
  void aJumpThatIsNotDeclaredMayChatterToo() {
    Plugin model = new Plugin(1e-6, (t, x, rate) -> x > 0 ? -1 : 2);
    assertThat(model.solve(3, 0)[0]).isCloseTo(0, within(1e-4));
    assertThat(model.takeWarnings()).singleElement().asString().contains("back and forth");
    assertThat(model.takeWarnings()).isEmpty();
  }

  @Test
  void aForecastThatWouldNeverEndIsGivenUp() {
    Plugin model = new Plugin(1e-6, (t, x, rate) -> Math.cos(rate * t));
    assertThat(model.solve(1e10, 1)[0]).isNaN();
    assertThat(model.takeWarnings()).singleElement().asString().contains("unit of time");
    model.needsAll = true;
    assertThatThrownBy(() -> model.solve(1e10, 1, 0)).hasMessageContaining("unit of time");
  }

  @Test
  void aStragglerCostsLittleAndALostMemberNothing() {
    Plugin model = new Plugin(1e-6, (t, x, rate) -> rate * Math.cos(rate * t));
    model.solve(5, Double.NaN, Double.NaN);
    assertThat(model.evaluations).isZero();
    double[] rates = new double[500];
    Arrays.fill(rates, 1);
    model.solve(20, rates);
    long without = model.evaluations;
    rates[7] = 1e5;
    assertThat(model.solve(20, rates)[7]).isNaN();
    assertThat(model.evaluations - without).isLessThan(3 * without);
  }
}
