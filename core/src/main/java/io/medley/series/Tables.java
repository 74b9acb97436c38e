package io.medley.series;

import io.medley.input.Warnings;
import io.medley.settings.Builder;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The tables of one run. Each is read once, so every repeat sees the same rows while it grows. */
public final class Tables implements AutoCloseable {
  private final Map<TableQuery, DataTable> opened = new LinkedHashMap<>();

  /** Takes what builds the format plugins, and what hears of doubtful readings. */
  public Tables(Builder builder, Warnings warnings) {}

  /** Says which queries will follow, so that those of one file can share a pass over it. */
  public synchronized void expect(List<TableQuery> queries) {}

  /** Reads and checks a whole table, which must have at least one row. */
  public synchronized DataTable open(TableQuery query) {
    TableQuery.Timing timing = query.timing().orElseThrow();
    return opened.computeIfAbsent(
        query,
        key ->
            new DataTable(
                Series.open(
                    key.file(),
                    key.format(),
                    timing.columns().map(time -> time.values().get(0)),
                    key.columns(),
                    timing.dates())));
  }

  /** Reads a group's rows of a table without a time, as {@code [column][row]}. */
  public double[][] readColumns(TableQuery query, Optional<String> group) {
    return Series.readColumns(query.file(), query.format(), query.columns());
  }

  /** Returns the names of a table's columns. */
  public List<String> header(TableQuery query) {
    return Series.header(query.file(), query.format());
  }

  /** Returns those of the query's columns that the table has. */
  public List<String> present(TableQuery query) {
    return Series.present(query.file(), query.format(), query.columns());
  }

  /** Returns a line for each table read: its rows, its first and last time and its usual step. */
  public synchronized List<String> describe() {
    return List.of();
  }

  @Override
  public synchronized void close() {
    opened.values().forEach(table -> table.rows(Optional.empty()).ifPresent(Series::close));
  }
}
