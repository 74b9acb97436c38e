package io.medley.run.convergence;

import io.medley.algebra.Columns;
import io.medley.api.filter.Filter;
import io.medley.api.math.Ensemble;
import io.medley.api.math.Randomness;
import io.medley.api.math.Rows;
import io.medley.api.result.Check;
import io.medley.config.pipeline.CheckedPipeline;
import io.medley.config.pipeline.FitSettings;
import io.medley.diagnostics.score.Outcome;
import io.medley.inference.fit.Fit;
import io.medley.inference.fit.MethodChoice;
import io.medley.inference.likelihood.Evaluator;
import io.medley.inference.likelihood.Likelihood;
import io.medley.inference.likelihood.Unknowns;
import io.medley.run.setup.FitSetup;
import io.medley.run.wiring.Host;
import io.medley.run.wiring.WiredRepeat;
import io.medley.run.wiring.Wiring;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Finds the effort that a fit needs. It tightens the tolerance while that moves the posterior, and
 * while the default sampler fails its own checks, it turns to tempering and then to more draws.
 */
public final class FitSearch {
  private static final int TEST_DRAWS = 20;

  /** About how often tempering runs the model for each draw. */
  private static final int RUNS_PER_DRAW = 50;

  private final CheckedPipeline pipeline;
  private final Effort effort;
  private final WiredRepeat wired;
  private final Evaluator evaluator;
  private final Fit.Answer answer;
  private final Host host;
  private final Map<Double, double[]> logLikelihoods = new HashMap<>();

  /** The tolerance of the fit and those tighter; none if the likelihood's noise would hide them. */
  private final List<Double> tolerances;

  /** Takes the pipeline as it is written, and a fit that has been made with some effort. */
  public FitSearch(
      CheckedPipeline pipeline,
      Effort effort,
      WiredRepeat wired,
      Evaluator evaluator,
      Fit.Answer answer,
      Host host) {
    this.pipeline = pipeline;
    this.effort = effort;
    this.wired = wired;
    this.evaluator = evaluator;
    this.answer = answer;
    this.host = host;
    boolean checked =
        pipeline.settings().budget() > 0 && answer.likelihood().kind() != Likelihood.Kind.PARTICLES;
    tolerances = checked ? Tolerances.of(effort.applyTo(pipeline)) : List.of();
  }

  /** Returns a faster method, if {@code auto} has taken tempering and a trial calls for one. */
  public static Optional<Effort> shortcut(
      CheckedPipeline pipeline, Effort effort, FitSetup setup, Fit fit) {
    FitSettings written = pipeline.settings().fit().orElseThrow();
    if (!setup.name().equals(MethodChoice.TEMPERING)
        || written.method().name().isPresent()
        || written.covariance().isPresent()
        || pipeline.settings().defaults().isPresent()
        || setup.simulator().startsProcess()) {
      return Optional.empty();
    }
    return MethodChoice.insteadOfTempering(
            setup.simulator().dynamics().model().isStochastic(),
            fit::needsParticles,
            () -> exceedsBudget(setup, fit.evaluator(), pipeline.settings().budget()))
        .map(faster -> effort.with(faster, Optional.of(setup.method().draws())));
  }

  /** Tells from some runs of the model whether tempering from the prior would cost too much. */
  private static boolean exceedsBudget(FitSetup setup, Evaluator evaluator, double budget) {
    if (budget == 0) {
      return false;
    }
    Randomness random = setup.experiment().random().fork("cost");
    Unknowns unknowns = evaluator.unknowns();
    evaluator.logLikelihoods(
        Likelihood.of(Likelihood.Kind.TRAJECTORIES), unknowns.draw(TEST_DRAWS, random), random);
    double values = (double) evaluator.membersRun() * unknowns.space().dimension();
    double perRun = Budget.units(values, evaluator.evaluations()) / TEST_DRAWS;
    return !new Budget(budget).allows(perRun * setup.method().draws() * RUNS_PER_DRAW);
  }

  /** Returns the effort with which to fit again, if that is called for and allowed. */
  public Optional<Effort> raised() {
    return Tolerances.needed(tolerances, this::shift)
        .filter(any -> Tolerances.written(pipeline.root().node()).isEmpty())
        .map(effort::withTolerance)
        .or(this::strongerSampler);
  }

  private Optional<Effort> strongerSampler() {
    FitSettings written = pipeline.settings().fit().orElseThrow();
    FitSetup used = wired.fit().orElseThrow().setup();

    if (answer.hasConverged()
        || written.method().name().isPresent()
        || written.draws().isPresent()
        || used.simulator().startsProcess()) {
      return Optional.empty();
    }
    int draws = MethodChoice.drawsAfterFailure(used.name(), used.method().draws());
    double values =
        (double) evaluator.unknowns().space().dimension()
            * evaluator.record().size()
            * Math.max(1, answer.likelihood().members());
    return Optional.of(effort.with(MethodChoice.TEMPERING, Optional.of(draws)))
        .filter(any -> values * draws * RUNS_PER_DRAW <= pipeline.settings().budget());
  }

  /** Adds the check of the tolerance, if there is one to check. */
  public Outcome addTo(Outcome outcome) {
    if (tolerances.isEmpty()) {
      return outcome;
    }
    double shift = Tolerances.errorOfFirst(tolerances, this::shift);
    String finding =
        "A tighter tolerance would move the "
            + (answer.optima().isPresent() ? "optimum" : "posterior")
            + " by at most "
            + Check.round(shift)
            + " deviations.";
    Check check =
        shift > Convergence.AGREEMENT
            ? Check.failed(
                Convergence.NAME,
                finding,
                "Lower model.tolerance, or leave it out. If that does not help, the model is chaotic: give it noise.")
            : Check.passed(Convergence.NAME, finding);
    return new Convergence(effort, check, shift, evaluator.record().size()).addTo(outcome);
  }

  /** Returns a sentence on the sampler, if it is not the one that {@code auto} starts with. */
  public static Optional<Filter.Choice> choice(Effort effort) {
    String method = effort.method().orElse(MethodChoice.TEMPERING);
    return effort.size().map(draws -> MethodChoice.ofReplacement(method, draws).with(draws));
  }

  /**
   * A change of the log-likelihood that varies by s within the posterior moves no mean by more than
   * s deviations, by the inequality of Cauchy and Schwarz.
   */
  private double shift(double loose, double tight) {
    double[] changes = logLikelihoods.computeIfAbsent(tight, this::logLikelihoods).clone();
    Rows.addScaled(changes, -1, logLikelihoods.computeIfAbsent(loose, this::logLikelihoods));
    double[] finite = Arrays.stream(changes).filter(Double::isFinite).toArray();
    return finite.length == 0 ? 0 : Math.sqrt(Ensemble.of(new double[][] {finite}).variance(0));
  }

  private double[] logLikelihoods(double tolerance) {
    double[][] all = answer.testDraws();
    double[][] draws = Columns.thin(all, 0, all[0].length, TEST_DRAWS);
    Randomness unused = Randomness.seeded(0);
    if (tolerance == tolerances.get(0)) {
      return evaluator.logLikelihoods(answer.likelihood(), draws, unused);
    }
    try (WiredRepeat other =
        Wiring.repeat(
            effort.withTolerance(tolerance).applyTo(pipeline), wired.tables().key(), host)) {
      return evaluator
          .with(other.fit().orElseThrow().setup().simulator())
          .logLikelihoods(answer.likelihood(), draws, unused);
    }
  }
}
