package io.medley.run.coupling;

import io.medley.config.error.BadInputException;
import io.medley.io.field.HistoryFile;
import io.medley.run.launch.TaskFolder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.OptionalLong;

/** One member's forecast over one interval, with its retries. */
final class MemberRun {
  private final MemberFolders folders;
  private final Restart parent;
  private final Exchange exchange;
  private final Map<String, String> values;
  private final Course course;
  private Restart attempt;
  private OptionalLong result = OptionalLong.empty();
  private String failure = "";
  private int clipped;

  /**
   * What all members' runs share.
   *
   * @param interval the name of the folder for the logs
   * @param recorded the times that the history must reach
   */
  record Course(String interval, double[] recorded) {}

  /** Takes the values for the templates. */
  MemberRun(
      MemberFolders folders,
      int member,
      Restart parent,
      Exchange exchange,
      Map<String, String> values,
      Course course) {
    this.folders = folders;
    this.parent = parent;
    this.exchange = exchange;
    this.values = values;
    this.course = course;
    attempt = parent.followedBy(member, exchange.values(), values);
  }

  /** Reuses an attempt that an earlier process finished, and skips those that it did not. */
  void recover() {
    while (result.isEmpty() && Files.exists(folder().path())) {
      collect();
    }
  }

  /** Fills the folder of the next attempt. */
  void prepare() {
    clipped = folders.fill(attempt, parent, exchange, values);
  }

  /** Reads how the attempt went, and keeps its log. */
  void collect() {
    Path log = folders.keepLog(attempt, course.interval);
    failure = folder().failure();
    if (folder().hasSucceeded()) {
      check();
    }
    if (result.isEmpty()) {
      String last = TaskFolder.lastLine(log);
      // A relative path reads the same wherever the results lie.
      Path shown = folders.workspace().place().results().relativize(log);
      failure += last.isEmpty() ? "" : ". " + shown + " ends: " + last;
      attempt = attempt.again();
    }
  }

  private void check() {
    String what = "left a state that cannot be used";
    try {
      long hash = folders.check(attempt, exchange.result());
      if (course.recorded.length > 0) {
        what = "left no usable history in " + folders.history().orElseThrow();
        try (HistoryFile history = folders.historyOf(attempt)) {
          Arrays.stream(course.recorded).forEach(history::sharesAt);
        }
      }
      result = OptionalLong.of(hash);
    } catch (BadInputException unusable) {
      failure = what + " (" + unusable.faults().get(0).cause() + ")";
    }
  }

  Map<String, String> values() {
    return values;
  }

  TaskFolder folder() {
    return folders.of(attempt);
  }

  Restart restart() {
    return attempt;
  }

  boolean hasFinished() {
    return result.isPresent();
  }

  /** Says why the last attempt failed. */
  String failure() {
    return "member " + (attempt.member() + 1) + " " + failure;
  }

  /** Tells whether the program ended well, but left the fields as they were. */
  boolean wasIdle() {
    return result.isPresent() && folders.beganWith(attempt, result.getAsLong());
  }

  boolean wasClipped() {
    return clipped > 0;
  }
}
