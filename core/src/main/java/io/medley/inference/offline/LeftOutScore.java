package io.medley.inference.offline;

import io.medley.api.model.Geometry;
import io.medley.api.model.Taper;
import io.medley.api.plugin.Workers;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * How well an LETKF predicts the readings of each fold from the others. The closed form costs one
 * small factorisation for each place, where running the filter costs one for each fold too.
 */
final class LeftOutScore {
  private static final double INFLATION_STEP = 1.25;
  private static final double MAX_INFLATION = 4;

  private final WhitenedReadings readings;
  private final ObservingNetwork network;
  private final double widest;
  private final Workers workers;
  private final Target[] targets;
  private final Map<Tuning, Double> known = new HashMap<>();

  /**
   * A place that is scored, and the places of other folds that can reach it.
   *
   * @param weight of each value. A station's readings of one level tell much the same, and count as
   *     one; otherwise a chance agreement of two stations would pass for evidence.
   */
  private record Target(int[] values, double weight, int[] others, double[] distances) {}

  /**
   * What to score.
   *
   * @param folds gives the fold of a place's first value
   * @param stride every so many places are scored
   * @param widest the largest radius that may be tried
   */
  record Plan(IntUnaryOperator folds, int stride, double widest) {}

  LeftOutScore(WhitenedReadings readings, ObservingNetwork network, Plan plan, Workers workers) {
    this.readings = readings;
    this.network = network;
    this.widest = plan.widest;
    this.workers = workers;
    targets = new Target[1 + (network.size() - 1) / plan.stride];
    workers.forEach(targets.length, k -> targets[k] = target(k * plan.stride, plan.folds));
  }

  private Target target(int place, IntUnaryOperator folds) {
    Geometry points = network.points();
    int[][] values = network.values();
    int fold = folds.applyAsInt(values[place][0]);
    // The taper ends at two half-widths, and rounding may add a twentieth to a radius.
    int[] others =
        IntStream.range(0, network.size())
            .filter(other -> folds.applyAsInt(values[other][0]) != fold)
            .filter(other -> points.distance(place, points, other) < 2.1 * widest)
            .toArray();
    long levels =
        Arrays.stream(values[place]).mapToDouble(readings.places()::level).distinct().count();
    return new Target(
        values[place],
        (double) levels / values[place].length,
        others,
        Arrays.stream(others)
            .mapToDouble(other -> points.distance(place, points, other))
            .toArray());
  }

  ObservingNetwork network() {
    return network;
  }

  /** Returns the log-density of the readings that were left out, up to a constant. */
  double of(Tuning tuning) {
    return known.computeIfAbsent(tuning.withRelaxation(0), this::compute);
  }

  /** Returns how much higher that is than without an analysis. */
  double gain(Tuning tuning) {
    return of(tuning) - of(tuning.withRadius(0));
  }

  private double compute(Tuning tuning) {
    double[] scores = new double[targets.length];
    workers.forEach(targets.length, k -> scores[k] = targets[k].weight * score(targets[k], tuning));
    return Arrays.stream(scores).sum();
  }

  private double score(Target target, Tuning tuning) {
    int[] reached =
        IntStream.range(0, target.others.length)
            .filter(k -> target.distances[k] < 2 * tuning.radius())
            .toArray();
    int count = Arrays.stream(reached).map(k -> network.values()[target.others[k]].length).sum();
    int[] near = new int[count];
    double[] weights = new double[count];
    count = 0;
    for (int k : reached) {
      double weight = Taper.GASPARI_COHN.weight(target.distances[k] / tuning.radius());
      for (int value : network.values()[target.others[k]]) {
        near[count] = value;
        weights[count++] = weight;
      }
    }
    if (Double.isInfinite(tuning.vertical())) {
      return readings.score(target.values, near, weights, tuning);
    }
    double sum = 0;
    for (int value : target.values) {
      double[] own = weights.clone();
      for (int k = 0; k < own.length; k++) {
        double gap = Math.abs(readings.places().level(value) - readings.places().level(near[k]));
        own[k] *= Double.isNaN(gap) ? 1 : Taper.GASPARI_COHN.weight(gap / tuning.vertical());
      }
      sum += readings.score(new int[] {value}, near, own, tuning);
    }
    return sum;
  }

  /** Adds to the scores of some radii. */
  Candidates.Posterior ofRadii(Tuning tuning, Candidates radii, DoubleUnaryOperator logPrior) {
    return radii.add(
        radius -> of(tuning.withRadius(radius)),
        radius -> radius > widest ? Double.NEGATIVE_INFINITY : logPrior.applyAsDouble(radius));
  }

  /** Adds to the scores of some vertical radii how much better they are than none. */
  Candidates.Posterior ofVerticalRadii(
      Tuning tuning, Candidates radii, DoubleUnaryOperator logPrior) {
    double none = of(tuning.withVertical(Double.POSITIVE_INFINITY));
    return radii.add(radius -> of(tuning.withVertical(radius)) - none, logPrior);
  }

  /** Returns the settings with the best inflation, if it gains more than some margin. */
  Tuning withInflation(Tuning tuning, double margin) {
    Tuning best = tuning.withInflation(1);
    for (double factor = INFLATION_STEP;
        factor <= MAX_INFLATION && of(tuning.withInflation(factor)) > of(best);
        factor *= INFLATION_STEP) {
      best = tuning.withInflation(factor);
    }
    return of(best) > of(tuning.withInflation(1)) + margin ? best : tuning.withInflation(1);
  }
}
