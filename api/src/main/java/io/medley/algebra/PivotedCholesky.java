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

  private final double[][] root;
  private final int[] pivots;

  private PivotedCholesky(double[][] root, int[] pivots) {
    this.root = root;
    this.pivots = pivots;
  }

  /** Factorises a matrix, or returns nothing unless it is finite, symmetric and semi-definite. */
  public static Optional<PivotedCholesky> of(double[][] matrix) {
    int size = matrix.length;
    double[][] rest = Matrices.copy(matrix);
    double[][] root = Matrices.zeros(size, size);
    int[] pivots = new int[size];
    int rank = 0;
    for (int pivot = nextPivot(rest, matrix); pivot >= 0; pivot = nextPivot(rest, matrix)) {
      double[] column = rest[pivot].clone();
      Vectors.scale(column, 1 / Math.sqrt(column[pivot]));
      for (int k = 0; k < rank; k++) {
        column[pivots[k]] = 0;
      }
      for (int i = 0; i < size; i++) {
        root[i][rank] = column[i];
        if (column[i] != 0) {
          Vectors.addScaled(rest[i], -column[i], column);
        }
      }
      pivots[rank++] = pivot;
    }
    for (int i = 0; i < size; i++) {
      for (int k = 0; k < size; k++) {
        double limit = INDEFINITE * INDEFINITE * matrix[i][i] * matrix[k][k];
        if (!(rest[i][k] * rest[i][k] <= limit && Double.isFinite(limit))) {
          return Optional.empty();
        }
      }
      root[i] = Arrays.copyOf(root[i], rank);
    }
    return Optional.of(new PivotedCholesky(root, Arrays.copyOf(pivots, rank)));
  }

  /** Returns the row with the largest share of its diagonal entry left, or -1 if none has any. */
  private static int nextPivot(double[][] rest, double[][] matrix) {
    int best = -1;
    double bestShare = NEGLIGIBLE;
    for (int i = 0; i < rest.length; i++) {
      if (rest[i][i] > 0 && rest[i][i] > bestShare * matrix[i][i]) {
        best = i;
        bestShare = rest[i][i] / matrix[i][i];
      }
    }
    return best;
  }

  public int rank() {
    return pivots.length;
  }

  /** Returns L, to be read and not written. */
  public double[][] root() {
    return root;
  }

  /** Returns the log-determinant of A's block at the pivots: log det A, if the rank is full. */
  public double logDeterminant() {
    double sum = 0;
    for (int k = 0; k < pivots.length; k++) {
      sum += Math.log(root[pivots[k]][k]);
    }
    return 2 * sum;
  }

  /** Returns Z with L Z = B, for columns in A's range: the coordinates in which A is I. */
  public double[][] whiten(double[][] b) {
    double[][] white = new double[pivots.length][];
    for (int k = 0; k < pivots.length; k++) {
      double[] factors = Arrays.copyOf(root[pivots[k]], k);
      Vectors.scale(factors, -1);
      white[k] = b[pivots[k]].clone();
      Vectors.addCombination(white[k], factors, white);
      Vectors.scale(white[k], 1 / root[pivots[k]][k]);
    }
    return white;
  }

  /** Returns a symmetric matrix in the coordinates of {@link #whiten}. */
  public double[][] whitenBothSides(double[][] symmetric) {
    return rank() == 0 ? new double[0][] : whiten(Matrices.transpose(whiten(symmetric)));
  }
}
