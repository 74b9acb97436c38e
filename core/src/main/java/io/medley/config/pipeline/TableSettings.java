package io.medley.config.pipeline;

import io.medley.api.plugin.ListOrMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The keys with which observations, inputs, events and the truth all read a table. */
public interface TableSettings {
  String TIME =
      "The time column, or columns: [date, clock], [year, month, day, ...], or by part; the first"
          + " if omitted. row-number counts the rows";
  String TIME_UNIT = "One unit of model time, when times are dates";
  String WHERE = "The rows to keep: for a column, the value or values that it must have";
  String FORMAT = "How the file is written, where it cannot be detected";

  Optional<ListOrMap<String>> time();

  Optional<Map<String, List<String>>> where();

  Optional<FileFormat> format();

  default Optional<TimeUnit> timeUnit() {
    return Optional.empty();
  }

  /** Tells whether many rows are expected at each time. It is asked before any model is built. */
  default boolean hasManyRowsAtATime() {
    return false;
  }
}
