package io.medley.inference.window;

import io.medley.api.result.Stamp;
import io.medley.inference.offline.BlockAnalyser;
import io.medley.inference.offline.PredictedRow;
import io.medley.io.field.MemberFiles;
import io.medley.model.transform.UnconstrainedSpace;
import java.util.List;

/**
 * A model whose state stays in its members' files. Its variables are only the few points that the
 * pipeline names, and no filter sees them.
 */
public interface StateInFiles extends RecordingModel {
  /**
   * The analysis of one cycle.
   *
   * @param readings those that have passed the gate
   * @param filter one that has a reach
   */
  record Task(long cycle, Stamp stamp, List<PredictedRow> readings, BlockAnalyser.Recipe filter) {}

  /** Makes the state at a time a smoother's past one, and keeps only so many of those. */
  void remember(double time, int count);

  /** Returns its variables at the latest time, then in each past state, newest first. */
  List<double[][]> statesAt(double time);

  /** Updates the files, also of the past states, and returns the filter's notes. */
  List<String> analyse(Task task);

  /** Hears of a cycle that has no reading to analyse. */
  void pass(long cycle, Stamp stamp);

  /** Returns a row of members for each of its variables. */
  double[][] variablesIn(MemberFiles files);

  /** Returns the bounds of the whole state, whose rows the stencils name. */
  UnconstrainedSpace bounds();
}
