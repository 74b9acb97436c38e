package io.medley.model.observation;

import io.medley.api.result.Stamp;
import java.util.List;
import java.util.Optional;

/**
 * Everything known at one time, or by the end of one window.
 *
 * @param truth a value for each row of the state, NaN where it is unknown
 * @param parts a window's readings again, at their own times; none without a window
 */
public record Batch(
    Stamp stamp, List<SensorReading> readings, Optional<double[]> truth, List<Batch> parts) {
  public Batch(Stamp stamp, List<SensorReading> readings, Optional<double[]> truth) {
    this(stamp, readings, truth, List.of());
  }

  /** Returns a batch for each time that has readings. */
  public List<Batch> byTime() {
    return parts.isEmpty() && !readings.isEmpty() ? List.of(this) : parts;
  }

  /** Returns the time in the model's units. */
  public double time() {
    return stamp.time();
  }
}
