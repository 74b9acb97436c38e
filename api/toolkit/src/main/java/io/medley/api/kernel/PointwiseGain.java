package io.medley.api.kernel;

import io.medley.algebra.BlockedCholesky;
import io.medley.algebra.Matrices;
import io.medley.algebra.Vectors;
import io.medley.api.math.Covariance;
import io.medley.api.observation.Jacobian;
import java.util.Arrays;

/**
 * The gain of one B for many independent values that each read one variable, with derivatives h_j
 * that differ from member to member: S_j = h_j h_j' o B + R. Each S_j has a factor of its own, and
 * the columns of one member are solved together.
 */
final class PointwiseGain implements Gain {
  /** With fewer values, loops over all members at once are faster. */
  static final int MIN_VALUES = 12;

  private final Kernel kernel;
  private final int[] variables;
  private final double[] noise;

  /** By member and value. */
  private final double[][] derivatives;

  private final BlockedCholesky[] factors;

  /** Takes B's block at the observed variables. */
  PointwiseGain(Kernel kernel, double[][] block, Jacobian.Selection selection, Covariance error) {
    this.kernel = kernel;
    variables = selection.variables();
    derivatives = Matrices.transpose(selection.slopes());
    noise = new double[variables.length];
    Arrays.setAll(noise, a -> error.get(a, a));
    factors = new BlockedCholesky[derivatives.length];
    for (int j = 0; j < factors.length; j++) {
      factors[j] = DenseGain.require(BlockedCholesky.of(total(block, derivatives[j])));
    }
  }

  private double[][] total(double[][] block, double[] h) {
    double[][] total = BlockedCholesky.triangle(h.length);
    for (int a = 0; a < h.length; a++) {
      double[] row = total[a];
      double[] covariances = block[a];
      double derivative = h[a];
      for (int b = 0; b < row.length; b++) {
        row[b] = derivative * covariances[b] * h[b];
      }
      row[a] += noise[a];
    }
    return total;
  }

  @Override
  public double[] logDensity(double[][] innovations) {
    double[] logs = new double[factors.length];
    double[] white = new double[BlockedCholesky.padded(variables.length)];
    for (int j = 0; j < logs.length; j++) {
      for (int a = 0; a < variables.length; a++) {
        white[a] = innovations[a][j];
      }
      factors[j].whiten(white);
      logs[j] =
          -(variables.length * Math.log(2 * Math.PI)
                  + factors[j].logDeterminant()
                  + Vectors.dot(white, white))
              / 2;
    }
    return logs;
  }

  @Override
  public void correct(int[] members, double[][] offsets, double[][] innovations) {
    double[][] pulled = Matrices.zeros(offsets.length, members.length);
    double[][] z = Matrices.zeros(BlockedCholesky.BLOCK, BlockedCholesky.padded(variables.length));
    int[] order = byMember(members);
    for (int first = 0, count; first < order.length; first += count) {
      // z = S^-1 (d - H e)
      int member = members[order[first]];
      for (count = 0;
          count < z.length
              && first + count < order.length
              && members[order[first + count]] == member;
          count++) {
        misfit(z[count], derivatives[member], offsets, innovations, order[first + count]);
      }
      for (int spare = count; spare < z.length; spare++) {
        Arrays.fill(z[spare], 0);
      }
      factors[member].solve(z);
      for (int q = 0; q < count; q++) {
        pull(z[q], derivatives[member], pulled, order[first + q]);
      }
    }
    // e + B H' z
    Matrices.addScaled(offsets, 1, kernel.times(members, pulled));
  }

  private int[] byMember(int[] members) {
    int[] starts = new int[factors.length + 1];
    for (int member : members) {
      starts[member + 1]++;
    }
    for (int j = 1; j < starts.length; j++) {
      starts[j] += starts[j - 1];
    }
    int[] order = new int[members.length];
    for (int s = 0; s < members.length; s++) {
      order[starts[members[s]]++] = s;
    }
    return order;
  }

  private void misfit(double[] z, double[] h, double[][] offsets, double[][] innovations, int s) {
    for (int a = 0; a < h.length; a++) {
      z[a] = innovations[a][s] - h[a] * offsets[variables[a]][s];
    }
  }

  private void pull(double[] z, double[] h, double[][] pulled, int s) {
    for (int a = 0; a < h.length; a++) {
      pulled[variables[a]][s] += h[a] * z[a];
    }
  }
}
