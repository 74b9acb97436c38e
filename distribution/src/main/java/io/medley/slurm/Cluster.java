package io.medley.slurm;

import io.medley.api.plugin.SettingException;
import io.medley.config.error.BadInputException;
import io.medley.config.pipeline.SlurmSettings;
import io.medley.results.folder.ResultFolder;
import io.medley.run.execution.Run;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.slf4j.LoggerFactory;

/**
 * A Slurm cluster that can run a given sweep. Its checks come before any file is written.
 *
 * @param options the user's further options of sbatch
 * @param maxArraySize the most tasks in one array
 * @param maxJobs the most tasks that the controller holds at once
 */
public record Cluster(SlurmSettings settings, List<String> options, int maxArraySize, int maxJobs) {
  private static final int DEFAULT_ARRAY_SIZE = 1001;

  /**
   * Throws a {@link BadInputException} unless the pipeline can be submitted from here.
   *
   * @param typed the options of sbatch on the command line, which follow the pipeline's
   */
  public static Cluster connect(SlurmSettings settings, List<String> typed, Run.Options options) {
    List<String> further = new ArrayList<>(settings.options().orElse(List.of()));
    if (!further.isEmpty() && !options.allowExternal()) {
      throw refusal(
          "slurm.options can make sbatch start a program or write a file. If you trust the pipeline, run it with --allow-external");
    }
    try {
      typed.forEach(SlurmSettings::requireOption);
    } catch (SettingException e) {
      throw new BadInputException("--sbatch", String.valueOf(e.getMessage()));
    }
    further.addAll(typed);
    for (String program : List.of("sbatch", "squeue", "scancel", "scontrol")) {
      if (!SlurmCommands.exists(program)) {
        throw refusal(
            program
                + " is not on the PATH. Run this on a login node of a Slurm cluster, or without --slurm");
      }
    }
    if (options.out().orElse(Path.of("")).toAbsolutePath().toString().contains("\\")) {
      throw refusal("Slurm cannot write logs to a path with a backslash. Choose another --out");
    }
    Cluster cluster = of(settings, further, readConfig(further));
    if (cluster.maxArraySize == 0) {
      throw refusal("this cluster has no job arrays: its MaxArraySize is 0");
    }
    if (options.mode() != Run.Mode.RESUME) {
      options.out().ifPresent(Cluster::refuseIfStillQueued);
    }
    return cluster;
  }

  /** Takes the limits from the output of {@code scontrol show config}. */
  static Cluster of(SlurmSettings settings, List<String> options, String config) {
    int arraySize = number(config, "MaxArraySize", DEFAULT_ARRAY_SIZE);
    return new Cluster(
        settings,
        options,
        Math.min(arraySize, number(config, "max_array_tasks", Integer.MAX_VALUE)),
        number(config, "MaxJobCount", Integer.MAX_VALUE));
  }

  private static String readConfig(List<String> options) {
    // scontrol takes one cluster, and does not know the name "all".
    List<String> first =
        RemoteClusters.requested(options).stream()
            .filter(name -> !name.equals("all"))
            .limit(1)
            .toList();
    try {
      return SlurmCommands.run(
          RemoteClusters.address(List.of("scontrol", "show", "config"), first).get(0));
    } catch (SlurmException e) {
      throw refusal("Slurm does not answer. " + e.getMessage());
    }
  }

  private static int number(String config, String key, int otherwise) {
    Matcher found = Pattern.compile("\\b" + key + " *= *(\\d{1,9})").matcher(config);
    return found.find() ? Integer.parseInt(found.group(1)) : otherwise;
  }

  /** Refuses a result folder to which the tasks of an earlier run may yet write. */
  public static void refuseIfStillQueued(Path folder) {
    if (!Files.isDirectory(ArraySubmitter.filesOf(new ResultFolder(folder)))
        || !SlurmCommands.exists("squeue")) {
      return;
    }
    QueuedTasks queue = QueuedTasks.of(folder);
    try {
      if (queue.isActive()) {
        throw new BadInputException(
            folder,
            "has tasks in Slurm's queue. Follow them with --slurm --resume, or end them with: "
                + queue.howToCancel());
      }
    } catch (SlurmException e) {
      LoggerFactory.getLogger(Cluster.class)
          .warn("cannot tell whether tasks still write to {}. {}", folder, e.getMessage());
    }
  }

  /**
   * Prepares to compute a run's missing cases.
   *
   * @param command starts {@code medley run} on a node, with the options that every task needs
   * @param messages takes lines for the user
   */
  public SlurmSweep dispatch(Run run, List<String> command, Consumer<String> messages) {
    return new SlurmSweep(run, this, command, messages);
  }

  /** Returns what runs the members of a model, or the tiles of an analysis, as job arrays. */
  public SlurmLauncher launcher(ResultFolder folder, Consumer<String> messages) {
    String advice = "Use fewer members, or for an analysis raise slurm.tiles-per-task";
    return new SlurmLauncher(new ArraySubmitter(this, folder, advice), messages);
  }

  private static BadInputException refusal(String cause) {
    return new BadInputException("--slurm", cause);
  }
}
