package io.medley.plugins.localization;

import io.medley.algebra.Matrices;
import io.medley.algebra.SymmetricEigen;
import io.medley.algebra.Vectors;
import io.medley.api.model.Geometry;
import io.medley.api.model.Taper;
import java.util.Arrays;

/**
 * rho(r), the taper between every two points.
 *
 * <p>On a ring a taper need not be positive definite, and then neither is rho o P for some P. So
 * the entries off the diagonal are divided by 1 - lambda, where lambda is the least eigenvalue at
 * the widest radius, if that is negative: -0.0003 for the Gaussian at an eighth of the ring.
 */
final class TaperMatrix {
  private final Taper taper;
  private final double[] distances;
  // For each pair below the diagonal, the index of its distance. A grid has few distinct ones.
  private final int[][] places;
  private final double damping;

  TaperMatrix(Geometry geometry, Taper taper, double widestRadius) {
    this.taper = taper;
    int size = geometry.size();
    double[] all = new double[Math.toIntExact(size * (size - 1L) / 2)];
    for (int i = 0, pair = 0; i < size; i++) {
      for (int k = 0; k < i; k++) {
        all[pair++] = geometry.distance(i, geometry, k);
      }
    }
    distances = Vectors.distinct(all);
    places = new int[size][];
    for (int i = 0, pair = 0; i < size; i++) {
      places[i] = new int[i];
      for (int k = 0; k < i; k++) {
        places[i][k] = Arrays.binarySearch(distances, all[pair++]);
      }
    }
    double[][] ones = new double[size][];
    Arrays.fill(ones, Vectors.filled(size, 1));
    double[][] widest = Matrices.zeros(size, size);
    addTapered(widest, ones, widestRadius, 0, 1);
    double least = SymmetricEigen.leastValue(widest);
    if (Double.isNaN(least)) {
      throw new IllegalStateException("the taper is not finite; check the model's geometry");
    }
    damping = 1 / (1 - Math.min(0, least));
  }

  int size() {
    return places.length;
  }

  /**
   * Adds rho o C to a symmetric target, or the same with rho's first or second derivative in the
   * radius. Rows beyond the taper's size are left alone.
   */
  void addTapered(double[][] target, double[][] covariance, double radius, int order) {
    addTapered(target, covariance, radius, order, damping);
  }

  private void addTapered(
      double[][] target, double[][] covariance, double radius, int order, double factor) {
    double[] values = new double[distances.length];
    for (int d = 0; d < values.length; d++) {
      double u = distances[d] / radius;
      values[d] =
          switch (order) {
            case 0 -> taper.weight(u);
            case 1 -> -taper.slope(u) * u / radius;
            default -> (taper.curvature(u) * u + 2 * taper.slope(u)) * u / (radius * radius);
          };
      // Far tails would become denormal numbers, on which arithmetic is very slow.
      values[d] = Math.abs(values[d]) < 1e-30 ? 0 : factor * values[d];
    }
    for (int i = 0; i < places.length; i++) {
      double[] row = target[i];
      row[i] += order == 0 ? covariance[i][i] : 0;
      for (int k = 0; k < i; k++) {
        row[k] += values[places[i][k]] * covariance[i][k];
        target[k][i] = row[k];
      }
    }
  }
}
