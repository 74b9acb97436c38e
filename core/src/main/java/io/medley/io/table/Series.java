package io.medley.io.table;

import io.medley.api.table.Calendar;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.Optional;

/** Some columns of a table's rows, in time order. Any thread may read them. */
public final class Series implements Iterable<Row> {
  private final Path file;
  private final SortedRows rows;
  private final int[] places;
  private final Optional<TimeReader> times;

  Series(Path file, SortedRows rows, int[] places, Optional<TimeReader> times) {
    this.file = file;
    this.rows = rows;
    this.places = places;
    this.times = times;
  }

  /** Returns the rows by time, those of one time in the order of the file. */
  @Override
  public Iterator<Row> iterator() {
    return rows.iterator(places);
  }

  public Path file() {
    return file;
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

  public Calendar calendar() {
    return times.map(TimeReader::calendar).orElse(Calendar.STANDARD);
  }

  /** Returns the name of the time column as the file has it, or "time" for several columns. */
  public String timeLabel() {
    return times.orElseThrow().label();
  }

  /**
   * Reads a time typed in a pipeline: in the file's format, or in ISO 8601.
   *
   * @throws IllegalArgumentException with a cause for the user
   */
  public double parseTime(String text) {
    return times.orElseThrow().parse(text);
  }

  /** Formats a time like the file's last, or in ISO 8601 if that format cannot express it. */
  public String format(double time) {
    return times.orElseThrow().format(time, rows.last(SortedRows.NO_COLUMNS).timeText());
  }
}
