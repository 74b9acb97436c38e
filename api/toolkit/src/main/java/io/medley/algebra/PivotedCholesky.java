package io.medley.algebra;

import java.util.Arrays;
import java.util.Optional;

/**
 * A root A = L L' of a positive semi-definite matrix, with as many columns as A has rank:
 * Cholesky's with diagonal pivoting, which EJML lacks. Pivots are compared as shares of their
 * diagonal entry, so the rank of a covariance does not depend on the variables' units.
 */
public final class PivotedCholesky {
  /** A pivot below this share of its diagonal entry is rounding. */
  private static final double NEGLIGIBLE = 1e-12;

  /** If L L' misses an entry by more, as a correlation, the matrix is not semi-definite. */
  private static final double INDEFINITE = 1e-9;

  /** L's rows with the pivots first, which makes it lower triangular. */
  private final double[][] lower;

  /** The row of A that each of those belongs to. */
  private final int[] order;

  private int rank;

  private PivotedCholesky(double[][] matrix) {
    lower = Matrices.zeros(matrix.length, matrix.length);
    order = Vectors.range(matrix.length);
    double[] diagonal = new double[matrix.length];
    Arrays.setAll(diagonal, i -> matrix[i][i]);
    double[] rest = diagonal.clone();
    for (int place = nextPivot(rest, diagonal); place >= 0; place = nextPivot(rest, diagonal)) {
      moveUp(place);
      eliminate(matrix[order[rank]], rest);
    }
  }

  /** Factorises a matrix, or returns nothing unless it is finite, symmetric and semi-definite. */
  public static Optional<PivotedCholesky> of(double[][] matrix) {
    PivotedCholesky factor = new PivotedCholesky(matrix);
    return isSymmetric(matrix) && factor.explainsTheRest(matrix)
        ? Optional.of(factor)
        : Optional.empty();
  }

  /** Returns the place of the row with the largest share of its diagonal entry left, or -1. */
  private int nextPivot(double[] rest, double[] diagonal) {
    int best = -1;
    double bestShare = NEGLIGIBLE;
    for (int place = rank; place < order.length; place++) {
      int i = order[place];
      if (rest[i] > 0 && rest[i] > bestShare * diagonal[i]) {
        best = place;
        bestShare = rest[i] / diagonal[i];
      }
    }
    return best;
  }

  // The other rows keep their order, which decides ties and so the draws.
  private void moveUp(int place) {
    int pivot = order[place];
    double[] row = lower[place];
    System.arraycopy(order, rank, order, rank + 1, place - rank);
    System.arraycopy(lower, rank, lower, rank + 1, place - rank);
    order[rank] = pivot;
    lower[rank] = row;
  }

  private void eliminate(double[] entries, double[] rest) {
    double[] pivot = lower[rank];
    pivot[rank] = Math.sqrt(rest[order[rank]]);
    double inverse = 1 / pivot[rank];
    for (int place = rank + 1; place < order.length; place++) {
      double entry = (entries[order[place]] - Vectors.dot(lower[place], pivot, rank)) * inverse;
      lower[place][rank] = entry;
      rest[order[place]] -= entry * entry;
    }
    rank++;
  }

  private static boolean isSymmetric(double[][] matrix) {
    for (int i = 0; i < matrix.length; i++) {
      for (int k = 0; k <= i; k++) {
        if (!isRounding(matrix[i][k] - matrix[k][i], matrix[i][i], matrix[k][k])) {
          return false;
        }
      }
    }
    return true;
  }

  private boolean explainsTheRest(double[][] matrix) {
    for (int p = rank; p < order.length; p++) {
      for (int q = rank; q <= p; q++) {
        int i = order[p];
        int k = order[q];
        if (!isRounding(
            matrix[i][k] - Vectors.dot(lower[p], lower[q], rank), matrix[i][i], matrix[k][k])) {
          return false;
        }
      }
    }
    return true;
  }

  private static boolean isRounding(double miss, double variance, double other) {
    double limit = INDEFINITE * INDEFINITE * variance * other;
    return miss * miss <= limit && limit < Double.POSITIVE_INFINITY;
  }

  public int rank() {
    return rank;
  }

  /** Returns L, in new arrays. */
  public double[][] root() {
    double[][] root = new double[order.length][];
    for (int place = 0; place < order.length; place++) {
      root[order[place]] = Arrays.copyOf(lower[place], rank);
    }
    return root;
  }

  /** Returns the log-determinant of A's block at the pivots: log det A, if the rank is full. */
  public double logDeterminant() {
    double[] diagonal = new double[rank];
    Arrays.setAll(diagonal, k -> lower[k][k]);
    return 2 * Vectors.logProduct(diagonal);
  }

  /** Returns A^-1, if the rank is full. */
  public double[][] inverse() {
    return Matrices.gram(Matrices.transpose(whiten(Matrices.identity(order.length))));
  }

  /** Returns L Z. Z has a row for each of the rank, and at least one. */
  public double[][] times(double[][] z) {
    double[][] ordered = Matrices.zeros(order.length, z[0].length);
    int p = 0;
    for (; p + 1 < order.length; p += 2) {
      Matrices.addTwoRows(ordered, lower, p, z, 0, Math.min(p + 2, rank));
    }
    if (p < order.length) {
      Vectors.addCombination(ordered[p], Arrays.copyOf(lower[p], rank), z);
    }
    double[][] product = new double[order.length][];
    for (int place = 0; place < order.length; place++) {
      product[order[place]] = ordered[place];
    }
    return product;
  }

  /** Returns Z with L Z = B, for columns in A's range: the coordinates in which A is I. */
  public double[][] whiten(double[][] b) {
    return whiten(b, new double[b.length]);
  }

  /** Does the same for each column of B minus an origin. */
  public double[][] whiten(double[][] b, double[] origin) {
    double[][] white = new double[rank][];
    for (int k = 0; k < rank; k++) {
      white[k] = difference(origin[order[k]], b[order[k]]);
    }
    // A row holds -L_kk Z_k once the earlier ones have been added to it.
    if (rank % 2 == 1) {
      Vectors.scale(white[0], -1 / lower[0][0]);
    }
    for (int k = rank % 2; k < rank; k += 2) {
      Matrices.addTwoRows(white, lower, k, white, 0, k);
      Vectors.scale(white[k], -1 / lower[k][k]);
      Vectors.addScaled(white[k + 1], lower[k + 1][k], white[k]);
      Vectors.scale(white[k + 1], -1 / lower[k + 1][k + 1]);
    }
    return white;
  }

  private static double[] difference(double value, double[] row) {
    double[] difference = new double[row.length];
    for (int s = 0; s < row.length; s++) {
      difference[s] = value - row[s];
    }
    return difference;
  }

  /** Returns a symmetric matrix in the coordinates of {@link #whiten}. */
  public double[][] whitenBothSides(double[][] symmetric) {
    return rank() == 0 ? new double[0][] : whiten(Matrices.transpose(whiten(symmetric)));
  }
}
