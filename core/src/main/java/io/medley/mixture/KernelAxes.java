package io.medley.mixture;

import io.medley.algebra.Matrices;
import io.medley.algebra.PivotedCholesky;
import io.medley.algebra.Vectors;
import io.medley.api.kernel.Kernel;
import io.medley.api.math.Ensemble;
import java.util.Arrays;

/** Each member's kernel as x_j + C_j w with a standard normal w, where C_j C_j' = B_j. */
final class KernelAxes {
  private final double[][] centres;

  /** C_j', by member, axis and variable. A singular kernel has axes of zeros. */
  private final double[][][] axes;

  KernelAxes(Ensemble members, Kernel kernel) {
    int dimension = members.dimension();
    centres = Matrices.transpose(members.state());
    axes = new double[members.size()][dimension][];
    for (int i = 0; i < dimension; i++) {
      double[][] unit = Matrices.zeros(dimension, members.size());
      Arrays.fill(unit[i], 1);
      double[][] columns = kernel.times(Vectors.range(members.size()), unit);
      for (int j = 0; j < axes.length; j++) {
        axes[j][i] = Matrices.column(columns, j);
      }
    }
    Arrays.setAll(axes, j -> axesOf(axes[j]));
  }

  private static double[][] axesOf(double[][] covariance) {
    double[][] root =
        PivotedCholesky.of(covariance)
            .orElseThrow(
                () ->
                    new IllegalStateException(
                        "a kernel's covariance is not finite: the ensemble has blown up"))
            .root();
    double[][] axes = Matrices.zeros(covariance.length, covariance.length);
    for (int axis = 0; axis < root[0].length; axis++) {
      axes[axis] = Matrices.column(root, axis);
    }
    return axes;
  }

  /** Returns x_j + C_j w. */
  double[] point(int member, double[] w) {
    double[] point = centres[member].clone();
    Vectors.addCombination(point, w, axes[member]);
    return point;
  }

  /**
   * Returns the points at a distance along each axis, a row for each variable. Member j has the
   * columns from j n on.
   */
  double[][] along(double distance) {
    int dimension = centres[0].length;
    double[][] points = new double[dimension][centres.length * dimension];
    for (int j = 0; j < centres.length; j++) {
      for (int axis = 0; axis < dimension; axis++) {
        for (int i = 0; i < dimension; i++) {
          points[i][j * dimension + axis] = centres[j][i] + distance * axes[j][axis][i];
        }
      }
    }
    return points;
  }
}
