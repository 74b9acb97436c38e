package io.medley.report;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Walks the first repeat of several files of a run together, in order of time. */
final class Timeline implements AutoCloseable {
  private final Path folder;
  private final String timeName;
  private final List<CsvCursor> tables = new ArrayList<>();
  private TimedTable[] sources = {};
  private double now = Double.NEGATIVE_INFINITY;

  Timeline(Path folder, boolean dated) {
    this.folder = folder;
    timeName = dated ? "unix_time" : "time";
  }

  TimedTable open(String file) {
    CsvCursor table = new CsvCursor(folder.resolve(file));
    tables.add(table);
    TimedTable source = new TimedTable(table);
    sources = Arrays.copyOf(sources, sources.length + 1);
    sources[sources.length - 1] = source;
    return source;
  }

  /** Moves to the next time of any file. A time comes again if a file has several rows for it. */
  boolean next() {
    double next = Double.POSITIVE_INFINITY;
    for (TimedTable source : sources) {
      if (source.isPresent()) {
        source.advance();
      }
      next = Math.min(next, source.time);
    }
    now = next;
    return now < Double.POSITIVE_INFINITY;
  }

  double now() {
    return now;
  }

  @Override
  public void close() {
    for (CsvCursor table : tables) {
      table.close();
    }
  }

  /** One file on the timeline. */
  final class TimedTable {
    final CsvCursor table;
    private final int repeatColumn;
    private final int timeColumn;
    private double time = Double.NEGATIVE_INFINITY;

    private TimedTable(CsvCursor table) {
      this.table = table;
      repeatColumn = table.required("repeat");
      timeColumn = table.required(timeName);
    }

    /** Whether the table stands at a row for the present time. */
    boolean isPresent() {
      return time == now;
    }

    /** Whether the file has no rows left for the first repeat. */
    boolean isExhausted() {
      return time == Double.POSITIVE_INFINITY;
    }

    private void advance() {

      if (!table.next() || table.number(repeatColumn) != 1) {
        time = Double.POSITIVE_INFINITY;
        return;
      }
      time = table.number(timeColumn);
      if (!(time >= now)) {
        throw table.damage(timeColumn, "in order");
      }
    }
  }
}
