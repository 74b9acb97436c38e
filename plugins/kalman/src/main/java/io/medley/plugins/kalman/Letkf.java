package io.medley.plugins.kalman;

import io.medley.api.filter.Problem;
import io.medley.api.model.Taper;
import io.medley.api.plugin.MemoryBudget;
import io.medley.api.plugin.Setting;
import io.medley.api.plugin.Workers;
import io.medley.plugins.kalman.learning.AdaptSettings;
import jakarta.inject.Inject;
import java.util.Optional;
import java.util.random.RandomGenerator;

/** The local ensemble transform Kalman filter (Hunt, Kostelich and Szunyogh 2007). */
final class Letkf extends KalmanFilter {
  record Settings(
      @Setting(doc = "Localization radius; with adapt, where it starts, and optional", above = 0)
          Optional<Double> radius,
      @Setting(doc = TAPER, defaultValue = "gaussian") Taper taper,
      @Setting(doc = INFLATION, defaultValue = "1", above = 0) double inflation,
      @Setting(doc = ROTATE, defaultValue = "false") boolean rotate,
      @Setting(doc = ADAPT) Optional<AdaptSettings> adapt,
      @Setting(doc = RECOVER, defaultValue = "false") boolean recover,
      @Setting(doc = PATIENCE, defaultValue = "0", min = 0) int patience,
      @Setting(doc = STEPS, defaultValue = "1", min = 1, max = 100) int steps,
      @Setting(doc = TEMPER, defaultValue = "false") boolean temper)
      implements CommonSettings {}

  private final boolean rotate;

  @Inject
  Letkf(Settings settings, Problem problem, Workers workers, MemoryBudget budget) {
    super(
        settings,
        problem,
        new DomainLocalization(
            problem, settings.radius, settings.taper, settings.adapt, workers, budget));
    rotate = settings.rotate();
  }

  @Override
  void apply(KalmanUpdate update, CentredEnsemble members, RandomGenerator random) {
    if (rotate) {
      update.transformAndRotate(members, random);
    } else {
      update.transform(members);
    }
  }
}
