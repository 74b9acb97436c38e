package io.medley.slurm;

import io.medley.results.folder.ResultFolder;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Collectors;

/**
 * The tasks of one result folder in Slurm's queue. Their job name comes from the folder's path, so
 * they are found even if the process that submitted them died before it learnt their ids.
 */
record QueuedTasks(String jobName, RemoteClusters clusters) {
  /** A task as squeue shows it. */
  record TaskState(String state, String reason) {
    private static final Set<String> ENDED =
        Set.of(
            "BOOT_FAIL",
            "CANCELLED",
            "COMPLETED",
            "DEADLINE",
            "FAILED",
            "NODE_FAIL",
            "OUT_OF_MEMORY",
            "PREEMPTED",
            "REVOKED",
            "TIMEOUT");

    static boolean isEnd(String state) {
      return ENDED.contains(state);
    }

    boolean isActive() {
      return !isEnd(state);
    }

    boolean isPending() {
      return state.equals("PENDING");
    }
  }

  static QueuedTasks of(Path folder) {
    byte[] path = real(folder.toAbsolutePath()).toString().getBytes(StandardCharsets.UTF_8);
    return new QueuedTasks(
        "medley-" + UUID.nameUUIDFromBytes(path).toString().substring(24),
        new RemoteClusters(
            ArraySubmitter.filesOf(new ResultFolder(folder)).resolve("clusters.txt")));
  }

  private static Path real(Path path) {
    try {
      return path.toRealPath();
    } catch (IOException absent) {
      Path parent = path.getParent();
      return parent == null ? path : real(parent).resolve(path.getFileName()).normalize();
    }
  }

  /** Returns the tasks by id, such as 17_3. Slurm remembers ended ones for a few minutes. */
  Map<String, TaskState> read() throws SlurmException {
    // With one user named, the controller sends that user's jobs and not the whole queue.
    List<String> squeue =
        List.of(
            "squeue",
            "--noheader",
            "--all",
            "--array",
            "--states=all",
            "--user=" + System.getProperty("user.name"),
            "--name=" + jobName,
            "--format=%i %T %r");
    Map<String, TaskState> entries = new LinkedHashMap<>();
    for (String line : run(squeue)) {
      String[] cells = line.strip().split(" +", 3);
      if (cells.length == 3 && Character.isDigit(cells[0].charAt(0))) {
        entries.put(cells[0], new TaskState(cells[1], cells[2]));
      }
    }
    return entries;
  }

  /** Runs a command on each cluster, and returns all lines of output. */
  private List<String> run(List<String> command) throws SlurmException {
    List<String> lines = new ArrayList<>();
    for (List<String> addressed : RemoteClusters.address(command, clusters.names())) {
      SlurmCommands.run(addressed).lines().forEach(lines::add);
    }
    return lines;
  }

  boolean isActive() throws SlurmException {
    return read().values().stream().anyMatch(TaskState::isActive);
  }

  void cancel(String task) throws SlurmException {
    run(List.of("scancel", task));
  }

  void cancel() throws SlurmException {
    cancel("--name=" + jobName);
  }

  /** Returns what a user types to cancel the tasks. */
  String howToCancel() {
    List<String> names;
    try {
      names = clusters.names();
    } catch (SlurmException unreadable) {
      names = RemoteClusters.requested(List.of());
    }
    return RemoteClusters.address(List.of("scancel", "--name=" + jobName), names).stream()
        .map(words -> String.join(" ", words))
        .collect(Collectors.joining("; "));
  }
}
