package io.medley.mixture;

import io.medley.api.filter.Problem;
import io.medley.api.kernel.DenseFamily;
import io.medley.api.kernel.KernelCovariance;
import io.medley.api.kernel.KernelFamily;
import io.medley.api.math.Ensemble;
import io.medley.api.math.Rows;
import io.medley.api.plugin.Extension;
import io.medley.api.tuning.Scale;
import io.medley.api.tuning.Tunable;
import jakarta.inject.Inject;
import java.util.List;

/** A stranger's covariance, which gives only B(theta). It is the shrinkage kernel, to compare. */
record Ridge(List<Tunable> parameters) implements KernelCovariance {
  static final Extension EXTENSION = new Extension("ridge", "Damped correlations.", Ridge.class);
  private static final Tunable DAMPING = new Tunable("damping", Scale.ATANH, 0.5, 0.01, 0.995);

  @Inject
  Ridge(Problem problem) {
    this(List.of(KernelCovariance.bandwidth(problem, 1), DAMPING));
  }

  @Override
  public KernelFamily fit(Ensemble forecast) {
    return new DenseFamily(forecast, parameters) {
      @Override
      protected double[][] matrix(double[] theta) {
        double[][] matrix = sampleCovariance();
        for (int i = 0; i < matrix.length; i++) {
          Rows.scale(matrix[i], theta[0] * (1 - theta[1]));
          matrix[i][i] /= 1 - theta[1];
        }
        return matrix;
      }
    };
  }
}
