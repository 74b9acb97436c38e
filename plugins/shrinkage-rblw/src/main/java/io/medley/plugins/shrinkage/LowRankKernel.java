package io.medley.plugins.shrinkage;

import io.medley.algebra.Matrices;
import io.medley.api.kernel.Gain;
import io.medley.api.kernel.Kernel;
import io.medley.api.math.Covariance;
import io.medley.api.math.Randomness;
import io.medley.api.math.Rows;
import io.medley.api.observation.Jacobian;
import java.util.random.RandomGenerator;

/**
 * B = D + c A A', a diagonal plus a matrix of the ensemble's rank.
 *
 * @param diagonal D
 * @param factor c
 * @param root A, a row of members for each variable
 */
record LowRankKernel(double[] diagonal, double factor, double[][] root, RowBlocks blocks)
    implements Kernel {
  int members() {
    return root[0].length;
  }

  @Override
  public double[] variances() {
    double[] variances = diagonal.clone();
    for (int i = 0; i < variances.length; i++) {
      variances[i] += factor * Rows.dot(root[i], root[i]);
    }
    return variances;
  }

  @Override
  public double[][] times(int[] members, double[][] vectors) {
    double[][] inner = Matrices.scale(blocks.transposedProduct(root, vectors), factor);
    double[][] product = new double[root.length][];
    blocks.forEach(
        (from, to) -> {
          for (int i = from; i < to; i++) {
            product[i] = vectors[i].clone();
            Rows.scale(product[i], diagonal[i]);
            Rows.addCombination(product[i], root[i], inner);
          }
        });
    return product;
  }

  /** Draws D^1/2 u + c^1/2 A v, with u and v standard normal: no square root of B is needed. */
  @Override
  public double[][] draw(int[] members, Randomness random) {
    double[][] inner =
        Matrices.scale(
            Rows.normal(members(), members.length, random.generator()), Math.sqrt(factor));
    double[][] draws = new double[root.length][];
    blocks.forEach(
        (from, to) -> {
          RandomGenerator generator = random.fork(from).generator();
          for (int i = from; i < to; i++) {
            double deviation = Math.sqrt(diagonal[i]);
            draws[i] = new double[members.length];
            for (int s = 0; s < members.length; s++) {
              draws[i][s] = deviation * generator.nextGaussian();
            }
            Rows.addCombination(draws[i], root[i], inner);
          }
        });
    return draws;
  }

  @Override
  public Gain gain(Jacobian jacobian, Covariance error) {
    // Otherwise the operator or the error already holds a matrix as large as the dense gain's.
    return jacobian instanceof Jacobian.Selection selection && error.isDiagonal()
        ? new WoodburyGain(this, selection, error)
        : Gain.shared(this, jacobian, error);
  }
}
