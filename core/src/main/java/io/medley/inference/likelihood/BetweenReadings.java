package io.medley.inference.likelihood;

import io.medley.api.result.Estimate;
import io.medley.model.time.Interval;
import java.util.BitSet;

/** Shows the state at times that have no reading. It changes no estimate that it is given. */
public interface BetweenReadings {
  /** Shows the times from that of an estimate up to the next reading. */
  void cross(Estimate start, Interval interval);

  /**
   * Shows the times after the last reading.
   *
   * @param due the events that this reading has set off
   * @return whether the model got to the end
   */
  boolean finish(Estimate start, BitSet due);
}
