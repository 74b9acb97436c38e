package io.medley.plugins.tempering;

import io.medley.algebra.Columns;
import io.medley.algebra.ImportanceWeights;
import io.medley.algebra.SystematicSample;
import io.medley.api.math.Randomness;
import io.medley.api.math.Rows;
import io.medley.api.plugin.Stateful;
import io.medley.api.posterior.Target;
import io.medley.api.result.Check;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Sequential Monte Carlo from the prior to the posterior (Del Moral, Doucet and Jasra 2006). Each
 * step raises the inverse temperature beta until the effective size has halved, resamples, and
 * moves the draws until their autocorrelation is small.
 */
final class SmcRun implements Stateful {
  private static final double EFFECTIVE_SHARE = 0.5;
  private static final int MAX_ROUNDS = 5;
  private static final double MAX_DRIFT = 3;
  private static final double AUTOCORRELATION_ON_THE_WAY = 0.4;
  private static final double AUTOCORRELATION_AT_THE_END = 0.1;
  private static final int MAX_MOVES_ON_THE_WAY = 30;
  private static final int MAX_MOVES_AT_THE_END = 60;
  private static final int MAX_STEPS = 500;
  private static final int MAX_PRIOR_ROUNDS = 20;

  private final String key;
  private final KernelProposal.Kernels kernels;
  private final int minMoves;
  private @Nullable Population draws;
  private int steps;
  private double beta;
  private double firstBeta = 1;
  private double logEvidence;
  private double stepScale = 1;
  private double autocorrelation;
  private double lostShare;

  /** Takes its name in a checkpoint. */
  SmcRun(String key, KernelProposal.Kernels kernels, int minMoves) {
    this.key = key;
    this.kernels = kernels;
    this.minMoves = minMoves;
  }

  boolean isDone() {
    return beta == 1;
  }

  /** Beta grows by about the same factor in each step. */
  double progress() {
    return beta == 0 ? 0 : (1 + Math.log(beta / firstBeta)) / (1 - Math.log(firstBeta));
  }

  void step(Target target, int size, Randomness random) {
    if (steps == MAX_STEPS) {
      throw new IllegalStateException(
          "the draws have not reached the posterior in "
              + MAX_STEPS
              + " steps. An error variance that is far too small does this; estimate it");
    }
    target.stage(
        beta == 0 ? "tempering" : "tempering at the inverse temperature " + Check.round(beta));
    Population before = draws == null ? fromPrior(target, size, random.fork("prior")) : draws;

    // w_j ~ L_j^increment, and Z is multiplied by the mean weight
    ImportanceWeights importance = ImportanceWeights.of(before.logLikelihoods());
    double increment = importance.exponent(1 - beta, EFFECTIVE_SHARE * before.size());
    double[] weights = importance.logs(increment);
    logEvidence += Rows.normaliseLogs(weights) - Math.log(weights.length);
    beta = increment == 1 - beta ? 1 : beta + increment;
    firstBeta = Math.min(firstBeta, beta);

    Randomness own = random.fork(steps++);
    draws = before.select(SystematicSample.of(weights, size, own.generator().nextDouble()));

    // While a better region is still filling up, new kernels around its draws speed that along.
    boolean drifting = true;
    for (int round = 0; drifting && round < MAX_ROUNDS; round++) {
      Moves moves =
          new Moves(
              (points, stream) -> Population.at(points, target, stream),
              draws,
              beta,
              stepScale,
              kernels);
      mix(moves, own.fork(round));
      drifting = moves.drift() > MAX_DRIFT && autocorrelation < 2 * AUTOCORRELATION_ON_THE_WAY;
    }
  }

  private void mix(Moves moves, Randomness random) {
    autocorrelation =
        isDone()
            ? moves.mix(AUTOCORRELATION_AT_THE_END, minMoves, MAX_MOVES_AT_THE_END, random)
            : moves.mix(AUTOCORRELATION_ON_THE_WAY, minMoves, MAX_MOVES_ON_THE_WAY, random);
    stepScale = moves.stepScale();
    lostShare = moves.lostShare();
    if (isDone()) {
      // The product of the steps' mean weights comes out low if the draws lagged on the way.
      logEvidence = moves.logIntegral().orElse(logEvidence);
    }
  }

  /** Draws until enough are possible under the data. Their share is the evidence's first factor. */
  private Population fromPrior(Target target, int size, Randomness random) {
    List<double[][]> possible = new ArrayList<>();
    int found = 0;
    while (found < size / 2 && possible.size() < MAX_PRIOR_ROUNDS) {
      Randomness own = random.fork(possible.size());
      Population all =
          Population.at(target.drawPrior(size, own.generator()), target, own.fork("likelihood"));
      int[] kept =
          IntStream.range(0, size).filter(j -> Double.isFinite(all.logDensity(j, 1))).toArray();
      possible.add(all.select(kept).rows());
      found += kept.length;
    }
    if (found == 0) {
      throw new IllegalStateException("no draw from the prior has a likelihood");
    }
    logEvidence = Math.log((double) found / size / possible.size());
    return Population.fromRows(Columns.join(possible), 0);
  }

  double[][] points() {
    return Objects.requireNonNull(draws).points();
  }

  double logEvidence() {
    return logEvidence;
  }

  /** Returns {@link Moves#autocorrelation} after the last step. */
  double autocorrelation() {
    return autocorrelation;
  }

  /** Returns {@link Moves#lostShare} in the last step. */
  double lostShare() {
    return lostShare;
  }

  @Override
  public Map<String, double[]> save() {
    return draws == null
        ? Map.of()
        : Map.of(
            key + "/draws", Columns.pack(draws.rows()),
            key + "/steps", new double[] {steps},
            key + "/power", new double[] {beta, firstBeta},
            key + "/log-evidence", new double[] {logEvidence},
            key + "/moves", new double[] {stepScale, autocorrelation, lostShare});
  }

  @Override
  public void restore(Map<String, double[]> saved) {
    if (saved.containsKey(key + "/draws")) {
      Function<String, double[]> own = name -> Objects.requireNonNull(saved.get(key + "/" + name));
      draws = Population.fromRows(Columns.unpack(own.apply("draws")), 0);
      steps = (int) own.apply("steps")[0];
      beta = own.apply("power")[0];
      firstBeta = own.apply("power")[1];
      logEvidence = own.apply("log-evidence")[0];
      stepScale = own.apply("moves")[0];
      autocorrelation = own.apply("moves")[1];
      lostShare = own.apply("moves")[2];
    }
  }
}
