package io.medley.run.execution;

import io.medley.api.math.Randomness;
import io.medley.api.plugin.Workers;
import io.medley.api.result.Check;
import io.medley.diagnostics.score.Outcome;
import io.medley.diagnostics.score.Score;
import io.medley.diagnostics.verdict.SelfCheck;
import io.medley.diagnostics.verdict.Verdict;
import io.medley.inference.filtering.Assimilation;
import io.medley.inference.filtering.CycleException;
import io.medley.inference.fit.Findings;
import io.medley.inference.fit.Fit;
import io.medley.inference.fit.Optima;
import io.medley.inference.fit.RecordSmoother;
import io.medley.inference.fit.Replay;
import io.medley.inference.likelihood.Evaluator;
import io.medley.inference.likelihood.Unknowns;
import io.medley.io.storage.AppendOnlyFile;
import io.medley.io.storage.Disk;
import io.medley.io.storage.Snapshot;
import io.medley.model.observation.Batch;
import io.medley.results.tables.FitTables;
import io.medley.run.convergence.Effort;
import io.medley.run.setup.Experiment;
import io.medley.run.setup.FitSetup;
import io.medley.run.wiring.WiredRepeat;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleConsumer;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;

/** Runs one repeat of a fit from its start or its checkpoint. */
final class FitRepeat implements AutoCloseable {
  private final WiredRepeat wired;
  private final FitSetup setup;
  private final RepeatStore store;
  private final Effort effort;
  private final Fit fit;
  private final List<Batch> batches;
  private final UsedFiles usedFiles;
  private long lastSaved = System.nanoTime();

  FitRepeat(WiredRepeat wired, RepeatStore store, Workers workers, Effort effort) {
    this(wired, store, begin(wired, workers), effort);
  }

  FitRepeat(WiredRepeat wired, RepeatStore store, Fit fit, Effort effort) {
    this.fit = fit;
    this.effort = effort;
    this.wired = wired;
    this.store = store;
    setup = wired.fit().orElseThrow().setup();
    Disk.createFolder(store.folder());

    batches = fit.evaluator().record().batches();
    Optional<Snapshot> saved = store.read();
    long used = saved.map(Assimilation::savedCycles).orElse(0L);
    // Every draw depends on every row, so appended rows start the fit again.
    saved.filter(any -> used == batches.size()).ifPresent(fit::restore);
    usedFiles = new UsedFiles(wired.experiment(), store, used, AppendOnlyFile::new);
    batches.stream().skip(used).forEach(usedFiles::add);
  }

  static Fit begin(WiredRepeat wired, Workers workers) {
    return placing(() -> wired.fit().orElseThrow().setup().begin(workers));
  }

  /** Records the rows that it uses, so that a resumed run can refuse files that have changed. */
  void save() {
    save(new Snapshot());
  }

  Fit fit() {
    return fit;
  }

  Evaluator evaluator() {
    return fit.evaluator();
  }

  /** Returns the posterior, or nothing if the run was stopped first. */
  Optional<Fit.Answer> sample(Repeat.Supervisor supervisor) {
    DoubleConsumer checkpoints =
        progress -> {
          supervisor.reached(progress);
          supervisor.follow(fit::status);
          if (System.nanoTime() - lastSaved >= wired.secondsBetweenCheckpoints() * 1e9) {
            save(new Snapshot());
          }
        };
    supervisor.follow(fit::status);
    Optional<Fit.Answer> answer = placing(() -> fit.run(checkpoints, supervisor::isStopping));
    save(new Snapshot());
    return answer;
  }

  /** Shows observers the states that follow from the posterior, and writes its draws. */
  Outcome finish(Fit.Answer answer, UnaryOperator<Outcome> furtherChecks) {
    Outcome outcome = placing(() -> furtherChecks.apply(show(answer)));
    Snapshot snapshot = new Snapshot();
    outcome.save(snapshot);
    save(snapshot);
    return outcome;
  }

  private Outcome show(Fit.Answer answer) {
    wired.tables().open(store.tables(), Optional.empty());
    FitTables tables = wired.fit().orElseThrow().tables();
    Experiment experiment = wired.experiment();
    Randomness random = experiment.random().fork("results");
    Replay.Horizon horizon =
        new Replay.Horizon(
            experiment.settings().lag(),
            experiment.forecastSteps(),
            experiment.forecastInterval(),
            experiment.setup().clock(),
            wired.between());
    Replay replay = new Replay(horizon, setup.simulator(), fit.evaluator(), answer, random);
    List<Check> checks = new ArrayList<>(answer.checks());
    if (tables.pointwise().isWanted()) {
      replay.showPointwise(tables.pointwise()::write);
    }
    if (setup.smoothsWholeRecord()) {
      RecordSmoother.show(fit.evaluator(), answer, wired.observer(), random.fork("paths"));
    }
    checks.add(replay.show(wired.observer(), tables::writePredicted));
    checks.add(SelfCheck.step(replay.modelWarning()));

    if (answer.optima().isPresent()) {
      Optima optima = answer.optima().get();
      return wired
          .scorer()
          .outcome()
          .with(Score.LOG_LIKELIHOOD, optima.logLikelihood())
          .with(Optional.of(tables.writeOptima(optima)))
          .with(new Verdict(checks, 0, optima.findings()));
    }
    Unknowns unknowns = fit.evaluator().unknowns();
    double[][] prior = unknowns.start(unknowns.draw(setup.method().draws(), random.fork("prior")));
    double[][] draws = unknowns.start(answer.draws());
    List<String> findings = Findings.of(tables.unknowns(prior), tables.unknowns(draws));
    return wired
        .scorer()
        .outcome()
        .with(Score.LOG_EVIDENCE, answer.logEvidence())
        .with(tables.writeDraws(prior, draws, answer.chains()))
        .with(new Verdict(checks, 0, findings));
  }

  static <T> T placing(Supplier<T> work) {
    try {
      return work.get();
    } catch (RuntimeException | LinkageError e) {
      // A full disk stops the whole run, and is no fault of this fit.
      throw e instanceof UncheckedIOException disk ? disk : CycleException.at("in the fit", e);
    }
  }

  private void save(Snapshot snapshot) {
    double end = batches.get(batches.size() - 1).time();
    boolean durable = wired.tables().key().group().isEmpty();
    Assimilation.saveProgress(snapshot, batches.size(), end);
    effort.save(snapshot);
    fit.save(snapshot);
    usedFiles.save(snapshot, end, durable);
    store.write(snapshot, durable);
    wired.workspace().afterCheckpoint();
    lastSaved = System.nanoTime();
  }

  @Override
  public void close() {
    usedFiles.close();
  }
}
