package io.medley.slurm;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;

/**
 * The tasks of one result folder in Slurm's queue. Their job name comes from the folder's path, so
 * they are found even if the process that submitted them died before it learnt their ids.
 */
record QueuedTasks(String jobName) {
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

    boolean isActive() {
      return !ENDED.contains(state);
    }

    boolean isPending() {
      return state.equals("PENDING");
    }
  }

  static QueuedTasks of(Path folder) {
    byte[] path = real(folder.toAbsolutePath()).toString().getBytes(StandardCharsets.UTF_8);
    return new QueuedTasks("medley-" + UUID.nameUUIDFromBytes(path).toString().substring(24));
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
    String table =
        SlurmCommands.run(
            List.of(
                "squeue",
                "--noheader",
                "--all",
                "--array",
                "--states=all",
                "--name=" + jobName,
                "--format=%i %T %r"));
    Map<String, TaskState> entries = new LinkedHashMap<>();
    for (String line : table.lines().toList()) {
      String[] cells = line.strip().split(" +", 3);
      if (cells.length == 3 && Character.isDigit(cells[0].charAt(0))) {
        entries.put(cells[0], new TaskState(cells[1], cells[2]));
      }
    }
    return entries;
  }

  boolean isActive() throws SlurmException {
    return read().values().stream().anyMatch(TaskState::isActive);
  }

  void cancel() throws SlurmException {
    SlurmCommands.run(cancelCommand());
  }

  /** Returns what a user types to cancel the tasks. */
  String howToCancel() {
    return String.join(" ", cancelCommand());
  }

  private List<String> cancelCommand() {
    return List.of("scancel", "--name=" + jobName);
  }
}
