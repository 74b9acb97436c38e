package io.medley.plugins.kalman.local;

import io.medley.api.math.Rows;
import io.medley.plugins.kalman.precision.ChebyshevSeries;

/**
 * The precisions I + G of all variables of a patch. The variable is the innermost index of every
 * array, so that each loop is long and the JIT vectorises it.
 */
public final class LocalPrecisions implements ChebyshevSeries.Operator {
  private final double[][][] gram;

  /** Each variable's tr G^2. */
  private final double[] squares;

  private final double bound;

  /** Takes G by row, column and variable. */
  LocalPrecisions(double[][][] gram) {
    this.gram = gram;
    squares = new double[gram[0][0].length];
    for (double[][] row : gram) {
      addProducts(squares, row, row);
    }
    // The Frobenius norm bounds the largest eigenvalue.
    double largest = 0;
    for (double square : squares) {
      largest = Math.max(largest, square);
    }
    bound = Math.sqrt(largest);
  }

  /** Tells whether no observation is so precise that the {@link #series} would converge slowly. */
  public boolean isWellConditioned() {
    return bound <= ChebyshevSeries.MAX_BOUND;
  }

  ChebyshevSeries series() {
    return new ChebyshevSeries(bound);
  }

  /**
   * Returns a lower bound of a variable's degrees of freedom for signal, tr G (I + G)^-1, by
   * Jensen's inequality. It is exact if the eigenvalues are equal.
   */
  public double freedom(int variable) {
    double trace = 0;
    for (int i = 0; i < gram.length; i++) {
      trace += gram[i][i][variable];
    }
    return trace > 0 ? trace / (1 + squares[variable] / trace) : 0;
  }

  @Override
  public void addProduct(double[][] target, double[][] vectors) {
    for (int i = 0; i < target.length; i++) {
      addProducts(target[i], gram[i], vectors);
    }
  }

  // Adds to each entry of the target the scalar product of two columns.
  private static void addProducts(double[] target, double[][] left, double[][] right) {
    int k = 0;
    for (; k + 3 <= left.length; k += 3) {
      addThree(target, left, right, k);
    }
    for (; k < left.length; k++) {
      Rows.addProduct(target, left[k], right[k]);
    }
  }

  private static void addThree(double[] target, double[][] left, double[][] right, int k) {
    double[] a0 = left[k];
    double[] a1 = left[k + 1];
    double[] a2 = left[k + 2];
    double[] b0 = right[k];
    double[] b1 = right[k + 1];
    double[] b2 = right[k + 2];
    for (int v = 0; v < target.length; v++) {
      target[v] += a0[v] * b0[v] + a1[v] * b1[v] + a2[v] * b2[v];
    }
  }
}
