package io.medley.plugins.kalman.learning;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.medley.api.math.Randomness;
import io.medley.api.math.Rows;
import io.medley.api.model.Geometry;
import io.medley.api.model.Taper;
import io.medley.api.plugin.Workers;
import io.medley.plugins.kalman.local.ObservationTiles;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class TiledLikelihoodTest {
  private static TiledLikelihood likelihood(Taper taper, double factor, double radius) {
    double[][] s = Rows.normal(900, 6, Randomness.seeded(1).generator());
    for (double[] row : s) {
      Rows.scale(row, 0.5 * factor);
    }
    double[] d = Rows.normal(1, 900, Randomness.seeded(2).generator())[0];
    return new TiledLikelihood(
        new ObservationTiles().of(Geometry.grid(true, 30, 30)),
        s,
        d,
        taper,
        radius,
        Workers.SERIAL);
  }

  @ParameterizedTest
  @EnumSource(Taper.class)
  void theGradientMatchesFiniteDifferences(Taper taper) {
    double step = Math.exp(1e-5);
    double[] differences = {
      (likelihood(taper, 1.2 / step, 2).misfit() - likelihood(taper, 1.2 * step, 2).misfit())
          / 4e-5,
      (likelihood(taper, 1.2, 2 / step).misfit() - likelihood(taper, 1.2, 2 * step).misfit()) / 4e-5
    };
    assertThat(likelihood(taper, 1, 5).gradient(1.2, 2)).containsExactly(differences, within(1e-4));
  }
}
