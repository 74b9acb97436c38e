package io.medley.plugins.kalman;

import io.medley.api.filter.Analysis;
import io.medley.api.filter.Filter;
import io.medley.api.filter.Problem;
import io.medley.api.math.Ensemble;
import io.medley.api.math.Randomness;
import io.medley.api.math.Rows;
import io.medley.api.observation.Observation;
import io.medley.api.plugin.SettingException;
import io.medley.api.plugin.Stateful;
import io.medley.api.plugin.Workers;
import io.medley.plugins.kalman.learning.AdaptSettings;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;

/**
 * What all ensemble Kalman filters share: inflation, an update in one or more steps, relaxation.
 */
abstract class KalmanFilter implements Filter, Stateful {
  static final String INFLATION = "Factor on the forecast anomalies; with adapt, where it starts";
  static final String RELAXATION =
      "After each analysis, move the anomalies back towards the forecast's";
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

  /** The settings that all Kalman filters have. */
  interface CommonSettings {
    double inflation();

    Optional<Relaxation> relaxation();

    Optional<AdaptSettings> adapt();

    boolean recover();

    int patience();

    /** Tells whether unequal inflation must keep regressions, which takes a global update. */
    default boolean keepRegressions() {
      return false;
    }

    int steps();

    boolean temper();

    /** Tells whether it makes one update with a fixed inflation, and learns nothing. */
    default boolean isPlain() {
      return adapt().isEmpty() && !recover() && steps() == 1 && !temper();
    }
  }

  private final CommonSettings settings;
  private final Localization localization;
  private final PriorInflation inflation;
  private final int variables;
  private final Workers workers;

  KalmanFilter(
      CommonSettings settings, Problem problem, Localization localization, Workers workers) {
    if (settings.temper() && settings.relaxation().flatMap(Relaxation::perturbations).isPresent()) {
      throw new SettingException(
          "relaxation", "temper may mix the members, so relax to the \"spread\" instead");
    }
    this.variables = problem.space().variables().size();
    this.workers = workers;
    this.settings = settings;
    this.localization = localization;
    inflation =
        new PriorInflation(
            new PriorInflation.Rules(
                settings.inflation(),
                settings.adapt(),
                settings.recover(),
                settings.patience(),
                settings.keepRegressions()),
            problem,
            localization);
  }

  /** Applies this filter's form of the update. */
  abstract void apply(KalmanUpdate update, CentredEnsemble members, RandomGenerator random);

  /** Tells whether these members are to be rotated at random. */
  boolean rotates(CentredEnsemble members) {
    return false;
  }

  @Override
  public final Analysis analyse(Ensemble forecast, Observation observation, Randomness random) {
    CentredEnsemble members = CentredEnsemble.of(forecast);
    PriorInflation.Prior prior = inflation.apply(members, observation);
    double[][] before =
        Rows.copy(
            Arrays.copyOf(members.anomalies(), settings.relaxation().isPresent() ? variables : 0));
    // The analysis shares the rows of the members, which are updated in place below.
    Analysis analysis = prior.report();
    double radius = prior.radius();
    boolean recovering = prior.recovering();
    RandomGenerator generator = random.generator();
    Innovations first = prior.innovations();
    Consumer<CentredEnsemble> plain =
        recovering || settings.steps() > 1
            ? moving -> inSteps(moving, first, observation, radius, recovering, generator)
            : moving -> update(prior.update(), moving, generator);
    // Tempering would follow an outlier that recovery has chosen to distrust.
    if (settings.temper()
        && !observation.operator().isLinear()
        && !(recovering && first.hasOutlier())) {
      new AdaptiveTempering(
              trial -> inflation.innovations(trial, observation),
              part -> localization.update(part, radius))
          .update(members, first, plain, generator)
          .ifPresent(analysis::withNote);
    } else {
      plain.accept(members);
    }
    settings
        .relaxation()
        .ifPresent(relaxation -> relax(relaxation, prior, before, members, generator));
    members.addMeans();
    return analysis;
  }

  private void update(KalmanUpdate update, CentredEnsemble members, RandomGenerator random) {
    if (settings.relaxation().isEmpty() && rotates(members)) {
      update.transformAndRotate(members, random);
    } else {
      apply(update, members, random);
    }
  }

  private void relax(
      Relaxation relaxation,
      PriorInflation.Prior prior,
      double[][] before,
      CentredEnsemble members,
      RandomGenerator random) {
    double[] losses =
        relaxation.chance().isPresent()
            ? ChanceLoss.of(prior.update().patches(), prior.innovations().s(), workers)
            : new double[1];
    members.recentre();
    for (int i = 0; i < variables; i++) {
      relaxation.apply(before[i], members.anomalies()[i], losses[i % losses.length]);
    }
    // Only now, since a rotation parts each member from its forecast.
    if (rotates(members)) {
      members.rotate(random, workers);
    }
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
        innovations = inflation.innovations(members, observation);
      }
      Innovations trusted = recovering ? innovations.huberised() : innovations;
      update(localization.update(trusted.tempered(settings.steps()), radius), members, random);
    }
  }

  @Override
  public final List<String> diagnostics() {
    return inflation.diagnostics();
  }

  @Override
  public final Map<String, double[]> save() {
    return inflation.save();
  }

  @Override
  public final void restore(Map<String, double[]> saved) {
    inflation.restore(saved);
  }
}
