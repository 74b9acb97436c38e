package io.medley.run.execution;

import com.google.common.util.concurrent.Uninterruptibles;
import io.medley.api.result.Cycle;
import io.medley.config.error.Warnings;
import io.medley.config.pipeline.CheckedPipeline;
import io.medley.diagnostics.score.Outcome;
import io.medley.inference.filtering.CycleException;
import io.medley.inference.filtering.Memory;
import io.medley.io.storage.Snapshot;
import io.medley.results.folder.ResultFolder;
import io.medley.results.folder.RunDescription;
import io.medley.run.convergence.Effort;
import io.medley.run.execution.Plan.Job;
import io.medley.run.launch.Launcher;
import io.medley.run.launch.LocalLauncher;
import io.medley.run.wiring.Host;
import io.medley.run.wiring.WiredRepeat;
import io.medley.run.wiring.Wiring;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/** Runs repeats in parallel, longest first. */
final class Execution {
  private static final int MAX_NOTES_SHOWN = 5;
  private static final Duration SIGNAL_DELAY = Duration.ofMillis(250);

  private final Cases cases;
  private final ResultFolder folder;
  private final Host host;
  private final WorkerPool threads;
  private final Supplier<Optional<WiredRepeat>> trial;

  private final EndedRepeats ended = new EndedRepeats();
  private final AtomicInteger notes = new AtomicInteger();
  private final Map<Effort, RunDescription> efforts = new ConcurrentHashMap<>();
  private volatile boolean stopping;
  private volatile Launcher launcher;

  /** Takes what may hand over the very first repeat, ready built. */
  Execution(
      Cases cases,
      Supplier<Optional<WiredRepeat>> trial,
      ResultFolder folder,
      Host host,
      WorkerPool threads) {
    this.cases = cases;
    this.trial = trial;
    this.folder = folder;
    this.host = host;
    this.threads = threads;
    launcher = new LocalLauncher(threads);
  }

  void launchWith(Launcher other) {
    launcher = other;
  }

  /**
   * Checks every checkpoint against the files as they are now, before any result is written, and
   * notes which repeats of a sweep have ended.
   */
  void verify(List<Job> jobs) {
    for (JobRepeat repeat : repeatsOf(jobs)) {
      RepeatStore store = repeat.store();
      Optional<Snapshot> progress = store.readProgress();
      // A user deletes a checkpoint to have its repeat run again, and one that waits for late rows
      // has no outcome.
      if (progress.filter(Outcome::isSaved).isEmpty()) {
        store.withdrawAnnouncement();
      }
      progress
          .flatMap(snapshot -> EndedRepeats.savedIn(snapshot, repeat))
          .ifPresent(outcome -> ended.note(repeat, outcome));
      Optional<Snapshot> saved = progress.filter(snapshot -> !EndedRepeats.hasFailed(snapshot));
      boolean packed = store.packed().isPresent();
      boolean hasFiles =
          packed || store.usedRows().toFile().exists() || store.tables().toFile().exists();
      if (saved.isPresent() && (hasFiles || UsedFiles.hasFingerprints(saved.get()))) {
        try (WiredRepeat wired =
            Wiring.repeat(cases.check(repeat.job().number()), repeat.key(), host)) {
          UsedFiles.verify(wired.experiment(), store, saved.get());
          // A fit writes all its tables anew, and the pack has its own checksums.
          List<String> unknown =
              wired.fit().isPresent() || packed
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

  /** Returns the repeats whose tables have to be joined. */
  List<RepeatStore> toJoin(List<Job> jobs) {
    return repeatsOf(jobs).stream()
        .map(JobRepeat::store)
        .filter(store -> !store.isAlone())
        .toList();
  }

  void run(List<Job> jobs, Progress progress) {
    List<JobRepeat> repeats = repeatsOf(jobs);
    if (cases.isPopulation()) {
      repeats.stream()
          .collect(
              Collectors.groupingBy(
                  repeat -> repeat.key().number(), TreeMap::new, Collectors.toList()))
          .forEach((number, groups) -> runTogether(groups, progress));
      return;
    }
    repeats.sort(Comparator.comparingDouble(repeat -> -repeat.job().cost()));
    double largest = jobs.stream().mapToDouble(Job::bytes).max().orElse(1);
    threads.forEach(
        repeats.size(),
        (int) Math.max(1, Memory.available() / largest),
        k -> run(new Supervision(repeats.get(k), progress), this::compute));
  }

  private void runTogether(List<JobRepeat> groups, Progress progress) {
    List<Supervision> all = groups.stream().map(group -> new Supervision(group, progress)).toList();
    try (PopulationRepeat population = new PopulationRepeat(cases.check(1), groups, host)) {
      IntFunction<Optional<Outcome>> results =
          population.run(
              launcher,
              share -> all.forEach(each -> each.reached(share)),
              progress::follow,
              () -> stopping);
      threads.forEach(groups.size(), k -> run(all.get(k), any -> results.apply(k)));
    }
  }

  void stop() {
    stopping = true;
    launcher.stop();
  }

  /** Returns the outcomes that a job's repeats have so far. */
  List<Outcome> outcomes(Job job) {
    return repeatsOf(List.of(job)).stream().map(ended::outcome).flatMap(Optional::stream).toList();
  }

  private void run(Supervision supervision, Function<Supervision, Optional<Outcome>> compute) {
    JobRepeat repeat = supervision.repeat;
    try {
      if (!stopping && ended.outcome(repeat).isEmpty()) {
        savedOutcome(repeat)
            .or(() -> compute.apply(supervision))
            .ifPresent(outcome -> ended.announce(repeat, outcome));
      }
    } catch (UncheckedIOException diskFailure) {
      stop();
      throw diskFailure;
    } catch (OutOfMemoryError e) {
      fail(
          repeat,
          "out of memory after cycle "
              + supervision.done
              + "; allow more with JAVA_OPTS=-Xmx..., or use fewer threads",
          e);
    } catch (RuntimeException | Error e) {
      fail(
          repeat,
          String.valueOf(CycleException.at("after cycle " + supervision.done, e).getMessage()),
          e);
    }
    supervision.reached(stopping ? supervision.reached : 0);
    supervision.advance(stopping ? 0 : repeat.job().cycles() - supervision.done);
  }

  // A task on a cluster has not verified the folder, and may be given a repeat that has ended.
  private static Optional<Outcome> savedOutcome(JobRepeat repeat) {
    return repeat.isOfSweep()
        ? repeat.store().readProgress().flatMap(progress -> EndedRepeats.savedIn(progress, repeat))
        : Optional.empty();
  }

  private Optional<Outcome> compute(Supervision supervision) {
    JobRepeat repeat = supervision.repeat;
    CheckedPipeline pipeline = cases.check(repeat.job().number());
    Optional<WiredRepeat> ready = repeat.key().number() == 1 ? trial.get() : Optional.empty();
    try (WiredRepeat wired = ready.orElseGet(() -> Wiring.repeat(pipeline, repeat.key(), host))) {
      Optional<Computation.Ended> done =
          new Computation(pipeline, repeat, host, launcher, supervision).run(wired);
      done.ifPresent(own -> efforts.computeIfAbsent(own.effort(), any -> own.description().get()));
      return done.map(Computation.Ended::outcome);
    }
  }

  /** Returns each effort that some repeat has ended with, and what it describes itself as. */
  Map<Effort, RunDescription> efforts() {
    return efforts;
  }

  private void fail(JobRepeat repeat, String cause, Throwable thrown) {
    // Ctrl-C or scancel also reaches a model's child process, which may die before this one hears
    // of the signal. That is no fault of the case.
    if (host.allowsExternal()) {
      Uninterruptibles.sleepUninterruptibly(SIGNAL_DELAY);
    }
    if (!stopping) {
      Warnings.log()
          .debug("case {}, repeat {} failed", repeat.job().number(), repeat.key().number(), thrown);
      ended.note(repeat, Outcome.failed(cause));
      // A run's last good checkpoint stays for --resume, and so does that of a case which a larger
      // heap may mend.
      if (repeat.isOfSweep() && !(thrown instanceof OutOfMemoryError)) {
        repeat.store().writeFailure(Outcome.failed(cause));
        ended.announce(repeat, Outcome.failed(cause));
      }
    }
  }

  private List<JobRepeat> repeatsOf(List<Job> jobs) {
    return JobRepeat.allOf(jobs, cases, folder);
  }

  private final class Supervision implements Repeat.Supervisor {
    private final JobRepeat repeat;
    private final Progress progress;
    private long done;
    private double reached;

    Supervision(JobRepeat repeat, Progress progress) {
      this.repeat = repeat;
      this.progress = progress;
    }

    @Override
    public void advance(long cycles) {
      done += cycles;
      progress.advance(repeat.job().cost() * cycles / Math.max(1, repeat.job().cycles()));
    }

    @Override
    public void completed(Cycle cycle) {
      advance(1);
      if (!cycle.notes().isEmpty() && !repeat.isOfSweep()) {
        String time = cycle.estimate().stamp().label();
        String place =
            repeat.key().prefix() + "repeat " + repeat.key().number() + ", time " + time + ": ";
        cycle.notes().forEach(note -> show(place + note));
      }
    }

    private void show(String note) {
      int count = notes.updateAndGet(shown -> Math.min(shown + 1, MAX_NOTES_SHOWN + 2));
      if (count <= MAX_NOTES_SHOWN + 1) {
        Warnings.log().warn("{}", count <= MAX_NOTES_SHOWN ? note : "there are more in notes.csv");
      }
    }

    @Override
    public void reached(double share) {
      // A fit that is made again falls back.
      progress.advance(repeat.job().cost() * (share - reached));
      reached = share;
    }

    @Override
    public void follow(Supplier<String> status) {
      progress.follow(() -> repeat.key().prefix() + status.get());
    }

    @Override
    public boolean isStopping() {
      return stopping;
    }
  }
}
