package io.medley.api.table;

import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import java.util.Optional;

/** One pass over the rows of a file, which need not fit in memory. */
public interface RowReader extends Closeable {
  /**
   * Returns the next row, or none at the end.
   *
   * @throws IOException with a cause for the user, to which the host adds the file's name
   */
  Optional<TableRow> next() throws IOException;

  /**
   * Tells whether the first row is known to name the columns. If not, the host looks for the header
   * below any titles.
   */
  default boolean startsWithHeader() {
    return false;
  }

  /** Returns the calendar of the dates in a column, given its name in the header. */
  default Calendar calendar(String column) {
    return Calendar.STANDARD;
  }

  /**
   * Returns what the user should know about the rows so far, each with its cause and its remedy.
   * The host asks after the last row, and adds the file's name.
   */
  default List<String> warnings() {
    return List.of();
  }
}
