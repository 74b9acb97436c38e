package io.medley.run.execution;

import io.medley.api.result.Cycle;
import io.medley.config.error.Warnings;
import io.medley.config.pipeline.CheckedPipeline;
import io.medley.io.storage.Disk;
import io.medley.results.folder.ResultFolder;
import io.medley.run.execution.Plan.Job;
import io.medley.run.launch.LocalLauncher;
import io.medley.run.wiring.Host;
import io.medley.run.wiring.WiredRepeat;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Runs short groups straight from their trial builds, since building one takes as long as filtering
 * it. They write into a temporary folder, so the result folder stays untouched until every group
 * has passed its trial. Whatever does not end here is left to the {@link Execution}, so no result
 * depends on how far this gets.
 */
final class HeadStart implements Plan.Sequel, AutoCloseable {
  /** Fewer are built again in a moment. */
  private static final int MIN_GROUPS = 200;

  /** A greater {@link Job#cost} outweighs a build, and may need much memory. */
  private static final double MAX_COST = 1e6;

  /** The runs may take so many times as long as the trials, so a refusal does not wait long. */
  private static final int TIME_PER_TRIAL = 5;

  private final Host host;
  private final EndedRepeats ended;
  private final CycleNotes notes;
  private final AtomicLong nanosecondsLeft = new AtomicLong();
  private @Nullable ResultFolder draft;
  private volatile boolean over;
  private volatile boolean draftIsBroken;

  /** Takes where to note the repeats that end, and what their cycles say. */
  HeadStart(Host host, EndedRepeats ended, CycleNotes notes) {
    this.host = host;
    this.ended = ended;
    this.notes = notes;
  }

  @Override
  public void passed(Cases cases, Job job, WiredRepeat wired, long trialNanoseconds) {
    CheckedPipeline pipeline = cases.check(job.number());
    if (over || cases.size() < MIN_GROUPS || job.cost() > MAX_COST || !isPrivate(pipeline)) {
      return;
    }
    long start = System.nanoTime();
    long deadline = start + nanosecondsLeft.addAndGet(TIME_PER_TRIAL * trialNanoseconds);
    try {
      JobRepeat repeat = JobRepeat.of(job, wired.tables().key(), draft());
      new Computation(
              pipeline,
              repeat,
              host,
              new LocalLauncher(host.workers()),
              new Supervision(repeat, deadline))
          .run(wired)
          .ifPresentOrElse(done -> ended.announce(repeat, ended.noteEffort(done)), this::end);
    } catch (RuntimeException | Error e) {
      // The execution meets the same failure, and reports it.
      Warnings.debug("the head start ends at job {}: {}", job.number(), e);
      draftIsBroken |= e instanceof UncheckedIOException;
      end();
    }
    nanosecondsLeft.addAndGet(start - System.nanoTime());
  }

  /** Tells whether a run leaves no trace but its checkpoint, as a program or an observer might. */
  private boolean isPrivate(CheckedPipeline pipeline) {
    return !host.allowsExternal()
        && pipeline.settings().observers().isEmpty()
        && pipeline.settings().fit().isEmpty();
  }

  @Override
  public void end() {
    over = true;
  }

  private synchronized ResultFolder draft() {
    if (draft == null) {
      draft = ResultFolder.temporary();
    }
    return draft;
  }

  /** Copies its checkpoints into a result folder that has just been begun. */
  synchronized void handOver(ResultFolder folder) {
    if (draftIsBroken) {
      ended.clear();
    } else if (draft != null) {
      draft.close();
      for (Path file : Disk.filesBelow(draft.checkpoints())) {
        Disk.copy(file, folder.checkpoints().resolve(draft.checkpoints().relativize(file)));
      }
    }
    close();
  }

  @Override
  public synchronized void close() {
    ResultFolder own = draft;
    draft = null;
    if (own != null) {
      try {
        own.close();
      } catch (UncheckedIOException e) {
        Warnings.debug("the head start is lost: {}", e);
      }
      Disk.delete(own.path());
    }
  }

  private final class Supervision implements Repeat.Supervisor {
    private final JobRepeat repeat;
    private final long deadline;

    Supervision(JobRepeat repeat, long deadline) {
      this.repeat = repeat;
      this.deadline = deadline;
    }

    @Override
    public void completed(Cycle cycle) {
      notes.add(repeat, cycle);
    }

    @Override
    public boolean isStopping() {
      return System.nanoTime() - deadline > 0;
    }

    @Override
    public void advance(long cycles) {}

    @Override
    public void reached(double share) {}

    @Override
    public void follow(Supplier<String> status) {}
  }
}
