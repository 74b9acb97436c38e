package io.medley.inference.filtering;

import io.medley.api.filter.Analysis;
import io.medley.api.math.Ensemble;
import io.medley.api.math.Randomness;
import io.medley.api.math.Rows;
import io.medley.api.result.Cycle;
import io.medley.api.result.Estimate;
import io.medley.api.result.Observer;
import io.medley.api.result.Stamp;
import io.medley.config.pipeline.Coordinates;
import io.medley.io.storage.Snapshot;
import io.medley.model.dynamics.Dynamics;
import io.medley.model.dynamics.Moments;
import io.medley.model.dynamics.NoiseSampling;
import io.medley.model.observation.Batch;
import io.medley.model.time.Clock;
import io.medley.model.time.Interval;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** The cycle: from one analysis to the next. Twins, files and embedding all use it. */
public final class Assimilation implements Snapshot.Saved {
  /** The label of the stream that a model's noise comes from. */
  public static final String MODEL_NOISE = "forecast";

  /** The label of the filter's stream. */
  public static final String ANALYSIS_NOISE = "analysis";

  private static final int MAX_MODEL_WARNINGS = 100;
  private static final String WARNING_KEY = "model-warning/";

  private final Dynamics dynamics;
  private final CycleStep step;
  private final Clock clock;
  private final Options options;

  private final Smoother smoother;

  private final Randomness modelNoise;

  private Ensemble ensemble;
  private Estimate latest;
  private BitSet dueEvents = new BitSet();
  private final Set<String> modelWarnings = new LinkedHashSet<>();
  private long cycles;

  /**
   * What may be added to plain filtering.
   *
   * @param gate in predicted standard deviations; infinite for none
   * @param lag the smoother's; zero for none
   * @param smoothsBackwards whether the smoother may use regressions, which release 1.0 did not
   * @param histories if the scheme needs them
   */
  public record Options(
      double gate,
      int lag,
      boolean smoothsBackwards,
      NoiseSampling noise,
      Coordinates coordinates,
      Optional<Histories> histories) {}

  public Assimilation(
      Dynamics dynamics,
      CycleStep step,
      Clock clock,
      Options options,
      Ensemble initial,
      Randomness random) {
    this.dynamics = dynamics;
    this.step = step;
    this.clock = clock;
    this.options = options;
    this.smoother = new Smoother(options, dynamics.space(), initial.size());
    this.modelNoise = random.fork(MODEL_NOISE);
    this.ensemble = initial;
    this.latest = Moments.estimate(clock.stamp(clock.start()), initial, 0);
  }

  /** Lets the events that follow a reading of every sensor happen before time moves on. */
  public void followReading() {
    dueEvents = dynamics.events().dueAfterAll();
  }

  /** Takes in the readings of one time, and shows an observer what came of them. */
  public Cycle assimilate(Batch batch, Observer observer) {
    Cycle cycle;
    try {
      cycle = advanceTo(batch);
    } catch (RuntimeException | LinkageError e) {
      throw CycleException.at("cycle " + (cycles + 1) + " (time " + batch.stamp().label() + ")", e);
    }
    observer.observe(cycle);
    Optional<Estimate> settled = smoother.settle(batch.stamp(), ensemble);
    if (settled.isPresent()) {
      observer.smoothed(cycles - options.lag, settled.get());
    }
    cycles++;
    return cycle;
  }

  private Cycle advanceTo(Batch batch) {
    long start = System.nanoTime();
    CycleStep.Taken taken =
        step.take(smoother.remember(ensemble), upTo(batch.time()), batch, cycles);
    Analysis analysis = taken.analysis();
    AnalysisOutcome outcome = taken.outcome();
    outcome.notes().addAll(takeModelWarnings());
    smoother.warning(analysis).ifPresent(outcome.notes()::add);
    dueEvents = taken.due();
    ensemble = analysis.ensemble();
    latest = estimate(batch.stamp(), ensemble, analysis.mean());
    double seconds = (System.nanoTime() - start) * 1e-9;
    return new CompletedCycle(
        cycles, taken.shown(), latest, outcome, seconds, taken.forecasts(), taken.comparisons());
  }

  /** Returns the warnings that the model has not given before. */
  private List<String> takeModelWarnings() {
    List<String> fresh = new ArrayList<>();
    for (String warning : dynamics.model().takeWarnings()) {
      if (modelWarnings.size() < MAX_MODEL_WARNINGS && modelWarnings.add(warning)) {
        fresh.add(warning);
      }
    }
    return fresh;
  }

  /** Returns the first warning that the model has given, in a cycle or in the forecast. */
  public Optional<String> modelWarning() {
    takeModelWarnings();
    return modelWarnings.stream().findFirst();
  }

  private Estimate estimate(Stamp stamp, Ensemble members, Optional<double[]> knownMean) {
    Estimate estimate = Moments.estimate(stamp, members, 0);
    if (knownMean.isPresent()) {
      System.arraycopy(knownMean.get(), 0, estimate.mean(), 0, estimate.mean().length);
    }
    int broken = new Moments(estimate.mean(), estimate.sd()).firstNonFinite();
    if (broken >= 0) {
      throw new IllegalStateException(
          "the estimate of "
              + dynamics.space().names().get(broken)
              + " blew up: it is no longer finite");
    }
    return estimate;
  }

  /** Shows an observer the states that the data ended too soon for the smoother to settle. */
  public void showUnsettled(Observer observer) {
    List<Smoothed> estimates = unsettled();
    for (int k = 0; k < estimates.size(); k++) {
      observer.smoothed(cycles - estimates.size() + k, estimates.get(k).estimate());
    }
  }

  /** Returns the states that the smoother has not settled yet, oldest first. */
  public List<Smoothed> unsettled() {
    return smoother.unsettled(ensemble);
  }

  /** Runs a copy of the ensemble on without observations, and shows it after each interval. */
  public void forecast(int steps, double interval, Observer observer) {
    Ensemble ahead = ensemble.withRows(Rows.copy(ensemble.state()));
    for (int k = 0; k < steps; k++) {
      // Each step stands for a reading, so an accumulator restarts after it.
      BitSet due = k == 0 ? dueEvents : dynamics.events().dueAfterAll();
      Interval next = new Interval(time() + k * interval, time() + (k + 1) * interval, due);
      Estimate estimate;
      try {
        options.noise.advance(dynamics, ahead, next, modelNoise.fork(cycles + k));
        estimate = estimate(clock.stamp(next.to()), ahead, Optional.empty());
      } catch (RuntimeException | LinkageError e) {
        throw CycleException.at("forecast step " + (k + 1), e);
      }
      observer.forecast(estimate);
    }
  }

  /** Returns the estimate at the last observation time, or before any at the initial time. */
  public Estimate latest() {
    return latest;
  }

  /** Returns the interval from the last observation to a later time. */
  public Interval upTo(double time) {
    return new Interval(time(), time, dueEvents);
  }

  /** Returns the number of observation times so far. */
  public long cycles() {
    return cycles;
  }

  public double time() {
    return latest.stamp().time();
  }

  @Override
  public void save(Snapshot snapshot) {
    saveProgress(snapshot, cycles, time());
    snapshot.putStamp("latest", latest.stamp());
    snapshot.put("latest/mean", latest.mean());
    snapshot.putRows("ensemble", ensemble.rows());
    if (ensemble.isWeighted()) {
      snapshot.put("weights", ensemble.weights());
    }
    snapshot.putBits("events/due", dueEvents);
    int number = 0;
    for (String warning : modelWarnings) {
      snapshot.putText(WARNING_KEY + number++, warning);
    }
    step.save(snapshot);
    smoother.save(snapshot);
  }

  @Override
  public void restore(Snapshot snapshot) {
    cycles = savedCycles(snapshot);
    // Release 1.0 stored the time alone.
    latest =
        snapshot.has("latest")
            ? estimate(snapshot.stamp("latest"), ensemble, Optional.of(snapshot.get("latest/mean")))
            : estimate(clock.stamp(savedTime(snapshot)), ensemble, Optional.empty());
    dueEvents = snapshot.bits("events/due");
    for (int number = 0; snapshot.has(WARNING_KEY + number); number++) {
      modelWarnings.add(snapshot.text(WARNING_KEY + number));
    }
    step.restore(snapshot);
    smoother.restore(snapshot);
  }

  /** Returns the ensemble with which to construct the assimilation that will be restored. */
  public static Ensemble savedEnsemble(Snapshot snapshot, int dimension) {
    Ensemble saved = Ensemble.of(snapshot.rows("ensemble"), dimension);
    return snapshot.has("weights") ? saved.withWeights(snapshot.get("weights")) : saved;
  }

  /** Records how many observation times have been used, and the last of them. */
  public static void saveProgress(Snapshot snapshot, long cycles, double time) {
    snapshot.put("cycles", (double) cycles);
    snapshot.put("time", time);
  }

  public static long savedCycles(Snapshot snapshot) {
    return (long) snapshot.number("cycles");
  }

  public static double savedTime(Snapshot snapshot) {
    return snapshot.number("time");
  }
}
