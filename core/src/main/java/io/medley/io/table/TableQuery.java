package io.medley.io.table;

import io.medley.api.plugin.ListOrMap;
import io.medley.api.table.Calendar;
import io.medley.config.pipeline.FileFormat;
import io.medley.config.pipeline.TableSettings;
import java.nio.file.Path;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * What is wanted of a table.
 *
 * @param timing none for a table whose rows have no time, in which no cell may be missing
 * @param where the values that a row must have, by column
 * @param columns those to read as numbers; there may be none
 * @param observed how many of the first columns may hold a limit such as {@code <5.7}
 * @param by the column that tells groups apart, if the table has it
 */
public record TableQuery(
    Path file,
    FileFormat format,
    Optional<Timing> timing,
    Map<String, List<String>> where,
    List<String> columns,
    int observed,
    Optional<String> by) {

  /** Asks for plain numbers in the rows that a table's settings keep. */
  public static TableQuery of(
      TableSettings table,
      Path file,
      Optional<Timing> timing,
      List<String> columns,
      Optional<String> by) {
    return new TableQuery(
        file,
        table.format().orElse(FileFormat.DETECT),
        timing,
        table.where().orElse(Map.of()),
        columns,
        0,
        by);
  }

  /**
   * Where a table has its times.
   *
   * @param columns the setting {@code time}
   * @param dates whether to take 19580329 and bare years for dates; other spellings always are
   * @param stations whether many rows are expected at each time
   * @param ordered whether an event of the file goes by the order of the rows
   * @param zone that of dates without an offset
   * @param calendar that of the pipeline, which overrules the file's own
   */
  public record Timing(
      Optional<ListOrMap<String>> columns,
      boolean dates,
      boolean stations,
      boolean ordered,
      Optional<ZoneId> zone,
      Optional<Calendar> calendar) {}

  /** Returns the same query with so many of the first columns allowed to hold limits. */
  public TableQuery withObserved(int count) {
    return new TableQuery(file, format, timing, where, columns, count, by);
  }

  public TableQuery withWhere(Map<String, List<String>> other) {
    return new TableQuery(file, format, timing, other, columns, observed, by);
  }

  public TableQuery withColumns(List<String> others) {
    return new TableQuery(file, format, timing, where, others, 0, by);
  }
}
