package io.medley.plugins.kalman;

import io.medley.api.filter.Problem;
import io.medley.api.model.Taper;
import io.medley.api.plugin.MemoryBudget;
import io.medley.api.plugin.Setting;
import io.medley.api.plugin.SettingException;
import io.medley.api.plugin.Workers;
import io.medley.plugins.kalman.learning.AdaptSettings;
import io.medley.plugins.kalman.local.Tapering;
import jakarta.inject.Inject;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.random.RandomGenerator;

/** The local ensemble transform Kalman filter (Hunt, Kostelich and Szunyogh 2007). */
final class Letkf extends KalmanFilter {
  record Settings(
      @Setting(doc = "Localization radius; with adapt, where it starts, and optional", above = 0)
          Optional<Double> radius,
      @Setting(doc = "A second radius, between levels and in their unit", above = 0)
          Optional<Double> verticalRadius,
      @Setting(doc = TAPER, defaultValue = "gaussian") Taper taper,
      @Setting(
              doc = "Narrow the taper of a precise reading, so that its gain has the taper's shape",
              defaultValue = "false")
          boolean regulated,
      @Setting(doc = INFLATION, defaultValue = "1", above = 0) double inflation,
      @Setting(doc = RELAXATION) Optional<Relaxation> relaxation,
      @Setting(doc = ROTATE, defaultValue = "false") boolean rotate,
      @Setting(doc = ADAPT) Optional<AdaptSettings> adapt,
      @Setting(doc = RECOVER, defaultValue = "false") boolean recover,
      @Setting(doc = PATIENCE, defaultValue = "0", min = 0) int patience,
      @Setting(doc = STEPS, defaultValue = "1", min = 1, max = 100) int steps,
      @Setting(doc = TEMPER, defaultValue = "false") boolean temper)
      implements CommonSettings {
    Tapering tapering() {
      return new Tapering(taper, verticalRadius.orElse(Double.POSITIVE_INFINITY), regulated);
    }
  }

  private final Settings settings;

  @Inject
  Letkf(Settings settings, Problem problem, Workers workers, MemoryBudget budget) {
    super(
        settings,
        problem,
        new DomainLocalization(
            problem, settings.radius, settings.tapering(), settings.adapt, workers, budget),
        workers);
    this.settings = settings;
    if (settings.verticalRadius.isPresent()
        && !problem.space().variables().geometry().orElseThrow().hasLevels()) {
      throw new SettingException(
          "vertical-radius",
          "the variables have no levels. In a file, a level's coordinate has the attribute \"positive\" or axis = \"Z\", or a unit of pressure");
    }
  }

  @Override
  public OptionalDouble reach() {
    return settings.isPlain() && !settings.rotate
        ? OptionalDouble.of(settings.tapering().reach(settings.radius.orElseThrow()))
        : OptionalDouble.empty();
  }

  @Override
  void apply(KalmanUpdate update, CentredEnsemble members, RandomGenerator random) {
    update.transform(members);
  }

  @Override
  boolean rotates(CentredEnsemble members) {
    return settings.rotate;
  }
}
