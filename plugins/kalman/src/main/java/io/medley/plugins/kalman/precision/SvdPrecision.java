package io.medley.plugins.kalman.precision;

import io.medley.algebra.Matrices;
import io.medley.api.math.Rows;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.SingularValueDecomposition_F64;

/**
 * A precision by S = U diag(sigma) V'. It never forms S'S, so it stays accurate when observations
 * are many orders of magnitude sharper than the forecast.
 */
final class SvdPrecision implements AnalysisPrecision {
  /** diag(sigma / (1 + sigma^2)) U'. */
  private final double[][] gain;

  private final double[][] right;

  /** diag((1 + sigma^2)^-1/2 - 1) V'. */
  private final double[][] contraction;

  private final double logDeterminant;

  SvdPrecision(double[][] s) {
    SingularValueDecomposition_F64<DMatrixRMaj> svd =
        DecompositionFactory_DDRM.svd(s.length, s[0].length, true, true, true);
    if (!svd.decompose(new DMatrixRMaj(s))) {
      throw new IllegalStateException(
          "the predicted observations cannot be decomposed: the model may have blown up");
    }
    gain = svd.getU(null, true).get2DData();
    contraction = svd.getV(null, true).get2DData();
    right = Matrices.transpose(contraction);
    double sum = 0;
    for (int k = 0; k < gain.length; k++) {
      double sigma = svd.getSingularValues()[k];
      double root = Math.hypot(1, sigma);
      Rows.scale(gain[k], sigma / root / root);
      Rows.scale(contraction[k], 1 / root - 1);
      sum += 2 * Math.log(root);
    }
    logDeterminant = sum;
  }

  @Override
  public double[] weights(double[] innovation) {
    return Matrices.times(right, Matrices.times(gain, innovation));
  }

  @Override
  public double[][] weights(double[][] innovations) {
    return Matrices.product(right, Matrices.product(gain, innovations));
  }

  @Override
  public double[] gain(double[] anomaly) {
    return Matrices.product(Matrices.product(new double[][] {anomaly}, right), gain)[0];
  }

  @Override
  public double[][] timesInverseRoot(double[][] b) {
    Matrices.addProduct(b, Matrices.product(b, right), contraction);
    return b;
  }

  @Override
  public double[][] anyInverseRootTimes(double[][] b) {
    Matrices.addProduct(b, right, Matrices.product(contraction, b));
    return b;
  }

  @Override
  public double logDeterminant() {
    return logDeterminant;
  }
}
