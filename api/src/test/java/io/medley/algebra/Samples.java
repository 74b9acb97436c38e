package io.medley.algebra;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.MatrixFeatures_DDRM;

/** Random matrices, and EJML's products as the independent answer. */
final class Samples {
  private Samples() {}

  static double[][] normal(int rows, int columns, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    double[][] matrix = new double[rows][columns];
    for (double[] row : matrix) {
      Arrays.setAll(row, j -> random.nextGaussian());
    }
    return matrix;
  }

  static double[][] times(double[][] a, double[][] b) {
    return CommonOps_DDRM.mult(new DMatrixRMaj(a), new DMatrixRMaj(b), null).get2DData();
  }

  static double[][] timesTransposed(double[][] a, double[][] b) {
    return CommonOps_DDRM.multTransB(new DMatrixRMaj(a), new DMatrixRMaj(b), null).get2DData();
  }

  /** Returns a positive semi-definite matrix whose rank is the smaller of the two numbers. */
  static double[][] covariance(int size, int rank, long seed) {
    double[][] root = normal(size, rank, seed);
    return timesTransposed(root, root);
  }

  static void assertClose(double[][] actual, double[][] expected) {
    assertThat(
            MatrixFeatures_DDRM.isEquals(new DMatrixRMaj(actual), new DMatrixRMaj(expected), 1e-9))
        .as(() -> new DMatrixRMaj(actual) + " should be " + new DMatrixRMaj(expected))
        .isTrue();
  }
}
