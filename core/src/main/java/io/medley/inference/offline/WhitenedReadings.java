package io.medley.inference.offline;

import io.medley.algebra.Cholesky;
import io.medley.algebra.Matrices;
import io.medley.algebra.Statistics;
import io.medley.algebra.Vectors;
import io.medley.api.math.Ensemble;
import io.medley.api.model.Geometry;
import io.medley.api.observation.Observation;
import io.medley.model.observation.joint.Joiner;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Readings and their predictions in units of the errors, which are taken as independent.
 *
 * @param s the predictions' anomalies over sqrt(N - 1), a row for each value
 * @param d each reading less its mean prediction
 */
record WhitenedReadings(double[][] s, double[] d, Geometry places) {
  /** It scores by Student's t with these degrees of freedom, so one wild reading counts little. */
  private static final double DEGREES = 8;

  static WhitenedReadings of(List<PredictedRow> rows) {
    Ensemble members = Ensemble.of(Block.of(rows).rows());
    Observation joined =
        new Joiner()
            .join(0, PredictedRow.readingFrom(0, rows), members)
            .orElseThrow()
            .observation();
    double[][] s = joined.predict(members);
    double[] d = new double[s.length];
    for (int i = 0; i < s.length; i++) {
      double error = Math.sqrt(joined.error().covariance(i, i));
      d[i] = (joined.values()[i] - Statistics.centre(s[i]) - joined.error().mean(i)) / error;
      Vectors.scale(s[i], 1 / (error * Math.sqrt(members.size() - 1)));
    }
    return new WhitenedReadings(s, d, joined.operator().locations().orElseThrow());
  }

  /** Returns the variance of a value's prediction. */
  double variance(int value) {
    return Vectors.dot(s[value], s[value]);
  }

  /**
   * Returns the score of some values after an LETKF's local analysis, which needs only its mean and
   * variance: s C^-1 T' e and s C^-1 s', where C = I + T'T, and T and e are the weighted S and d.
   *
   * @param weights the taper of each of the other values
   */
  double score(int[] targets, int[] others, double[] weights, Tuning tuning) {
    double inflation = tuning.inflation();
    int[] used = IntStream.range(0, others.length).filter(k -> weights[k] > 0).toArray();
    int[] near = Arrays.stream(used).map(k -> others[k]).toArray();
    double[][] t = Matrices.copy(Matrices.select(s, near));
    double[] e = Vectors.select(d, near);
    for (int k = 0; k < near.length; k++) {
      double weight = weights[used[k]];
      if (tuning.regulated()) {
        weight /= 1 + (1 - weight) * inflation * inflation * variance(near[k]);
      }
      double root = Math.sqrt(weight);
      Vectors.scale(t[k], inflation * root);
      e[k] *= root;
    }
    // With fewer values than members, C^-1 = I - T' (I + T T')^-1 T is cheaper.
    boolean few = near.length < s[0].length;
    double[][] rows = few ? t : Matrices.transpose(t);
    Cholesky factor = Cholesky.ofIdentityPlus(Matrices.gram(rows));
    double[] pull = factor.whiten(few ? e : Matrices.times(rows, e));
    double sum = 0;
    for (int i : targets) {
      double[] white = factor.whiten(few ? Matrices.times(t, s[i]) : s[i]);
      double squares = Vectors.dot(white, white);
      double variance = few ? Math.max(0, variance(i) - squares) : squares;
      sum +=
          logDensity(
              d[i] - inflation * Vectors.dot(white, pull),
              Math.sqrt(1 + inflation * inflation * variance));
    }
    return sum;
  }

  private static double logDensity(double error, double sd) {
    return -Math.log(sd) - (DEGREES + 1) / 2 * Math.log1p(error * error / (sd * sd * DEGREES));
  }
}
