package io.medley.plugins.kalman;

import io.medley.algebra.Vectors;
import io.medley.api.filter.Analysis;
import io.medley.api.filter.Filter;
import io.medley.api.filter.Problem;
import io.medley.api.math.Ensemble;
import io.medley.api.math.Randomness;
import io.medley.api.observation.Observation;
import io.medley.api.plugin.SettingException;
import io.medley.api.plugin.Stateful;
import io.medley.api.tuning.Tunable;
import io.medley.plugins.kalman.learning.AdaptSettings;
import io.medley.plugins.kalman.learning.DivergenceRecovery;
import io.medley.plugins.kalman.learning.InflationLimit;
import io.medley.plugins.kalman.learning.LikelihoodTuning;
import io.medley.plugins.kalman.learning.RecoveryAlarm;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/**
 * The steps that all ensemble Kalman filters share around their update: inflation, recovery from
 * divergence, and learning the inflation and the radius.
 */
abstract class KalmanFilter implements Filter, Stateful {
  static final String INFLATION = "Factor on the forecast anomalies; with adapt, where it starts";
  static final String TAPER =
      "How weight falls with distance; for gaspari-cohn the radius is the half-width";
  static final String ROTATE = "Rotate the anomalies at random after each analysis";
  static final String ADAPT = "Learn the inflation, and any radius, from the innovations";
  static final String RECOVER = "Notice a lost track, and widen the forecast where it is lost";
  static final String PATIENCE =
      "With recover, act only after so many times with a value over 5 deviations out";
  static final String STEPS =
      "Assimilate in so many equal parts, applying a nonlinear operator afresh in each";
  static final String TEMPER =
      "Where a nonlinear operator proves curved along the update, do it again in as many parts as it takes";

  private static final String WIDENED = "widened";

  /** The settings that all Kalman filters have. */
  interface CommonSettings {
    double inflation();

    Optional<AdaptSettings> adapt();

    boolean recover();

    int patience();

    /** Tells whether unequal inflation must keep regressions, which takes a global update. */
    default boolean keepRegressions() {
      return false;
    }

    int steps();

    boolean temper();
  }

  private final CommonSettings settings;
  private final Localization localization;
  private final int variables;
  private final double fixedRadius;
  private final Optional<LikelihoodTuning> tuning;
  private final DivergenceRecovery recovery = new DivergenceRecovery();
  private final RecoveryAlarm alarm;
  private final InflationLimit inflationLimit;
  private @Nullable ErrorWhitening whitening;

  KalmanFilter(CommonSettings settings, Problem problem, Localization localization) {
    if (problem.members() < 2) {
      throw new SettingException("", "a Kalman filter needs an ensemble of at least 2 members");
    }
    this.settings = settings;
    this.localization = localization;
    alarm = new RecoveryAlarm(settings.patience());
    variables = problem.space().variables().size();
    Optional<Tunable> radius = localization.radius();
    fixedRadius = radius.isPresent() ? radius.get().start() : Double.POSITIVE_INFINITY;
    tuning =
        settings.adapt().isPresent()
            ? Optional.of(
                new LikelihoodTuning(settings.adapt().get(), settings.inflation(), radius))
            : Optional.empty();
    inflationLimit = new InflationLimit(tuning.isPresent() || settings.recover() ? variables : 0);
  }

  /** Applies this filter's form of the update. */
  abstract void apply(KalmanUpdate update, CentredEnsemble members, RandomGenerator random);

  @Override
  public final Analysis analyse(Ensemble forecast, Observation observation, Randomness random) {
    double inflation = tuning.isPresent() ? tuning.get().inflation() : settings.inflation();
    double radius = tuning.isPresent() ? tuning.get().radius() : fixedRadius;
    CentredEnsemble members = CentredEnsemble.of(forecast);
    inflationLimit.observe(members.means(), members.anomalies());
    double[] factors = Vectors.filled(variables, inflation);
    for (int i = 0; tuning.isPresent() && i < variables; i++) {
      factors[i] = inflationLimit.cap(i, members.anomalies()[i], inflation);
    }
    members.inflate(factors, settings.keepRegressions());
    Innovations innovations = innovations(members, observation);
    KalmanUpdate update = localization.update(innovations, radius);
    // The likelihood is taken before recovery has used the observation, so it scores a true
    // forecast.
    // The analysis shares the rows of the members, which are updated in place below.
    Analysis analysis =
        new Analysis(forecast.withRows(members.anomalies()), update.logLikelihood());

    boolean recovering =
        settings.recover() && alarm.isRaised(innovations.d(), innovations::variances, analysis);
    double widened = recovering ? widen(members, innovations, radius, analysis) : 0;
    if (settings.recover()) {
      analysis.with(WIDENED, widened);
    }
    if (widened > 0) {
      innovations = innovations(members, observation);
    }
    if (tuning.isPresent()) {
      tuning.get().report(analysis);
      tuning.get().learn(localization.likelihood(innovations, radius));
    }
    RandomGenerator generator = random.generator();
    Innovations first = innovations;
    Consumer<CentredEnsemble> plain =
        recovering || settings.steps() > 1
            ? moving -> inSteps(moving, first, observation, radius, recovering, generator)
            : moving -> apply(update, moving, generator);
    // Tempering would follow an outlier that recovery has chosen to distrust.
    if (settings.temper()
        && !observation.operator().isLinear()
        && !(recovering && first.hasOutlier())) {
      new AdaptiveTempering(
              trial -> innovations(trial, observation), part -> localization.update(part, radius))
          .update(members, first, plain, generator)
          .ifPresent(analysis::withNote);
    } else {
      plain.accept(members);
    }
    members.addMeans();
    return analysis;
  }

  private void inSteps(
      CentredEnsemble members,
      Innovations first,
      Observation observation,
      double radius,
      boolean recovering,
      RandomGenerator random) {
    Innovations innovations = first;
    for (int step = 0; step < settings.steps(); step++) {
      if (step > 0) {
        members.recentre();
        innovations = innovations(members, observation);
      }
      Innovations trusted = recovering ? innovations.huberised() : innovations;
      apply(localization.update(trusted.tempered(settings.steps()), radius), members, random);
    }
  }

  private Innovations innovations(CentredEnsemble members, Observation observation) {
    if (whitening == null || !whitening.isFor(observation.error())) {
      whitening = new ErrorWhitening(observation.error());
    }
    return Innovations.of(members, observation, whitening);
  }

  /** Inflates the variables where the track is being lost, and returns their share. */
  private double widen(
      CentredEnsemble members, Innovations innovations, double radius, Analysis report) {
    double[] factors =
        recovery.factors(
            localization.patches(innovations, radius), innovations.d(), innovations.variances());
    double[] allowed = new double[variables];
    double widened = 0;
    for (int i = 0; i < variables; i++) {
      allowed[i] =
          inflationLimit.allowRecovery(i, members.anomalies()[i], factors[i % factors.length]);
      widened += allowed[i] > 1 ? 1 : 0;
    }
    if (widened > 0) {
      members.inflate(allowed, settings.keepRegressions());
    }
    recovery.note(factors, widened > 0).ifPresent(report::withNote);
    return widened / variables;
  }

  @Override
  public final List<String> diagnostics() {
    List<String> names = new ArrayList<>(tuning.isPresent() ? tuning.get().names() : List.of());
    if (settings.recover()) {
      names.add(WIDENED);
    }
    return names;
  }

  @Override
  public final Map<String, double[]> save() {
    Map<String, double[]> saved = new HashMap<>(inflationLimit.save());
    saved.putAll(recovery.save());
    saved.putAll(alarm.save());
    tuning.ifPresent(learnt -> saved.putAll(learnt.save()));
    return saved;
  }

  @Override
  public final void restore(Map<String, double[]> saved) {
    inflationLimit.restore(saved);
    recovery.restore(saved);
    alarm.restore(saved);
    tuning.ifPresent(learnt -> learnt.restore(saved));
  }
}
