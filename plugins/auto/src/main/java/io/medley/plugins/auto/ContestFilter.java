package io.medley.plugins.auto;

import io.medley.api.filter.Analysis;
import io.medley.api.filter.Filter;
import io.medley.api.math.Ensemble;
import io.medley.api.math.Randomness;
import io.medley.api.observation.Observation;
import io.medley.api.plugin.Setting;
import io.medley.api.plugin.Stateful;
import jakarta.inject.Inject;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/**
 * Of two filters, uses the one that has lately predicted the observations better.
 *
 * <p>Both score the same forecast. The other filter takes over once its cumulative lead in
 * log-likelihood, never counted below zero, passes a margin: a CUSUM test (Page 1954). A sudden
 * outlier always goes to the first filter, which should be the more cautious.
 *
 * <p>Splitting each likelihood between the two by the effective size (Frei and Kuensch 2013) would
 * not do, because that size stays high just where a Kalman filter is better.
 */
final class ContestFilter implements Filter, Stateful {
  record Settings(
      @Setting(doc = "The filter to start with, which also takes any sudden wild observation")
          Filter first,
      @Setting(doc = "Its rival") Filter second,
      @Setting(doc = "The lead in log-likelihood that wins", defaultValue = "5", above = 0)
          double margin,
      @Setting(
              doc =
                  "Whether the first filter may win the lead back. If not, its rival is scored in every cycle until it wins",
              defaultValue = "true")
          boolean rematch) {}

  private static final String SECOND_IN_USE = "second_in_use";

  /** Scoring the rival is costly, so its interval grows by one in so many calm cycles. */
  private static final int PATIENCE = 100;

  private static final int MAX_INTERVAL = 16;

  /** The largest share of the margin that one observation can add to the lead. */
  private static final double MAX_GAIN = 0.6;

  /** The fall in log-likelihood that marks an outlier: that of a reading 14 deviations out. */
  private static final double OUTLIER_FALL = 100;

  private final Settings settings;
  private boolean secondInUse;
  private double lead;
  private long cyclesSinceSwitch;
  private double lastLogLikelihood = Double.NEGATIVE_INFINITY;

  @Inject
  ContestFilter(Settings settings) {
    this.settings = settings;
  }

  @Override
  public Analysis analyse(Ensemble forecast, Observation observation, Randomness random) {
    Analysis analysis = filter(secondInUse).analyse(forecast, observation, random);
    boolean outlier = analysis.logLikelihood() < lastLogLikelihood - OUTLIER_FALL;
    lastLogLikelihood = analysis.logLikelihood();
    if (outlier && secondInUse && !forecast.isWeighted()) {
      Analysis cautious = settings.first.analyse(forecast, observation, random);
      return handOver(analysis, cautious).with(SECOND_IN_USE, 0);
    }
    cyclesSinceSwitch++;
    long interval =
        !settings.rematch || lead > settings.margin / 2
            ? 1
            : Math.min(MAX_INTERVAL, 1 + cyclesSinceSwitch / PATIENCE);
    // A weighted forecast can be analysed only by the filter that gave the weights.
    boolean open = settings.rematch || !secondInUse;
    if (open && cyclesSinceSwitch % interval == 0 && !forecast.isWeighted()) {
      Analysis rival = filter(!secondInUse).analyse(forecast, observation, random);
      double gain = cappedGain(rival.logLikelihood() - analysis.logLikelihood(), settings.margin);
      // A likelihood of NaN resets the lead.
      lead = lead + gain > 0 ? lead + gain : 0;
      if (lead > settings.margin) {
        secondInUse = !secondInUse;
        lead = 0;
        cyclesSinceSwitch = 0;
        analysis = handOver(analysis, rival);
      }
    }
    return analysis.with(SECOND_IN_USE, secondInUse ? 1 : 0);
  }

  /** Limits one observation's gain, so that an outlier cannot cause a switch by itself. */
  static double cappedGain(double gain, double margin) {
    return Math.min(MAX_GAIN * margin, gain);
  }

  private Filter filter(boolean second) {
    return second ? settings.second : settings.first;
  }

  // The likelihood stays the loser's: choosing with hindsight would bias the score upwards.
  static Analysis handOver(Analysis loser, Analysis winner) {
    Analysis analysis =
        new Analysis(winner.ensemble(), loser.logLikelihood())
            .withEffectiveSize(winner.effectiveSize());
    winner.mean().ifPresent(analysis::withMean);
    winner.diagnostics().forEach(analysis::with);
    winner.notes().forEach(analysis::withNote);
    return analysis;
  }

  @Override
  public List<String> diagnostics() {
    Set<String> names = new LinkedHashSet<>(List.of(SECOND_IN_USE));
    names.addAll(settings.first.diagnostics());
    names.addAll(settings.second.diagnostics());
    return List.copyOf(names);
  }

  @Override
  public Map<String, double[]> save() {
    return Map.of(
        "standing",
        new double[] {secondInUse ? 1 : 0, lead, (double) cyclesSinceSwitch, lastLogLikelihood});
  }

  @Override
  public void restore(Map<String, double[]> saved) {
    double[] standing = Objects.requireNonNull(saved.get("standing"));
    secondInUse = standing[0] > 0;
    lead = standing[1];
    cyclesSinceSwitch = (long) standing[2];
    lastLogLikelihood = standing[3];
  }
}
