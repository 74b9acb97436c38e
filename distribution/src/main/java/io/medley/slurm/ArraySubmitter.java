package io.medley.slurm;

import io.medley.pipeline.SlurmSettings;
import io.medley.result.ResultFolder;
import io.medley.run.Plan.Job;
import io.medley.storage.Disk;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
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
  private final ClusterLimits limits;
  private final Path results;
  private final Path files;
  private final List<String> command;

  /**
   * Where sbatch sent the first array, if elsewhere. Job ids are unique within one cluster only.
   */
  private List<String> chosenCluster = List.of();

  ArraySubmitter(
      SlurmSettings settings, ClusterLimits limits, ResultFolder folder, List<String> command) {
    this.settings = settings;
    this.limits = limits;
    this.results = folder.path().toAbsolutePath();
    this.files = filesOf(folder);
    this.command = command;
  }

  /** Returns where scripts, task lists and logs go. */
  static Path filesOf(ResultFolder folder) {
    return folder.checkpoints().resolve("slurm").toAbsolutePath();
  }

  /** Groups jobs into tasks, and the tasks into arrays no longer than the cluster allows. */
  List<List<List<Job>>> split(List<Job> jobs) throws SlurmException {
    requireMemory(jobs);
    List<List<Job>> tasks = TaskList.distribute(jobs, settings.casesPerTask());
    if (tasks.size() >= limits.jobs()) {
      throw new SlurmException(
          tasks.size()
              + " tasks are too many for this cluster's MaxJobCount of "
              + limits.jobs()
              + ". Raise slurm.cases-per-task");
    }
    List<List<List<Job>>> arrays = new ArrayList<>();
    for (int from = 0; from < tasks.size(); from += limits.arraySize()) {
      arrays.add(tasks.subList(from, Math.min(tasks.size(), from + limits.arraySize())));
    }
    return arrays;
  }

  private void requireMemory(List<Job> jobs) throws SlurmException {
    for (Job job : jobs) {
      long needed = TaskMemory.megabytesFor(job.bytes());
      if (needed > settings.megabytes().orElse(Long.MAX_VALUE)) {
        throw new SlurmException(
            "case " + job.number() + " needs a task with " + needed + "M. Raise slurm.memory");
      }
    }
  }

  List<ArrayTask> submit(List<List<Job>> array, QueuedTasks queue) throws SlurmException {
    Disk.createFolder(files);
    Path script = files.resolve("task.sh");
    Disk.replace(script, SCRIPT);
    Path list = files.resolve("tasks-with-case-" + array.get(0).get(0).number() + ".txt");
    TaskList.write(list, array);

    List<String> sbatch = new ArrayList<>(List.of("sbatch", "--parsable", "--export=ALL"));
    sbatch.add("--job-name=" + queue.jobName());
    sbatch.add("--array=0-" + (array.size() - 1));
    sbatch.add("--output=" + files.toString().replace("%", "%%") + "/%A_%a.log");
    sbatch.addAll(resources());
    sbatch.addAll(
        List.of(script.toString(), settings.megabytes().map(TaskMemory::heapOption).orElse("")));
    sbatch.addAll(command);
    sbatch.addAll(
        List.of("--out=" + results, "--threads=" + settings.cpus(), TaskList.OPTION + "=" + list));
    sbatch.add(results.resolve(ResultFolder.PIPELINE).toString());

    String arrayId = send(sbatch, queue.clusters());
    List<ArrayTask> tasks = new ArrayList<>();
    for (List<Job> jobs : array) {
      String id = arrayId + "_" + tasks.size();
      tasks.add(new ArrayTask(id, jobs, files.resolve(id + ".log")));
    }
    return tasks;
  }

  private List<String> resources() {
    List<String> options =
        new ArrayList<>(List.of("--ntasks=1", "--cpus-per-task=" + settings.cpus()));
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
  private String send(List<String> sbatch, RemoteClusters clusters) throws SlurmException {
    if (chosenCluster.isEmpty()) {
      // Stored first, in case this process dies before sbatch answers.
      clusters.store(RemoteClusters.requested());
    }
    String answer = answerOf(RemoteClusters.address(sbatch, chosenCluster).get(0));
    Matcher id = Pattern.compile("(?m)^(\\d+)(?:;(.+))?$").matcher(answer);
    if (!id.find()) {
      throw new SlurmException("sbatch gave no job id, but said: " + answer);
    }
    if (id.group(2) != null) {
      chosenCluster = List.of(id.group(2));
      clusters.store(chosenCluster);
    }
    return id.group(1);
  }

  private static String answerOf(List<String> sbatch) throws SlurmException {
    try {
      return SlurmCommands.run(sbatch);
    } catch (SlurmException refused) {
      String said = String.valueOf(refused.getMessage());
      boolean tooMany =
          said.matches("(?is).*(MaxSubmit|GrpSubmit|MaxJobCount|queue full|temporarily un).*");
      throw tooMany
          ? new SlurmException(
              said
                  + "\nThe cluster limits how many tasks you may submit. Raise slurm.cases-per-task")
          : refused;
    }
  }
}
