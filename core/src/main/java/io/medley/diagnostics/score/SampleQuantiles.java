package io.medley.diagnostics.score;

import io.medley.algebra.BucketSort;
import io.medley.api.math.Ensemble;
import io.medley.api.math.Rows;
import java.util.Arrays;

/**
 * Quantiles of an ensemble. Of N equally weighted members the j-th smallest stands at j / (N + 1),
 * which is the chance that one more draw falls below it. So intervals cover as they say.
 */
public final class SampleQuantiles {
  private SampleQuantiles() {}

  /** Returns a quantile of a row for each probability, or NaN if a member is not finite. */
  public static double[] of(double[] row, Ensemble members, double[] probabilities) {
    double[] quantiles = new double[probabilities.length];
    if (quantiles.length == 0) {
      return quantiles;
    }
    double[] sorted = BucketSort.sorted(row);
    boolean finite = Double.isFinite(sorted[0]) && Double.isFinite(sorted[sorted.length - 1]);
    double[] weights =
        members.isWeighted() ? inOrder(members.weights(), row, sorted) : members.weights();
    for (int k = 0; k < quantiles.length; k++) {
      quantiles[k] = finite ? quantile(sorted, weights, probabilities[k]) : Double.NaN;
    }
    return quantiles;
  }

  /** Returns the weights in the order of the sorted members. Equal members share one place. */
  static double[] inOrder(double[] weights, double[] row, double[] sorted) {
    double[] ordered = new double[row.length];
    for (int j = 0; j < row.length; j++) {
      ordered[Arrays.binarySearch(sorted, row[j])] += weights[j];
    }
    return ordered;
  }

  private static double quantile(double[] sorted, double[] weights, double probability) {
    // One over the effective size takes the place of 1 / N.
    double share = Rows.dot(weights, weights);
    double wanted = probability * (1 + share) - share / 2;
    double below = 0;
    double lastPlace = Double.NaN;
    double last = Double.NaN;
    for (int j = 0; j < sorted.length; j++) {
      if (weights[j] > 0) {
        double place = below + weights[j] / 2;
        if (place >= wanted) {
          return below == 0
              ? sorted[j]
              : last + (sorted[j] - last) * (wanted - lastPlace) / (place - lastPlace);
        }
        below += weights[j];
        lastPlace = place;
        last = sorted[j];
      }
    }
    return last;
  }
}
