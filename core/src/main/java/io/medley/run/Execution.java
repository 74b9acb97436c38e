package io.medley.run;

import com.google.common.util.concurrent.Uninterruptibles;
import io.medley.api.result.Cycle;
import io.medley.checkpoint.Snapshot;
import io.medley.cycle.Assimilation;
import io.medley.cycle.CycleException;
import io.medley.experiment.Memory;
import io.medley.input.BadInputException;
import io.medley.input.Warnings;
import io.medley.result.RepeatKey;
import io.medley.result.ResultFolder;
import io.medley.run.Plan.Job;
import io.medley.score.Outcome;
import io.medley.score.Status;
import io.medley.wiring.Host;
import io.medley.wiring.WiredRepeat;
import io.medley.wiring.Wiring;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;

/** Runs repeats in parallel, longest first, and knows which have an outcome. */
final class Execution {
  private static final int MOST_NOTES_SHOWN = 5;
  private static final Duration SIGNAL_DELAY = Duration.ofMillis(250);

  private final Cases cases;
  private final ResultFolder folder;
  private final Host host;
  private final Threads threads;
  private final Supplier<Optional<WiredRepeat>> trial;

  private final Map<Long, Outcome> outcomes = new ConcurrentHashMap<>();
  private final AtomicInteger notes = new AtomicInteger();
  private volatile boolean stopping;

  private record Unit(Job job, int repeat) {
    long id() {
      return (long) job.number() << Integer.SIZE | repeat;
    }
  }

  /** Takes what may hand over the very first repeat, ready built. */
  Execution(
      Cases cases,
      Supplier<Optional<WiredRepeat>> trial,
      ResultFolder folder,
      Host host,
      Threads threads) {
    this.cases = cases;
    this.trial = trial;
    this.folder = folder;
    this.host = host;
    this.threads = threads;
  }

  /** Checks every checkpoint against the files as they are now, before anything is written. */
  void verify(List<Job> jobs) {
    for (Unit unit : units(jobs)) {
      RepeatStore store = store(unit);
      Optional<Snapshot> saved = store.read().filter(snapshot -> !hasFailed(snapshot));
      boolean hasFiles = store.usedRows().toFile().exists() || store.tables().toFile().exists();
      if (saved.isPresent() && (hasFiles || UsedFiles.hasFingerprints(saved.get()))) {
        try (WiredRepeat wired = Wiring.repeat(cases.check(unit.job.number()), key(unit), host)) {
          UsedFiles.verify(wired.experiment(), store, saved.get());
          // A fit writes all its tables anew.
          List<String> unknown =
              wired.fit().isPresent()
                  ? List.of()
                  : wired.tables().verify(store.tables(), saved.get());
          for (String table : unknown) {
            host.warnings()
                .note(table + " is new to this folder, and starts where the run resumes");
          }
        }
      }
    }
  }

  /** Returns the folders whose tables have to be joined. */
  List<Path> tableFolders(List<Job> jobs) {
    return units(jobs).stream()
        .map(this::store)
        .filter(store -> !store.isAlone())
        .map(RepeatStore::tables)
        .toList();
  }

  void run(List<Job> jobs, Progress progress) {
    List<Unit> units = units(jobs);
    units.sort(Comparator.comparingDouble(unit -> -unit.job.cost()));
    double largest = jobs.stream().mapToDouble(Job::bytes).max().orElse(1);
    threads.forEach(
        units.size(),
        (int) Math.max(1, Memory.available() / largest),
        k -> run(units.get(k), progress));
  }

  void stop() {
    stopping = true;
  }

  /** Returns the outcomes that a job's repeats have so far. */
  List<Outcome> outcomes(Job job) {
    List<Outcome> found = new ArrayList<>();
    for (int repeat = 1; repeat <= job.repeats(); repeat++) {
      outcome(job, repeat).ifPresent(found::add);
    }
    return found;
  }

  /** Returns a repeat's outcome, from this process or from its checkpoint. */
  private Optional<Outcome> outcome(Job job, int repeat) {
    Unit unit = new Unit(job, repeat);
    if (!job.faults().isEmpty()) {
      return Optional.of(Outcome.failed(new BadInputException(job.faults()).getMessage() + ""));
    }
    if (!outcomes.containsKey(unit.id()) && isOfSweep(unit)) {
      store(unit)
          .read()
          .filter(
              snapshot ->
                  Outcome.isSaved(snapshot) && (hasFailed(snapshot) || isUpToDate(unit, snapshot)))
          .ifPresent(snapshot -> outcomes.put(unit.id(), Outcome.restore(snapshot)));
    }
    return Optional.ofNullable(outcomes.get(unit.id()));
  }

  // Rows appended to a file give a finished repeat more to do.
  private boolean isUpToDate(Unit unit, Snapshot finished) {
    return !store(unit).usedRows().toFile().exists()
        || Assimilation.savedCycles(finished) >= unit.job.cycles();
  }

  private static boolean hasFailed(Snapshot snapshot) {
    return Outcome.isSaved(snapshot) && Outcome.restore(snapshot).status() == Status.FAILED;
  }

  private void run(Unit unit, Progress progress) {
    Supervision supervision = new Supervision(unit, progress);
    try {
      if (!stopping && outcome(unit.job, unit.repeat).isEmpty()) {
        compute(unit, supervision).ifPresent(outcome -> outcomes.put(unit.id(), outcome));
      }
    } catch (UncheckedIOException diskFailure) {
      stop();
      throw diskFailure;
    } catch (OutOfMemoryError e) {
      fail(
          unit,
          "out of memory after cycle "
              + supervision.done
              + "; allow more with JAVA_OPTS=-Xmx..., or use fewer threads",
          e);
    } catch (RuntimeException | Error e) {
      fail(
          unit,
          String.valueOf(CycleException.at("after cycle " + supervision.done, e).getMessage()),
          e);
    }
    supervision.advance(stopping ? 0 : unit.job.cycles() - supervision.done);
  }

  private Optional<Outcome> compute(Unit unit, Supervision supervision) {
    try (WiredRepeat wired = build(unit)) {
      if (wired.fit().isPresent()) {
        try (FitRepeat fit = new FitRepeat(wired, store(unit), threads)) {
          return fit.run(supervision);
        }
      }
      try (Repeat repeat = new Repeat(wired, store(unit))) {
        supervision.advance(repeat.cycles());
        return repeat.run(supervision);
      }
    }
  }

  private void fail(Unit unit, String cause, Throwable thrown) {
    // Ctrl-C or scancel also reaches a model's child process, which may die before this one hears
    // of the signal. That is no fault of the case.
    if (host.allowsExternal()) {
      Uninterruptibles.sleepUninterruptibly(SIGNAL_DELAY);
    }
    if (!stopping) {
      Warnings.log().debug("case {}, repeat {} failed", unit.job.number(), unit.repeat, thrown);
      outcomes.put(unit.id(), Outcome.failed(cause));
      // A run's last good checkpoint stays for --resume, and so does that of a case which a larger
      // heap may mend.
      if (isOfSweep(unit) && !(thrown instanceof OutOfMemoryError)) {
        store(unit).writeFailure(Outcome.failed(cause));
      }
    }
  }

  private WiredRepeat build(Unit unit) {
    Optional<WiredRepeat> ready = unit.repeat == 1 ? trial.get() : Optional.empty();
    return ready.orElseGet(() -> Wiring.repeat(cases.check(unit.job.number()), key(unit), host));
  }

  private RepeatStore store(Unit unit) {
    return RepeatStore.of(folder, key(unit), unit.job.repeats());
  }

  private RepeatKey key(Unit unit) {
    return cases.key(unit.job.number(), unit.repeat);
  }

  /** Tells whether its outcome waits in its checkpoint, so that it need not be opened again. */
  private boolean isOfSweep(Unit unit) {
    return key(unit).sweepCase().isPresent();
  }

  private static List<Unit> units(List<Job> jobs) {
    List<Unit> units = new ArrayList<>();
    for (Job job : jobs) {
      for (int repeat = 1; repeat <= job.repeats(); repeat++) {
        units.add(new Unit(job, repeat));
      }
    }
    return units;
  }

  private final class Supervision implements Repeat.Supervisor {
    private final Unit unit;
    private final Progress progress;
    private long done;

    Supervision(Unit unit, Progress progress) {
      this.unit = unit;
      this.progress = progress;
    }

    void advance(long cycles) {
      done += cycles;
      progress.advance(unit.job.cost() * cycles / Math.max(1, unit.job.cycles()));
    }

    @Override
    public void completed(Cycle cycle) {
      advance(1);
      if (!cycle.notes().isEmpty() && !isOfSweep(unit)) {
        String group = key(unit).group().map(name -> "group " + name + ", ").orElse("");
        String time = cycle.estimate().stamp().label();
        cycle
            .notes()
            .forEach(
                note -> show(group + "repeat " + unit.repeat + ", time " + time + ": " + note));
      }
    }

    private void show(String note) {
      int count = notes.updateAndGet(shown -> Math.min(shown + 1, MOST_NOTES_SHOWN + 2));
      if (count <= MOST_NOTES_SHOWN + 1) {
        Warnings.log().warn("{}", count <= MOST_NOTES_SHOWN ? note : "there are more in notes.csv");
      }
    }

    @Override
    public void reached(double share) {
      advance(Math.max(0, (long) (share * unit.job.cycles()) - done));
    }

    @Override
    public boolean isStopping() {
      return stopping;
    }
  }
}
