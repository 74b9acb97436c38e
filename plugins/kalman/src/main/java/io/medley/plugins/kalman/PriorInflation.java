package io.medley.plugins.kalman;

import io.medley.algebra.Vectors;
import io.medley.api.filter.Analysis;
import io.medley.api.filter.Problem;
import io.medley.api.math.Ensemble;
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
import org.jspecify.annotations.Nullable;

/**
 * What comes before a Kalman update: inflation, recovery from divergence, and learning the
 * inflation and the radius.
 */
public final class PriorInflation implements Stateful {
  private static final String WIDENED = "widened";

  /** The settings of these names. */
  public record Rules(
      double inflation,
      Optional<AdaptSettings> adapt,
      boolean recover,
      int patience,
      boolean keepRegressions) {}

  /**
   * An inflated forecast.
   *
   * @param report has its log-likelihood, diagnostics and notes, and the anomalies' rows
   * @param update that of the innovations, with no outlier distrusted
   * @param recovering whether recovery may act
   * @param factors those that were applied to the variables, in turn
   */
  public record Prior(
      Analysis report,
      Innovations innovations,
      KalmanUpdate update,
      double radius,
      boolean recovering,
      List<double[]> factors) {}

  private final Rules rules;
  private final Localization localization;
  private final int variables;
  private final double fixedRadius;
  private final Optional<LikelihoodTuning> tuning;
  private final DivergenceRecovery recovery = new DivergenceRecovery();
  private final RecoveryAlarm alarm;
  private final InflationLimit limit;
  private @Nullable ErrorWhitening whitening;

  public PriorInflation(Rules rules, Problem problem, Localization localization) {
    if (problem.members() < 2) {
      throw new SettingException("", "a Kalman filter needs an ensemble of at least 2 members");
    }
    this.rules = rules;
    this.localization = localization;
    alarm = new RecoveryAlarm(rules.patience);
    variables = problem.space().variables().size();
    Optional<Tunable> radius = localization.radius();
    fixedRadius = radius.isPresent() ? radius.get().start() : Double.POSITIVE_INFINITY;
    tuning =
        rules.adapt.isPresent()
            ? Optional.of(new LikelihoodTuning(rules.adapt.get(), rules.inflation, radius))
            : Optional.empty();
    limit = new InflationLimit(tuning.isPresent() || rules.recover ? variables : 0);
  }

  /** Inflates a forecast in place, and learns from it. */
  public Prior apply(CentredEnsemble members, Observation observation) {
    double inflation = tuning.isPresent() ? tuning.get().inflation() : rules.inflation;
    double radius = tuning.isPresent() ? tuning.get().radius() : fixedRadius;
    limit.observe(members.means(), members.anomalies());
    double[] factors = Vectors.filled(variables, inflation);
    for (int i = 0; tuning.isPresent() && i < variables; i++) {
      factors[i] = limit.cap(i, members.anomalies()[i], inflation);
    }
    members.inflate(factors, rules.keepRegressions);
    List<double[]> applied = new ArrayList<>(List.of(factors));
    Innovations innovations = innovations(members, observation);
    KalmanUpdate update = localization.update(innovations, radius);
    // The likelihood is taken before recovery uses the observation, so it scores a true forecast.
    Analysis report =
        new Analysis(Ensemble.of(members.anomalies(), members.dimension()), update.logLikelihood());

    boolean recovering =
        rules.recover && alarm.isRaised(innovations.d(), innovations::variances, report);
    if (rules.recover) {
      report.with(WIDENED, 0);
    }
    Optional<double[]> widening =
        recovering ? widening(members, innovations, update, report) : Optional.empty();
    if (widening.isPresent()) {
      members.inflate(widening.get(), rules.keepRegressions);
      applied.add(widening.get());
      innovations = innovations(members, observation);
      update = localization.update(innovations, radius);
    }
    if (tuning.isPresent()) {
      tuning.get().report(report);
      tuning.get().learn(localization.likelihood(innovations, radius));
    }
    return new Prior(report, innovations, update, radius, recovering, applied);
  }

  /** Inflates another state of the same members as a forecast was. */
  public void repeat(Prior prior, CentredEnsemble members) {
    prior.factors.forEach(factors -> members.inflate(factors, rules.keepRegressions));
  }

  public Innovations innovations(CentredEnsemble members, Observation observation) {
    if (whitening == null || !whitening.isFor(observation.error())) {
      whitening = new ErrorWhitening(observation.error());
    }
    return Innovations.of(members, observation, whitening);
  }

  /** Returns the factors that widen the variables where the filter is diverging, if it is. */
  private Optional<double[]> widening(
      CentredEnsemble members, Innovations innovations, KalmanUpdate update, Analysis report) {
    double[] factors = recovery.factors(update.patches(), innovations.d(), innovations.variances());
    double[] allowed = new double[variables];
    double widened = 0;
    for (int i = 0; i < variables; i++) {
      allowed[i] = limit.allowRecovery(i, members.anomalies()[i], factors[i % factors.length]);
      widened += allowed[i] > 1 ? 1 : 0;
    }
    recovery.note(factors, widened > 0).ifPresent(report::withNote);
    report.with(WIDENED, widened / variables);
    return widened > 0 ? Optional.of(allowed) : Optional.empty();
  }

  public List<String> diagnostics() {
    List<String> names = new ArrayList<>(tuning.isPresent() ? tuning.get().names() : List.of());
    if (rules.recover) {
      names.add(WIDENED);
    }
    return names;
  }

  @Override
  public Map<String, double[]> save() {
    Map<String, double[]> saved = new HashMap<>(limit.save());
    saved.putAll(recovery.save());
    saved.putAll(alarm.save());
    tuning.ifPresent(learnt -> saved.putAll(learnt.save()));
    return saved;
  }

  @Override
  public void restore(Map<String, double[]> saved) {
    limit.restore(saved);
    recovery.restore(saved);
    alarm.restore(saved);
    tuning.ifPresent(learnt -> learnt.restore(saved));
  }
}
