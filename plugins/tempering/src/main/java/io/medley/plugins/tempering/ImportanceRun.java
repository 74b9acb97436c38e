package io.medley.plugins.tempering;

import io.medley.algebra.Columns;
import io.medley.algebra.ImportanceWeights;
import io.medley.algebra.SystematicSample;
import io.medley.algebra.Vectors;
import io.medley.api.math.Ensemble;
import io.medley.api.math.Randomness;
import io.medley.api.math.Rows;
import io.medley.api.plugin.Stateful;
import io.medley.api.posterior.Target;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Adaptive importance sampling. Each round draws from a mixture that is fitted to earlier points,
 * whose weights are flattened by a power until enough of them count (Koblents and Míguez 2015).
 * Once that power is near 1, the rounds are pooled with their true weights.
 */
final class ImportanceRun implements Stateful {
  /** The share of a round's points that count when a mixture is fitted. */
  private static final double FITTED_SHARE = 0.2;

  private static final double SETTLED_POWER = 0.8;
  private static final int MAX_ROUNDS_WITHOUT_GAIN = 8;
  private static final int MAX_PRIOR_ROUNDS = 20;
  private static final int NOISE_TESTS = 12;

  /** The pooled rounds cost the most, so the particles are set again for them, so many times. */
  private static final int LAST_ADJUSTMENTS = 3;

  /** Noise times the power that hardly adds to the unevenness of flattened weights. */
  private static final double HARMLESS_NOISE = 0.7;

  private final String key;

  /** The points of each round that still counts, and a last row of their log-weights. */
  private final List<double[][]> pool = new ArrayList<>();

  private int rounds;
  private double bestPower;
  private int bestRound;

  /** The first round of the pool that was drawn after it settled; zero until then. */
  private int firstPooled;

  /** Takes its name in a checkpoint. */
  ImportanceRun(String key) {
    this.key = key;
  }

  /** Tells whether its points cover the posterior, or have stopped coming closer to that. */
  boolean isSettled() {
    return firstPooled > 0;
  }

  /** Returns how near it is to being settled, from 0 to 1. */
  double progress() {
    return isSettled() ? 1 : bestPower > 0 ? 1 / (1 - Math.log(bestPower)) : 0;
  }

  void step(Target target, Randomness random) {
    int size = 100 + 40 * target.dimension();
    Randomness own = random.fork(rounds++);
    Optional<StudentMixture> mixture =
        rounds <= MAX_PRIOR_ROUNDS && possible() < 2 * FITTED_SHARE * size
            ? Optional.empty()
            : StudentMixture.fit(flattened(power(size)));
    double[][] points =
        mixture.isPresent()
            ? mixture.get().draw(size, own.generator())
            : target.drawPrior(size, own.generator());
    pool.add(weighed(points, mixture, target, own.fork("likelihood")));
    if (isSettled()) {
      return;
    }
    if (possible() < 2 * FITTED_SHARE * size && rounds < MAX_PRIOR_ROUNDS) {
      // Most filters have died out, which more particles may mend.
      limitNoise(target, Double.MIN_NORMAL, 1, own);
      return;
    }
    // Where few points are possible, the round before is needed too.
    while (pool.size() > 1 && possibleIn(joined(1)) >= 2 * FITTED_SHARE * size) {
      pool.remove(0);
    }
    double power = power(size);
    limitNoise(target, power, Math.max(1, HARMLESS_NOISE / power), own);
    if (power > bestPower) {
      bestPower = power;
      bestRound = rounds;
    }
    if (power >= SETTLED_POWER || rounds - bestRound >= MAX_ROUNDS_WITHOUT_GAIN) {
      firstPooled = pool.size();
      for (int k = 0; k < LAST_ADJUSTMENTS; k++) {
        limitNoise(target, power, 1, own.fork(k));
      }
    }
  }

  private static double[][] weighed(
      double[][] points, Optional<StudentMixture> mixture, Target target, Randomness random) {
    // w = prior * likelihood / proposal
    double[] logs = target.logPriors(points);
    Rows.addScaled(logs, -1, mixture.isPresent() ? mixture.get().logDensities(points) : logs);
    int[] allowed = IntStream.range(0, logs.length).filter(j -> Double.isFinite(logs[j])).toArray();
    double[] likelihoods = target.logLikelihoods(Columns.select(points, allowed), random);
    double[][] rows = Arrays.copyOf(points, points.length + 1);
    rows[points.length] = Vectors.filled(logs.length, Double.NEGATIVE_INFINITY);
    for (int k = 0; k < allowed.length; k++) {
      rows[points.length][allowed[k]] = logs[allowed[k]] + likelihoods[k];
    }
    return rows;
  }

  private void limitNoise(Target target, double power, double allowed, Randomness random) {
    if (possible() == 0 && rounds >= MAX_PRIOR_ROUNDS) {
      throw new IllegalStateException("no draw from the prior has a likelihood");
    }
    Randomness own = random.fork("noise");
    double[][] points =
        possible() > 0
            ? resampled(flattened(power), NOISE_TESTS)
            : target.drawPrior(NOISE_TESTS, own.generator());
    target.limitNoise(points, allowed, own);
  }

  private double[][] joined(int first) {
    return Columns.join(pool.subList(first, pool.size()));
  }

  private static ImportanceWeights weightsOf(double[][] rows) {
    return ImportanceWeights.of(rows[rows.length - 1]);
  }

  private static long possibleIn(double[][] rows) {
    return Arrays.stream(rows[rows.length - 1]).filter(Double::isFinite).count();
  }

  private long possible() {
    return pool.isEmpty() ? 0 : possibleIn(joined(0));
  }

  private double power(int size) {
    return weightsOf(joined(0)).exponent(1, Math.min(FITTED_SHARE * size, possible() / 2.0));
  }

  private Ensemble flattened(double power) {
    return weighted(joined(0), power);
  }

  private static Ensemble weighted(double[][] rows, double power) {
    double[] weights = weightsOf(rows).logs(power);
    Rows.normaliseLogs(weights);
    return Ensemble.of(Arrays.copyOf(rows, rows.length - 1)).withWeights(weights);
  }

  private static double[][] resampled(Ensemble sample, int count) {
    return Columns.select(sample.rows(), SystematicSample.of(sample.weights(), count, 0.5));
  }

  /** Returns how many points it has pooled since it settled. */
  int pooled() {
    return isSettled() ? (pool.size() - firstPooled) * pool.get(0)[0].length : 0;
  }

  double effectiveSize() {
    return pooled() == 0 || possibleIn(joined(firstPooled)) == 0
        ? 0
        : weightsOf(joined(firstPooled)).effectiveSize(1);
  }

  /**
   * Returns how many independent draws would give every mean and variance as precisely. One heavy
   * point far out lowers this much more than it does the effective size.
   */
  double precision() {
    double size = effectiveSize();
    if (size == 0) {
      return 0;
    }
    Ensemble sample = weighted(joined(firstPooled), 1);
    for (int i = 0; i < sample.dimension(); i++) {
      double[] terms = sample.anomalies(i);
      Vectors.multiply(terms, terms, terms);
      Rows.scale(terms, 1 / Rows.dot(terms, sample.weights()));
      Vectors.shift(terms, -1);
      Vectors.multiply(terms, terms, terms);
      Vectors.multiply(terms, terms, sample.weights());
      double own = Arrays.stream(terms).sum() / Rows.dot(terms, sample.weights());
      size = own < size ? own : size;
    }
    return size;
  }

  /** Returns equally weighted draws, in which the copies of a point are neighbours. */
  double[][] points(int count) {
    return resampled(weighted(joined(firstPooled), 1), count);
  }

  double logEvidence() {
    double[] logs = weightsOf(joined(firstPooled)).logs(1);
    return Rows.normaliseLogs(logs) - Math.log(logs.length);
  }

  /** Returns the share of the points for which the model could not be computed. */
  double lostShare() {
    double[] logs = weightsOf(joined(firstPooled)).logLikelihoods();
    return (double) Arrays.stream(logs).filter(Double::isNaN).count() / logs.length;
  }

  @Override
  public Map<String, double[]> save() {
    Map<String, double[]> saved = new HashMap<>();
    saved.put(key + "/counts", new double[] {rounds, bestPower, bestRound, firstPooled});
    IntStream.range(0, pool.size())
        .forEach(k -> saved.put(key + "/" + k, Columns.pack(pool.get(k))));
    return saved;
  }

  @Override
  public void restore(Map<String, double[]> saved) {
    double[] counts = Objects.requireNonNull(saved.get(key + "/counts"));
    rounds = (int) counts[0];
    bestPower = counts[1];
    bestRound = (int) counts[2];
    firstPooled = (int) counts[3];
    pool.clear();
    while (saved.containsKey(key + "/" + pool.size())) {
      pool.add(Columns.unpack(Objects.requireNonNull(saved.get(key + "/" + pool.size()))));
    }
  }
}
