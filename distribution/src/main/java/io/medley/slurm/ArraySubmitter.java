package io.medley.slurm;

import com.google.common.collect.Lists;
import io.medley.config.pipeline.SlurmSettings;
import io.medley.io.storage.Disk;
import io.medley.results.folder.ResultFolder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Submits job arrays with sbatch. The batch script is fixed and takes the command as its arguments,
 * so no shell interprets a user's text.
 */
final class ArraySubmitter {

  private static final String SCRIPT =
      """
      #!/bin/sh
      # Java sizes its heap from the whole node. Tell it what Slurm has granted, and start small.
      granted=${SLURM_MEM_PER_NODE:-$((${SLURM_MEM_PER_CPU:-0} * ${SLURM_CPUS_ON_NODE:-1}))}
      [ "$granted" -gt 0 ] && JAVA_OPTS="-XX:MaxRAM=${granted}m $JAVA_OPTS"
      # The first argument sets the heap, or is empty; the rest are the command.
      export JAVA_OPTS="-XX:InitialRAMPercentage=0 $JAVA_OPTS $1"
      shift
      exec "$@"
      """;

  private final SlurmSettings settings;
  private final Cluster cluster;
  private final QueuedTasks queue;
  private final Path files;

  /** What to do if the cluster takes fewer tasks. */
  private final String advice;

  private final Set<String> stored = new HashSet<>();

  /**
   * Where sbatch sent the first array, if elsewhere. Job ids are unique within one cluster only.
   */
  private List<String> chosenCluster = List.of();

  /** The latest array of the tasks that {@link #arraysOf} has grouped. */
  private Optional<String> previous = Optional.empty();

  ArraySubmitter(Cluster cluster, ResultFolder folder, String advice) {
    this.cluster = cluster;
    this.settings = cluster.settings();
    this.queue = QueuedTasks.of(folder.path());
    this.files = filesOf(folder);
    this.advice = advice;
  }

  QueuedTasks queue() {
    return queue;
  }

  /** Returns where scripts, task lists and logs go. */
  static Path filesOf(ResultFolder folder) {
    return folder.checkpoints().resolve("slurm").toAbsolutePath();
  }

  /** Groups tasks into arrays no longer than the cluster allows. */
  <T> List<List<T>> arraysOf(List<T> tasks) throws SlurmException {
    if (tasks.size() >= cluster.maxJobs()) {
      throw new SlurmException(
          String.format(
              "%s tasks are too many for this cluster's MaxJobCount of %s. %s",
              tasks.size(), cluster.maxJobs(), advice));
    }
    previous = Optional.empty();
    return Lists.partition(tasks, cluster.maxArraySize());
  }

  /** Returns the path of a file that tasks read. */
  Path file(String name) {
    Disk.createFolder(files);
    return files.resolve(name);
  }

  /** Writes a script once, since a node may be reading it. */
  Path script(String name, String text) {
    if (stored.add(name)) {
      Disk.replace(file(name), text);
    }
    return file(name);
  }

  Path logOf(String task) {
    return files.resolve(task + ".log");
  }

  /**
   * Submits an array whose tasks all run one command, and returns its id.
   *
   * @param options overrule the user's, as those overrule the settings: sbatch takes the last
   */
  String submit(int size, List<String> options, List<String> command) throws SlurmException {
    List<String> sbatch = new ArrayList<>(List.of("sbatch", "--export=ALL"));
    sbatch.addAll(resources());
    sbatch.addAll(cluster.options());
    sbatch.add("--parsable");
    sbatch.add("--job-name=" + queue.jobName());
    sbatch.add("--array=0-" + (size - 1) + settings.throttle().map(max -> "%" + max).orElse(""));
    if (settings.throttle().isPresent()) {
      // Slurm throttles each array by itself, so they take turns.
      previous.ifPresent(id -> sbatch.add("--dependency=afterany:" + id));
    }
    chosenCluster.forEach(name -> sbatch.add("--clusters=" + name));
    sbatch.add("--output=" + files.toString().replace("%", "%%") + "/%A_%a.log");
    sbatch.addAll(options);
    sbatch.add(script("task.sh", SCRIPT).toString());
    sbatch.add(settings.megabytes().map(TaskMemory::heapOption).orElse(""));
    sbatch.addAll(command);
    previous = Optional.of(send(sbatch));
    return previous.get();
  }

  private List<String> resources() {
    List<String> options = new ArrayList<>(List.of("--cpus-per-task=" + settings.cpus()));
    settings.nodes().ifPresent(count -> options.add("--nodes=" + count));
    settings.tasks().ifPresent(count -> options.add("--ntasks=" + count));
    settings.partition().ifPresent(name -> options.add("--partition=" + name));
    settings.time().ifPresent(time -> options.add("--time=" + time));
    settings.megabytes().ifPresent(size -> options.add("--mem=" + size + "M"));
    settings.account().ifPresent(name -> options.add("--account=" + name));
    settings.qos().ifPresent(name -> options.add("--qos=" + name));
    settings.constraint().ifPresent(features -> options.add("--constraint=" + features));
    settings.reservation().ifPresent(name -> options.add("--reservation=" + name));
    return options;
  }

  /** Returns the array's id, and records the cluster that took it. */
  private String send(List<String> sbatch) throws SlurmException {
    if (chosenCluster.isEmpty()) {
      // Stored first, in case this process dies before sbatch answers.
      queue.clusters().store(RemoteClusters.requested(cluster.options()));
    }
    String answer = answerOf(sbatch);
    Matcher id = Pattern.compile("(?m)^(\\d+)(?:;(.+))?$").matcher(answer);
    if (!id.find()) {
      throw new SlurmException("sbatch gave no job id, but said: " + answer);
    }
    if (id.group(2) != null) {
      chosenCluster = List.of(id.group(2));
      queue.clusters().store(chosenCluster);
    }
    return id.group(1);
  }

  private String answerOf(List<String> sbatch) throws SlurmException {
    try {
      return SlurmCommands.run(sbatch);
    } catch (SlurmException refused) {
      String said = String.valueOf(refused.getMessage());
      boolean tooMany =
          said.matches("(?is).*(MaxSubmit|GrpSubmit|MaxJobCount|queue full|temporarily un).*");
      throw tooMany
          ? new SlurmException(
              said + "\nThe cluster limits how many tasks you may submit. " + advice)
          : refused;
    }
  }
}
