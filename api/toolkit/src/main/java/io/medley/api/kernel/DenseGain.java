package io.medley.api.kernel;

import io.medley.algebra.BatchedCholesky;
import io.medley.algebra.Cholesky;
import io.medley.algebra.Matrices;
import io.medley.algebra.Vectors;
import io.medley.api.math.Covariance;
import io.medley.api.math.Rows;
import io.medley.api.observation.Jacobian;
import java.util.Arrays;
import java.util.Optional;

/** The gain of any kernel, from Cholesky factors of the m x m matrices S_j. */
final class DenseGain implements Gain {
  private final Kernel kernel;
  private final JacobianProducts operator;
  private final Factors factors;

  /**
   * The lower Cholesky factors L_j of S_j. Column s of a right-hand side goes with {@code
   * members[s]}.
   */
  private interface Factors {
    /** Returns log det S_j. */
    double logDeterminant(int member);

    /** Multiplies by L_j^-1 in place. */
    void whiten(int[] members, double[][] rows);

    /** Multiplies by S_j^-1 in place. */
    void solve(int[] members, double[][] rows);
  }

  private record Shared(Cholesky factor, double logDeterminant) implements Factors {
    static Factors of(double[][] matrix) {
      Cholesky factor = require(Cholesky.of(matrix));
      return new Shared(factor, factor.logDeterminant());
    }

    @Override
    public double logDeterminant(int member) {
      return logDeterminant;
    }

    @Override
    public void whiten(int[] members, double[][] rows) {
      factor.solveLower(rows);
    }

    @Override
    public void solve(int[] members, double[][] rows) {
      factor.solve(rows);
    }
  }

  private record PerMember(BatchedCholesky factors) implements Factors {
    static Factors of(double[][][] matrices) {
      return new PerMember(require(BatchedCholesky.of(matrices)));
    }

    @Override
    public double logDeterminant(int member) {
      return factors.logDeterminant(member);
    }

    @Override
    public void whiten(int[] members, double[][] rows) {
      factors.solveLower(members, rows);
    }

    @Override
    public void solve(int[] members, double[][] rows) {
      factors.solveLower(members, rows);
      factors.solveUpper(members, rows);
    }
  }

  private DenseGain(Kernel kernel, JacobianProducts operator, Factors factors) {
    this.kernel = kernel;
    this.operator = operator;
    this.factors = factors;
  }

  static Gain shared(Kernel kernel, JacobianProducts operator, Covariance error) {
    if (operator.members() == 1) {
      return new DenseGain(kernel, operator, Shared.of(linear(kernel, operator, error)));
    }
    if (operator.jacobian() instanceof Jacobian.Selection selection) {
      boolean many = error.isDiagonal() && error.size() >= PointwiseGain.MIN_VALUES;
      Optional<Gain> inInformationForm =
          many && error.size() >= operator.dimension() && kernel instanceof DenseKernel dense
              ? InformationGain.of(dense, selection, error)
              : Optional.empty();
      if (inInformationForm.isPresent()) {
        return inInformationForm.get();
      }
      double[][] block = block(kernel, selection.variables(), operator.dimension());
      return many
          ? new PointwiseGain(kernel, block, selection, error)
          : new DenseGain(
              kernel, operator, PerMember.of(selected(block, selection.slopes(), error)));
    }
    return perMember(kernel, operator.members(), operator, error);
  }

  static Gain perMember(Kernel kernel, int size, JacobianProducts operator, Covariance error) {
    int[] members = Vectors.range(size);
    double[] ones = Vectors.filled(size, 1);
    double[][][] matrices = new double[operator.values()][][];
    for (int a = 0; a < matrices.length; a++) {
      double[][] column = new double[operator.dimension()][size];
      operator.addColumn(column, a, members, ones);
      double[][] crossed = kernel.times(members, column);
      matrices[a] = new double[a + 1][];
      for (int b = 0; b <= a; b++) {
        matrices[a][b] = Vectors.filled(size, error.get(a, b));
        operator.addRow(matrices[a][b], b, members, crossed);
      }
    }
    return new DenseGain(kernel, operator, PerMember.of(matrices));
  }

  /** Returns the one S of a shared kernel and a shared Jacobian. */
  private static double[][] linear(Kernel kernel, JacobianProducts operator, Covariance error) {
    int values = operator.values();
    int[] first = new int[values];
    double[][] transposed = new double[operator.dimension()][values];
    for (int i = 0; i < transposed.length; i++) {
      for (int a = 0; a < values; a++) {
        transposed[i][a] = operator.jacobian().get(a, i, 0);
      }
    }
    double[][] crossed = kernel.times(first, transposed);
    double[][] matrix = new double[values][values];
    for (int a = 0; a < values; a++) {
      for (int b = 0; b < values; b++) {
        matrix[a][b] = error.get(a, b);
      }
      operator.addRow(matrix[a], a, first, crossed);
    }
    return matrix;
  }

  /** Returns B's entries at some variables. */
  private static double[][] block(Kernel kernel, int[] variables, int dimension) {
    if (kernel instanceof DenseKernel dense) {
      double[][] block = Matrices.select(dense.matrix(), variables);
      Arrays.setAll(block, a -> Vectors.select(block[a], variables));
      return block;
    }
    double[][] units = new double[dimension][variables.length];
    for (int a = 0; a < variables.length; a++) {
      units[variables[a]][a] = 1;
    }
    return Matrices.select(kernel.times(new int[variables.length], units), variables);
  }

  /** Returns each S_j = h_j h_j' o B + R. */
  private static double[][][] selected(double[][] block, double[][] derivatives, Covariance error) {
    double[][][] matrices = new double[block.length][][];
    for (int a = 0; a < block.length; a++) {
      matrices[a] = new double[a + 1][];
      for (int b = 0; b <= a; b++) {
        matrices[a][b] = entry(derivatives[a], block[a][b], derivatives[b], error.get(a, b));
      }
    }
    return matrices;
  }

  private static double[] entry(double[] left, double covariance, double[] right, double noise) {
    double[] entry = new double[left.length];
    for (int j = 0; j < entry.length; j++) {
      entry[j] = left[j] * covariance * right[j] + noise;
    }
    return entry;
  }

  @Override
  public double[] logDensity(double[][] innovations) {
    int size = innovations[0].length;
    double[][] white = Rows.copy(innovations);
    factors.whiten(Vectors.range(size), white);
    double[] logs = Vectors.filled(size, white.length * Math.log(2 * Math.PI));
    for (double[] row : white) {
      Rows.addProduct(logs, row, row);
    }
    for (int j = 0; j < size; j++) {
      logs[j] = -(logs[j] + factors.logDeterminant(j)) / 2;
    }
    return logs;
  }

  @Override
  public void correct(int[] members, double[][] offsets, double[][] innovations) {
    // z = S^-1 (H e - d)
    for (int a = 0; a < innovations.length; a++) {
      Rows.scale(innovations[a], -1);
      operator.addRow(innovations[a], a, members, offsets);
    }
    factors.solve(members, innovations);

    // e - B H' z
    double[][] pulled = new double[offsets.length][members.length];
    for (int a = 0; a < innovations.length; a++) {
      operator.addColumn(pulled, a, members, innovations[a]);
    }
    Matrices.addScaled(offsets, -1, kernel.times(members, pulled));
  }

  /** R keeps S definite, so a factorisation fails only on numbers that are huge or not finite. */
  static <T> T require(Optional<T> factor) {
    if (factor.isEmpty()) {
      throw new IllegalStateException(
          "H B H' + R does not factorise: the operator has no finite derivative at some member,"
              + " or the forecast's spread is beyond all proportion to the observation error");
    }
    return factor.get();
  }
}
