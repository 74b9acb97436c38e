package io.medley.inference.offline;

import io.medley.io.storage.Snapshot;

/**
 * Learns the relaxation to the prior spread under which the innovations are nearly as large as the
 * members expect. Each cycle suggests a value by one step of Fisher scoring, and these are averaged
 * by their information.
 */
final class AdaptiveRelaxation implements Snapshot.Saved {
  private static final String KEY = "tuning/relaxation";
  private static final double PRIOR = 0.3;

  /** As much as twenty precise readings give. */
  private static final double PRIOR_INFORMATION = 10;

  /** By how much the log of the forecast's variance settles higher, for a unit of relaxation. */
  private static final double RESPONSE = 5;

  /** The forecast's variance aims so much too high, since too low a one loses the track. */
  private static final double MARGIN = 1.1;

  /** An outlier counts as four deviations. */
  private static final double MAX_SQUARE = 16;

  private double sum;
  private double information;

  private double value() {
    double mean = (sum + PRIOR_INFORMATION * PRIOR) / (information + PRIOR_INFORMATION);
    return Math.max(0, Math.min(1, mean));
  }

  /** Returns the new value, given the share of the earlier evidence that is kept. */
  double learn(WhitenedReadings readings, double inflation, double kept) {
    double used = value();
    sum *= kept;
    information *= kept;
    for (int i = 0; i < readings.d().length; i++) {
      double variance = inflation * inflation * readings.variance(i) / MARGIN;
      double share = variance / (1 + variance);
      double square = Math.min(MAX_SQUARE, readings.d()[i] * readings.d()[i] / (1 + variance));
      // In the log of the variance, the score is share (square - 1) / 2.
      information += share * share / 2;
      sum += share * share / 2 * used + share * (square - 1) / 2 / RESPONSE;
    }
    return value();
  }

  @Override
  public void save(Snapshot snapshot) {
    snapshot.put(KEY, sum, information);
  }

  @Override
  public void restore(Snapshot snapshot) {
    sum = snapshot.get(KEY)[0];
    information = snapshot.get(KEY)[1];
  }
}
