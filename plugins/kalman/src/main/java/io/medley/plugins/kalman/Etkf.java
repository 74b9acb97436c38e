package io.medley.plugins.kalman;

import io.medley.api.filter.Problem;
import io.medley.api.plugin.FormerDefault;
import io.medley.api.plugin.Setting;
import io.medley.api.plugin.Workers;
import io.medley.plugins.kalman.learning.AdaptSettings;
import jakarta.inject.Inject;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.random.RandomGenerator;

/** The ensemble transform Kalman filter (Bishop, Etherton and Majumdar 2001), symmetric form. */
final class Etkf extends KalmanFilter {
  record Settings(
      @Setting(doc = INFLATION, defaultValue = "1", above = 0) double inflation,
      @Setting(doc = RELAXATION) Optional<Relaxation> relaxation,
      @Setting(doc = ROTATE, defaultValue = "false") boolean rotate,
      @Setting(doc = ADAPT) Optional<AdaptSettings> adapt,
      @Setting(doc = RECOVER, defaultValue = "false") boolean recover,
      @Setting(doc = PATIENCE, defaultValue = "0", min = 0) int patience,
      @Setting(
              doc =
                  "Where adapt or recover may inflate only some variables, keep their regression on the others",
              defaultValue = "true")
          @FormerDefault("false")
          boolean keepRegressions,
      @Setting(doc = STEPS, defaultValue = "1", min = 1, max = 100) int steps,
      @Setting(doc = TEMPER, defaultValue = "false") boolean temper,
      @Setting(
              doc =
                  "With estimated parameters and 10 members a variable, rotate only when a few stray members hold much of a variance",
              defaultValue = "true")
          @FormerDefault("false")
          boolean rotateSparingly)
      implements CommonSettings {}

  private static final int AMPLE_MEMBERS_PER_ROW = 10;

  private final boolean rotate;

  /** A rotation destroys the nonlinear dependence between the variables and the parameters. */
  private final boolean sparing;

  private final boolean plain;

  @Inject
  Etkf(Settings settings, Problem problem, Workers workers) {
    super(settings, problem, new NoLocalization(workers, false), workers);
    rotate = settings.rotate();
    plain = settings.isPlain() && !rotate;
    sparing =
        settings.rotateSparingly()
            && !problem.space().estimated().isEmpty()
            && problem.members() >= AMPLE_MEMBERS_PER_ROW * problem.space().dimension();
  }

  @Override
  public OptionalDouble reach() {
    return plain ? OptionalDouble.of(Double.POSITIVE_INFINITY) : OptionalDouble.empty();
  }

  @Override
  void apply(KalmanUpdate update, CentredEnsemble members, RandomGenerator random) {
    update.transform(members);
  }

  @Override
  boolean rotates(CentredEnsemble members) {
    return rotate && (!sparing || members.hasOutliers());
  }
}
