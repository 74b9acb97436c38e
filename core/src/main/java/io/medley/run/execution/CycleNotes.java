package io.medley.run.execution;

import io.medley.api.result.Cycle;
import io.medley.config.error.Warnings;
import java.util.ArrayList;
import java.util.List;

/** Logs the first few notes of a run's cycles, once the run has been accepted. */
final class CycleNotes {
  private static final int MAX_SHOWN = 5;

  private final List<String> lines = new ArrayList<>();
  private int logged;
  private boolean released;

  void add(JobRepeat repeat, Cycle cycle) {
    if (!cycle.notes().isEmpty() && !repeat.isOfSweep()) {
      String time = cycle.estimate().stamp().label();
      String place =
          repeat.key().prefix() + "repeat " + repeat.key().number() + ", time " + time + ": ";
      cycle.notes().forEach(note -> add(place + note));
    }
  }

  private synchronized void add(String line) {
    if (lines.size() <= MAX_SHOWN) {
      lines.add(lines.size() < MAX_SHOWN ? line : "there are more in notes.csv");
    }
    if (released) {
      release();
    }
  }

  /** Logs the notes so far, and from now on each as it comes. */
  synchronized void release() {
    released = true;
    while (logged < lines.size()) {
      Warnings.log().warn("{}", lines.get(logged++));
    }
  }
}
