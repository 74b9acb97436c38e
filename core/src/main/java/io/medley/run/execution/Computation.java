package io.medley.run.execution;

import io.medley.config.pipeline.CheckedPipeline;
import io.medley.diagnostics.score.Outcome;
import io.medley.inference.filtering.Assimilation;
import io.medley.inference.fit.Fit;
import io.medley.io.storage.Snapshot;
import io.medley.results.folder.RunDescription;
import io.medley.run.convergence.Convergence;
import io.medley.run.convergence.Effort;
import io.medley.run.convergence.FitSearch;
import io.medley.run.convergence.RunSearch;
import io.medley.run.launch.Launcher;
import io.medley.run.setup.FitSetup;
import io.medley.run.wiring.Host;
import io.medley.run.wiring.WiredRepeat;
import io.medley.run.wiring.Wiring;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.function.Supplier;

/** Computes one repeat with the effort that it needs. */
record Computation(
    CheckedPipeline pipeline,
    JobRepeat repeat,
    Host host,
    Launcher launcher,
    Repeat.Supervisor supervisor) {
  /** A repeat that has ended, and what it was run with. */
  record Ended(Outcome outcome, Effort effort, Supplier<RunDescription> description) {}

  /** Takes the repeat as the pipeline has it, and returns nothing if the run is stopped first. */
  Optional<Ended> run(WiredRepeat written) {
    if (written.fit().isPresent()) {
      // Every draw depends on every row, so with appended rows the effort is found anew.
      Optional<Snapshot> saved =
          repeat
              .store()
              .readProgress()
              .filter(own -> Assimilation.savedCycles(own) == repeat.job().cycles());
      Effort begun = saved.map(Effort::savedIn).orElse(Effort.AS_WRITTEN);
      return begun.equals(Effort.AS_WRITTEN) ? fit(written, begun) : fit(begun);
    }
    Convergence convergence;
    try {
      convergence = convergence(written);
    } catch (CancellationException stopped) {
      return Optional.empty();
    }
    if (convergence.effort().equals(Effort.AS_WRITTEN)) {
      return filter(written, convergence);
    }
    // The tables of all repeats are joined, so their columns stay those of the pipeline's filter.
    Optional<List<String>> diagnostics = Optional.of(written.experiment().diagnostics());
    try (WiredRepeat wired =
        Wiring.repeat(convergence.effort().applyTo(pipeline), repeat.key(), host, diagnostics)) {
      return filter(wired, convergence);
    }
  }

  private Optional<Ended> fit(Effort effort) {
    try (WiredRepeat wired = Wiring.repeat(effort.applyTo(pipeline), repeat.key(), host)) {
      return fit(wired, effort);
    }
  }

  private Optional<Ended> fit(WiredRepeat wired, Effort effort) {
    wired.workspace().open(repeat.store().workspace(launcher));
    Optional<Effort> raised;
    try (FitRepeat fit = new FitRepeat(wired, repeat.store(), host.workers(), effort)) {
      FitSetup setup = wired.fit().orElseThrow().setup();
      Optional<Effort> shortcut =
          FitRepeat.placing(() -> FitSearch.shortcut(pipeline, effort, setup, fit.fit()));
      if (shortcut.isPresent()) {
        return fit(shortcut.get());
      }
      Fit.Answer answer = fit.sample(supervisor).orElse(null);
      if (answer == null) {
        return Optional.empty();
      }
      FitSearch search = new FitSearch(pipeline, effort, wired, fit.evaluator(), answer, host);
      raised = search.raised();
      if (raised.isEmpty()) {
        return Optional.of(
            new Ended(
                fit.finish(answer, search::addTo),
                effort,
                () -> wired.describe().choosing(FitSearch.choice(effort))));
      }
    }
    repeat.store().deleteCheckpoint();
    return fit(raised.get());
  }

  /** Appended rows call for a new check, and if that finds another effort, for a new start. */
  private Convergence convergence(WiredRepeat written) {
    long cycles = repeat.job().cycles();
    Optional<Snapshot> saved = repeat.store().readProgress();
    Convergence found =
        saved
            .flatMap(snapshot -> Convergence.savedIn(snapshot, cycles))
            .orElseGet(
                () ->
                    new RunSearch(pipeline, written, cycles, host, supervisor::isStopping).find());
    Effort begun = saved.map(Effort::savedIn).orElse(found.effort());
    if (!found.check().isMade()) {
      return found.keeping(begun);
    }
    if (!begun.equals(found.effort())) {
      host.warnings().note("the new rows need another effort, so the run starts again");
      repeat.store().deleteCheckpoint();
    }
    return found;
  }

  private Optional<Ended> filter(WiredRepeat wired, Convergence convergence) {
    wired.workspace().open(repeat.store().workspace(launcher));
    try (Repeat loop = new Repeat(wired, repeat.store(), convergence)) {
      supervisor.advance(loop.cycles());
      return loop.run(supervisor)
          .map(
              outcome ->
                  new Ended(
                      outcome,
                      convergence.effort(),
                      () -> wired.describe().choosing(convergence.choice())));
    }
  }
}
