package io.medley.run.execution;

import io.medley.api.result.Cycle;
import io.medley.diagnostics.score.Outcome;
import io.medley.diagnostics.score.Score;
import io.medley.inference.filtering.Assimilation;
import io.medley.inference.filtering.CycleException;
import io.medley.io.storage.Snapshot;
import io.medley.model.observation.Batch;
import io.medley.model.observation.FileSource;
import io.medley.model.time.Clock;
import io.medley.model.time.Interval;
import io.medley.run.convergence.Convergence;
import io.medley.run.setup.Experiment;
import io.medley.run.wiring.WiredRepeat;
import java.util.BitSet;
import java.util.Optional;
import java.util.function.Supplier;

/** Runs one repeat from its start or its checkpoint: the one loop over observation times. */
final class Repeat implements AutoCloseable {
  /** How many times longer than any before a gap must be to get a checkpoint ahead of it. */
  private static final double LONG_GAP = 100;

  private final WiredRepeat wired;
  private final Experiment experiment;
  private final RepeatFiles files;
  private final Assimilation assimilation;
  private final UsedFiles usedFiles;
  private final Convergence convergence;

  /** The time of the newest row in the files. */
  private final double newest;

  private final long resumedAt;

  /** Whether it has gone past its last checkpoint, to times that the next run takes in again. */
  private boolean provisional;

  /** The run, as a repeat sees it. */
  interface Supervisor {
    /** Hears of cycles that a checkpoint holds. */
    void advance(long cycles);

    void completed(Cycle cycle);

    /** Hears what share of its work a fit has done. */
    void reached(double share);

    /** Takes what tells, at any time, what a fit is doing. */
    void follow(Supplier<String> status);

    boolean isStopping();
  }

  Repeat(WiredRepeat wired, RepeatStore store, Convergence convergence) {
    this.convergence = convergence;
    this.wired = wired;
    this.experiment = wired.experiment();
    files = new RepeatFiles(store);
    Optional<Snapshot> saved = store.read();
    saved.ifPresent(wired.scorer()::restore);
    saved.ifPresent(snapshot -> UsedFiles.skip(experiment, store, snapshot));
    assimilation = saved.isPresent() ? experiment.resume(saved.get()) : experiment.start();
    wired.tables().open(store.tables(), saved, files);
    usedFiles = new UsedFiles(experiment, store, assimilation.cycles(), files);
    newest = experiment.source().files().map(FileSource::lastTime).orElse(Double.POSITIVE_INFINITY);
    resumedAt = assimilation.cycles();
  }

  long cycles() {
    return assimilation.cycles();
  }

  /** Returns the outcome, or nothing if the run was stopped first. */
  Optional<Outcome> run(Supervisor supervisor) {
    try {
      return runOn(supervisor);
    } catch (CycleException e) {
      // A warning of too long a step is the likely cause of a failure.
      throw assimilation.modelWarning().map(e::afterWarning).orElse(e);
    }
  }

  private Optional<Outcome> runOn(Supervisor supervisor) {
    double interval = wired.secondsBetweenCheckpoints() * 1e9;
    long saved = System.nanoTime();
    double longestGap = 0;
    while (!supervisor.isStopping()) {
      Optional<Batch> batch = next();
      if (batch.isEmpty()) {
        return Optional.of(finish());
      }
      if (isOpen(batch.get().time())) {
        save(new Snapshot(), !isOfGroup());
        provisional = true;
      }
      double gap = batch.get().time() - assimilation.time();
      if (longestGap > 0 && gap > LONG_GAP * longestGap) {
        // The run may be stopped within so long a cycle. A twin, whose truth has moved on, has
        // none.
        save(new Snapshot(), true);
      }
      longestGap = Math.max(longestGap, gap);
      Interval next = assimilation.upTo(batch.get().time());
      wired.between().forEach(each -> each.cross(assimilation.latest(), next));
      Cycle cycle = assimilation.assimilate(batch.get(), wired.observer());
      usedFiles.add(batch.get());
      supervisor.completed(cycle);
      if (System.nanoTime() - saved >= interval) {
        save(new Snapshot(), true);
        saved = System.nanoTime();
      }
    }
    save(new Snapshot(), true);
    return Optional.empty();
  }

  /** Tells whether rows may still arrive for a cycle, so that no checkpoint may hold it. */
  private boolean isOpen(double time) {
    return Clock.before(newest, time)
        || experiment
            .settings()
            .late()
            .filter(late -> !Clock.before(time, newest - late))
            .isPresent();
  }

  private Optional<Batch> next() {
    try {
      return experiment.source().next();
    } catch (RuntimeException | LinkageError e) {
      throw CycleException.at("cycle " + (assimilation.cycles() + 1), e);
    }
  }

  private Outcome finish() {
    Outcome outcome =
        wired.scorer().outcome().with(wired.columns().posterior(assimilation.latest()));
    Snapshot snapshot = new Snapshot();
    if (wired.tables().key().sweepCase().isPresent()) {
      judged(outcome).save(snapshot);
    }
    // A twin can be made again from its seed.
    save(snapshot, usedFiles.hasObservations() && !isOfGroup());

    // These come after the checkpoint, because appended observations replace them.
    assimilation.showUnsettled(wired.observer());
    if (wired.tables().key().sweepCase().isEmpty()) {
      assimilation.forecast(
          experiment.forecastSteps(), experiment.forecastInterval(), wired.observer());
    }
    BitSet due = assimilation.upTo(assimilation.time()).due();
    wired.between().forEach(each -> each.finish(assimilation.latest(), due));
    wired.observer().finish(assimilation.latest());
    if (provisional) {
      wired.workspace().afterOpenCycles();
    } else {
      wired.workspace().afterCheckpoint();
    }
    // The model may have warned of its step in the forecast.
    return judged(outcome);
  }

  /** Waiting for the disk would slow each of many groups. */
  private boolean isOfGroup() {
    return wired.tables().key().group().isPresent();
  }

  private Outcome judged(Outcome outcome) {
    return convergence.addTo(
        outcome.with(
            wired
                .selfCheck()
                .conclude(
                    assimilation.latest(),
                    assimilation.modelWarning(),
                    outcome.score(Score.COVERAGE))));
  }

  private void save(Snapshot snapshot, boolean durable) {
    if (provisional) {
      return;
    }
    experiment.save(assimilation, snapshot);
    convergence.save(snapshot);
    wired.scorer().save(snapshot);
    usedFiles.save(snapshot, assimilation.time(), durable);
    wired.tables().save(snapshot, durable);
    files.write(snapshot, durable);
    // Until then, the folders may hold finished runs for the next cycle.
    if (assimilation.cycles() > resumedAt) {
      wired.workspace().afterCheckpoint();
    }
  }

  @Override
  public void close() {
    try (files;
        usedFiles) {
      wired.tables().close();
    }
  }
}
