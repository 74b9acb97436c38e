package io.medley.plugins.kalman.precision;

import io.medley.algebra.GramSchmidt;
import io.medley.algebra.Matrices;
import io.medley.algebra.Vectors;
import io.medley.api.math.Rows;
import java.util.Arrays;
import java.util.random.RandomGenerator;

/**
 * Orthonormal coordinates for anomalies: rows of N members that sum to zero. Working in the span of
 * a few rows is what keeps a large ensemble with few observations cheap.
 */
public abstract class EnsembleSubspace {
  private EnsembleSubspace() {}

  /** Returns a subspace that holds the rows: their span if they are few, else the whole. */
  public static EnsembleSubspace holding(double[][] rows) {
    int members = rows[0].length;
    return 3 * rows.length < 2 * members ? spannedBy(rows) : new Whole(members);
  }

  /** Returns the rows' span. A row that adds nothing to those before it gets a zero vector. */
  private static EnsembleSubspace spannedBy(double[][] rows) {
    double[][] basis = Rows.copy(rows);
    GramSchmidt.orthonormalise(basis);
    return new Span(basis);
  }

  /** Tells whether it holds every anomaly. */
  public final boolean isWhole() {
    return this instanceof Whole;
  }

  /** Returns the basis vectors as rows, to be read and not written. */
  public abstract double[][] basis();

  /** Returns each anomaly's coordinates, in new arrays. */
  public abstract double[][] coordinates(double[][] anomalies);

  /** Returns orthonormal anomalies, uniformly distributed: fewer than there are members. */
  public static double[][] randomBasis(int size, int members, RandomGenerator random) {
    double[][] basis = Rows.normal(size, members, random);
    for (double[] row : basis) {
      Vectors.shift(row, -Rows.mean(row));
    }
    GramSchmidt.orthonormalise(basis);
    return basis;
  }

  private static final class Span extends EnsembleSubspace {
    private final double[][] basis;

    Span(double[][] basis) {
      this.basis = basis;
    }

    @Override
    public double[][] basis() {
      return basis;
    }

    @Override
    public double[][] coordinates(double[][] anomalies) {
      return Matrices.timesTransposed(anomalies, basis);
    }
  }

  /**
   * All anomalies. A Householder reflection that takes the constant row to the last axis gives
   * their coordinates in O(N).
   */
  private static final class Whole extends EnsembleSubspace {
    private final int size;
    private final double root;

    Whole(int members) {
      size = members - 1;
      root = Math.sqrt(members);
    }

    @Override
    public double[][] basis() {
      double[][] basis = Matrices.zeros(size, size + 1);
      for (int k = 0; k < size; k++) {
        basis[k][k] = 1;
        Vectors.shift(basis[k], -1 / (root * (root + 1)));
        basis[k][size] = -1 / root;
      }
      return basis;
    }

    @Override
    public double[][] coordinates(double[][] anomalies) {
      double[][] coordinates = new double[anomalies.length][];
      for (int i = 0; i < anomalies.length; i++) {
        coordinates[i] = Arrays.copyOf(anomalies[i], size);
        Vectors.shift(coordinates[i], -anomalies[i][size] / (root + 1));
      }
      return coordinates;
    }
  }
}
