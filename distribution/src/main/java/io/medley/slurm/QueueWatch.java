package io.medley.slurm;

import com.google.common.collect.Comparators;
import com.google.common.util.concurrent.Uninterruptibles;
import io.medley.slurm.QueuedTasks.TaskState;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CountDownLatch;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/**
 * Asks Slurm about a folder's tasks, less and less often, since every call loads its controller.
 */
final class QueueWatch {
  /** How long a shared file system may take to show a node's files. */
  static final Duration FILE_DELAY = Duration.ofSeconds(60);

  /** The pause between two polls of the controller doubles from the first to the longest. */
  private static final Duration FIRST_PAUSE = Duration.ofSeconds(1);

  private static final Duration MAX_PAUSE = Duration.ofSeconds(30);
  private static final Duration FILE_PAUSE = Duration.ofMillis(500);
  private static final Duration MAX_OUTAGE = Duration.ofMinutes(15);

  private final QueuedTasks queue;
  private final Consumer<String> messages;
  private final CountDownLatch stop;
  private final Map<String, String> states = new HashMap<>();
  private final Set<String> reasonsNotToReport =
      new HashSet<>(Set.of("None", "Priority", "Resources", "JobArrayTaskLimit", "Dependency"));
  private Duration pause = FIRST_PAUSE;

  QueueWatch(QueuedTasks queue, Consumer<String> messages, CountDownLatch stop) {
    this.queue = queue;
    this.messages = messages;
    this.stop = stop;
  }

  boolean isStopped() {
    return stop.getCount() == 0;
  }

  /** Returns a task's last known state, or empty text. */
  String state(String id) {
    return states.getOrDefault(id, "");
  }

  // Slurm may have purged a task between two polls, so that its end was never seen.
  boolean mayHaveCompleted(String id) {
    return state(id).equals("COMPLETED") || !TaskState.isEnd(state(id));
  }

  /** Waits for the tasks of an earlier run, which may be computing anything. */
  void awaitEarlier(Runnable afterEachPoll) throws SlurmException {
    long active = countActive(poll());
    if (active > 0) {
      messages.accept(
          "Tasks of an earlier run are still in the queue: " + active + ". Following them first.");
    }
    while (active > 0 && pause(() -> false)) {
      active = countActive(poll());
      afterEachPoll.run();
    }
    pause = FIRST_PAUSE;
  }

  /**
   * Reads the queue, and retries while the controller is down. If the run is stopped meanwhile, the
   * result is empty.
   */
  Map<String, TaskState> poll() throws SlurmException {
    long since = System.nanoTime();
    int failures = 0;
    do {
      try {
        Map<String, TaskState> entries = queue.read();
        entries.forEach(this::record);
        return entries;
      } catch (SlurmException e) {
        if (System.nanoTime() - since > MAX_OUTAGE.toNanos()) {
          throw e;
        }
        if (failures++ == 0 && !isStopped()) {
          messages.accept(
              String.format(
                  "warning: %s\nTrying again for up to %s minutes.",
                  e.getMessage(), MAX_OUTAGE.toMinutes()));
        }
      }
    } while (pause(() -> false));
    return Map.of();
  }

  // Each unusual reason is shown once, since some, such as PartitionTimeLimit, never go away.
  private void record(String id, TaskState entry) {
    states.put(id, entry.state());
    if (entry.isPending() && reasonsNotToReport.add(entry.reason())) {
      messages.accept("Task " + id + " is waiting: " + entry.reason());
    }
  }

  static long countActive(Map<String, TaskState> entries) {
    return entries.values().stream().filter(TaskState::isActive).count();
  }

  /**
   * Waits until the next poll is due, or until the files show that the tasks are ending. Returns
   * false if the run was stopped.
   */
  boolean pause(BooleanSupplier areEnding) {
    long due = System.nanoTime() + pause.toNanos();
    pause = Comparators.min(pause.multipliedBy(2), MAX_PAUSE);
    while (System.nanoTime() - due < 0 && sleep()) {
      if (areEnding.getAsBoolean()) {
        pause = FIRST_PAUSE;
        return sleep();
      }
    }
    return !isStopped();
  }

  boolean sleep() {
    return !Uninterruptibles.awaitUninterruptibly(stop, FILE_PAUSE);
  }
}
