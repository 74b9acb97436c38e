package io.medley.api.kernel;

import io.medley.algebra.BlockedCholesky;
import io.medley.algebra.Columns;
import io.medley.algebra.Matrices;
import io.medley.algebra.Vectors;
import io.medley.api.math.Covariance;
import io.medley.api.math.Randomness;
import io.medley.api.math.Rows;
import io.medley.api.observation.Jacobian;
import java.util.Arrays;
import java.util.Optional;

/**
 * The gain in information form, for one regular B and independent values that each read one
 * variable. The posterior's precisions then differ only on their diagonals, and a draw takes one
 * substitution and half the normal numbers:
 *
 * <pre>
 * L_j L_j' = B^-1 + H_j' R^-1 H_j
 * G_j      = (L_j L_j')^-1 H_j' R^-1
 * </pre>
 */
final class InformationGain implements Gain {
  /** Beyond this ratio of a variance to a conditional one, too many digits would be lost. */
  private static final double MAX_CONDITION = 1e7;

  private final int size;
  private final Jacobian.Selection selection;
  private final Covariance error;
  private final BlockedCholesky[] factors;

  /** log det B + log det 2 pi R. */
  private final double logDeterminant;

  private InformationGain(
      DenseKernel kernel,
      Jacobian.Selection selection,
      Covariance error,
      BlockedCholesky[] factors) {
    size = kernel.matrix().length;
    this.selection = selection;
    this.error = error;
    this.factors = factors;
    logDeterminant =
        kernel.factor().logDeterminant()
            + error.logDeterminant()
            + error.size() * Math.log(2 * Math.PI);
  }

  /** Takes a diagonal R. Returns nothing if B or a posterior is nearly singular. */
  static Optional<Gain> of(DenseKernel kernel, Jacobian.Selection selection, Covariance error) {
    double[] variances = kernel.variances();
    if (kernel.factor().rank() < variances.length) {
      return Optional.empty();
    }
    double[][] inverse = kernel.factor().inverse();
    BlockedCholesky[] factors = new BlockedCholesky[selection.slopes()[0].length];
    for (int j = 0; j < factors.length; j++) {
      double[][] precision = BlockedCholesky.triangle(inverse);
      for (int a = 0; a < error.size(); a++) {
        int i = selection.variables()[a];
        precision[i][i] += selection.slopes()[a][j] * selection.slopes()[a][j] / error.get(a, a);
      }
      for (int i = 0; i < variances.length; i++) {
        if (!(precision[i][i] * variances[i] < MAX_CONDITION)) {
          return Optional.empty();
        }
      }
      factors[j] = DenseGain.require(BlockedCholesky.of(precision));
    }
    return Optional.of(new InformationGain(kernel, selection, error, factors));
  }

  /** Returns L_j^-1 H_j' R^-1 d, for one column d. */
  private double[] whiteInformation(int member, double[][] innovations, int column) {
    double[] information = new double[BlockedCholesky.padded(size)];
    for (int a = 0; a < innovations.length; a++) {
      information[selection.variables()[a]] +=
          selection.slopes()[a][member] * innovations[a][column] / error.get(a, a);
    }
    factors[member].whiten(information);
    return information;
  }

  @Override
  public double[] logDensity(double[][] innovations) {
    double[][] white = Matrices.copy(innovations);
    error.whiten(white);
    double[] logs = Columns.squares(white);
    for (int j = 0; j < logs.length; j++) {
      // By Woodbury's identity and the determinant lemma.
      double[] explained = whiteInformation(j, innovations, j);
      double square = logs[j] - Vectors.dot(explained, explained);
      logs[j] = -(square + logDeterminant + factors[j].logDeterminant()) / 2;
    }
    return logs;
  }

  @Override
  public void correct(int[] members, double[][] offsets, double[][] innovations) {
    JacobianProducts operator = new JacobianProducts(selection, size);
    for (int a = 0; a < innovations.length; a++) {
      Vectors.scale(innovations[a], -1);
      operator.addRow(innovations[a], a, members, offsets);
    }
    double[][] white = new double[members.length][];
    Arrays.setAll(white, s -> whiteInformation(members[s], innovations, s));
    Matrices.addScaled(offsets, -1, substituted(members, white));
  }

  @Override
  public Optional<double[][]> draw(int[] members, double[][] innovations, Randomness random) {
    double[][] white =
        Rows.normal(members.length, BlockedCholesky.padded(size), random.generator());
    double[][] means = new double[factors.length][];
    for (int s = 0; s < members.length; s++) {
      int j = members[s];
      means[j] = means[j] == null ? whiteInformation(j, innovations, j) : means[j];
      Vectors.addScaled(white[s], 1, means[j]);
    }
    return Optional.of(substituted(members, white));
  }

  /** Returns L_j'^-1 times each padded vector, as a row for each variable. */
  private double[][] substituted(int[] members, double[][] vectors) {
    for (int s = 0; s < members.length; s++) {
      factors[members[s]].solveUpper(vectors[s]);
    }
    return Arrays.copyOf(Matrices.transpose(vectors), size);
  }
}
