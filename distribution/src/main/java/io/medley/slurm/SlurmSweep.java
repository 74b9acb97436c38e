package io.medley.slurm;

import io.medley.run.Plan.Job;
import io.medley.run.Progress;
import io.medley.run.Run;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/** Runs a sweep's unfinished cases on Slurm, and explains any that end without a result. */
public final class SlurmSweep {
  private static final int MOST_TASKS_SHOWN = 20;
  private static final int MOST_CASES_SHOWN = 5;

  private final Run run;
  private final ArraySubmitter submitter;
  private final Consumer<String> messages;
  private final QueuedTasks queue;
  private final CountDownLatch stop = new CountDownLatch(1);

  SlurmSweep(Run run, ArraySubmitter submitter, Consumer<String> messages) {
    this.run = run;
    this.submitter = submitter;
    this.messages = messages;
    this.queue = QueuedTasks.of(run.folder().path());
  }

  /** Returns when no task is left, or Slurm has failed, or after {@link #stop}. */
  public void compute(Progress progress) {
    TaskMonitor monitor = new TaskMonitor(run, queue, progress, messages, stop);
    try {
      monitor.awaitEarlier();
      List<ArrayTask> tasks = submit(monitor.missing(run.plan().jobs()), monitor);
      if (!tasks.isEmpty()) {
        monitor.await(tasks);
      }
      if (monitor.isStopped()) {
        cancel();
      } else {
        explain(tasks, monitor);
      }
    } catch (SlurmException e) {
      messages.accept(
          "error: "
              + e.getMessage()
              + "\nTasks in the queue go on. To end them: "
              + queue.howToCancel());
    }
  }

  /** Asks for the tasks to be cancelled. Any thread may call this. */
  public void stop() {
    stop.countDown();
  }

  /** Submits all of the jobs. If one submission fails, it cancels the earlier ones. */
  private List<ArrayTask> submit(List<Job> jobs, TaskMonitor monitor) throws SlurmException {
    List<ArrayTask> tasks = new ArrayList<>();
    try {
      for (List<List<Job>> array : submitter.split(jobs)) {
        if (monitor.isStopped()) {
          break;
        }
        List<ArrayTask> added = submitter.submit(array, queue);
        tasks.addAll(added);
        messages.accept(
            "Submitted "
                + array.stream().mapToInt(List::size).sum()
                + " of "
                + run.plan().jobs().size()
                + " cases as "
                + (added.size() == 1 ? "task " : "tasks " + added.get(0).id() + " to ")
                + added.get(added.size() - 1).id()
                + ".");
      }
      return tasks;
    } catch (SlurmException e) {
      messages.accept("error: " + e.getMessage());
      // Cancel even if no task is known: an sbatch that timed out may still have queued its array.
      queue.cancel();
      if (!tasks.isEmpty()) {
        messages.accept("Cancelled the tasks submitted so far.");
      }
      return List.of();
    }
  }

  private void cancel() throws SlurmException {
    queue.cancel();
    messages.accept("Cancelled the sweep's tasks.");
  }

  private void explain(List<ArrayTask> tasks, TaskMonitor monitor) {
    List<String> lines = new ArrayList<>();
    int cases = 0;
    for (ArrayTask task : tasks) {
      List<Job> missing = monitor.missing(task.jobs());
      cases += missing.size();
      if (!missing.isEmpty()) {
        lines.add("  " + names(missing) + ": " + task.explain(monitor.state(task)));
      }
    }
    if (cases > 0) {
      messages.accept(
          "error: no result for " + cases + " of " + run.plan().jobs().size() + " cases:");
      lines.stream().limit(MOST_TASKS_SHOWN).forEach(messages);
    }
    if (lines.size() > MOST_TASKS_SHOWN) {
      messages.accept(
          "  and "
              + (lines.size() - MOST_TASKS_SHOWN)
              + " more tasks; see "
              + ArraySubmitter.filesOf(run.folder()));
    }
  }

  private String names(List<Job> jobs) {
    String shown =
        jobs.stream()
            .map(Job::number)
            .sorted()
            .limit(MOST_CASES_SHOWN)
            .map(run.plan().cases()::describe)
            .collect(Collectors.joining(", "));
    return jobs.size() > MOST_CASES_SHOWN
        ? shown + " and " + (jobs.size() - MOST_CASES_SHOWN) + " more"
        : shown;
  }
}
