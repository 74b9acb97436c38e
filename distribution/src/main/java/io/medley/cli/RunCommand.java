package io.medley.cli;

import io.medley.cli.terminal.Interruption;
import io.medley.cli.terminal.Logging;
import io.medley.cli.terminal.ResultPrinter;
import io.medley.cli.terminal.TerminalProgress;
import io.medley.input.BadInputException;
import io.medley.input.Fault;
import io.medley.pipeline.Pipeline;
import io.medley.report.Report;
import io.medley.result.JobResult;
import io.medley.run.Plan.Job;
import io.medley.run.Run;
import io.medley.run.SweepWorker;
import io.medley.score.Status;
import io.medley.slurm.Cluster;
import io.medley.slurm.SlurmSweep;
import io.medley.slurm.TaskList;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(name = "run", description = "Run a pipeline or a sweep, and write its results.")
class RunCommand extends PipelineCommand {
  private static final int MOST_THREADS = 4096;
  private static final int SECONDS_TO_SAVE = 4;
  private static final int SECONDS_ON_A_CLUSTER = 60;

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

  @Option(
      names = "--resume",
      description = "Continue the run in --out, and take in appended observations.")
  boolean resume;

  @Option(names = "--force", description = "Replace Medley's own files in --out.")
  boolean force;

  @Option(names = "--slurm", description = "Compute a sweep's cases as a Slurm job array.")
  boolean slurm;

  /** Makes this process one task of an array that --slurm submitted. */
  @Option(names = TaskList.OPTION, hidden = true)
  @Nullable Path taskList;

  /** Returns the pipeline as this command takes it. */
  Pipeline prepare(Pipeline given) {
    return given.forRun();
  }

  @Override
  int call(Pipeline given) {
    Pipeline pipeline = prepare(given);
    Run.Options options = options();
    if (taskList != null) {
      return runTask(pipeline, options, TaskList.ownJobs(taskList));
    }
    return slurm ? runOnSlurm(pipeline, options) : runHere(pipeline, options);
  }

  private int runHere(Pipeline pipeline, Run.Options options) {
    if (out != null && pipeline.sweep().isPresent()) {
      Cluster.refuseIfStillQueued(out);
    }
    try (Run run = Run.open(pipeline, options);
        Interruption interruption = new Interruption(SECONDS_TO_SAVE)) {
      interruption.calls(run::stop);
      String key = pipeline.settings().fit().isPresent() ? "fit: " : "filter: ";
      run.choice()
          .ifPresent(choice -> err().println(key + choice.settings() + "\n  " + choice.reason()));
      try (TerminalProgress progress = new TerminalProgress(run.plan().cost())) {
        run.compute(run.plan().jobs(), progress);
      }
      return conclude(pipeline, run);
    }
  }

  private int runOnSlurm(Pipeline pipeline, Run.Options options) {
    Cluster cluster = Cluster.connect(pipeline, options);
    try (Run run = Run.openForSharing(pipeline, options);
        Interruption interruption = new Interruption(SECONDS_ON_A_CLUSTER)) {
      SlurmSweep dispatch =
          cluster.dispatch(
              run,
              taskCommand(pipeline),
              line -> err().append(TerminalProgress.clearLine()).println(line));
      interruption.calls(dispatch::stop);
      try (TerminalProgress progress = new TerminalProgress(run.plan().cost())) {
        dispatch.compute(progress);
      }
      return conclude(pipeline, run);
    }
  }

  /** Returns how a task starts, less what depends on the result folder. */
  private List<String> taskCommand(Pipeline pipeline) {
    List<String> command = new ArrayList<>();
    command.add(Installation.home().resolve("bin/medley").toAbsolutePath().toString());
    command.add(pipeline.settings().fit().isPresent() ? "fit" : "run");
    plugins.given.forEach(folder -> command.add("--plugins=" + folder.toAbsolutePath()));
    if (allowExternal) {
      command.add("--allow-external");
    }
    if (Logging.isVerbose()) {
      command.add("--verbose");
    }
    return command;
  }

  private static int runTask(Pipeline pipeline, Run.Options options, List<Job> jobs) {
    try (SweepWorker worker = new SweepWorker(pipeline, options);
        Interruption interruption = new Interruption(SECONDS_ON_A_CLUSTER)) {
      interruption.calls(worker::stop);
      return worker.compute(jobs) ? Main.DONE : Main.FAILED;
    }
  }

  private int conclude(Pipeline pipeline, Run run) {
    Path folder = run.folder().path();
    Optional<List<JobResult>> outcomes = run.finish();
    if (outcomes.isEmpty()) {
      err().println("Stopped. To continue, repeat the command with: --out " + folder + " --resume");
      return Main.FAILED;
    }
    new ResultPrinter(out(), err()).print(pipeline, outcomes.get());
    if (pipeline.settings().output().report()) {
      out().println("Report:  " + Report.write(folder));
    }
    out().println("Results: " + folder);
    return outcomes.get().stream().allMatch(job -> job.outcomes().status() == Status.FAILED)
        ? Main.FAILED
        : Main.DONE;
  }

  private Run.Options options() {
    if (threads < 1 || threads > MOST_THREADS) {
      throw new BadInputException(new Fault("--threads", "must be from 1 to " + MOST_THREADS));
    }
    if (resume && (force || out == null)) {
      throw new BadInputException(
          new Fault(
              "--resume",
              force ? "cannot be combined with --force" : "needs --out, the folder to continue"));
    }
    Run.Mode mode = resume ? Run.Mode.RESUME : force ? Run.Mode.FORCE : Run.Mode.FRESH;
    return new Run.Options(Optional.ofNullable(out), mode, threads, allowExternal);
  }
}
