package io.medley.slurm;

import io.medley.pipeline.SlurmSettings;
import io.medley.run.Plan.Job;
import io.medley.run.SweepWorker;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/**
 * One submitted task.
 *
 * @param id as Slurm writes it: the array's id, an underscore, the index
 */
record ArrayTask(String id, List<Job> jobs, Path log) {
  private static final int TAIL_BYTES = 400;

  /** Says why it ended without all its outcomes, from its last known state and its log. */
  String explain(String state) {
    String lastLine = lastLine();
    String why =
        switch (lastLine.contains("DUE TO TIME LIMIT") ? "TIMEOUT" : state) {
          case "TIMEOUT" ->
              "reached its time limit; raise slurm.time, or resume from its checkpoints";
          case "OUT_OF_MEMORY" -> "ran out of memory; raise slurm.memory";
          case "CANCELLED" -> "was cancelled";
          case "COMPLETED" -> "completed, but its results are not in this folder";
          case "FAILED" ->
              lastLine.contains(SweepWorker.HEAP_TOO_SMALL)
                  ? "had too little memory; " + memoryAdvice()
                  : "failed";
          case "", "PENDING", "RUNNING", "COMPLETING" ->
              Files.exists(log) ? "ended early" : "was cancelled before it started";
          default -> "ended as " + state;
        };
    if (!Files.exists(log)) {
      return "task "
          + id
          + " "
          + why
          + (state.equals("FAILED") ? " without a log. Can the nodes write to this folder?" : "");
    }
    return "task "
        + id
        + " "
        + why
        + "\n    "
        + log
        + (lastLine.isEmpty() ? " is empty" : ": " + lastLine);
  }

  private String memoryAdvice() {
    double largest = jobs.stream().mapToDouble(Job::bytes).max().orElse(0);
    return "set slurm.memory to "
        + Math.max(SlurmSettings.LEAST_MEGABYTES, TaskMemory.megabytesFor(largest))
        + "M or more";
  }

  private String lastLine() {
    try (RandomAccessFile file = new RandomAccessFile(log.toFile(), "r")) {
      byte[] tail = new byte[(int) Math.min(TAIL_BYTES, file.length())];
      file.seek(file.length() - tail.length);
      file.readFully(tail);
      String text = new String(tail, StandardCharsets.UTF_8).strip();
      return text.substring(text.lastIndexOf('\n') + 1).replaceAll("\\p{Cntrl}", " ");
    } catch (IOException neverStarted) {
      return "";
    }
  }
}
