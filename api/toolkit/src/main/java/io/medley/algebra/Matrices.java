package io.medley.algebra;

/** Products and other simple functions of matrices. */
public final class Matrices {
  private Matrices() {}

  /** Returns a matrix of zeros. */
  public static double[][] zeros(int rows, int columns) {
    // A two-dimensional "new" calls into the runtime, which costs more than this loop.
    double[][] zeros = new double[rows][];
    for (int i = 0; i < rows; i++) {
      zeros[i] = new double[columns];
    }
    return zeros;
  }

  /** Returns I. */
  public static double[][] identity(int size) {
    double[][] identity = zeros(size, size);
    for (int i = 0; i < size; i++) {
      identity[i][i] = 1;
    }
    return identity;
  }

  /** Returns a deep copy. */
  public static double[][] copy(double[][] a) {
    double[][] copy = new double[a.length][];
    for (int i = 0; i < a.length; i++) {
      copy[i] = a[i].clone();
    }
    return copy;
  }

  /** Returns A'. A must have a row. */
  public static double[][] transpose(double[][] a) {
    double[][] transposed = new double[a[0].length][];
    for (int j = 0; j < transposed.length; j++) {
      transposed[j] = column(a, j);
    }
    return transposed;
  }

  /** Returns a copy of one column. */
  public static double[] column(double[][] a, int index) {
    double[] column = new double[a.length];
    for (int i = 0; i < column.length; i++) {
      column[i] = a[i][index];
    }
    return column;
  }

  /** Returns some of the rows, shared and not copied. */
  public static double[][] select(double[][] rows, int[] indices) {
    double[][] selected = new double[indices.length][];
    for (int i = 0; i < indices.length; i++) {
      selected[i] = rows[indices[i]];
    }
    return selected;
  }

  /** Multiplies every entry by a number in place, and returns the same matrix. */
  public static double[][] scale(double[][] a, double factor) {
    for (double[] row : a) {
      Vectors.scale(row, factor);
    }
    return a;
  }

  /** Multiplies every entry by the matching one of B in place, and returns the same matrix. */
  public static double[][] multiply(double[][] a, double[][] b) {
    for (int i = 0; i < a.length; i++) {
      Vectors.multiply(a[i], a[i], b[i]);
    }
    return a;
  }

  /** Adds a multiple of a matrix to the target. */
  public static void addScaled(double[][] target, double factor, double[][] source) {
    for (int i = 0; i < target.length; i++) {
      Vectors.addScaled(target[i], factor, source[i]);
    }
  }

  /** Returns A B. B must have a row, unless A has none. */
  public static double[][] product(double[][] a, double[][] b) {
    double[][] product = zeros(a.length, a.length == 0 ? 0 : b[0].length);
    addProduct(product, a, b);
    return product;
  }

  /** Adds A B to the target. A short row of A counts as if it ended in zeros. */
  public static void addProduct(double[][] target, double[][] a, double[][] b) {
    int i = 0;
    for (; i + 1 < target.length && a[i].length == a[i + 1].length; i += 2) {
      addTwoRows(target, a, i, b, 0, a[i].length);
    }
    for (; i < target.length; i++) {
      Vectors.addCombination(target[i], a[i], b);
    }
  }

  /** Adds rows i and i + 1 of A B to the target's, using only B's rows in [from, to). */
  public static void addTwoRows(
      double[][] target, double[][] a, int i, double[][] b, int from, int to) {
    for (int k = from; k < to; k += 3) {
      addBlock(target[i], target[i + 1], a[i], a[i + 1], b, k, to - 1);
    }
  }

  // Two by three is the largest block that the JIT vectorises. A short one is padded with zeros.
  private static void addBlock(
      double[] t, double[] u, double[] f, double[] g, double[][] b, int k, int last) {
    double f0 = f[k];
    double g0 = g[k];
    double f1 = k + 1 <= last ? f[k + 1] : 0;
    double g1 = k + 1 <= last ? g[k + 1] : 0;
    double f2 = k + 2 <= last ? f[k + 2] : 0;
    double g2 = k + 2 <= last ? g[k + 2] : 0;
    double[] b0 = b[k];
    double[] b1 = b[Math.min(k + 1, last)];
    double[] b2 = b[Math.min(k + 2, last)];
    for (int j = 0; j < t.length; j++) {
      double x = b0[j];
      double y = b1[j];
      double z = b2[j];
      t[j] = t[j] + f0 * x + f1 * y + f2 * z;
      u[j] = u[j] + g0 * x + g1 * y + g2 * z;
    }
  }

  /** Returns A v. */
  public static double[] times(double[][] a, double[] vector) {
    double[] product = new double[a.length];
    for (int i = 0; i < a.length; i++) {
      product[i] = Vectors.dot(a[i], vector);
    }
    return product;
  }

  /** Returns A B'. */
  public static double[][] timesTransposed(double[][] a, double[][] b) {
    // The JIT vectorises no sum, so a transpose pays as soon as the product's rows are long.
    if (b.length >= 12 && a.length >= 4) {
      return product(a, transpose(b));
    }
    double[][] product = new double[a.length][];
    for (int i = 0; i < a.length; i++) {
      product[i] = times(b, a[i]);
    }
    return product;
  }

  /** Returns A A', exactly symmetric. */
  public static double[][] gram(double[][] a) {
    double[][] gram = zeros(a.length, a.length);
    int blocked = a.length - a.length % 4;
    for (int i = 0; i < blocked; i += 4) {
      for (int k = 0; k < i + 4; k += 2) {
        fillProducts(gram, a, i, k);
      }
    }
    for (int i = 0; i < a.length; i++) {
      for (int k = 0; k <= i; k++) {
        gram[i][k] = i < blocked ? gram[i][k] : Vectors.dot(a[i], a[k]);
        gram[k][i] = gram[i][k];
      }
    }
    return gram;
  }

  // The JIT vectorises no sum, but eight sums in registers keep the multipliers busy.
  private static void fillProducts(double[][] gram, double[][] rows, int i, int k) {
    double[] a = rows[i];
    double[] b = rows[i + 1];
    double[] c = rows[i + 2];
    double[] d = rows[i + 3];
    double[] x = rows[k];
    double[] y = rows[k + 1];
    double ax = 0;
    double ay = 0;
    double bx = 0;
    double by = 0;
    double cx = 0;
    double cy = 0;
    double dx = 0;
    double dy = 0;
    for (int j = 0; j < a.length; j++) {
      ax += a[j] * x[j];
      ay += a[j] * y[j];
      bx += b[j] * x[j];
      by += b[j] * y[j];
      cx += c[j] * x[j];
      cy += c[j] * y[j];
      dx += d[j] * x[j];
      dy += d[j] * y[j];
    }
    gram[i][k] = ax;
    gram[i][k + 1] = ay;
    gram[i + 1][k] = bx;
    gram[i + 1][k + 1] = by;
    gram[i + 2][k] = cx;
    gram[i + 2][k + 1] = cy;
    gram[i + 3][k] = dx;
    gram[i + 3][k + 1] = dy;
  }

  /** Returns the sum of the diagonal. */
  public static double trace(double[][] a) {
    double trace = 0;
    for (int i = 0; i < a.length; i++) {
      trace += a[i][i];
    }
    return trace;
  }

  /** Returns the sum of all squared entries: the square of the Frobenius norm. */
  public static double sumOfSquares(double[][] a) {
    return inner(a, a);
  }

  /** Returns the sum of the products of matching entries: the trace of A B'. */
  public static double inner(double[][] a, double[][] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += Vectors.dot(a[i], b[i]);
    }
    return sum;
  }

  /** Adds {@code factor * amounts[i]} to each entry of row i, and returns the same matrix. */
  public static double[][] shift(double[][] a, double factor, double[] amounts) {
    for (int i = 0; i < a.length; i++) {
      Vectors.shift(a[i], factor * amounts[i]);
    }
    return a;
  }

  /** Overwrites the target's entries with the source's. */
  public static void set(double[][] target, double[][] source) {
    for (int i = 0; i < target.length; i++) {
      System.arraycopy(source[i], 0, target[i], 0, source[i].length);
    }
  }
}
