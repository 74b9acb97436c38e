package io.medley.cli;

import io.medley.cli.terminal.Logging;
import io.medley.cli.terminal.ResultPrinter;
import io.medley.cli.terminal.ShutdownHook;
import io.medley.cli.terminal.TerminalProgress;
import io.medley.config.error.BadInputException;
import io.medley.config.pipeline.Pipeline;
import io.medley.config.pipeline.SlurmSettings;
import io.medley.results.folder.JobResult;
import io.medley.results.folder.ResultFolder;
import io.medley.run.execution.Plan.Job;
import io.medley.run.execution.Run;
import io.medley.run.execution.SweepWorker;
import io.medley.run.tiles.TileTasks;
import io.medley.slurm.Cluster;
import io.medley.slurm.SlurmLauncher;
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
class RunCommand extends ResultCommand {
  static final int SECONDS_TO_SAVE = 4;
  static final int SECONDS_ON_A_CLUSTER = 60;

  @Option(
      names = "--resume",
      description = "Continue the run in --out, and take in appended observations.")
  boolean resume;

  @Option(
      names = "--slurm",
      description =
          "Use Slurm job arrays for a sweep's cases, a files model's members and an analysis's tiles.")
  boolean slurm;

  @Option(
      names = "--sbatch",
      paramLabel = "OPTION",
      description = "With --slurm, pass an option such as --gres=gpu:1 to sbatch. May be repeated.")
  List<String> sbatch = new ArrayList<>();

  /** Makes this process one task of an array that --slurm submitted. */
  @Option(names = TaskList.OPTION, hidden = true)
  @Nullable Path taskList;

  /** Returns the pipeline as this command takes it. */
  Pipeline prepare(Pipeline given) {
    return given.forRun();
  }

  @Override
  int call(Pipeline given) {
    if (given.isMeantForAnalysis()) {
      throw new BadInputException(
          file,
          "it has no \"model\". For one analysis of its member files, use \"medley analyse\"");
    }
    Pipeline pipeline = prepare(given);
    Run.Options options = options();
    if (taskList != null && pipeline.sweep().isEmpty()) {
      Run.computeTiles(pipeline, options, taskList);
      return Main.DONE;
    }
    if (taskList != null) {
      return runTask(pipeline, options, TaskList.ownJobs(taskList));
    }
    if (!slurm) {
      options.out().ifPresent(Cluster::refuseIfStillQueued);
      return runHere(pipeline, options, Optional.empty());
    }
    if (pipeline.sweep().isEmpty() && !pipeline.settings().model().typeName().equals("files")) {
      throw new BadInputException(
          "--slurm",
          "this spreads the cases of a sweep, or the members of the model \"files\", over a cluster, and the pipeline has no \"sweep\" or \"cases\". Add one, or run without --slurm");
    }
    Cluster cluster =
        Cluster.connect(
            pipeline.settings().slurm().orElseGet(SlurmSettings::defaults), sbatch, options);
    return pipeline.sweep().isPresent()
        ? runOnSlurm(pipeline, options, cluster)
        : runHere(pipeline, options, Optional.of(cluster));
  }

  /** Takes the cluster on which the members run, if not here. */
  private int runHere(Pipeline pipeline, Run.Options options, Optional<Cluster> cluster) {
    try (Run run = Run.open(pipeline, options);
        ShutdownHook interruption =
            new ShutdownHook(slurm ? SECONDS_ON_A_CLUSTER : SECONDS_TO_SAVE)) {
      Optional<SlurmLauncher> launcher = cluster.map(own -> own.launcher(run.folder(), this::tell));
      SlurmSettings resources = pipeline.settings().slurm().orElseGet(SlurmSettings::defaults);
      launcher.ifPresent(own -> run.launchWith(remoteTiles("run", own, run.folder(), resources)));
      interruption.onSignal(run::stop);
      launcher.ifPresent(SlurmLauncher::awaitEarlier);
      try (TerminalProgress progress = new TerminalProgress(run.plan().cost())) {
        run.compute(run.plan().jobs(), progress);
      }
      return conclude(pipeline, run);
    }
  }

  private int runOnSlurm(Pipeline pipeline, Run.Options options, Cluster cluster) {
    try (Run run = Run.openForSharing(pipeline, options);
        ShutdownHook interruption = new ShutdownHook(SECONDS_ON_A_CLUSTER)) {
      SlurmSweep dispatch =
          cluster.dispatch(
              run, taskCommand(pipeline.settings().fit().isPresent() ? "fit" : "run"), this::tell);
      interruption.onSignal(dispatch::stop);
      try (TerminalProgress progress = new TerminalProgress(run.plan().cost())) {
        dispatch.compute(progress);
      }
      return conclude(pipeline, run);
    }
  }

  void tell(String line) {
    err().append(TerminalProgress.clearLine()).println(line);
  }

  /** Returns how the tasks that analyse tiles are started. */
  TileTasks.Remote remoteTiles(
      String subcommand, SlurmLauncher launcher, ResultFolder folder, SlurmSettings resources) {
    List<String> command = taskCommand(subcommand);
    command.add(folder.path().resolve(ResultFolder.PIPELINE).toAbsolutePath().toString());
    command.addAll(List.of("--threads=" + resources.cpus(), TaskList.OPTION));
    return new TileTasks.Remote(launcher, command, resources.tilesPerTask());
  }

  /** Returns how a task starts, less what depends on the result folder. */
  List<String> taskCommand(String subcommand) {
    List<String> command = new ArrayList<>();
    command.add(Installation.home().resolve("bin/medley").toAbsolutePath().toString());
    command.add(subcommand);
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
        ShutdownHook interruption = new ShutdownHook(SECONDS_ON_A_CLUSTER)) {
      interruption.onSignal(worker::stop);
      return worker.compute(jobs) ? Main.DONE : Main.FAILED;
    }
  }

  private int conclude(Pipeline pipeline, Run run) {
    Path folder = run.folder().path();
    Optional<List<JobResult>> outcomes = run.finish();
    if (outcomes.isEmpty()) {
      return stopped(folder);
    }
    new ResultPrinter(out(), err()).print(pipeline, outcomes.get(), folder, run.method());
    printPlaces(folder, pipeline.settings().output().report());
    return status(outcomes.get());
  }

  int stopped(Path folder) {
    err().println("Stopped. To continue, repeat the command with: --out " + folder + " --resume");
    return Main.FAILED;
  }

  Run.Options options() {
    if (!slurm && !sbatch.isEmpty()) {
      throw new BadInputException("--sbatch", "needs --slurm");
    }
    if (resume && (force || out == null)) {
      throw new BadInputException(
          "--resume",
          force ? "cannot be combined with --force" : "needs --out, the folder to continue");
    }
    return options(resume);
  }
}
