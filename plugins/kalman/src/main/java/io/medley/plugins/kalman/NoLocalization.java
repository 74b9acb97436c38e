package io.medley.plugins.kalman;

import io.medley.api.model.Geometry;
import io.medley.api.model.Taper;
import io.medley.api.plugin.Workers;
import io.medley.api.tuning.Tunable;
import io.medley.plugins.kalman.learning.TiledLikelihood;
import io.medley.plugins.kalman.local.ObservationTiles;
import io.medley.plugins.kalman.precision.EnsembleSubspace;
import java.util.Optional;

/** Every observation updates every variable, with its full weight. */
public final class NoLocalization implements Localization {
  private final Workers workers;
  private final boolean perturbs;
  private final ObservationTiles tiles = new ObservationTiles();

  /** Values without locations are tiled by their index, as if they lay on this ring. */
  private Geometry order = Geometry.ring(1);

  /** Takes whether the filter perturbs the observations, which another form of the update suits. */
  public NoLocalization(Workers workers, boolean perturbs) {
    this.perturbs = perturbs;
    this.workers = workers;
  }

  @Override
  public Optional<Tunable> radius() {
    return Optional.empty();
  }

  @Override
  public KalmanUpdate update(Innovations innovations, double radius) {
    return perturbs && ObservationSpaceUpdate.suits(innovations.s())
        ? new ObservationSpaceUpdate(innovations, workers)
        : new GlobalUpdate(innovations, EnsembleSubspace.holding(innovations.s()), workers);
  }

  @Override
  public TiledLikelihood likelihood(Innovations innovations, double radius) {
    if (order.size() != innovations.d().length) {
      order = Geometry.ring(innovations.d().length);
    }
    return new TiledLikelihood(
        tiles.of(innovations.locations().orElse(order)),
        innovations.s(),
        innovations.d(),
        Taper.GASPARI_COHN,
        Double.POSITIVE_INFINITY,
        workers);
  }
}
