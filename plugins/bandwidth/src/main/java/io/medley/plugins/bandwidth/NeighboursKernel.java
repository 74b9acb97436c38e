package io.medley.plugins.bandwidth;

import io.medley.algebra.Vectors;
import io.medley.api.kernel.Gain;
import io.medley.api.kernel.Kernel;
import io.medley.api.math.Covariance;
import io.medley.api.math.Randomness;
import io.medley.api.math.Rows;
import io.medley.api.observation.Jacobian;

/**
 * B_j = C_j C_j', with a root for each member.
 *
 * @param roots indexed by variable, column and member
 * @param weights the members' weights
 */
record NeighboursKernel(double[][][] roots, double[] weights) implements Kernel {
  @Override
  public double[] variances() {
    double[] variances = new double[roots.length];
    for (int i = 0; i < roots.length; i++) {
      double[] squares = new double[weights.length];
      for (double[] entry : roots[i]) {
        Rows.addProduct(squares, entry, entry);
      }
      variances[i] = Rows.dot(weights, squares);
    }
    return variances;
  }

  @Override
  public double[][] times(int[] members, double[][] vectors) {
    double[][] inner = new double[roots[0].length][members.length];
    for (int i = 0; i < roots.length; i++) {
      for (int column = 0; column < inner.length; column++) {
        Vectors.addProduct(inner[column], roots[i][column], members, vectors[i]);
      }
    }
    return rootTimes(members, inner);
  }

  @Override
  public double[][] draw(int[] members, Randomness random) {
    return rootTimes(members, Rows.normal(roots[0].length, members.length, random.generator()));
  }

  @Override
  public Gain gain(Jacobian jacobian, Covariance error) {
    return Gain.perMember(this, weights.length, jacobian, error);
  }

  private double[][] rootTimes(int[] members, double[][] vectors) {
    double[][] product = new double[roots.length][members.length];
    for (int i = 0; i < roots.length; i++) {
      for (int column = 0; column < vectors.length; column++) {
        Vectors.addProduct(product[i], roots[i][column], members, vectors[column]);
      }
    }
    return product;
  }
}
