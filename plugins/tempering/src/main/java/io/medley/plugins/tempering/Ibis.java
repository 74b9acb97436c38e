package io.medley.plugins.tempering;

import io.medley.algebra.Columns;
import io.medley.algebra.ImportanceWeights;
import io.medley.algebra.SystematicSample;
import io.medley.algebra.Vectors;
import io.medley.api.filter.Analyser;
import io.medley.api.filter.Analysis;
import io.medley.api.filter.Forecaster;
import io.medley.api.filter.Problem;
import io.medley.api.filter.Scheme;
import io.medley.api.math.Ensemble;
import io.medley.api.math.Randomness;
import io.medley.api.math.Rows;
import io.medley.api.plugin.Extensions;
import io.medley.api.plugin.Stateful;
import io.medley.api.posterior.History;
import jakarta.inject.Inject;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * Iterated batch importance sampling (Chopin 2002). Each member is a trajectory from a draw of the
 * unknowns, weighted by the readings so far. Where a reading would halve the effective size, it is
 * taken in by tempering, and the members are resampled and moved by running the record again. That
 * happens ever more rarely, so the cost stays about linear in the readings.
 */
final class Ibis implements Scheme, Stateful {
  private static final String MOVES = "moves";
  private static final double EFFECTIVE_SHARE = 0.5;
  private static final double ENOUGH_AUTOCORRELATION = 0.4;
  private static final int MAX_MOVES = 30;
  private static final int MAX_STEPS = 200;
  private static final int MAX_KERNELS = 100;

  private final KernelProposal.Kernels kernels;
  private double[][] points = {};

  /** Each point's log-density under the prior, plus its log-likelihood so far. */
  private double[] logDensities = {};

  private double stepScale = 1;

  @Inject
  Ibis(Problem problem, Extensions extensions) {
    kernels =
        new KernelProposal.Kernels(
            KernelProposal.defaultCovariances(problem, extensions), MAX_KERNELS);
  }

  @Override
  public Analysis assimilate(
      Ensemble previous, Forecaster forecaster, Analyser analyser, Randomness random) {
    History history = forecaster.history();
    Population members = forecast(previous, history, random);
    double[] logWeights = Arrays.stream(previous.weights()).map(Math::log).toArray();
    analyser.observe(previous.withRows(members.states()));
    double logLikelihood = -analyser.logJacobian();
    double enough = EFFECTIVE_SHARE * members.size();
    int moves = 0;
    double beta = 0;
    for (int step = 0; step < MAX_STEPS; step++) {
      ImportanceWeights importance = new ImportanceWeights(logWeights, members.logLikelihoods());
      // Members that the reading rules out are lost at any exponent.
      double least = Math.min(enough, 0.9 * importance.effectiveSize(Double.MIN_NORMAL));
      double increment = importance.exponent(1 - beta, least);
      double[] weights = importance.logs(increment);
      logLikelihood += Rows.normaliseLogs(weights);
      if (!Double.isFinite(logLikelihood)) {
        throw new IllegalStateException(
            "no member can explain the observation: check its value and the priors");
      }
      double effectiveSize = 1 / Rows.dot(weights, weights);
      if (increment == 1 - beta && effectiveSize >= enough) {
        points = members.points();
        logDensities = members.logPriors();
        Rows.addScaled(logDensities, 1, members.logLikelihoods());
        Ensemble posterior = previous.withRows(Rows.copy(members.states())).withWeights(weights);
        return new Analysis(posterior, logLikelihood)
            .withEffectiveSize(effectiveSize)
            .with(MOVES, moves);
      }
      beta = Math.min(Math.nextDown(1.0), beta + increment);
      Randomness own = random.fork(step);
      members =
          members.select(
              SystematicSample.of(weights, weights.length, own.generator().nextDouble()));
      logWeights = Vectors.filled(weights.length, -Math.log(weights.length));
      moves += move(members, history, beta, own);
    }
    throw new IllegalStateException(
        "the members have not reached the observation in "
            + MAX_STEPS
            + " steps. Check its value and its error");
  }

  /** The posterior of the last time is the prior of this one. */
  private Population forecast(Ensemble previous, History history, Randomness random) {
    if (points.length == 0) {
      return run(
          history, history.target().drawPrior(previous.size(), random.fork("prior").generator()));
    }
    History.Paths paths = history.extend(points, previous.rows());
    return new Population(points, logDensities, paths.newest(), paths.rows());
  }

  private static Population run(History history, double[][] points) {
    History.Paths paths = history.run(points);
    double[] logPriors = history.target().logPriors(points);
    Rows.addScaled(logPriors, 1, paths.earlier());
    return new Population(points, logPriors, paths.newest(), paths.rows());
  }

  /** Moves the members in place until they have forgotten where they were, and counts the moves. */
  private int move(Population members, History history, double beta, Randomness random) {
    Moves moves =
        new Moves((proposed, any) -> run(history, proposed), members, beta, stepScale, kernels);
    moves.mix(ENOUGH_AUTOCORRELATION, 1, MAX_MOVES, random);
    stepScale = moves.stepScale();
    return moves.count();
  }

  @Override
  public boolean needsHistory() {
    return true;
  }

  @Override
  public List<String> diagnostics() {
    return List.of(MOVES);
  }

  @Override
  public Map<String, double[]> save() {
    return points.length == 0
        ? Map.of()
        : Map.of(
            "points",
            Columns.pack(points),
            "densities",
            logDensities,
            "step",
            new double[] {stepScale});
  }

  @Override
  public void restore(Map<String, double[]> saved) {
    double[] packed = saved.get("points");
    if (packed != null) {
      points = Columns.unpack(packed);
      logDensities = Objects.requireNonNull(saved.get("densities")).clone();
      stepScale = Objects.requireNonNull(saved.get("step"))[0];
    }
  }
}
