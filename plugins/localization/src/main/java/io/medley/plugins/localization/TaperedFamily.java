package io.medley.plugins.localization;

import io.medley.algebra.Matrices;
import io.medley.api.kernel.DenseFamily;
import io.medley.api.math.Ensemble;
import io.medley.api.math.Rows;
import io.medley.api.tuning.Tunable;
import java.util.ArrayList;
import java.util.List;

/**
 * B = b (G + rho(r) o (P - G)), for theta = (b, r).
 *
 * <p>G is the part of P that the estimated parameters explain, and zero without any. It holds the
 * parameters' rows of P in full, so they are never tapered. Putting ones into those rows of the
 * taper instead could make B indefinite.
 */
final class TaperedFamily extends DenseFamily {
  private static final double NEGLIGIBLE = 1e-12;

  private final TaperMatrix taper;
  private final double[][] explained;
  private final double[][] rest;

  // The matrices rho o (P - G) at the latest radius, by the order of rho's derivative.
  private final List<double[][]> tapered = new ArrayList<>();
  private double latestRadius = Double.NaN;

  TaperedFamily(Ensemble forecast, List<Tunable> parameters, TaperMatrix taper) {
    super(forecast, parameters);
    this.taper = taper;
    rest = sampleCovariance();
    explained = Matrices.zeros(rest.length, rest.length);
    for (int parameter = taper.size(); parameter < rest.length; parameter++) {
      double[] column = rest[parameter].clone();
      if (column[parameter] > NEGLIGIBLE * explained[parameter][parameter]) {
        Rows.scale(column, 1 / Math.sqrt(column[parameter]));
        for (int i = 0; i < rest.length; i++) {
          Rows.addScaled(explained[i], column[i], column);
          Rows.addScaled(rest[i], -column[i], column);
        }
      }
    }
  }

  @Override
  protected double[][] matrix(double[] theta) {
    return inRadius(theta[0], theta[1], 0);
  }

  @Override
  protected double[][] slope(double[] theta, int a) {
    return a == 0 ? inRadius(1, theta[1], 0) : inRadius(theta[0], theta[1], 1);
  }

  @Override
  protected double[][] curvature(double[] theta, int a, int b) {
    if (a == 0) {
      return Matrices.zeros(rest.length, rest.length);
    }
    return b == 0 ? inRadius(1, theta[1], 1) : inRadius(theta[0], theta[1], 2);
  }

  /** Returns B, or its first or second derivative in the radius. */
  private double[][] inRadius(double bandwidth, double radius, int order) {
    if (radius != latestRadius) {
      tapered.clear();
      latestRadius = radius;
    }
    while (tapered.size() <= order) {
      double[][] matrix =
          tapered.isEmpty() ? Rows.copy(explained) : Matrices.zeros(rest.length, rest.length);
      taper.addTapered(matrix, rest, radius, tapered.size());
      tapered.add(matrix);
    }
    return Matrices.scale(Rows.copy(tapered.get(order)), bandwidth);
  }
}
