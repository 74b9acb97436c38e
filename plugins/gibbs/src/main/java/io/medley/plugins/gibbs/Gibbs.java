package io.medley.plugins.gibbs;

import io.medley.algebra.Columns;
import io.medley.algebra.ImportanceWeights;
import io.medley.algebra.Matrices;
import io.medley.algebra.Statistics;
import io.medley.algebra.SystematicSample;
import io.medley.algebra.Vectors;
import io.medley.api.fit.Sampler;
import io.medley.api.math.Randomness;
import io.medley.api.math.Rows;
import io.medley.api.plugin.Setting;
import io.medley.api.plugin.Stateful;
import io.medley.api.plugin.Workers;
import io.medley.api.posterior.Hierarchy;
import io.medley.api.posterior.Target;
import io.medley.api.result.Check;
import jakarta.inject.Inject;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Metropolis within Gibbs for a population, in many short chains that stand side by side. They are
 * annealed from the prior, and then run in rounds. Each round fits its proposals to the one before,
 * and spaces its draws as that one's mixing calls for. The first that has mixed is the answer.
 */
final class Gibbs implements Sampler, Stateful {
  record Settings(
      @Setting(doc = "How many run side by side", defaultValue = "100", min = 20, max = 10_000)
          int chains,
      @Setting(
              doc = "The most sweeps of a round; it takes fewer if they are enough",
              defaultValue = "2000",
              min = 20)
          int sweeps) {}

  private static final int MIN_DRAWS_PER_CHAIN = 20;
  private static final int SWEEPS_PER_TEMPERATURE = 3;

  /** The warm-up ends after so many steps at full power that have not raised the likelihood. */
  private static final int SETTLED_STEPS = 3;

  private static final int TUNING_SWEEPS = 6;
  private static final int MAX_ROUNDS = 10;
  private static final int MAX_GROWTH = 10;

  /** The annealing goes on at this pace at least, even if few chains can explain the readings. */
  private static final double MIN_GROWTH_OF_BETA = 1.5;

  private static final double MIN_BETA = 1e-9;

  /**
   * The effective shares that are required. Among many groups, chance alone makes one look poor.
   */
  private static final double SHARED_SHARE = 0.55;

  private static final double OWN_SHARE = 0.25;

  /** A round aims this much higher, so that chance seldom calls for another. */
  private static final double MARGIN = 1.3;

  private static final double MAX_DRIFT = 0.25;

  private final Settings settings;
  private final Workers workers;
  private final GibbsState state = new GibbsState();

  @Inject
  Gibbs(Settings settings, Workers workers) {
    this.settings = settings;
    this.workers = workers;
  }

  @Override
  public Posterior sample(Target target, int draws, Randomness random) {
    Hierarchy hierarchy = target.hierarchy().orElseGet(() -> new OneGroup(target));
    if (state.present.length == 0) {
      start(target, hierarchy, random.fork("start"));
    }
    while (state.settled < SETTLED_STEPS) {
      anneal(hierarchy, random.fork("annealing").fork(state.sweeps));
      target.checkpoint(0.1 * state.beta);
    }
    int perChain = Math.max(MIN_DRAWS_PER_CHAIN, (draws - 1) / settings.chains + 1);
    while (true) {
      finishRound(target, hierarchy, perChain, random);
      double[][] kept = Chains.of(hierarchy, state.kept).points();
      List<Mixing> mixing =
          Arrays.stream(kept).map(row -> Mixing.of(row, settings.chains)).toList();
      int spacing = nextSpacing(hierarchy, mixing, perChain);
      Check check = check(target, hierarchy, mixing);
      boolean exhausted = state.round >= MAX_ROUNDS || state.spacing >= settings.sweeps / perChain;
      if (check.isPassed() || exhausted) {
        int chains = Math.min(settings.chains, draws);
        return new Posterior(
            Columns.select(kept, byChain(draws, perChain)), chains, Double.NaN, List.of(check));
      }
      state.nextRound(spacing);
    }
  }

  private void start(Target target, Hierarchy hierarchy, Randomness random) {
    Chains chains =
        Chains.at(
            hierarchy, target.drawPrior(settings.chains, random.generator()), workers, random);
    int[] inLikelihood =
        IntStream.range(0, hierarchy.shared())
            .filter(
                k ->
                    IntStream.range(0, hierarchy.own())
                            .noneMatch(own -> hierarchy.dependsOn(own, k))
                        || changesLikelihood(chains, k, random))
            .toArray();
    state.begin(chains, GibbsSweeps.Plan.of(hierarchy, inLikelihood));
  }

  /** Gives each chain another's value of a shared unknown, with the same random numbers. */
  private boolean changesLikelihood(Chains chains, int k, Randomness random) {
    double[][] points = chains.points().clone();
    points[k] =
        Vectors.select(
            points[k],
            IntStream.range(0, chains.size()).map(j -> (j + 1) % chains.size()).toArray());
    return !Arrays.deepEquals(
        chains.logLikelihoods(),
        Chains.at(chains.hierarchy(), points, workers, random).logLikelihoods());
  }

  /**
   * Raises the likelihood's power as far as a typical group can bear. Resampling drops the worst
   * chains. Its weights are flattened, since only the rounds need to be exact.
   */
  private void anneal(Hierarchy hierarchy, Randomness random) {
    Chains chains = state.chains(hierarchy);
    double half = chains.size() / 2.0;
    double[] rises =
        Arrays.stream(chains.logLikelihoods())
            .mapToDouble(logs -> ImportanceWeights.of(logs).exponent(1, half))
            .sorted()
            .toArray();
    double beta =
        Math.min(
            1,
            Math.max(
                state.beta + rises[rises.length / 2],
                Math.max(MIN_BETA, MIN_GROWTH_OF_BETA * state.beta)));
    double[] gains = chains.totals();
    Rows.scale(gains, beta - state.beta);
    ImportanceWeights importance = ImportanceWeights.of(gains);
    double[] weights = importance.logs(importance.exponent(1, half));
    Rows.normaliseLogs(weights);
    GibbsSweeps sweeps = new GibbsSweeps(hierarchy, workers, state.plan(), beta, chains);
    Chains chosen =
        chains.select(SystematicSample.of(weights, chains.size(), random.generator().nextDouble()));
    for (int k = 0; k < SWEEPS_PER_TEMPERATURE; k++) {
      sweeps.sweep(chosen, state.sweeps++, true, random.fork(k));
    }
    state.settled += state.beta == 1 && !hasRisen(chains.totals(), chosen.totals()) ? 1 : 0;
    state.begin(chosen, state.plan());
    state.beta = beta;
  }

  /** Tells whether the chains' mean has risen by more than its standard error. */
  private static boolean hasRisen(double[] before, double[] after) {
    Rows.addScaled(after, -1, before);
    return Statistics.centre(after) > Math.sqrt(Rows.dot(after, after)) / after.length;
  }

  private void finishRound(Target target, Hierarchy hierarchy, int perChain, Randomness random) {
    Chains chains = state.chains(hierarchy);
    GibbsSweeps sweeps =
        new GibbsSweeps(hierarchy, workers, state.plan(), 1, Chains.of(hierarchy, state.earlier));
    if (state.kept.length == 0) {
      state.kept = Matrices.zeros(state.present.length, perChain * chains.size());
    }
    int length = TUNING_SWEEPS + perChain * state.spacing;
    while (state.sweepsOfRound < length) {
      boolean tunes = state.sweepsOfRound++ < TUNING_SWEEPS;
      sweeps.sweep(chains, state.sweeps, tunes, random.fork(state.sweeps++));
      int recorded = state.sweepsOfRound - TUNING_SWEEPS;
      if (recorded > 0 && recorded % state.spacing == 0) {
        int first = (recorded / state.spacing - 1) * chains.size();
        for (int i = 0; i < state.kept.length; i++) {
          System.arraycopy(state.present[i], 0, state.kept[i], first, chains.size());
        }
      }
      target.checkpoint(state.sweeps / (state.sweeps + length - state.sweepsOfRound + 100.0));
    }
  }

  private static double required(Hierarchy hierarchy, int unknown) {
    return unknown < hierarchy.shared() ? SHARED_SHARE : OWN_SHARE;
  }

  private int nextSpacing(Hierarchy hierarchy, List<Mixing> mixing, int perChain) {
    double growth =
        IntStream.range(0, mixing.size())
            .mapToDouble(i -> mixing.get(i).thinningFor(MARGIN * required(hierarchy, i)))
            .max()
            .orElseThrow();
    double limited = growth < MAX_GROWTH ? Math.max(1, growth) : MAX_GROWTH;
    int wanted = (int) Math.ceil(state.spacing * limited);
    return Math.max(1, Math.min(wanted, settings.sweeps / perChain));
  }

  private Check check(Target target, Hierarchy hierarchy, List<Mixing> mixing) {
    int worst =
        IntStream.range(0, mixing.size())
            .boxed()
            .min(Comparator.comparingDouble(i -> mixing.get(i).share() / required(hierarchy, i)))
            .orElseThrow();
    int drifting =
        IntStream.range(0, hierarchy.shared())
            .boxed()
            .max(Comparator.comparingDouble(i -> mixing.get(i).drift()))
            .orElseThrow();
    String advice =
        "Raise fit.sweeps. If that does not help, the posterior has separate modes or a very narrow ridge: narrow the priors.";
    if (!state.chains(hierarchy).arePossible()) {
      return Check.failed(
          "chains",
          "Some chains have found no values that can give the readings.",
          "Check the priors, and that no reading is impossible under its error.");
    }
    if (!(mixing.get(drifting).drift() <= MAX_DRIFT)) {
      return Check.failed(
          "chains",
          "The chains were still drifting: "
              + target.name(drifting)
              + " moved by "
              + Check.round(mixing.get(drifting).drift())
              + " deviations.",
          advice);
    }
    String finding =
        "After "
            + state.sweeps
            + " sweeps of "
            + settings.chains
            + " chains, the slowest unknown, "
            + target.name(worst)
            + ", has an effective size of "
            + Math.round(100 * Math.min(1, mixing.get(worst).share()))
            + "% of the draws.";
    return mixing.get(worst).share() >= required(hierarchy, worst)
        ? Check.passed("chains", finding)
        : Check.failed("chains", finding, advice);
  }

  /** Returns evenly spaced draws of one chain after another. */
  private int[] byChain(int draws, int perChain) {
    int[] order = new int[draws];
    for (int chain = 0; chain < settings.chains; chain++) {
      int first = (int) ((long) chain * draws / settings.chains);
      int count = (int) ((chain + 1L) * draws / settings.chains) - first;
      for (int k = 0; k < count; k++) {
        order[first + k] = (int) ((long) k * perChain / count) * settings.chains + chain;
      }
    }
    return order;
  }

  @Override
  public Map<String, double[]> save() {
    return state.save();
  }

  @Override
  public void restore(Map<String, double[]> saved) {
    state.restore(saved);
  }
}
