package io.medley.io.text;

import io.medley.api.table.Calendar;
import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A table whose header is found, and one pass over its rows. */
public interface OpenTable extends Closeable {
  Header header();

  /** Returns some of the first rows, unchecked, by which to judge what the columns hold. */
  List<TableLine> sample();

  /** Returns the delimiter of a text file, or 0. */
  char delimiter();

  /** Returns the calendar that the file gives a column's dates. */
  default Calendar calendar(int column) {
    return Calendar.STANDARD;
  }

  /**
   * Says what will be read, before the first call of {@link #next}.
   *
   * @param keys the columns of times and then of numbers, by which rows are told from notes
   * @param labels the columns that select and group rows
   */
  void use(List<Integer> keys, List<Integer> labels);

  /** Returns the next row that is to be kept, or null at the end. Only such rows are checked. */
  @Nullable TableLine next(Predicate<TableLine> keep) throws IOException;

  /** Notes a fault of a cell, at its place in the file. */
  void refuse(TableLine row, int column, String cause);
}
