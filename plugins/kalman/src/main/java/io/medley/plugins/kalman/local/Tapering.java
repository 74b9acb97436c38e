package io.medley.plugins.kalman.local;

import io.medley.algebra.Matrices;
import io.medley.api.model.Geometry;
import io.medley.api.model.Taper;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.stream.IntStream;

/**
 * How an observation's weight falls with distance and, by the same taper, between levels.
 *
 * @param verticalRadius infinite if levels do not matter
 * @param regulated whether the weights are then {@link Patch#regulated}
 */
public record Tapering(Taper taper, double verticalRadius, boolean regulated) {
  /** The Gaussian taper is cut where it falls to a thousandth. */
  private static final double GAUSSIAN_REACH = 3.717;

  /** Returns a taper that ignores levels. */
  public static Tapering of(Taper taper) {
    return new Tapering(taper, Double.POSITIVE_INFINITY, false);
  }

  /** Returns the distance from which observations have no weight. */
  public double reach(double radius) {
    return radius * (taper == Taper.GAUSSIAN ? GAUSSIAN_REACH : 2);
  }

  /** Returns those of some observations whose level is within reach of some place's. */
  int[] nearInLevel(Geometry places, Geometry locations, int[] observations) {
    if (Double.isInfinite(verticalRadius)) {
      return observations;
    }
    DoubleSummaryStatistics levels =
        IntStream.range(0, places.size()).mapToDouble(places::level).summaryStatistics();
    double lowest = levels.getMin() - reach(verticalRadius);
    double highest = levels.getMax() + reach(verticalRadius);
    // What has no level, such as a surface field, is near every level: NaN fails both comparisons.
    return Arrays.stream(observations)
        .filter(o -> !(locations.level(o) <= lowest || locations.level(o) >= highest))
        .toArray();
  }

  /** Returns a row of places for each of some observations. */
  double[][] weights(Geometry places, Geometry locations, int[] observations, double radius) {
    double[][] weights = Matrices.zeros(observations.length, places.size());
    for (int o = 0; o < observations.length; o++) {
      for (int v = 0; v < places.size(); v++) {
        weights[o][v] = weight(places.distance(v, locations, observations[o]), radius);
      }
      for (int v = 0; Double.isFinite(verticalRadius) && v < places.size(); v++) {
        double gap = Math.abs(places.level(v) - locations.level(observations[o]));
        weights[o][v] *= Double.isNaN(gap) ? 1 : weight(gap, verticalRadius);
      }
    }
    return weights;
  }

  private double weight(double distance, double radius) {
    return distance < reach(radius) ? taper.weight(distance / radius) : 0;
  }
}
