package io.medley.plugins.bandwidth;

import io.medley.api.filter.Problem;
import io.medley.api.kernel.KernelCovariance;
import io.medley.api.kernel.KernelFamily;
import io.medley.api.math.Ensemble;
import io.medley.api.plugin.MemoryBudget;
import io.medley.api.plugin.Setting;
import io.medley.api.tuning.Tunable;
import jakarta.inject.Inject;
import java.util.List;

/**
 * B_j = b (P_j + P / N), where P_j is the covariance of the members near member j. Such kernels
 * follow a curved or split forecast, across which b P would smear. They are manifold Parzen windows
 * (Vincent and Bengio 2002). P / N, the uncertainty of the mean, keeps a tight cluster from
 * collapsing.
 */
final class NeighboursCovariance implements KernelCovariance {
  record Settings(
      @Setting(doc = "Bandwidth over Silverman's rule of thumb", defaultValue = "2", above = 0)
          double scale) {}

  private final Problem problem;
  private final List<Tunable> parameters;

  @Inject
  NeighboursCovariance(Settings settings, Problem problem, MemoryBudget budget) {
    this.problem = problem;
    this.parameters = List.of(KernelCovariance.bandwidth(problem, settings.scale));
    double n = problem.space().dimension();
    double m = problem.observedValues();
    budget.claim(
        Double.BYTES * (4 * n * n + m * m) * (problem.members() + 4),
        "neighbours needs an n x n matrix for each member; shrinkage needs none");
  }

  @Override
  public List<Tunable> parameters() {
    return parameters;
  }

  @Override
  public void requireAdaptable() {
    BandwidthCovariance.requireMoreMembersThanVariables(problem);
  }

  @Override
  public KernelFamily fit(Ensemble forecast) {
    return new NeighboursFamily(forecast, parameters.get(0).start());
  }
}
