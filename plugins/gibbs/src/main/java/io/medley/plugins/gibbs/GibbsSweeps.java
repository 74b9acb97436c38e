package io.medley.plugins.gibbs;

import io.medley.algebra.Matrices;
import io.medley.algebra.Vectors;
import io.medley.api.math.Randomness;
import io.medley.api.math.Rows;
import io.medley.api.plugin.Workers;
import io.medley.api.posterior.Hierarchy;
import java.util.Arrays;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/** The moves of a sweep, with proposals that are fitted to earlier draws. */
final class GibbsSweeps {
  /** Of so many sweeps, one walks, and the others take autoregressive steps. */
  private static final int SWEEPS_PER_WALK = 8;

  /** Every second sweep makes so many moves of each unknown that only shapes priors. */
  private static final int HYPER_MOVES = 2;

  private final Hierarchy hierarchy;
  private final Workers workers;
  private final Plan plan;
  private final double beta;
  private final Proposal ofShared;
  private final Proposal[] ofEachShared;
  private final QuadraticLikelihood[] likelihoods;
  private final Proposal[] ofGroups;

  /**
   * What the sweeps keep from one set of proposals to the next.
   *
   * @param inLikelihood the shared unknowns that the model or the error uses
   * @param lengths of an autoregressive step and of a walk: a row for each group, for each shared
   *     unknown, and for those together
   */
  record Plan(int[] inLikelihood, double[][] lengths) {
    static Plan of(Hierarchy hierarchy, int[] inLikelihood) {
      double[][] lengths = new double[hierarchy.groups() + hierarchy.shared() + 1][];
      Arrays.setAll(lengths, any -> Vectors.filled(2, 0.7));
      return new Plan(inLikelihood, lengths);
    }
  }

  /** How one move is made. While it is tuned, it is no exact Markov step. */
  private record Move(boolean walks, boolean tunes, Randomness random) {
    Proposal.Step propose(
        Proposal proposal, double[][] rows, double[] lengths, RandomGenerator draws) {
      return walks
          ? proposal.walk(rows, lengths[1], draws)
          : proposal.autoregress(rows, lengths[0], draws);
    }

    void tune(double[] lengths, Metropolis outcome) {
      if (tunes) {
        int kind = walks ? 1 : 0;
        lengths[kind] = Math.min(outcome.tuned(lengths[kind]), walks ? Double.MAX_VALUE : 1);
      }
    }
  }

  /** Takes the power of the likelihood, and earlier draws that had about the same. */
  GibbsSweeps(Hierarchy hierarchy, Workers workers, Plan plan, double beta, Chains draws) {
    this.hierarchy = hierarchy;
    this.workers = workers;
    this.plan = plan;
    this.beta = beta;
    double[][] earlier = draws.shared();
    ofShared = new Proposal(earlier);
    ofEachShared =
        Arrays.stream(earlier)
            .map(row -> new Proposal(new double[][] {row}))
            .toArray(Proposal[]::new);
    likelihoods = new QuadraticLikelihood[hierarchy.own() > 0 ? hierarchy.groups() : 0];
    ofGroups = new Proposal[likelihoods.length];
    Conditionals given = conditionals(earlier);
    double[][] read = Matrices.select(earlier, plan.inLikelihood);
    workers.forEach(
        likelihoods.length,
        g -> {
          double[][] own = draws.own(g);
          likelihoods[g] =
              new QuadraticLikelihood(
                  Conditionals.arguments(read, own), draws.logLikelihoods()[g], own.length);
          ofGroups[g] = new Proposal(group(given, g).scores(own));
        });
  }

  private Conditionals conditionals(double[][] shared) {
    return new Conditionals(hierarchy, shared, plan.inLikelihood);
  }

  private Conditionals.Group group(Conditionals given, int group) {
    return given.new Group(likelihoods[group], beta);
  }

  /** Moves every unknown of every chain. */
  void sweep(Chains chains, int number, boolean tunes, Randomness random) {
    boolean walks = number % SWEEPS_PER_WALK == 0;
    boolean even = number % 2 == 0;
    for (int k = 0; k < hierarchy.shared(); k++) {
      if (even && Arrays.binarySearch(plan.inLikelihood, k) < 0) {
        moveHyperparameter(chains, k, new Move(true, tunes, random.fork("hyper").fork(k)));
      }
    }
    Conditionals given = conditionals(chains.shared());
    Move move = new Move(walks, tunes, random.fork("groups"));
    workers.forEach(likelihoods.length, g -> moveGroup(chains, g, group(given, g), move));
    // Only a walk can lengthen its steps without limit, and so catch up with a posterior far away.
    moveShared(chains, given, new Move(tunes ? even : walks, tunes, random.fork("shared")));
  }

  /** Given the shared unknowns, the groups are independent. */
  private void moveGroup(Chains chains, int g, Conditionals.Group group, Move move) {
    Randomness stream = move.random.fork(g);
    RandomGenerator random = stream.generator();
    double[][] own = chains.own(g);
    double[][] scores = group.scores(own);
    Proposal.Step step = move.propose(ofGroups[g], scores, plan.lengths[g], random);
    double[][] points = group.pointsAt(step.rows(), own, scores);
    double[] ratios = step.logRatios();
    addGain(ratios, 1, group.logPriors(points), group.logPriors(own));
    Metropolis.withdraw(points, own, ratios);
    double[] logs = chains.evaluate(g, chains.shared(), points, stream.fork("model"));
    addGain(ratios, beta, logs, chains.logLikelihoods()[g]);
    Metropolis outcome = new Metropolis(ratios, random);
    outcome.update(own, points);
    outcome.update(chains.logLikelihoods()[g], logs);
    move.tune(plan.lengths[g], outcome);
  }

  /**
   * Moves the shared unknowns, while every group keeps its scores. So they move almost as if the
   * groups were integrated out.
   */
  private void moveShared(Chains chains, Conditionals before, Move move) {
    RandomGenerator random = move.random.generator();
    double[] lengths = plan.lengths[plan.lengths.length - 1];
    double[][] shared = chains.shared();
    Proposal.Step step = move.propose(ofShared, shared, lengths, random);
    double[][] moved = step.rows();
    double[] ratios = step.logRatios();
    addGain(ratios, 1, hierarchy.logHyperpriors(moved), hierarchy.logHyperpriors(shared));
    Metropolis.withdraw(moved, shared, ratios);
    Conditionals after = conditionals(moved);
    double[][][] points = new double[hierarchy.groups()][][];
    double[][] logs = new double[points.length][];
    double[][] gains = Matrices.zeros(points.length, chains.size());
    workers.forEach(
        points.length,
        g -> {
          double[][] own = chains.own(g);
          points[g] =
              own.length == 0 ? own : carry(own, group(before, g), group(after, g), gains[g]);
          logs[g] = chains.evaluate(g, moved, points[g], move.random.fork(g));
          addGain(gains[g], beta, logs[g], chains.logLikelihoods()[g]);
        });
    Arrays.stream(gains).forEach(row -> Rows.addScaled(ratios, 1, row));
    Metropolis outcome = new Metropolis(ratios, random);

    outcome.update(shared, moved);
    IntStream.range(0, points.length).forEach(g -> outcome.update(chains.own(g), points[g]));
    outcome.update(chains.logLikelihoods(), logs);
    move.tune(lengths, outcome);
  }

  /** Returns the points that have the same scores after a move, and adds their priors' gain. */
  private static double[][] carry(
      double[][] own, Conditionals.Group before, Conditionals.Group after, double[] gains) {
    double[][] points = after.pointsAt(before.scores(own), own, after.scores(own));
    addGain(gains, 1, after.logPriors(points), before.logPriors(own));
    Metropolis.withdraw(points, own, gains);
    return points;
  }

  /** Moves an unknown that only shapes priors, while the groups stay where they are. */
  private void moveHyperparameter(Chains chains, int k, Move move) {
    RandomGenerator random = move.random.generator();
    double[][] shared = chains.shared();
    double[] lengths = plan.lengths[hierarchy.groups() + k];
    double[] logs = hierarchy.logHyperpriors(shared);
    addPriorsOfGroups(logs, chains, k, shared);
    for (int repeat = 0; repeat < HYPER_MOVES; repeat++) {
      double[][] moved = Rows.copy(shared);
      moved[k] =
          move.propose(ofEachShared[k], new double[][] {shared[k]}, lengths, random).rows()[0];
      double[] proposed = hierarchy.logHyperpriors(moved);
      Metropolis.withdraw(moved, shared, proposed);
      addPriorsOfGroups(proposed, chains, k, moved);
      double[] ratios = new double[chains.size()];
      addGain(ratios, 1, proposed, logs);
      Metropolis outcome = new Metropolis(ratios, random);
      outcome.update(shared[k], moved[k]);
      outcome.update(logs, proposed);
      move.tune(lengths, outcome);
    }
  }

  private void addPriorsOfGroups(double[] logs, Chains chains, int k, double[][] shared) {
    for (int own = 0; own < hierarchy.own(); own++) {
      if (hierarchy.dependsOn(own, k)) {
        Hierarchy.ConditionalPrior prior = hierarchy.prior(own, shared);
        for (int g = 0; g < hierarchy.groups(); g++) {
          Rows.addScaled(logs, 1, prior.logDensities(chains.own(g)[own]));
        }
      }
    }
  }

  private static void addGain(double[] ratios, double factor, double[] proposed, double[] current) {
    for (int j = 0; j < ratios.length; j++) {
      ratios[j] += factor * (proposed[j] - current[j]);
    }
  }
}
