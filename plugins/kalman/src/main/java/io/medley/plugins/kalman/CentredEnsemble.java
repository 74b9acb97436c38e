package io.medley.plugins.kalman;

import io.medley.algebra.GramSchmidt;
import io.medley.algebra.Matrices;
import io.medley.algebra.Vectors;
import io.medley.api.math.Ensemble;
import io.medley.api.math.Rows;
import io.medley.api.observation.Observation;
import io.medley.api.plugin.Workers;
import io.medley.plugins.kalman.precision.EnsembleSubspace;
import java.util.Arrays;
import java.util.random.RandomGenerator;

/**
 * An ensemble as the means and anomalies that an analysis changes in place. An update adds to the
 * anomalies, so after one they include the change of the mean.
 *
 * @param means the forecast's, one for each row
 * @param anomalies each row minus that mean
 * @param dimension the number of rows in the present state
 */
public record CentredEnsemble(double[] means, double[][] anomalies, int dimension) {
  private static final int ROWS_PER_TASK = 1024;

  /** A Gaussian's is 3. Among 100 members, one that lies 5 deviations out makes it 8. */
  private static final double OUTLIER_KURTOSIS = 8;

  public static CentredEnsemble of(Ensemble ensemble) {
    double[][] anomalies = Rows.copy(ensemble.rows());
    return new CentredEnsemble(centre(anomalies), anomalies, ensemble.dimension());
  }

  /** Subtracts each row's mean and returns the means. A constant row becomes exactly zero. */
  static double[] centre(double[][] rows) {
    double[] means = new double[rows.length];
    for (int i = 0; i < rows.length; i++) {
      double[] row = rows[i];
      double first = row[0];
      double sum = 0;
      for (double value : row) {
        sum += value - first;
      }
      means[i] = first + sum / row.length;
      Vectors.shift(row, -means[i]);
    }
    return means;
  }

  CentredEnsemble copy() {
    return new CentredEnsemble(means.clone(), Rows.copy(anomalies), dimension);
  }

  /** Takes another ensemble's values into its own arrays. */
  void set(CentredEnsemble other) {
    System.arraycopy(other.means, 0, means, 0, means.length);
    Matrices.set(anomalies, other.anomalies);
  }

  /** Returns the present state of each member halfway to its place in another ensemble. */
  CentredEnsemble halfwayTo(CentredEnsemble other) {
    double[][] sum = state();
    Matrices.addScaled(sum, 1, other.state());
    return new CentredEnsemble(centre(Matrices.scale(sum, 0.5)), sum, dimension);
  }

  public int size() {
    return anomalies[0].length;
  }

  /** Returns the present state's members, in new arrays. */
  double[][] state() {
    return Matrices.shift(Rows.copy(Arrays.copyOf(anomalies, dimension)), 1, means);
  }

  /** Returns the members' predictions. It lends the operator its own rows, which saves a copy. */
  double[][] predict(Observation observation) {
    double[][] present = Arrays.copyOf(anomalies, dimension);
    Matrices.shift(present, 1, means);
    try {
      return observation.operator().apply(observation.time(), present);
    } finally {
      Matrices.shift(present, -1, means);
    }
  }

  /**
   * Multiplies the anomalies of the first rows by their factors.
   *
   * <p>Under a vague prior, a sum may be known far better than its terms. Unequal factors would tie
   * the sum to one of its terms, and the next analysis would trust that tie. So to keep
   * regressions, a row's factor acts only on what the rows with smaller factors do not explain.
   */
  void inflate(double[] factors, boolean keepRegressions) {
    boolean equal = true;
    for (double factor : factors) {
      equal &= factor == factors[0];
    }
    if (equal || !keepRegressions || factors.length >= size()) {
      for (int i = 0; i < factors.length; i++) {
        Rows.scale(anomalies[i], factors[i]);
      }
      return;
    }
    int[] order = Vectors.order(factors);
    // A = L Q with L lower triangular, and then A + L diag(factors - 1) Q
    double[][] rows = Matrices.select(anomalies, order);
    double[][] basis = Matrices.copy(rows);
    GramSchmidt.orthonormalise(basis);
    double[][] lower = Matrices.timesTransposed(rows, basis);
    for (int k = 0; k < basis.length; k++) {
      Rows.scale(basis[k], factors[order[k]] - 1);
    }
    Matrices.addProduct(rows, lower, basis);
  }

  /** Adds the anomalies' coordinates times a transform to them. */
  void add(EnsembleSubspace space, double[][] transform, Workers workers) {
    transform(space, transform, true, workers);
  }

  /** Replaces the anomalies by their coordinates times a transform. */
  void replace(EnsembleSubspace space, double[][] transform, Workers workers) {
    transform(space, transform, false, workers);
  }

  private void transform(
      EnsembleSubspace space, double[][] transform, boolean add, Workers workers) {
    workers.forEach(
        1 + (anomalies.length - 1) / ROWS_PER_TASK,
        task -> {
          int from = task * ROWS_PER_TASK;
          double[][] rows =
              Arrays.copyOfRange(anomalies, from, Math.min(anomalies.length, from + ROWS_PER_TASK));
          double[][] coordinates = space.coordinates(rows);
          for (int i = 0; !add && i < rows.length; i++) {
            Arrays.fill(rows[i], 0);
          }
          Matrices.addProduct(rows, coordinates, transform);
        });
  }

  /** Mixes the members at random, keeping mean and covariance (Sakov and Oke 2008). */
  public void rotate(RandomGenerator random, Workers workers) {
    recentre();
    EnsembleSubspace space = EnsembleSubspace.holding(anomalies);
    int rank = space.isWhole() ? size() - 1 : anomalies.length;
    replace(space, EnsembleSubspace.randomBasis(rank, size(), random), workers);
  }

  /**
   * Tells whether a few members hold much of a present row's variance, as square-root updates bring
   * about. The anomalies must be centred.
   */
  public boolean hasOutliers() {
    double[] squares = new double[size()];
    for (int i = 0; i < dimension; i++) {
      Vectors.multiply(squares, anomalies[i], anomalies[i]);
      double variance = Rows.mean(squares);
      if (Vectors.dot(squares, squares) / size() > OUTLIER_KURTOSIS * variance * variance) {
        return true;
      }
    }
    return false;
  }

  /** Moves an update's change of the mean from the anomalies into the means. */
  public void recentre() {
    Rows.addScaled(means, 1, centre(anomalies));
  }

  /** Returns the estimated parameters' anomalies, present and past, shared and with zero means. */
  CentredEnsemble parameters(int variables) {
    int count = dimension - variables;
    double[][] rows = new double[anomalies.length / dimension * count][];
    for (int i = 0; i < rows.length; i++) {
      rows[i] = anomalies[i / count * dimension + variables + i % count];
    }
    return new CentredEnsemble(new double[rows.length], rows, count);
  }

  /** Adds the means back, so that the anomalies become the members. No update may follow. */
  public void addMeans() {
    Matrices.shift(anomalies, 1, means);
  }
}
