package io.medley.plugins.shrinkage;

import io.medley.algebra.Vectors;
import io.medley.api.filter.Problem;
import io.medley.api.kernel.DenseFamily;
import io.medley.api.kernel.KernelCovariance;
import io.medley.api.kernel.KernelFamily;
import io.medley.api.math.Covariance;
import io.medley.api.math.Ensemble;
import io.medley.api.math.Spread;
import io.medley.api.plugin.MemoryBudget;
import io.medley.api.plugin.Setting;
import io.medley.api.plugin.SettingException;
import io.medley.api.plugin.Workers;
import io.medley.api.tuning.Scale;
import io.medley.api.tuning.Tunable;
import jakarta.inject.Inject;
import java.util.List;
import java.util.Optional;

/**
 * B = b (gamma mu T + (1 - gamma) P), for theta = (b, gamma): the sample covariance shrunk towards
 * a target T (Popov and Zanetti).
 */
final class ShrinkageCovariance implements KernelCovariance {
  enum Kind {
    DIAGONAL,
    IDENTITY,
    GIVEN
  }

  record Settings(
      @Setting(
              doc = "The target T: the sample's variances, the identity, or the one given",
              defaultValue = "diagonal")
          Kind target,
      @Setting(doc = "With target: given, its variance or covariance, in any scale")
          Optional<Spread> given,
      @Setting(doc = "Bandwidth over Silverman's rule of thumb", defaultValue = "1", above = 0)
          double scale) {}

  private final List<Tunable> parameters;
  private final Optional<Covariance> fixedTarget;
  private final boolean lowRank;
  private final Workers workers;

  @Inject
  ShrinkageCovariance(Settings settings, Problem problem, Workers workers, MemoryBudget budget) {
    int dimension = problem.space().dimension();
    this.workers = workers;
    this.fixedTarget = fixedTarget(settings, dimension);
    this.parameters =
        List.of(
            KernelCovariance.bandwidth(problem, settings.scale),
            new Tunable("shrinkage", Scale.ATANH, 0.5, Math.tanh(0.01), Math.tanh(3)));

    // A member's factorisation costs n N^2 / 2 in ensemble space and n^3 / 6 in state space.
    double members = problem.members();
    lowRank = dimension > 2 * members && (fixedTarget.isEmpty() || fixedTarget.get().isDiagonal());
    if (lowRank) {
      double factors = problem.linearObservations() ? 1 : members;
      budget.claim(
          Double.BYTES * members * (12.0 * dimension + 3 * factors * members),
          "the shrinkage covariance's factors; lower ensemble.size");
    } else {
      DenseFamily.claimMemory(problem, budget);
    }
  }

  private static Optional<Covariance> fixedTarget(Settings settings, int dimension) {
    if (settings.given.isPresent() != (settings.target == Kind.GIVEN)) {
      throw new SettingException(
          settings.given.isPresent() ? "given" : "target",
          "\"target: given\" and the setting \"given\" go together");
    }
    if (settings.target == Kind.IDENTITY) {

      return Optional.of(Covariance.diagonal(Vectors.filled(dimension, 1)));
    }
    return settings.given.isEmpty()
        ? Optional.empty()
        : Optional.of(settings.given.get().resolveDefinite("given", dimension));
  }

  @Override
  public List<Tunable> parameters() {
    return parameters;
  }

  @Override
  public KernelFamily fit(Ensemble forecast) {
    ShrinkageTarget target = ShrinkageTarget.of(forecast, fixedTarget);
    return lowRank
        ? new LowRankFamily(forecast, parameters, target, workers)
        : new DenseShrinkageFamily(forecast, parameters, target);
  }
}
