package io.medley.algebra;

import java.util.Arrays;
import java.util.Optional;

/**
 * The factor L of A = L L', for a matrix of some dozens of rows that solves few vectors. Such rows
 * are too short for the JIT's vector loops, so four of them go side by side, with their sums in
 * registers. Matrices and vectors are padded to a multiple of four.
 */
public final class BlockedCholesky {
  /** How many vectors {@link #solve} takes. */
  public static final int BLOCK = 4;

  /** The diagonal holds its reciprocals. */
  private final double[][] lower;

  private final double logDeterminant;

  private BlockedCholesky(double[][] matrix) {
    lower = matrix;
    for (int r = 0; r < lower.length; r += BLOCK) {
      forward(lower[r], lower[r + 1], lower[r + 2], lower[r + 3], r);
      subtractSquares(lower[r], lower[r + 1], lower[r + 2], lower[r + 3], r);
      factoriseBlock(lower[r], lower[r + 1], lower[r + 2], lower[r + 3], r);
    }
    double[] diagonal = new double[lower.length];
    for (int i = 0; i < diagonal.length; i++) {
      diagonal[i] = lower[i][i];
    }
    logDeterminant = -2 * Vectors.logProduct(diagonal);
  }

  /** Returns the padded length of a vector. */
  public static int padded(int size) {
    return (size + BLOCK - 1) / BLOCK * BLOCK;
  }

  /** Returns the lower triangle of a padded identity, whose first rows the caller overwrites. */
  public static double[][] triangle(int size) {
    double[][] rows = new double[padded(size)][];
    for (int i = 0; i < rows.length; i++) {
      rows[i] = new double[i + 1];
      rows[i][i] = 1;
    }
    return rows;
  }

  /** Returns the padded lower triangle of a matrix. */
  public static double[][] triangle(double[][] matrix) {
    double[][] rows = new double[padded(matrix.length)][];
    for (int i = 0; i < matrix.length; i++) {
      rows[i] = Arrays.copyOf(matrix[i], i + 1);
    }
    for (int i = matrix.length; i < rows.length; i++) {
      rows[i] = new double[i + 1];
      rows[i][i] = 1;
    }
    return rows;
  }

  /**
   * Factorises a {@link #triangle} in place, or returns nothing unless it is finite and definite.
   */
  public static Optional<BlockedCholesky> of(double[][] triangle) {
    BlockedCholesky factor = new BlockedCholesky(triangle);
    return Double.isFinite(factor.logDeterminant) ? Optional.of(factor) : Optional.empty();
  }

  /** Returns log det A. */
  public double logDeterminant() {
    return logDeterminant;
  }

  /** Replaces a padded vector v by L^-1 v. */
  public void whiten(double[] v) {
    for (int r = 0; r < lower.length; r += BLOCK) {
      double[] a = lower[r];
      double[] b = lower[r + 1];
      double[] c = lower[r + 2];
      double[] d = lower[r + 3];
      double va = v[r];
      double vb = v[r + 1];
      double vc = v[r + 2];
      double vd = v[r + 3];
      for (int k = 0; k < r; k++) {
        va -= a[k] * v[k];
        vb -= b[k] * v[k];
        vc -= c[k] * v[k];
        vd -= d[k] * v[k];
      }
      v[r] = va * a[r];
      v[r + 1] = (vb - b[r] * v[r]) * b[r + 1];
      v[r + 2] = (vc - c[r] * v[r] - c[r + 1] * v[r + 1]) * c[r + 2];
      v[r + 3] = (vd - d[r] * v[r] - d[r + 1] * v[r + 1] - d[r + 2] * v[r + 2]) * d[r + 3];
    }
  }

  /** Replaces each of four padded vectors v by A^-1 v. */
  public void solve(double[][] vectors) {
    forward(vectors[0], vectors[1], vectors[2], vectors[3], lower.length);
    for (int i = lower.length - 2; i >= 0; i -= 2) {
      backward(vectors[0], vectors[1], i);
      backward(vectors[2], vectors[3], i);
    }
  }

  /** Replaces a padded vector v by L'^-1 v. */
  public void solveUpper(double[] v) {
    for (int r = lower.length - BLOCK; r >= 0; r -= BLOCK) {
      double[] a = lower[r];
      double[] b = lower[r + 1];
      double[] c = lower[r + 2];
      double[] d = lower[r + 3];
      double vd = v[r + 3] * d[r + 3];
      double vc = (v[r + 2] - d[r + 2] * vd) * c[r + 2];
      double vb = (v[r + 1] - d[r + 1] * vd - c[r + 1] * vc) * b[r + 1];
      double va = (v[r] - d[r] * vd - c[r] * vc - b[r] * vb) * a[r];
      v[r] = va;
      v[r + 1] = vb;
      v[r + 2] = vc;
      v[r + 3] = vd;
      for (int k = 0; k < r; k++) {
        v[k] -= (a[k] * va + b[k] * vb) + (c[k] * vc + d[k] * vd);
      }
    }
  }

  /** Multiplies the first entries of four vectors by L^-1, two entries a pass. */
  private void forward(double[] a, double[] b, double[] c, double[] d, int count) {
    for (int i = 0; i < count; i += 2) {
      double[] x = lower[i];
      double[] y = lower[i + 1];
      double ax = a[i];
      double bx = b[i];
      double cx = c[i];
      double dx = d[i];
      double ay = a[i + 1];
      double by = b[i + 1];
      double cy = c[i + 1];
      double dy = d[i + 1];
      for (int k = 0; k < i; k++) {
        ax -= a[k] * x[k];
        ay -= a[k] * y[k];
        bx -= b[k] * x[k];
        by -= b[k] * y[k];
        cx -= c[k] * x[k];
        cy -= c[k] * y[k];
        dx -= d[k] * x[k];
        dy -= d[k] * y[k];
      }
      double first = x[i];
      double cross = y[i] * first;
      double second = y[i + 1];
      a[i] = ax * first;
      b[i] = bx * first;
      c[i] = cx * first;
      d[i] = dx * first;
      a[i + 1] = (ay - cross * ax) * second;
      b[i + 1] = (by - cross * bx) * second;
      c[i + 1] = (cy - cross * cx) * second;
      d[i + 1] = (dy - cross * dx) * second;
    }
  }

  /**
   * Finds entries i and i + 1 of L'^-1 times two vectors, and takes them out of the earlier ones.
   */
  private void backward(double[] a, double[] b, int i) {
    double[] x = lower[i];
    double[] y = lower[i + 1];
    double ay = a[i + 1] * y[i + 1];
    double by = b[i + 1] * y[i + 1];
    double ax = (a[i] - y[i] * ay) * x[i];
    double bx = (b[i] - y[i] * by) * x[i];
    a[i + 1] = ay;
    b[i + 1] = by;
    a[i] = ax;
    b[i] = bx;
    for (int k = 0; k < i; k++) {
      double p = x[k];
      double q = y[k];
      a[k] -= ax * p + ay * q;
      b[k] -= bx * p + by * q;
    }
  }

  /** Takes the products of rows r to r + 3, so far as they are known, off their diagonal block. */
  private static void subtractSquares(double[] a, double[] b, double[] c, double[] d, int r) {
    double aa = 0;
    double ba = 0;
    double bb = 0;
    double ca = 0;
    double cb = 0;
    double cc = 0;
    double da = 0;
    double db = 0;
    double dc = 0;
    double dd = 0;
    for (int k = 0; k < r; k++) {
      aa += a[k] * a[k];
      ba += b[k] * a[k];
      bb += b[k] * b[k];
      ca += c[k] * a[k];
      cb += c[k] * b[k];
      cc += c[k] * c[k];
      da += d[k] * a[k];
      db += d[k] * b[k];
      dc += d[k] * c[k];
      dd += d[k] * d[k];
    }
    a[r] -= aa;
    b[r] -= ba;
    b[r + 1] -= bb;
    c[r] -= ca;
    c[r + 1] -= cb;
    c[r + 2] -= cc;
    d[r] -= da;
    d[r + 1] -= db;
    d[r + 2] -= dc;
    d[r + 3] -= dd;
  }

  private static void factoriseBlock(double[] a, double[] b, double[] c, double[] d, int r) {
    a[r] = 1 / Math.sqrt(a[r]);
    b[r] *= a[r];
    c[r] *= a[r];
    d[r] *= a[r];
    b[r + 1] = 1 / Math.sqrt(b[r + 1] - b[r] * b[r]);
    c[r + 1] = (c[r + 1] - c[r] * b[r]) * b[r + 1];
    d[r + 1] = (d[r + 1] - d[r] * b[r]) * b[r + 1];
    c[r + 2] = 1 / Math.sqrt(c[r + 2] - c[r] * c[r] - c[r + 1] * c[r + 1]);
    d[r + 2] = (d[r + 2] - d[r] * c[r] - d[r + 1] * c[r + 1]) * c[r + 2];
    d[r + 3] = 1 / Math.sqrt(d[r + 3] - d[r] * d[r] - d[r + 1] * d[r + 1] - d[r + 2] * d[r + 2]);
  }
}
