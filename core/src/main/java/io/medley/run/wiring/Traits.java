package io.medley.run.wiring;

import io.medley.api.filter.Problem;
import io.medley.config.pipeline.PipelineSettings;
import io.medley.config.schema.ScopedInjector;
import io.medley.model.dynamics.Dynamics;
import io.medley.run.setup.InitialEnsemble;

/**
 * What decides which methods can solve a run.
 *
 * @param linear whether the model is known to be linear, and nothing has a bound
 * @param drawn whether the members are drawn, so that there could be more of them
 * @param canRerun whether a scheme may have the history
 * @param unknowns the estimated parameters and the uncertain initial values
 */
public record Traits(
    Problem problem, boolean linear, boolean drawn, boolean canRerun, int unknowns) {
  /** Takes the assimilation's injector. */
  static Traits of(ScopedInjector injector) {
    InitialEnsemble initial = injector.getInstance(InitialEnsemble.class);
    Problem problem = injector.getInstance(Problem.class);
    // Noise is fitted to the members' anomalies, but not to a window's earlier predictions.
    boolean sampled =
        problem.stochasticModel() && injector.getInstance(PipelineSettings.class).hasWindows();
    return new Traits(
        problem,
        initial.sampling().model().linear()
            && !sampled
            && !injector.getInstance(Dynamics.class).bounds().isLimited(),
        initial.isDrawn(),
        HistoryBuilder.obstacle(injector).isEmpty(),
        HistoryBuilder.unknowns(injector));
  }

  public int dimension() {
    return problem.space().dimension();
  }

  public boolean counts() {
    return problem.space().variables().areCounts();
  }

  public boolean isLinearGaussian() {
    return linear && problem.linearObservations() && problem.errors().gaussian();
  }
}
