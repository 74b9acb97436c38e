package io.medley.slurm;

import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** Starts Slurm's programs from the PATH. No shell sees their arguments. */
final class SlurmCommands {
  /** A busy controller makes sbatch retry for two minutes by itself. */
  private static final int TIMEOUT_SECONDS = 180;

  /**
   * These variables could make squeue hide tasks, scancel prompt, or sbatch wait for the job, or
   * give a task's srun the memory, tasks and processors of the job that submitted it.
   */
  private static final String NOT_INHERITED =
      "SQUEUE_.*|SCANCEL_.*|SBATCH_WAIT|SLURM_(MEM_PER_.*|NTASKS.*|NPROCS|CPU_BIND.*|TRES_PER_TASK)";

  private SlurmCommands() {}

  static boolean exists(String program) {
    return Stream.of(
            Objects.requireNonNullElse(System.getenv("PATH"), "").split(File.pathSeparator))
        .map(folder -> new File(folder, program))
        .anyMatch(file -> file.isFile() && file.canExecute());
  }

  /** Returns the standard output of a command that succeeds. */
  static String run(List<String> command) throws SlurmException {
    try {
      Path out = Files.createTempFile("medley", ".out");
      Path err = Files.createTempFile("medley", ".err");
      try {
        int status =
            await(
                new ProcessBuilder(command)
                    .redirectOutput(out.toFile())
                    .redirectError(err.toFile()));
        if (status != 0) {
          String said = read(err).isEmpty() ? "exit status " + status : read(err);
          throw new SlurmException(command.get(0) + " failed: " + said);
        }
        return read(out);
      } finally {
        Files.delete(out);
        Files.delete(err);
      }
    } catch (IOException e) {
      throw new SlurmException(command.get(0) + " failed: " + e.getMessage());
    }
  }

  private static int await(ProcessBuilder command) throws IOException {
    command.environment().keySet().removeIf(name -> name.matches(NOT_INHERITED));
    Process process = command.start();
    try {
      process.getOutputStream().close();
      if (!process.waitFor(TIMEOUT_SECONDS, TimeUnit.SECONDS)) {
        throw new IOException("no answer within " + TIMEOUT_SECONDS + " seconds");
      }
      return process.exitValue();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IOException("interrupted", e);
    } finally {
      process.destroyForcibly();
    }
  }

  private static String read(Path file) throws IOException {
    return new String(Files.readAllBytes(file), StandardCharsets.UTF_8).strip();
  }
}
