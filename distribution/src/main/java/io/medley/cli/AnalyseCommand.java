package io.medley.cli;

import io.medley.cli.terminal.ResultPrinter;
import io.medley.cli.terminal.ShutdownHook;
import io.medley.cli.terminal.TerminalProgress;
import io.medley.config.error.BadInputException;
import io.medley.config.pipeline.AnalysisPipeline;
import io.medley.config.pipeline.Pipeline;
import io.medley.config.pipeline.SlurmSettings;
import io.medley.inference.filtering.CycleException;
import io.medley.results.folder.AnalysisSummary;
import io.medley.results.folder.ResultFolder;
import io.medley.run.execution.AnalysisRun;
import io.medley.run.execution.Run;
import io.medley.run.tiles.TileTasks;
import io.medley.slurm.Cluster;
import io.medley.slurm.SlurmLauncher;
import java.util.Optional;
import picocli.CommandLine.Command;

@Command(
    name = "analyse",
    aliases = "analyze",
    description = "Update member files once with a table of observations. There is no model.")
final class AnalyseCommand extends RunCommand {
  @Override
  int call(Pipeline given) {
    AnalysisPipeline pipeline = given.forAnalysis();
    Run.Options options = options();
    SlurmSettings resources = pipeline.settings().slurm().orElseGet(SlurmSettings::defaults);
    Optional<Cluster> cluster =
        slurm ? Optional.of(Cluster.connect(resources, sbatch, options)) : Optional.empty();
    try (AnalysisRun run = new AnalysisRun(pipeline, options.threads(), allowExternal)) {
      if (taskList != null) {
        TileTasks.compute(shared -> run.analysis().restore(shared).tiles(), taskList);
        return Main.DONE;
      }
      if (slurm && !run.analysis().isInTiles()) {
        throw new BadInputException(
            "--slurm",
            "this filter needs the whole state on one machine. Use auto, or etkf or letkf with no more than radii and an inflation");
      }
      if (!slurm) {
        options.out().ifPresent(Cluster::refuseIfStillQueued);
      }
      ResultFolder folder = run.begin(options);
      Optional<AnalysisSummary> summary =
          compute(run, folder, cluster.map(own -> own.launcher(folder, this::tell)), resources);
      if (summary.isEmpty()) {
        return stopped(folder.path());
      }
      new ResultPrinter(out(), err()).print(summary.get());
      printPlaces(folder.path(), pipeline.settings().output().report());
      return Main.DONE;
    } catch (CycleException e) {
      err().println("error: " + e.getMessage());
      return Main.FAILED;
    }
  }

  private Optional<AnalysisSummary> compute(
      AnalysisRun run,
      ResultFolder folder,
      Optional<SlurmLauncher> launcher,
      SlurmSettings resources) {
    try (ShutdownHook interruption =
            new ShutdownHook(slurm ? SECONDS_ON_A_CLUSTER : SECONDS_TO_SAVE);
        TerminalProgress progress = new TerminalProgress(1)) {
      interruption.onSignal(
          () -> {
            run.stop();
            launcher.ifPresent(SlurmLauncher::stop);
          });
      launcher.ifPresent(SlurmLauncher::awaitEarlier);
      return run.compute(
          launcher.map(own -> remoteTiles("analyse", own, folder, resources)), progress);
    }
  }
}
