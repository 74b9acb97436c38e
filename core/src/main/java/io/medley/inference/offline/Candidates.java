package io.medley.inference.offline;

import com.google.common.primitives.Doubles;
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

    /**
     * Returns the same, unless the density is narrower than a step. The mean would then jump from
     * one candidate to the next, so it takes the top of the parabola through the best three.
     */
    double centre() {
      int k = best();
      double curvature =
          k == 0 || k == logs.length - 1 ? 0 : 2 * logs[k] - logs[k - 1] - logs[k + 1];
      return curvature > CLEAR_GAIN
          ? of.value(k + (logs[k + 1] - logs[k - 1]) / (2 * curvature))
          : mean();
    }

    /** Returns the best candidate, if its score is clearly above zero. */
    double clearBestOr(double otherwise) {
      return logs[best()] > CLEAR_GAIN ? of.value(best()) : otherwise;
    }

    private int best() {
      return Doubles.indexOf(logs, Doubles.max(logs));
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
