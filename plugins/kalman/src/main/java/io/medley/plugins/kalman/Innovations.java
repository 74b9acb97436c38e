package io.medley.plugins.kalman;

import io.medley.algebra.Matrices;
import io.medley.api.math.Rows;
import io.medley.api.model.Geometry;
import io.medley.api.observation.Observation;
import java.util.Arrays;
import java.util.Optional;
import java.util.random.RandomGenerator;

/**
 * An observation beside its forecast, in units of its error: d is N(0, I + S S') if all is well.
 *
 * @param s S = R^-1/2 (H(x) - mean H(x)) / sqrt(N - 1), a row for each value
 * @param d d = R^-1/2 (y - mean H(x))
 * @param logNormaliser the log of the determinant of 2 pi R
 * @param locations where the values lie, if known
 */
record Innovations(double[][] s, double[] d, double logNormaliser, Optional<Geometry> locations) {
  private static final double LOG_TWO_PI = Math.log(2 * Math.PI);

  /** Standard deviations past which {@link #moderated} stops believing a value more. */
  private static final double LARGEST_SURPRISE = 8;

  static Innovations of(Members prior, Observation observation, Whitening whitening) {
    double[][] predicted = observation.operator().apply(observation.time(), prior.state());
    double[] d = whitening.innovation(observation.values(), Members.centre(predicted));
    double[][] s = whitening.anomalies(predicted, 1 / Math.sqrt(prior.size() - 1));
    if (!Double.isFinite(Rows.dot(d, d))) {
      throw new IllegalStateException(
          "the predicted observations are not finite, or too far from the readings: "
              + "a member may have left the operator's domain");
    }
    double logNormaliser = d.length * LOG_TWO_PI + whitening.logDeterminant();
    return new Innovations(s, d, logNormaliser, observation.operator().locations());
  }

  /** Returns the observation's log-density, given log det(I + S S') + d'(I + S S')^-1 d. */
  double logLikelihood(double misfit) {
    return -(logNormaliser + misfit) / 2;
  }

  /**
   * Returns each member's own innovation against a perturbed observation, over sqrt(N - 1). The
   * perturbations are centred, so the mean gets the exact Kalman update.
   */
  double[][] perturbed(RandomGenerator random) {
    double[][] perturbed = Rows.normal(d.length, s[0].length, random);
    double scale = 1 / Math.sqrt(s[0].length - 1);
    for (int i = 0; i < d.length; i++) {
      double[] row = perturbed[i];
      double[] predicted = s[i];
      double offset = d[i] - Rows.mean(row);
      for (int j = 0; j < row.length; j++) {
        row[j] = (row[j] + offset) * scale - predicted[j];
      }
    }
    return perturbed;
  }

  /** Returns one of so many equal factors of the likelihood (Emerick and Reynolds 2013). */
  Innovations part(double parts) {
    if (parts == 1) {
      return this;
    }
    double[] weights = new double[d.length];
    Arrays.fill(weights, 1.0 / parts);
    return weighted(weights);
  }

  /** Widens the error of any wild value, so that its pull on the mean stays bounded (Huber). */
  Innovations moderated() {
    double[] variances = variances();
    double[] weights = new double[d.length];
    boolean wild = false;
    for (int i = 0; i < d.length; i++) {
      double excess = Math.abs(d[i]) / Math.sqrt(1 + variances[i]) / LARGEST_SURPRISE - 1;
      weights[i] = 1 / (1 + Math.max(0, excess) * (1 + variances[i]));
      wild |= excess > 0;
    }
    return wild ? weighted(weights) : this;
  }

  private Innovations weighted(double[] precisions) {
    Innovations weighted = new Innovations(Rows.copy(s), d.clone(), logNormaliser, locations);
    for (int i = 0; i < d.length; i++) {
      Rows.scale(weighted.s[i], Math.sqrt(precisions[i]));
      weighted.d[i] *= Math.sqrt(precisions[i]);
    }
    return weighted;
  }

  /** Returns the forecast variance of each value, in units of its error's. */
  double[] variances() {
    double[] variances = new double[s.length];
    for (int i = 0; i < s.length; i++) {
      variances[i] = Rows.dot(s[i], s[i]);
    }
    return variances;
  }

  /** Returns d'(I + S S')^-1 d as a sum of squares, given S and the weights in some coordinates. */
  double distance(double[][] coordinates, double[] weights) {
    double[] residual = Matrices.times(coordinates, weights);
    Rows.addScaled(residual, -1, d);
    return Rows.dot(residual, residual) + Rows.dot(weights, weights);
  }
}
