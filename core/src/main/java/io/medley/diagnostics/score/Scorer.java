package io.medley.diagnostics.score;

import io.medley.api.math.Rows;
import io.medley.api.plugin.Workers;
import io.medley.api.result.Cycle;
import io.medley.api.result.Observer;
import io.medley.io.storage.Snapshot;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.DoubleSupplier;

/** Keeps running sums for one repeat's scores, in memory that does not grow with its length. */
public final class Scorer implements Observer, Snapshot.Saved {
  private static final int VALUES_PER_TASK = 1 << 16;
  private static final double DIVERGED_RATIO = 3;
  private static final int INNOVATION_BINS = 32;
  private static final double INNOVATION_RANGE = 4;

  /**
   * The squared innovation that a rejected value counts as. It is large enough that a gate cannot
   * hide filter divergence, and too small for one outlier to look like it.
   */
  private static final double REJECTED_SQUARE = 16;

  private final int variables;
  private final int members;
  private final long spinup;
  private final boolean hasTruth;
  private final Workers workers;
  private final Verification[] blocks;
  private final Divergence byInnovations = new Divergence("divergence");
  private final Divergence byTruth = new Divergence("divergence/truth");
  private final Map<Score, double[]> sums = new EnumMap<>(Score.class);
  private CycleScores latest = new CycleScores(Double.NaN, Double.NaN, Double.NaN, Double.NaN);
  private Optional<DoubleSupplier> wholeVariance = Optional.empty();
  private double[] ranks;
  private double[] innovations = new double[INNOVATION_BINS];

  /** The scores of one cycle; NaN where unknown. */
  public record CycleScores(
      double rmse, double spread, double innovationMean, double innovationRms) {}

  public Scorer(int variables, int members, long spinup, boolean hasTruth, Workers workers) {
    this.variables = variables;
    this.spinup = spinup;
    this.hasTruth = hasTruth;
    this.workers = workers;
    this.ranks = new double[hasTruth ? Verification.rankBins(members) : 0];
    this.blocks =
        new Verification
            [(int) Math.min(variables, 1 + (long) variables * members / VALUES_PER_TASK)];
    this.members = members;
    for (Score score : Score.values()) {
      sums.put(score, new double[2]);
    }
  }

  /** Takes the mean variance from elsewhere, for cycles that show only some of the variables. */
  public void takeVarianceFrom(DoubleSupplier source) {
    wholeVariance = Optional.of(source);
  }

  /** Returns the scores of the cycle that it saw last. */
  public CycleScores latest() {
    return latest;
  }

  @Override
  public void observe(Cycle cycle) {
    boolean scored = cycle.index() >= spinup;
    double[] sds = Arrays.copyOf(cycle.estimate().sd(), variables);
    double variance =
        wholeVariance.isPresent()
            ? wholeVariance.get().getAsDouble()
            : Rows.dot(sds, sds) / variables;
    double[] normalised = cycle.innovations();
    double squares = Rows.dot(normalised, normalised);
    int rejected = cycle.rejected().size();
    double rmse = Double.NaN;
    if (cycle.truth().isPresent()) {
      rmse = verify(cycle, cycle.truth().get(), scored);
    } else if (hasTruth) {
      byTruth.add(0, 0);
    }
    byInnovations.add(squares + rejected * REJECTED_SQUARE, normalised.length + rejected);
    if (scored) {
      add(Score.SPREAD, variance, 1);
      add(Score.REJECTED, rejected, 1);
      add(Score.SECONDS_PER_CYCLE, cycle.seconds(), 1);
      add(Score.FORECASTS_PER_CYCLE, cycle.forecasts(), 1);
      addAnalysis(cycle, squares);
    }
    latest =
        new CycleScores(
            rmse,
            Math.sqrt(variance),
            Rows.mean(normalised),
            Math.sqrt(squares / normalised.length));
  }

  private void addAnalysis(Cycle cycle, double squares) {
    if (cycle.analysis().isEmpty()) {
      return;
    }
    double[] normalised = cycle.innovations();
    add(Score.LOG_LIKELIHOOD, cycle.logLikelihood(), 1);
    add(Score.EFFECTIVE_SIZE, cycle.analysis().get().effectiveSize(), 1);
    // A scan in clutter has no innovations.
    if (normalised.length > 0) {
      add(Score.INNOVATION_MEAN, Rows.mean(normalised) * normalised.length, normalised.length);
    }
    add(Score.INNOVATION_RMS, squares, normalised.length);
    for (double innovation : normalised) {
      int bin = (int) ((innovation / INNOVATION_RANGE + 1) * (INNOVATION_BINS * 0.5));
      innovations[Math.max(0, Math.min(INNOVATION_BINS - 1, bin))]++;
    }
  }

  /** Returns this cycle's RMS error. */
  private double verify(Cycle cycle, double[] truth, boolean scored) {
    if (blocks[0] == null) {
      // Not in the constructor, which also runs where a pipeline is only checked.
      Arrays.setAll(blocks, block -> new Verification(members));
    }
    workers.forEach(
        blocks.length,
        block ->
            blocks[block].compare(
                cycle.estimate().members(),
                cycle.estimate(),
                truth,
                edge(block),
                edge(block + 1),
                cycle.index()));
    double squaredError = 0;
    double variance = 0;
    int count = 0;
    for (Verification block : blocks) {
      squaredError += block.squaredError;
      variance += block.variance;
      count += block.count;
    }
    byTruth.add(squaredError, variance);
    double rmse = Math.sqrt(squaredError / count);
    if (scored && count > 0) {
      add(Score.RMSE, squaredError, count);
      add(Score.RMSE_TIME_MEAN, rmse, 1);
      for (Verification block : blocks) {
        add(Score.CRPS, block.crps, block.count);
        add(Score.COVERAGE, block.covered, block.count);
        for (int bin = 0; bin < ranks.length; bin++) {
          ranks[bin] += block.ranks[bin];
        }
      }
    }
    return rmse;
  }

  private int edge(int block) {
    return (int) ((long) variables * block / blocks.length);
  }

  private void add(Score score, double sum, double count) {
    double[] totals = Objects.requireNonNull(sums.get(score));
    totals[0] += sum;
    totals[1] += count;
  }

  public Outcome outcome() {
    Map<Score, Double> scores = new EnumMap<>(Score.class);
    sums.forEach((score, totals) -> scores.put(score, score.from(totals[0], totals[1])));
    // A truth file may end before the last tenth.
    boolean verified = !Double.isNaN(byTruth.ratio());
    double ratio = (verified ? byTruth : byInnovations).ratio();
    if (!(ratio > DIVERGED_RATIO)) {
      return new Outcome(Status.OK, "", scores, ranks, innovations);
    }
    String cause =
        String.format(
            Locale.ROOT,
            "over the last tenth the %s %.1f times what the spread predicts",
            verified ? "error is" : "innovations are",
            ratio);
    return new Outcome(Status.DIVERGED, cause, scores, ranks, innovations);
  }

  @Override
  public void save(Snapshot snapshot) {
    sums.forEach((score, totals) -> snapshot.put("score/" + score.key(), totals));
    snapshot.put("score/ranks", ranks);
    snapshot.put("score/innovations", innovations);
    byInnovations.save(snapshot);
    if (hasTruth) {
      byTruth.save(snapshot);
    }
  }

  @Override
  public void restore(Snapshot snapshot) {
    // An earlier release knew fewer scores.
    sums.replaceAll(
        (score, totals) ->
            snapshot.has("score/" + score.key())
                ? snapshot.get("score/" + score.key()).clone()
                : totals);
    ranks = snapshot.get("score/ranks").clone();
    innovations = snapshot.get("score/innovations").clone();
    byInnovations.restore(snapshot);
    if (hasTruth) {
      byTruth.restore(snapshot);
    }
  }
}
