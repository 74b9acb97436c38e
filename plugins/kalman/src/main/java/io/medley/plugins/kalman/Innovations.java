package io.medley.plugins.kalman;

import io.medley.algebra.Matrices;
import io.medley.algebra.Vectors;
import io.medley.api.math.Rows;
import io.medley.api.model.Geometry;
import io.medley.api.observation.Observation;
import java.util.Optional;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/**
 * The innovation and the predicted observations' anomalies, both whitened by the error. If the
 * forecast is consistent, d is N(0, I + S S').
 *
 * @param s S = R^-1/2 (H(x) - mean H(x)) / sqrt(N - 1), a row for each value
 * @param d d = R^-1/2 (y - mean H(x))
 * @param logNormaliser the log of the determinant of 2 pi R
 * @param locations where the values lie, if known
 */
public record Innovations(
    double[][] s, double[] d, double logNormaliser, Optional<Geometry> locations) {
  private static final double LOG_TWO_PI = Math.log(2 * Math.PI);

  /** The innovation, in deviations, past which {@link #huberised} widens a value's error. */
  private static final double HUBER_THRESHOLD = 8;

  public static Innovations of(
      CentredEnsemble prior, Observation observation, ErrorWhitening whitening) {
    double[][] predicted = prior.predict(observation);
    double[] d = whitening.innovation(observation.values(), CentredEnsemble.centre(predicted));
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

  /**
   * Multiplies R by the number of parts, which splits the likelihood into equal factors (Emerick
   * and Reynolds 2013).
   */
  Innovations tempered(double parts) {
    return parts == 1 ? this : weighted(Vectors.filled(d.length, 1.0 / parts));
  }

  /** Widens the error of any outlier, so that its pull on the mean stays bounded (Huber). */
  public Innovations huberised() {
    double[] variances = variances();
    double[] weights = new double[d.length];
    boolean outliers = false;
    for (int i = 0; i < d.length; i++) {
      double excess = excess(i, variances[i]);
      weights[i] = 1 / (1 + Math.max(0, excess) * (1 + variances[i]));
      outliers |= excess > 0;
    }
    return outliers ? weighted(weights) : this;
  }

  boolean hasOutlier() {
    double[] variances = variances();
    return IntStream.range(0, d.length).anyMatch(i -> excess(i, variances[i]) > 0);
  }

  private double excess(int value, double variance) {
    return Math.abs(d[value]) / Math.sqrt(1 + variance) / HUBER_THRESHOLD - 1;
  }

  private Innovations weighted(double[] precisions) {
    Innovations weighted = new Innovations(Rows.copy(s), d.clone(), logNormaliser, locations);
    for (int i = 0; i < d.length; i++) {
      Rows.scale(weighted.s[i], Math.sqrt(precisions[i]));
      weighted.d[i] *= Math.sqrt(precisions[i]);
    }
    return weighted;
  }

  /** Returns R^-1/2 (y - H(x)) for each member. */
  double[][] residuals() {
    return Matrices.shift(Matrices.scale(Rows.copy(s), -Math.sqrt(s[0].length - 1)), 1, d);
  }

  /** Returns the forecast variance of each value, in units of its error's. */
  public double[] variances() {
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
