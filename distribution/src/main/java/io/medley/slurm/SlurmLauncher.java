package io.medley.slurm;

import static com.google.common.base.Stopwatch.createUnstarted;

import com.google.common.base.Stopwatch;
import io.medley.config.error.BadInputException;
import io.medley.io.storage.Disk;
import io.medley.run.launch.AdaptiveTimeout;
import io.medley.run.launch.Launcher;
import io.medley.run.launch.TaskFolder;
import io.medley.slurm.QueuedTasks.TaskState;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CountDownLatch;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Runs a command in many folders as job arrays, and reads how each went from its files. */
public final class SlurmLauncher implements Launcher {
  /** The command stays a list of words, which no shell reads. */
  private static final String SCRIPT =
      """
      # Arguments: a folder, a file with one of its folders for each task, and the command.
      cd "$1" && cd "$(sed -n "$((SLURM_ARRAY_TASK_ID + 1))p" "$2")" || exit
      shift 2
      (exec "$@") </dev/null >LOG 2>&1
      status=$?
      # The submitter has written why, if it ended the program.
      [ -e STATUS ] || { echo $status >STATUS.new && mv STATUS.new STATUS; }
      """
          .replace("LOG", TaskFolder.LOG)
          .replace("STATUS", TaskFolder.STATUS);

  private final ArraySubmitter submitter;
  private final QueuedTasks queue;
  private final Consumer<String> messages;
  private final CountDownLatch stop = new CountDownLatch(1);
  private boolean announced;

  /** One folder's task, with the times since its log and its end were first seen. */
  private record Launched(String id, TaskFolder folder, Stopwatch running, Stopwatch ended) {}

  SlurmLauncher(ArraySubmitter submitter, Consumer<String> messages) {
    this.submitter = submitter;
    this.queue = submitter.queue();
    this.messages = messages;
  }

  /** Waits for the tasks of a submitter that was killed, whose work need then not be done again. */
  public void awaitEarlier() {
    try {
      new QueueWatch(queue, messages, stop).awaitEarlier(() -> {});
      if (stop.getCount() == 0) {
        queue.cancel();
      }
    } catch (SlurmException e) {
      throw new BadInputException("--slurm", String.valueOf(e.getMessage()));
    }
  }

  @Override
  public void run(List<String> command, List<TaskFolder> folders, AdaptiveTimeout limit) {
    // A task that Slurm started again would find its state already advanced.
    run(List.of("--no-requeue"), command, folders, limit);
  }

  @Override
  public void runSerial(List<String> command, List<TaskFolder> folders, AdaptiveTimeout limit) {
    run(List.of("--no-requeue", "--nodes=1", "--ntasks=1"), command, folders, limit);
  }

  private void run(
      List<String> options, List<String> command, List<TaskFolder> folders, AdaptiveTimeout limit) {
    QueueWatch watch = new QueueWatch(queue, messages, stop);
    List<Launched> open = new ArrayList<>();
    List<Path> lists = new ArrayList<>();
    try {
      for (List<TaskFolder> array : submitter.arraysOf(folders)) {
        if (!watch.isStopped()) {
          submit(options, command, array, open, lists);
        }
      }
      while (!open.isEmpty() && watch.pause(() -> settle(open, limit)) && !settle(open, limit)) {
        Map<String, TaskState> entries = watch.poll();
        open.forEach(task -> explainIfGone(task, entries.get(task.id), watch));
      }
      if (watch.isStopped()) {
        queue.cancel();
        throw new IllegalStateException("the run was stopped");
      }
      lists.forEach(Disk::delete);
    } catch (SlurmException e) {
      throw new IllegalStateException(
          e.getMessage()
              + "\nTasks in the queue go on, and --resume takes them up. To end them: "
              + queue.howToCancel(),
          e);
    }
  }

  private synchronized void submit(
      List<String> options,
      List<String> command,
      List<TaskFolder> array,
      List<Launched> tasks,
      List<Path> lists)
      throws SlurmException {
    Path first = array.get(0).path().toAbsolutePath();
    Path script = submitter.script("in-folder.sh", SCRIPT);
    Path list =
        submitter.file(
            "folders-"
                + UUID.nameUUIDFromBytes(first.toString().getBytes(StandardCharsets.UTF_8))
                + ".txt");
    Disk.replace(
        list,
        array.stream()
            .map(folder -> "./" + folder.path().getFileName() + "\n")
            .collect(Collectors.joining()));
    lists.add(list);
    List<String> words =
        new ArrayList<>(
            List.of(
                "/bin/sh", script.toString(), String.valueOf(first.getParent()), list.toString()));
    words.addAll(command);
    String id = submitter.submit(array.size(), options, words);
    for (int k = 0; k < array.size(); k++) {
      tasks.add(new Launched(id + "_" + k, array.get(k), createUnstarted(), createUnstarted()));
    }
    if (!announced) {
      announced = true;
      messages.accept(
          "Submitting job arrays named " + queue.jobName() + ", from job " + id + " on.");
    }
  }

  /** Drops the tasks that have ended, ends those that hang, and tells whether none is left. */
  private boolean settle(List<Launched> open, AdaptiveTimeout limit) {
    for (Iterator<Launched> all = open.iterator(); all.hasNext(); ) {
      Launched task = all.next();
      if (!task.running.isRunning() && Files.exists(task.folder.log())) {
        task.running.start();
      }
      double seconds = 1e-3 * (double) task.running.elapsed().toMillis();
      if (task.folder.hasSucceeded()) {
        limit.noteSuccess(seconds);
        Disk.delete(submitter.logOf(task.id));
      } else if (!task.folder.hasEnded()) {
        limit.expiredAfter(seconds).ifPresent(cause -> cancel(task, cause));
      }
      if (task.folder.hasEnded()) {
        all.remove();
      }
    }
    return open.isEmpty();
  }

  private void cancel(Launched task, String cause) {
    task.folder.end(cause);
    try {
      queue.cancel(task.id);
    } catch (SlurmException e) {
      messages.accept("warning: task " + task.id + " hangs, and goes on: " + e.getMessage());
    }
  }

  private void explainIfGone(Launched task, @Nullable TaskState entry, QueueWatch watch) {
    if (entry != null && entry.isActive()) {
      return;
    }
    if (!task.ended.isRunning()) {
      task.ended.start();
    }
    String state = watch.state(task.id);
    boolean mayBeLate =
        watch.mayHaveCompleted(task.id)
            && task.ended.elapsed().compareTo(QueueWatch.FILE_DELAY) < 0;
    if (!mayBeLate && !task.folder.hasEnded()) {
      task.folder.end(
          "did not finish, as task "
              + task.id
              + " "
              + ArrayTask.why(state, submitter.logOf(task.id)));
    }
  }

  @Override
  public void stop() {
    stop.countDown();
  }
}
