package io.medley.run.execution;

import io.medley.config.error.BadInputException;
import io.medley.diagnostics.score.Outcome;
import io.medley.diagnostics.score.Status;
import io.medley.inference.filtering.Assimilation;
import io.medley.io.storage.Snapshot;
import io.medley.run.execution.Plan.Job;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Knows which repeats have ended, and how. A sweep's repeats may end in an earlier run or in
 * another process; any other run computes its outcome again from its checkpoint.
 */
final class EndedRepeats {
  private final Map<Long, Outcome> outcomes = new ConcurrentHashMap<>();

  /** Returns a repeat's outcome, if it is known here or another process has announced it. */
  Optional<Outcome> outcome(JobRepeat repeat) {
    Job job = repeat.job();
    if (!job.faults().isEmpty()) {
      return Optional.of(Outcome.failed(new BadInputException(job.faults()).getMessage() + ""));
    }
    if (!outcomes.containsKey(repeat.id()) && repeat.isOfSweep()) {
      repeat.store().announced(job.cycles()).ifPresent(outcome -> note(repeat, outcome));
    }
    return Optional.ofNullable(outcomes.get(repeat.id()));
  }

  /** Keeps an outcome for this process alone. */
  void note(JobRepeat repeat, Outcome outcome) {
    outcomes.put(repeat.id(), outcome);
  }

  void announce(JobRepeat repeat, Outcome outcome) {
    note(repeat, outcome);
    if (repeat.isOfSweep()) {
      repeat.store().announce(outcome, repeat.job().cycles());
    }
  }

  /** Returns the outcome in the checkpoint of a sweep's repeat that has nothing left to do. */
  static Optional<Outcome> savedIn(Snapshot progress, JobRepeat repeat) {
    return repeat.isOfSweep()
            && Outcome.isSaved(progress)
            && (hasFailed(progress) || isUpToDate(progress, repeat))
        ? Optional.of(Outcome.restore(progress))
        : Optional.empty();
  }

  static boolean hasFailed(Snapshot progress) {
    return Outcome.isSaved(progress) && Outcome.restore(progress).status() == Status.FAILED;
  }

  // Rows appended to a file give a finished repeat more to do.
  private static boolean isUpToDate(Snapshot finished, JobRepeat repeat) {
    return !repeat.store().usedRows().toFile().exists()
        || Assimilation.savedCycles(finished) >= repeat.job().cycles();
  }
}
