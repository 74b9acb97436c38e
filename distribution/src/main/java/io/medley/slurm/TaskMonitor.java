package io.medley.slurm;

import com.google.common.collect.Comparators;
import com.google.common.util.concurrent.Uninterruptibles;
import io.medley.run.Plan.Job;
import io.medley.run.Progress;
import io.medley.run.Run;
import io.medley.slurm.QueuedTasks.TaskState;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CountDownLatch;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/** Polls Slurm's queue for the states of a folder's tasks, and the folder for their results. */
final class TaskMonitor {
  /** The pause between two polls of the controller doubles from the first to the longest. */
  private static final Duration FIRST_PAUSE = Duration.ofSeconds(1);

  private static final Duration LONGEST_PAUSE = Duration.ofSeconds(30);
  private static final Duration FILE_PAUSE = Duration.ofMillis(500);
  private static final Duration LONGEST_OUTAGE = Duration.ofMinutes(15);

  /** How long NFS may take to show what a node has written. */
  private static final Duration FILE_DELAY = Duration.ofSeconds(60);

  private final Run run;
  private final QueuedTasks queue;
  private final Progress progress;
  private final Consumer<String> messages;
  private final CountDownLatch stop;

  private final Map<Integer, Integer> repeatsSeen = new HashMap<>();
  private final Map<String, String> states = new HashMap<>();
  private final Set<String> reasonsNotToReport =
      new HashSet<>(Set.of("None", "Priority", "Resources"));
  private Duration pause = FIRST_PAUSE;

  TaskMonitor(
      Run run,
      QueuedTasks queue,
      Progress progress,
      Consumer<String> messages,
      CountDownLatch stop) {
    this.run = run;
    this.queue = queue;
    this.progress = progress;
    this.messages = messages;
    this.stop = stop;
  }

  boolean isStopped() {
    return stop.getCount() == 0;
  }

  /** Returns a task's last known state, or empty text. */
  String state(ArrayTask task) {
    return states.getOrDefault(task.id(), "");
  }

  /** Returns the unfinished jobs, and adds any newly finished repeats to the progress. */
  List<Job> missing(List<Job> jobs) {
    List<Job> missing = new ArrayList<>();
    double cost = 0;
    for (Job job : jobs) {
      int done = run.repeatsDone(job);
      cost += job.cost() * (done - repeatsSeen.getOrDefault(job.number(), 0));
      repeatsSeen.put(job.number(), done);
      if (done < job.repeats()) {
        missing.add(job);
      }
    }
    progress.advance(cost);
    return missing;
  }

  /** Waits for the tasks of an earlier run, which may be computing any case. */
  void awaitEarlier() throws SlurmException {
    long active = countActive(poll());
    if (active > 0) {
      messages.accept(
          "Tasks of an earlier run are still in the queue: " + active + ". Following them first.");
    }
    while (active > 0 && pause()) {
      active = countActive(poll());
      missing(run.plan().jobs());
    }
  }

  void await(List<ArrayTask> tasks) throws SlurmException {
    pause = FIRST_PAUSE;
    Deque<Job> awaited = new ArrayDeque<>(jobsOf(tasks));
    while (pause(() -> takeLastResult(awaited))) {
      Map<String, TaskState> entries = poll();
      for (ArrayTask task : tasks) {
        TaskState entry = entries.get(task.id());
        if (entry == null || !entry.isPending()) {
          missing(task.jobs());
        }
      }
      if (countActive(entries) == 0) {
        awaitFiles(jobsOf(tasks.stream().filter(this::mayHaveCompleted).toList()));
        return;
      }
    }
  }

  /** Drops finished jobs up to the first that is not, and tells whether it dropped the last. */
  private boolean takeLastResult(Deque<Job> awaited) {
    boolean hadAny = !awaited.isEmpty();
    while (!awaited.isEmpty() && missing(List.of(awaited.getFirst())).isEmpty()) {
      awaited.removeFirst();
    }
    return hadAny && awaited.isEmpty();
  }

  // Slurm may have purged a task between two polls, so that its end was never seen.
  private boolean mayHaveCompleted(ArrayTask task) {
    return state(task).equals("COMPLETED") || !TaskState.isEnd(state(task));
  }

  private static List<Job> jobsOf(List<ArrayTask> tasks) {
    return tasks.stream().flatMap(task -> task.jobs().stream()).toList();
  }

  private void awaitFiles(List<Job> jobs) {
    long since = System.nanoTime();
    List<Job> late = missing(jobs);
    if (!late.isEmpty()) {
      messages.accept(
          "The tasks have ended. Waiting up to "
              + FILE_DELAY.toSeconds()
              + " seconds for their files.");
    }
    while (!late.isEmpty() && System.nanoTime() - since < FILE_DELAY.toNanos() && sleep()) {
      late = missing(late);
    }
  }

  /**
   * Reads the queue, and retries while the controller is down. If the run is stopped meanwhile, the
   * result is empty.
   */
  private Map<String, TaskState> poll() throws SlurmException {
    long since = System.nanoTime();
    int failures = 0;
    do {
      try {
        Map<String, TaskState> entries = queue.read();
        entries.forEach(this::record);
        return entries;
      } catch (SlurmException e) {
        if (System.nanoTime() - since > LONGEST_OUTAGE.toNanos()) {
          throw e;
        }
        if (failures++ == 0 && !isStopped()) {
          messages.accept(
              "warning: "
                  + e.getMessage()
                  + "\nTrying again for up to "
                  + LONGEST_OUTAGE.toMinutes()
                  + " minutes.");
        }
      }
    } while (pause());
    return Map.of();
  }

  // Each unusual reason is shown once, since some, such as PartitionTimeLimit, never go away.
  private void record(String id, TaskState entry) {
    states.put(id, entry.state());
    if (entry.isPending() && reasonsNotToReport.add(entry.reason())) {
      messages.accept("Task " + id + " is waiting: " + entry.reason());
    }
  }

  private static long countActive(Map<String, TaskState> entries) {
    return entries.values().stream().filter(TaskState::isActive).count();
  }

  private boolean pause() {
    return pause(() -> false);
  }

  /**
   * Waits until the next poll is due, or until the files show that the tasks are ending. Returns
   * false if the run was stopped.
   */
  private boolean pause(BooleanSupplier areEnding) {
    long due = System.nanoTime() + pause.toNanos();
    pause = Comparators.min(pause.multipliedBy(2), LONGEST_PAUSE);
    while (System.nanoTime() - due < 0 && sleep()) {
      if (areEnding.getAsBoolean()) {
        pause = FIRST_PAUSE;
        return sleep();
      }
    }
    return !isStopped();
  }

  private boolean sleep() {
    return !Uninterruptibles.awaitUninterruptibly(stop, FILE_PAUSE);
  }
}
