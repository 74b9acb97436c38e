package io.medley.mixture;

import io.medley.algebra.PrincipalAxes;
import io.medley.algebra.SymmetricEigen;
import io.medley.api.math.Ensemble;
import io.medley.api.math.Rows;
import java.util.Arrays;

/**
 * Gives a draw the mean and covariance that it has in expectation, by the affine map that moves its
 * points least in their own Mahalanobis distance. The expectation is given the choice of members:
 * to undo the noise of that choice too would shift whole modes of a forecast off their places.
 */
final class MomentMatching {
  private MomentMatching() {}

  /** Moves the points in place. With N <= n they cannot hold the covariance, and only shift. */
  static void apply(Draws draws, Posterior whole) {
    double[][] points = draws.points();
    int size = draws.ancestors().length;
    double[] frequencies = new double[size];
    for (int ancestor : draws.ancestors()) {
      frequencies[ancestor] += 1.0 / size;
    }
    Posterior posterior = whole.withMemberWeights(frequencies);
    Ensemble sample = Ensemble.of(points);
    double[] mean = posterior.mean();
    double[][] anomalies = new double[points.length][];
    for (int i = 0; i < points.length; i++) {
      anomalies[i] = sample.anomalies(i);
    }
    if (size > points.length) {
      // The scatter takes the divisor N - 1, as the sample covariance does.
      reshape(anomalies, sample.covarianceRoot(), posterior.covariance(mean, size / (size - 1.0)));
    }
    for (int i = 0; i < points.length; i++) {
      Arrays.fill(points[i], mean[i]);
      Rows.addScaled(points[i], 1, anomalies[i]);
    }
  }

  /** Multiplies the anomalies by L (W C W')^(1/2) W, where W whitens them and L undoes that. */
  private static void reshape(double[][] anomalies, double[][] root, double[][] covariance) {
    PrincipalAxes axes = new PrincipalAxes(root);
    if (axes.rank() == 0) {
      return;
    }
    double[][] whitening = axes.whitening();
    double[][] target =
        Rows.product(whitening, Rows.transpose(Rows.product(whitening, covariance)));
    SymmetricEigen eigen = SymmetricEigen.ofCovariance(target);
    if (eigen.values().length == 0) {
      return;
    }
    double[][] map = Rows.product(axes.loadings(root), Rows.product(eigen.power(0.5), whitening));
    System.arraycopy(Rows.product(map, anomalies), 0, anomalies, 0, anomalies.length);
  }
}
