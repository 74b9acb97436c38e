package io.medley.plugins.bandwidth;

import io.medley.algebra.Vectors;
import java.util.Arrays;

/** The squared distance |L^-1 (x - centre)|^2 of many points x from one kernel. */
final class Mahalanobis {
  /** The most terms in a loop that the JIT vectorises. */
  private static final int TERMS = 4;

  /** The rows of L^-1, padded with zeros to whole passes. */
  private final double[][] inverse;

  private final double[] whiteCentre;

  /** Takes L^-1, whose rows may end at the diagonal. */
  Mahalanobis(double[][] inverseLower, double[] centre) {
    inverse = new double[centre.length][];
    whiteCentre = new double[centre.length];
    for (int i = 0; i < inverse.length; i++) {
      inverse[i] = Arrays.copyOf(inverseLower[i], (i / TERMS + 1) * TERMS);
      whiteCentre[i] = Vectors.dot(inverseLower[i], centre);
    }
  }

  /** Takes a row of zeros and one to work in. */
  void fill(double[] squares, double[][] points, double[] zeros, double[] work) {
    Arrays.fill(squares, 0);
    for (int i = 0; i < inverse.length; i++) {
      double[] sum = zeros;
      int k = 0;
      for (; k + TERMS <= i; k += TERMS) {
        combine(work, sum, inverse[i], points, k);
        sum = work;
      }
      addSquare(squares, sum, whiteCentre[i], inverse[i], points, k);
    }
  }

  private static void combine(double[] target, double[] sum, double[] f, double[][] x, int k) {
    double f0 = f[k];
    double f1 = f[k + 1];
    double f2 = f[k + 2];
    double f3 = f[k + 3];
    double[] x0 = x[k];
    double[] x1 = x[k + 1];
    double[] x2 = x[k + 2];
    double[] x3 = x[k + 3];
    for (int s = 0; s < target.length; s++) {
      target[s] = sum[s] + (f0 * x0[s] + f1 * x1[s] + f2 * x2[s] + f3 * x3[s]);
    }
  }

  private static void addSquare(
      double[] squares, double[] sum, double centre, double[] f, double[][] x, int k) {
    double f0 = f[k];
    double f1 = f[k + 1];
    double f2 = f[k + 2];
    double f3 = f[k + 3];
    double[] x0 = x[k];
    double[] x1 = x[Math.min(k + 1, x.length - 1)];
    double[] x2 = x[Math.min(k + 2, x.length - 1)];
    double[] x3 = x[Math.min(k + 3, x.length - 1)];
    for (int s = 0; s < squares.length; s++) {
      double white = sum[s] - centre + (f0 * x0[s] + f1 * x1[s] + f2 * x2[s] + f3 * x3[s]);
      squares[s] += white * white;
    }
  }
}
