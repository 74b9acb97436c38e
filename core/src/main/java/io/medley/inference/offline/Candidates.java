package io.medley.inference.offline;

import io.medley.algebra.Vectors;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;

/**
 * The values of one setting in a geometric series, each with the sum of its scores so far.
 *
 * @param step the ratio of each to the one before
 */
record Candidates(double first, double step, double[] scores) {
  /** A difference in log-density that chance seldom gives. */
  static final double CLEAR_GAIN = 4;

  private static final int COUNT = 64;

  Candidates(double first, double step) {
    this(first, step, new double[COUNT]);
  }

  /** The log-densities of the first candidates, up to a constant. */
  record Posterior(Candidates of, double[] logs) {
    /** Returns the geometric mean. With few readings, the best candidate is noisy. */
    double mean() {
      double[] weights = logs.clone();
      Vectors.normaliseLogs(weights);
      double index = 0;
      for (int k = 0; k < weights.length; k++) {
        index += k * weights[k];
      }
      return of.value(index);
    }

    /** Returns the best candidate, if its score is clearly above zero. */
    double clearBestOr(double otherwise) {
      int best = 0;
      for (int k = 1; k < logs.length; k++) {
        best = logs[k] > logs[best] ? k : best;
      }
      return logs[best] > CLEAR_GAIN ? of.value(best) : otherwise;
    }
  }

  void setScores(double[] saved) {
    System.arraycopy(saved, 0, scores, 0, COUNT);
  }

  private double value(double index) {
    return first * Math.pow(step, index);
  }

  /**
   * Adds a score to each, until two in a row are clearly worse than an earlier one, or the prior
   * rules one out. The rest are given the last score, since they cost too much to try.
   */
  Posterior add(DoubleUnaryOperator score, DoubleUnaryOperator logPrior) {
    double[] logs = new double[COUNT];
    double best = Double.NEGATIVE_INFINITY;
    double last = 0;
    int tried = 0;
    for (int worse = 0; tried < COUNT && worse < 2; tried++) {
      double prior = logPrior.applyAsDouble(value(tried));
      if (tried > 0 && prior == Double.NEGATIVE_INFINITY) {
        break;
      }
      last = score.applyAsDouble(value(tried));
      scores[tried] += last;
      logs[tried] = scores[tried] + (Double.isFinite(prior) ? prior : 0);
      best = Math.max(best, logs[tried]);
      worse = logs[tried] < best - CLEAR_GAIN ? worse + 1 : 0;
    }
    for (int k = tried; k < COUNT; k++) {
      scores[k] += last;
    }
    return new Posterior(this, Arrays.copyOf(logs, tried));
  }
}
