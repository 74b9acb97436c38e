package io.medley.run.launch;

import java.util.List;

/** Runs one command in several folders. Each then has the files that {@link TaskFolder} names. */
public interface Launcher {
  /**
   * Returns when all have ended, or have been ended for hanging.
   *
   * @param folders which have one parent
   * @throws IllegalStateException if it was stopped first, or cannot start any
   */
  void run(List<String> command, List<TaskFolder> folders, AdaptiveTimeout limit);

  /** Runs a command of Medley's own likewise. It is one process, whatever a member's run needs. */
  default void runSerial(List<String> command, List<TaskFolder> folders, AdaptiveTimeout limit) {
    run(command, folders, limit);
  }

  /** Ends what is running, and starts no more. Any thread may call this. */
  void stop();
}
