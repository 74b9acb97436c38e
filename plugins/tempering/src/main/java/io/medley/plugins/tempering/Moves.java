package io.medley.plugins.tempering;

import io.medley.algebra.Columns;
import io.medley.algebra.Statistics;
import io.medley.algebra.Vectors;
import io.medley.api.math.Randomness;
import io.medley.api.math.Rows;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.BiFunction;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/**
 * Metropolis moves at one inverse temperature beta: an independent draw from a kernel mixture, or a
 * step of differential evolution (ter Braak 2006). Each side of the population proposes from the
 * other side's draws, because a draw that shaped its own proposal would be biased.
 */
final class Moves {
  private static final double TARGET_ACCEPTANCE = 0.25;
  private static final double STEP = 2.38;
  private static final double MIN_STEP_SCALE = 0.02;

  /** So many effective proposals give the evidence to a tenth, if the kernels cover the target. */
  private static final double ENOUGH_PROPOSALS = 100;

  /** The share of steps that span a whole difference, and so can reach another mode. */
  private static final double MODE_JUMPS = 0.1;

  private final BiFunction<double[][], Randomness, Population> target;
  private final Population draws;
  private final double beta;
  private final double[][] start;
  private final double[] startLogs;
  private final List<Side> sides = new ArrayList<>();
  private final BitSet moved = new BitSet();

  /** Each draw's log-density under its kernel mixture; NaN until it is needed. */
  private final double[] kernelLogs;

  /** For each round of kernel moves, the log of each proposal's target density over its own. */
  private final List<double[]> importance = new ArrayList<>();

  private double stepScale;
  private boolean kernelsAreBetter;
  private int count;
  private int lost;

  /** The draws from one place up to another, and what they propose from. */
  private record Side(int from, int to, double[][] donors, Optional<KernelProposal> kernels) {}

  /** Takes what finds the densities of new points, and draws that it will change in place. */
  Moves(
      BiFunction<double[][], Randomness, Population> target,
      Population draws,
      double beta,
      double stepScale,
      KernelProposal.Kernels kernels) {
    this.target = target;
    this.draws = draws;
    this.beta = beta;
    this.stepScale = stepScale;
    start = Rows.copy(draws.points());
    startLogs = draws.logLikelihoods().clone();
    kernelLogs = Vectors.filled(draws.size(), Double.NaN);
    int[] edges = {0, draws.size() / 2, draws.size()};
    for (int side = 0; side < 2; side++) {
      double[][] donors = Columns.slice(start, edges[1 - side], edges[2 - side]);
      sides.add(
          new Side(edges[side], edges[side + 1], donors, KernelProposal.around(donors, kernels)));
    }
  }

  /** Moves until the {@link #autocorrelation} is small enough, within limits, and returns it. */
  double mix(double enough, int fewest, int most, Randomness random) {
    // A sample correlation is 2 / sqrt(N) by chance.
    double allowed = enough + 2 / Math.sqrt(draws.size());
    double autocorrelation;
    do {
      make(random.fork(count));
      autocorrelation = autocorrelation();
    } while (count < fewest || (autocorrelation > allowed && count < most));
    return autocorrelation;
  }

  /** Lets every draw propose once. */
  private void make(Randomness random) {
    // Differential evolution always gets some turns, for the tails that the kernels miss.
    int period = kernelsAreBetter ? 4 : 2;
    boolean independent =
        ++count % period != 0 && sides.stream().allMatch(side -> side.kernels.isPresent());
    List<double[][]> proposals = new ArrayList<>();
    double[] proposedLogs = Vectors.filled(draws.size(), Double.NaN);
    for (Side side : sides) {
      double[][] now = Columns.slice(draws.points(), side.from, side.to);
      Randomness own = random.fork(side.from);
      proposals.add(
          independent
              ? fromKernels(side, now, own, proposedLogs)
              : evolve(side, now, own.generator()));
    }
    Population proposed = target.apply(Columns.join(proposals), random.fork("likelihood"));
    RandomGenerator uniform = random.fork("acceptance").generator();
    int taken = 0;
    for (int j = 0; j < draws.size(); j++) {
      double gain =
          proposed.logDensity(j, beta)
              - draws.logDensity(j, beta)
              + (independent ? kernelLogs[j] - proposedLogs[j] : 0);
      lost += Double.isNaN(proposed.logLikelihoods()[j]) ? 1 : 0;
      if (Math.log(uniform.nextDouble()) < gain) {
        draws.take(j, proposed);
        kernelLogs[j] = proposedLogs[j];
        moved.set(j);
        taken++;
      }
    }
    double acceptance = (double) taken / draws.size();
    if (independent) {
      // In squared deviations, an independent draw goes 2, and a well-tuned step 2.38^2 / d.
      kernelsAreBetter = 2 * acceptance > TARGET_ACCEPTANCE * STEP * STEP / start.length;
      double[] logs = new double[draws.size()];
      Arrays.setAll(logs, j -> proposed.logDensity(j, beta) - proposedLogs[j]);
      importance.add(logs);
    } else {
      double excess = acceptance - TARGET_ACCEPTANCE;
      stepScale = Math.max(MIN_STEP_SCALE, Math.min(1, stepScale * Math.exp(2 * excess)));
    }
  }

  private double[][] fromKernels(
      Side side, double[][] now, Randomness random, double[] proposedLogs) {
    KernelProposal kernels = side.kernels.orElseThrow();
    int size = side.to - side.from;
    double[][] proposed = kernels.draw(size, random);
    int[] unknown =
        IntStream.range(0, size).filter(k -> Double.isNaN(kernelLogs[side.from + k])).toArray();
    double[] logs =
        kernels.logDensities(Columns.join(List.of(proposed, Columns.select(now, unknown))));
    System.arraycopy(logs, 0, proposedLogs, side.from, size);
    for (int k = 0; k < unknown.length; k++) {
      kernelLogs[side.from + unknown[k]] = logs[size + k];
    }
    return proposed;
  }

  /** Adds a multiple of the difference between two donors to each draw, in place. */
  private double[][] evolve(Side side, double[][] now, RandomGenerator random) {
    double typical = stepScale * STEP / Math.sqrt(2.0 * now.length);
    int donors = side.donors[0].length;
    for (int j = 0; j < now[0].length; j++) {
      int first = random.nextInt(donors);
      int second = (first + 1 + random.nextInt(donors - 1)) % donors;
      double factor = random.nextDouble() < MODE_JUMPS ? 1 : typical * random.nextDouble(0.5, 1.5);
      for (int i = 0; i < now.length; i++) {
        now[i][j] += factor * (side.donors[i][first] - side.donors[i][second]);
      }
    }
    return now;
  }

  /**
   * Returns the greatest correlation of an unknown with its start, or the share that is unmoved.
   */
  private double autocorrelation() {
    double greatest = 1 - (double) moved.cardinality() / draws.size();
    for (int i = 0; i < start.length; i++) {
      double correlation = Statistics.correlation(start[i], draws.points()[i]);
      greatest = Math.max(greatest, Double.isNaN(correlation) ? 1 : correlation);
    }
    return greatest;
  }

  /**
   * Returns by how many standard errors the mean log-likelihood has risen. Draws that already had
   * the right distribution would keep it.
   */
  double drift() {
    double[] changes = draws.logLikelihoods().clone();
    Rows.addScaled(changes, -1, startLogs);
    return Rows.mean(changes) * changes.length / Math.sqrt(Rows.dot(changes, changes));
  }

  /**
   * Returns the log of the target's integral, with the kernels' proposals as an importance sample,
   * or nothing if too few of them carry weight.
   */
  OptionalDouble logIntegral() {
    double[] weights = importance.stream().flatMapToDouble(Arrays::stream).toArray();
    double log = Rows.normaliseLogs(weights) - Math.log(weights.length);
    return Double.isFinite(log) && 1 / Rows.dot(weights, weights) >= ENOUGH_PROPOSALS
        ? OptionalDouble.of(log)
        : OptionalDouble.empty();
  }

  int count() {
    return count;
  }

  double stepScale() {
    return stepScale;
  }

  /** Returns the share of proposals for which the model could not be computed. */
  double lostShare() {
    return (double) lost / count / draws.size();
  }
}
