package io.medley.plugins.shrinkage;

import io.medley.algebra.Matrices;
import io.medley.api.math.Covariance;
import io.medley.api.math.Ensemble;
import io.medley.api.math.Rows;
import java.util.Optional;

/**
 * The target mu T for one forecast, where mu = tr(C) / n and C = T^-1/2 P T^-1/2.
 *
 * @param root the forecast's A, with A A' = P
 * @param shape T
 * @param factor mu
 */
record ShrinkageTarget(double[][] root, Covariance shape, double factor) {
  /** Scales a fixed T to the forecast, or without one takes the diagonal of P. */
  static ShrinkageTarget of(Ensemble forecast, Optional<Covariance> fixed) {
    double[][] root = forecast.covarianceRoot();
    if (fixed.isEmpty()) {
      double[] variances = new double[root.length];
      for (int i = 0; i < root.length; i++) {
        variances[i] = Rows.dot(root[i], root[i]);
        if (!Double.isFinite(variances[i])) {
          throw new IllegalStateException("a variance is not finite: the ensemble has blown up");
        }
      }
      return new ShrinkageTarget(root, Covariance.diagonal(variances), 1);
    }
    return new ShrinkageTarget(
        root, fixed.get(), Matrices.sumOfSquares(whiten(root, fixed.get())) / root.length);
  }

  double get(int row, int column) {
    return factor * shape.get(row, column);
  }

  /** Returns n, less the variables that have no spread under the target. */
  int rank() {
    int rank = 0;
    for (int i = 0; i < root.length; i++) {
      rank += get(i, i) > 0 ? 1 : 0;
    }
    return rank;
  }

  /** Returns the Rao-Blackwell Ledoit-Wolf shrinkage (Chen, Wiesel and Hero 2009). */
  double rblw() {
    double[][] white = whiten(root, shape);
    double n = rank();
    double size = root[0].length;
    // tr C^2 is the same in state and ensemble space.
    double traceOfSquare =
        Matrices.sumOfSquares(Rows.gram(white.length <= size ? white : Rows.transpose(white)));
    double trace = Matrices.sumOfSquares(white);

    // (n - 1) times the sphericity U. It is zero if C is already a multiple of the identity.
    double excess = n * traceOfSquare / (trace * trace) - 1;
    return excess > 0
        ? Math.min(1, (size - 2 + ((n + 1) * size - 2) / excess) / (size * (size + 2)))
        : 1;
  }

  private static double[][] whiten(double[][] root, Covariance shape) {
    double[][] white = Rows.copy(root);
    shape.whiten(white);
    for (int i = 0; i < white.length; i++) {
      if (shape.get(i, i) == 0) {
        white[i] = new double[white[i].length];
      }
    }
    return white;
  }
}
