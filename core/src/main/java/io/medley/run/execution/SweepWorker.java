package io.medley.run.execution;

import io.medley.config.pipeline.Pipeline;
import io.medley.inference.filtering.Memory;
import io.medley.results.folder.ResultFolder;
import io.medley.run.execution.Plan.Job;
import io.medley.run.wiring.Host;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.slf4j.LoggerFactory;

/**
 * Computes some cases of a sweep that another process has planned and will finish. It looks at no
 * other case, and writes only checkpoints.
 */
public final class SweepWorker implements AutoCloseable {
  /** Ends the line that a task logs for a case that it has no room for. */
  public static final String HEAP_TOO_SMALL = "more than this task has";

  private final WorkerPool threads;
  private final Host host;
  private final Execution execution;

  public SweepWorker(Pipeline pipeline, Run.Options options) {

    ResultFolder folder = new ResultFolder(options.out().orElseThrow());
    threads = new WorkerPool(options.threads());
    host = new Host(pipeline.catalog(), threads, options.allowExternal());
    execution = new Execution(new Cases(pipeline, host), Optional::empty, folder, host, threads);
  }

  /** Computes what is missing of the jobs, and tells whether all now have their outcomes. */
  public boolean compute(List<Job> jobs) {
    List<Job> fitting = new ArrayList<>();
    for (Job job : jobs) {
      if (job.bytes() <= Memory.available()) {
        fitting.add(job);
      } else {
        // It stays missing rather than failed, so that a resumed run with more memory computes it.
        LoggerFactory.getLogger(SweepWorker.class)
            .error(
                "case {} needs about {} MB of heap, " + HEAP_TOO_SMALL,
                job.number(),
                Math.round(job.bytes() / 1e6));
      }
    }
    execution.run(fitting, Progress.SILENT);
    return jobs.stream().allMatch(job -> execution.outcomes(job).size() == job.repeats());
  }

  /** Asks the computation to save itself and end. Any thread may call this. */
  public void stop() {
    execution.stop();
  }

  @Override
  public void close() {
    try (threads) {
      host.close();
    }
  }
}
