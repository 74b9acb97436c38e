package io.medley.plugins.lorenz96;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.medley.api.math.Ensemble;
import io.medley.api.math.Randomness;
import io.medley.api.math.Rows;
import io.medley.api.model.Bounds;
import io.medley.api.model.Parameter;
import io.medley.api.model.ParameterRows;
import io.medley.api.plugin.MemoryBudget;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class Lorenz96Test {
  private static Lorenz96 model(int size, double step) {
    return new Lorenz96(
        new Lorenz96.Settings(size, Parameter.fixed("forcing", 8), step, Optional.empty()),
        MemoryBudget.UNLIMITED);
  }

  @Test
  void matchesAnIndependentIntegrationWithEachMembersForcing() {
    double[][] state = {{1, 3}, {2, 3}, {3, 3}, {4, 3}, {5, 3}};
    ParameterRows forcing = new ParameterRows(2, Map.of("forcing", new double[] {8, 3}));
    model(5, 0.001).advance(state, forcing, 0, 0.5, Randomness.seeded(1));
    // SciPy's DOP853 at a tolerance of 1e-13; x = F is a fixed point.
    double[] expected = {
      2.161994410862548,
      6.948564417098376,
      5.760765526642224,
      -3.3502630226296763,
      0.8384685157139556
    };
    for (int i = 0; i < 5; i++) {
      assertThat(state[i]).containsExactly(new double[] {expected[i], 3}, within(1e-8));
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {14, 41, 83})
  void aLongRingOfOnePatternMovesExactlyAsAShortOne(int repeats) {
    double[][] pattern = Rows.normal(37, 3, Randomness.seeded(1).generator());
    double[][] ring = new double[37 * repeats][];
    Arrays.setAll(ring, i -> pattern[i % 37].clone());
    ParameterRows forcing = new ParameterRows(3, Map.of("forcing", new double[] {8, 3, 11}));
    model(37, 0.05).advance(pattern, forcing, 0, 0.2, Randomness.seeded(1));
    model(ring.length, 0.05).advance(ring, forcing, 0, 0.2, Randomness.seeded(1));
    for (int i = 0; i < ring.length; i++) {
      assertThat(ring[i]).isEqualTo(pattern[i % 37]);
    }
  }

  @Test
  void aPerturbedStartReachesLorenzsClimate() {
    Lorenz96 model = model(40, 0.05);
    double[][] state = Rows.normal(40, 1000, Randomness.seeded(1).generator());
    for (int i = 0; i < 40; i++) {
      double[] row = state[i];
      double start = model.variables().start()[i];
      Arrays.setAll(row, j -> row[j] + start);
    }
    model.advance(state, new ParameterRows(1000, Map.of()), 0, 10, Randomness.seeded(1));
    Ensemble climate =
        Ensemble.of(
            new double[][] {Arrays.stream(state).flatMapToDouble(Arrays::stream).toArray()});
    // Lorenz and Emanuel (1998): mean 2.3, standard deviation 3.6.
    assertThat(climate.mean(0)).isCloseTo(2.3, within(0.1));
    assertThat(Math.sqrt(climate.variance(0))).isCloseTo(3.6, within(0.1));
  }

  @Test
  void aForcingThatFollowsAnInputLeavesAUsualStart() {
    Parameter input = new Parameter("heat", Double.NaN, Double.POSITIVE_INFINITY, Bounds.NONE);
    Lorenz96 forced =
        new Lorenz96(
            new Lorenz96.Settings(5, input, 0.05, Optional.empty()), MemoryBudget.UNLIMITED);
    assertThat(forced.variables().start()).isEqualTo(model(5, 0.05).variables().start());
  }
}
