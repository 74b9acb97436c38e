package io.medley.plugins.tempering;

import io.medley.api.filter.Problem;
import io.medley.api.kernel.KernelCovariance;
import io.medley.api.math.Randomness;
import io.medley.api.plugin.Extensions;
import io.medley.api.plugin.FormerDefault;
import io.medley.api.plugin.FormerRelease;
import io.medley.api.plugin.Setting;
import io.medley.api.posterior.Target;
import io.medley.api.result.Check;
import jakarta.inject.Inject;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** Two independent runs of sequential Monte Carlo, so that each can check the other. */
final class Tempering extends TwoRuns<SmcRun> {
  record Settings(
      @Setting(
              doc =
                  "The kernels of the moves, of which each step takes the best; bandwidth and neighbours if omitted")
          Optional<List<KernelCovariance>> covariance,
      // Kernel moves forget their start at once, but lag in a tail that the draws have yet to
      // reach.
      // Every fourth move is one of differential evolution, which goes there.
      @Setting(doc = "The fewest moves in each step", defaultValue = "4", min = 1, max = 30)
          @FormerDefault("1")
          @FormerRelease("1.1")
          int moves) {}

  private static final double MAX_AUTOCORRELATION = 0.5;

  @Inject
  Tempering(Settings settings, Problem problem, Extensions extensions) {
    super(runsWith(settings, problem, extensions));
  }

  private static Function<String, SmcRun> runsWith(
      Settings settings, Problem problem, Extensions extensions) {
    List<KernelCovariance> covariances =
        settings.covariance.orElseGet(() -> KernelProposal.defaultCovariances(problem, extensions));
    KernelProposal.Kernels kernels = new KernelProposal.Kernels(covariances, problem.members());
    return key -> new SmcRun(key, kernels, settings.moves);
  }

  @Override
  public Posterior sample(Target target, int draws, Randomness random) {
    SmcRun first = runs.get(0);
    SmcRun second = runs.get(1);
    while (!first.isDone() || !second.isDone()) {
      if (second.isDone() || (!first.isDone() && first.progress() <= second.progress())) {
        first.step(target, draws / 2, random.fork(1));
      } else {
        second.step(target, draws - draws / 2, random.fork(2));
      }
      target.checkpoint((first.progress() + second.progress()) / 2);
    }
    return new Halves(
            List.of(first.points(), second.points()),
            new double[] {first.logEvidence(), second.logEvidence()},
            (first.lostShare() + second.lostShare()) / 2)
        .posterior(target, mixing(first, second));
  }

  private static Check mixing(SmcRun first, SmcRun second) {
    double autocorrelation = Math.max(first.autocorrelation(), second.autocorrelation());
    return autocorrelation <= MAX_AUTOCORRELATION + 1 / Math.sqrt(first.points()[0].length)
        ? Check.passed("moves", "The draws moved freely through the posterior.")
        : Check.failed(
            "moves",
            "Too few moves were taken: the draws are still "
                + Math.round(100 * autocorrelation)
                + "% tied to where they began.",
            "Raise fit.draws, or fit.particles for a model with noise, or estimate fewer unknowns.");
  }
}
