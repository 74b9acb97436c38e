package io.medley.plugins.kalman.local;

import io.medley.api.math.Rows;
import io.medley.plugins.kalman.precision.ChebyshevSeries;

/**
 * The precisions C = I + S' diag(taper) S of all variables of a patch. The variable is the
 * innermost index of every array, so that each loop is long and the JIT vectorises it.
 */
public final class LocalPrecisions implements ChebyshevSeries.Operator {
  /** C - I, by row, column and variable. The two triangles share their arrays. */
  private final double[][][] gram;

  private final double bound;

  /** Forms every variable's precision, given S with a row for each nearby observation. */
  public LocalPrecisions(double[][] weights, double[][] s) {
    gram = TaperedGrams.of(weights, s);
    double[] squares = new double[weights[0].length];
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

  /** Tells whether some observations are so precise that {@link #apply} would converge slowly. */
  public boolean isIllConditioned() {
    return bound > ChebyshevSeries.MAX_BOUND;
  }

  /** Returns C^-1/2 a and C^-1 a, given a column a for each variable, which it overwrites. */
  public ChebyshevSeries.Applied apply(double[][] columns) {
    return new ChebyshevSeries(bound).apply(this, columns);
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
