package io.medley.cli;

import io.medley.config.error.BadInputException;
import io.medley.diagnostics.score.Status;
import io.medley.report.Report;
import io.medley.results.folder.JobResult;
import io.medley.run.execution.Run;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** A command that writes a result folder. */
abstract class ResultCommand extends PipelineCommand {
  private static final int MAX_THREADS = 4096;

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "A new or empty folder. Default: the next number under results/.")
  @Nullable Path out;

  @Option(
      names = "--threads",
      paramLabel = "N",
      description = "Default: all processors. Results do not depend on it.")
  int threads = Runtime.getRuntime().availableProcessors();

  @Option(names = "--force", description = "Replace Medley's own files in --out.")
  boolean force;

  Run.Options options(boolean resume) {
    if (threads < 1 || threads > MAX_THREADS) {
      throw new BadInputException("--threads", "must be from 1 to " + MAX_THREADS);
    }
    Report.prepare();
    Run.Mode mode = resume ? Run.Mode.RESUME : force ? Run.Mode.FORCE : Run.Mode.FRESH;
    return new Run.Options(Optional.ofNullable(out), mode, threads, allowExternal);
  }

  void printPlaces(Path folder, boolean report) {
    if (report) {
      out().println("Report:  " + Report.write(folder));
    }
    out().println("Results: " + folder);
  }

  static int status(List<JobResult> jobs) {
    return jobs.stream().allMatch(job -> job.outcomes().status() == Status.FAILED)
        ? Main.FAILED
        : Main.DONE;
  }
}
