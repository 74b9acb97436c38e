package io.medley.plugins.bandwidth;

import io.medley.algebra.Matrices;
import io.medley.api.filter.Problem;
import io.medley.api.kernel.DenseFamily;
import io.medley.api.kernel.KernelCovariance;
import io.medley.api.kernel.KernelFamily;
import io.medley.api.math.Ensemble;
import io.medley.api.plugin.MemoryBudget;
import io.medley.api.plugin.Setting;
import io.medley.api.plugin.SettingException;
import io.medley.api.tuning.Tunable;
import jakarta.inject.Inject;
import java.util.List;

/** B = b P, the kernel of classical density estimation (Silverman 1986). */
final class BandwidthCovariance implements KernelCovariance {
  record Settings(
      @Setting(doc = "Bandwidth over Silverman's rule of thumb", defaultValue = "1", above = 0)
          double scale) {}

  private final Problem problem;
  private final List<Tunable> parameters;

  @Inject
  BandwidthCovariance(Settings settings, Problem problem, MemoryBudget budget) {
    this.problem = problem;
    this.parameters = List.of(KernelCovariance.bandwidth(problem, settings.scale));
    DenseFamily.claimMemory(problem, budget);
  }

  @Override
  public List<Tunable> parameters() {
    return parameters;
  }

  @Override
  public void requireAdaptable() {
    requireMoreMembersThanVariables(problem);
  }

  static void requireMoreMembersThanVariables(Problem problem) {
    int dimension = problem.space().dimension();
    if (problem.members() <= dimension) {
      throw new SettingException(
          "",
          "this covariance is singular with "
              + problem.members()
              + " members for "
              + dimension
              + " variables, so it cannot be adapted. Use the covariance shrinkage or"
              + " localization, or more than "
              + dimension
              + " members");
    }
  }

  @Override
  public KernelFamily fit(Ensemble forecast) {
    return new DenseFamily(forecast, parameters) {
      @Override
      protected double[][] matrix(double[] theta) {
        return Matrices.scale(sampleCovariance(), theta[0]);
      }

      @Override
      protected double[][] slope(double[] theta, int a) {
        return sampleCovariance();
      }

      @Override
      protected double[][] curvature(double[] theta, int a, int b) {
        return new double[forecast.dimension()][forecast.dimension()];
      }
    };
  }
}
