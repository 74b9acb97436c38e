package io.medley.series;

import io.medley.api.plugin.ListOrMap;
import io.medley.input.Warnings;
import io.medley.plugin.Catalog;
import io.medley.settings.Builder;
import io.medley.settings.Instances;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Some columns of a table's rows, in time order. Any thread may read them. */
public final class Series implements AutoCloseable, Iterable<Row> {
  private final SortedRows rows;
  private final int[] places;
  private final Optional<TimeReader> times;

  Series(SortedRows rows, int[] places, Optional<TimeReader> times) {
    this.rows = rows;
    this.places = places;
    this.times = times;
  }

  /** Returns the rows by time, those of one time in the order of the file. */
  @Override
  public Iterator<Row> iterator() {
    return rows.iterator(places);
  }

  public long size() {
    return rows.size();
  }

  public Row first() {
    return rows.first(places);
  }

  public Row last() {
    return rows.last(places);
  }

  /** Tells whether the times are dates, and so count seconds since 1970. */
  public boolean isDated() {
    return times.isPresent() && times.get().isDated();
  }

  /** Returns the name of the time column as the file has it, or "time" for several columns. */
  public String timeLabel() {
    return times.orElseThrow().label();
  }

  /**
   * Reads a time typed in a pipeline: in the file's spelling, or in ISO 8601.
   *
   * @throws IllegalArgumentException with a cause for the user
   */
  public double parseTime(String text) {
    return times.orElseThrow().parse(text);
  }

  /** Spells a new time like the file's last, or in ISO 8601 where that spelling cannot hold it. */
  public String spell(double time) {
    return times.orElseThrow().spell(time, rows.last(SortedRows.NO_COLUMNS).spelling());
  }

  private static Tables textTables() {
    Catalog none = Catalog.load(List.of(), List.of());
    return new Tables(new Builder(none, false, new Instances()), new Warnings());
  }

  private static TableQuery untimed(Path file, FileFormat format, List<String> columns) {
    return new TableQuery(file, format, Optional.empty(), Map.of(), columns, Optional.empty());
  }

  /** Reads a text file by itself. */
  public static Series open(
      Path file, FileFormat format, Optional<String> time, List<String> columns, boolean dates) {
    TableQuery.Timing timing =
        new TableQuery.Timing(time.map(name -> ListOrMap.of(List.of(name))), dates);
    try (Tables tables = textTables()) {
      return tables
          .open(
              new TableQuery(
                  file, format, Optional.of(timing), Map.of(), columns, Optional.empty()))
          .rows(Optional.empty())
          .orElseThrow();
    }
  }

  public static double[][] readColumns(Path file, FileFormat format, List<String> columns) {
    try (Tables tables = textTables()) {
      return tables.readColumns(untimed(file, format, columns), Optional.empty());
    }
  }

  public static List<String> present(Path file, FileFormat format, List<String> names) {
    return textTables().present(untimed(file, format, names));
  }

  @Override
  public void close() {}
}
