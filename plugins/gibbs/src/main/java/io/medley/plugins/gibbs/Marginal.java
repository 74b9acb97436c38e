package io.medley.plugins.gibbs;

import io.medley.algebra.BucketSort;
import java.util.Arrays;

/**
 * A rising, piecewise linear map from some draws to normal scores. A proposal in those scores has
 * their skew, and reaches wherever a chain has strayed, so that the chain can come back.
 */
final class Marginal {
  private static final double[] SCORES = {-2.8, -2, -1, 0, 1, 2, 2.8};
  private static final double[] PROBABILITIES = {
    0.0026, 0.0228, 0.1587, 0.5, 0.8413, 0.9772, 0.9974
  };

  /** A share of the standard normal keeps equal draws apart. */
  private static final double NORMAL_SHARE = 0.1;

  private final double[] knots = new double[SCORES.length];
  private final double[] slopes = new double[SCORES.length - 1];
  private final double[] logSlopes = new double[slopes.length];

  /** Takes standardised draws. */
  Marginal(double[] draws) {
    double[] sorted = BucketSort.sorted(draws, 0, 1);
    Arrays.setAll(
        knots,
        k ->
            (1 - NORMAL_SHARE) * sorted[(int) (PROBABILITIES[k] * sorted.length)]
                + NORMAL_SHARE * SCORES[k]);
    Arrays.setAll(slopes, k -> (knots[k + 1] - knots[k]) / (SCORES[k + 1] - SCORES[k]));
    Arrays.setAll(logSlopes, k -> Math.log(slopes[k]));
  }

  /** Turns a row into scores, and adds the log of the map's derivative to each sum. */
  void toScores(double[] row, double[] logJacobians) {
    for (int j = 0; j < row.length; j++) {
      int k = piece(knots, row[j]);
      row[j] = SCORES[k] + (row[j] - knots[k]) / slopes[k];
      logJacobians[j] -= logSlopes[k];
    }
  }

  /** Does the same for the inverse map. */
  void fromScores(double[] row, double[] logJacobians) {
    for (int j = 0; j < row.length; j++) {
      int k = piece(SCORES, row[j]);
      row[j] = knots[k] + (row[j] - SCORES[k]) * slopes[k];
      logJacobians[j] += logSlopes[k];
    }
  }

  /** The outer pieces go on without end. */
  private static int piece(double[] ends, double value) {
    int piece = 0;
    for (int k = 1; k < ends.length - 1; k++) {
      piece += value >= ends[k] ? 1 : 0;
    }
    return piece;
  }
}
