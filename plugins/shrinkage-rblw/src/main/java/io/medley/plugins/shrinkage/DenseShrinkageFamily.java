package io.medley.plugins.shrinkage;

import io.medley.api.kernel.DenseFamily;
import io.medley.api.math.Ensemble;
import io.medley.api.tuning.Tunable;
import java.util.List;

/** The shrinkage kernel as a dense matrix. */
final class DenseShrinkageFamily extends DenseFamily {
  private final ShrinkageTarget target;

  DenseShrinkageFamily(Ensemble forecast, List<Tunable> parameters, ShrinkageTarget target) {
    super(forecast, parameters);
    this.target = target;
  }

  @Override
  public double[] heuristic() {
    return new double[] {super.heuristic()[0], target.rblw()};
  }

  @Override
  protected double[][] matrix(double[] theta) {
    return blend(theta[0] * theta[1], theta[0] * (1 - theta[1]));
  }

  @Override
  protected double[][] slope(double[] theta, int a) {
    return a == 0 ? blend(theta[1], 1 - theta[1]) : blend(theta[0], -theta[0]);
  }

  @Override
  protected double[][] curvature(double[] theta, int a, int b) {
    return a == b ? blend(0, 0) : blend(1, -1);
  }

  private double[][] blend(double ofTarget, double ofSample) {
    double[][] matrix = sampleCovariance();
    for (int i = 0; i < matrix.length; i++) {
      for (int k = 0; k < matrix.length; k++) {
        matrix[i][k] = ofTarget * target.get(i, k) + ofSample * matrix[i][k];
      }
    }
    return matrix;
  }
}
