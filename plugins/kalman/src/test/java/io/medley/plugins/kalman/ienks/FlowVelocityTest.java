package io.medley.plugins.kalman.ienks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.medley.api.math.Ensemble;
import io.medley.api.math.Randomness;
import io.medley.api.math.Rows;
import io.medley.api.model.Geometry;
import java.util.Arrays;
import java.util.random.RandomGenerator;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FlowVelocityTest {
  @ParameterizedTest
  @CsvSource({"2, -1", "0, 0", "-3, 3"})
  void findsTheVelocityOfAFieldThatIsCarriedAlong(int down, int right) {
    int side = 16;
    FlowVelocity flow = new FlowVelocity(Geometry.grid(true, side, side));
    RandomGenerator random = Randomness.seeded(1).generator();
    for (int cycle = 0; cycle < 100; cycle++) {
      double[][] earlier = Rows.normal(side * side, 20, random);
      double[][] later = new double[earlier.length][];
      Arrays.setAll(
          later,
          i ->
              earlier[
                  Math.floorMod(i / side - down, side) * side + Math.floorMod(i - right, side)]);
      flow.observe(Ensemble.of(earlier), Ensemble.of(later), 0.5);
    }

    assertThat(flow.displacement(0, 0.5)).isCloseTo(down, within(0.3));
    assertThat(flow.displacement(1, 1)).isCloseTo(2 * right, within(0.6));
  }
}
