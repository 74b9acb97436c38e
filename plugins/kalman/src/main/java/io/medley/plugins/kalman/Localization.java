package io.medley.plugins.kalman;

import io.medley.api.tuning.Tunable;
import io.medley.plugins.kalman.learning.TiledLikelihood;
import java.util.Optional;

/** Which observations act on which variables: all on all, or only those nearby. */
public interface Localization {
  /** Returns the radius with its start and bounds, if there is one. */
  Optional<Tunable> radius();

  /** Prepares the analysis. */
  KalmanUpdate update(Innovations innovations, double radius);

  /** Returns the likelihood from which inflation and radius are learnt. */
  TiledLikelihood likelihood(Innovations innovations, double radius);
}
