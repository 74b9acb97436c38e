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
  static void addTwoRows(double[][] target, double[][] a, int i, double[][] b, int from, int to) {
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
    // A full product does twice the arithmetic, but with this many rows it is vectorised well.
    boolean byProduct = a.length >= 24 && a[0].length > 0;
    double[][] gram = byProduct ? product(a, transpose(a)) : zeros(a.length, a.length);
    for (int i = 0; i < a.length; i++) {
      for (int k = 0; k <= i; k++) {
        gram[i][k] = byProduct ? gram[i][k] : Vectors.dot(a[i], a[k]);
        gram[k][i] = gram[i][k];
      }
    }
    return gram;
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
    double sum = 0;
    for (double[] row : a) {
      sum += Vectors.dot(row, row);
    }
    return sum;
  }
}
