package io.medley.plugins.kalman;

import io.medley.api.filter.Problem;
import io.medley.api.model.Taper;
import io.medley.api.plugin.FormerDefault;
import io.medley.api.plugin.MemoryBudget;
import io.medley.api.plugin.Setting;
import io.medley.api.plugin.Workers;
import io.medley.plugins.kalman.learning.AdaptSettings;
import io.medley.plugins.kalman.local.Tapering;
import jakarta.inject.Inject;
import java.util.Optional;
import java.util.random.RandomGenerator;

/** The ensemble Kalman filter with perturbed observations (Burgers et al. 1998). */
final class Enkf extends KalmanFilter {
  record Settings(
      @Setting(doc = "Localization radius; no localization if omitted", above = 0)
          Optional<Double> radius,
      @Setting(doc = TAPER, defaultValue = "gaussian") Taper taper,
      @Setting(doc = INFLATION, defaultValue = "1", above = 0) double inflation,
      @Setting(doc = RELAXATION) Optional<Relaxation> relaxation,
      @Setting(doc = ADAPT) Optional<AdaptSettings> adapt,
      @Setting(doc = RECOVER, defaultValue = "false") boolean recover,
      @Setting(doc = PATIENCE, defaultValue = "0", min = 0) int patience,
      @Setting(doc = STEPS, defaultValue = "1", min = 1, max = 100) int steps,
      @Setting(doc = TEMPER, defaultValue = "false") boolean temper,
      @Setting(
              doc =
                  "With estimated parameters or constant variables, and members enough, draw the perturbations without sampling error",
              defaultValue = "true")
          @FormerDefault("false")
          boolean exactPerturbations)
      implements CommonSettings {}

  private final boolean exact;

  @Inject
  Enkf(Settings settings, Problem problem, Workers workers, MemoryBudget budget) {
    super(settings, problem, localization(settings, problem, workers, budget), workers);
    exact =
        settings.exactPerturbations
            && (problem.constantVariables() || !problem.space().estimated().isEmpty());
  }

  private static Localization localization(
      Settings settings, Problem problem, Workers workers, MemoryBudget budget) {
    return settings.radius.isEmpty()
        ? new NoLocalization(workers, true)
        : new DomainLocalization(
            problem, settings.radius, Tapering.of(settings.taper), settings.adapt, workers, budget);
  }

  @Override
  void apply(KalmanUpdate update, CentredEnsemble members, RandomGenerator random) {
    update.perturb(members, exact ? new ExactPerturbations(members, random) : random);
  }
}
