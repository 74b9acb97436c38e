package io.medley.results.tables;

import io.medley.api.result.Stamp;
import io.medley.io.field.FieldSink;
import java.util.Optional;

/** Writes the statistics of fields, whether they come whole or in tiles. */
public interface FieldWriter {
  /** Returns what takes the analysis of a cycle, if that one is written. */
  Optional<FieldSink> analysis(long cycle, Stamp stamp);

  /** Returns what takes the smoothed state of a cycle, if that is written. */
  default Optional<FieldSink> smoothed(long cycle, Stamp stamp) {
    return Optional.empty();
  }

  /** Returns what takes the next step of the forecast, if that is written. */
  default Optional<FieldSink> forecast(Stamp stamp) {
    return Optional.empty();
  }
}
