package io.medley.api.table;

import io.medley.api.model.Field;
import io.medley.api.plugin.ExtensionPoint;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/**
 * Turns a kind of file into rows of cells. The host does the rest, alike for every format: it finds
 * the header, reads numbers and dates, and selects, groups and sorts the rows.
 */
@ExtensionPoint("format")
public interface Format {
  /**
   * Tells whether a file is in this format. The host asks about every file whose format the
   * pipeline does not name, so the answer must be quick. A file that no format claims is text.
   *
   * @param start the file's first 4,096 bytes, or all of a shorter file
   */
  boolean recognises(Path file, byte[] start);

  /**
   * Starts on the rows of a file. The host may open a file several times.
   *
   * @param columns names that the host will look for, perhaps none. They are a hint for a file that
   *     holds several tables; a format may ignore them, and does not refuse one that it lacks
   * @throws IOException with a cause for the user, to which the host adds the file's name
   */
  RowReader open(Path file, List<String> columns) throws IOException;

  /**
   * Opens some fields of a file, if this format can hold fields.
   *
   * @param along a dimension of each field, along which several states lie
   * @throws IOException with a cause for the user, to which the host adds the file's name
   */
  default Optional<FieldFile> openFields(
      Path file, List<String> names, Optional<String> along, boolean writable) throws IOException {
    return Optional.empty();
  }

  /**
   * Makes a file with the coordinates of some fields, and with all their values missing. A format
   * that opens fields must offer this.
   *
   * @param along a further dimension of each field, which grows as its states are written
   */
  default void createFields(Path file, List<Field> fields, Optional<String> along)
      throws IOException {
    throw new IOException("this format cannot hold fields");
  }

  /**
   * Makes such a file, which also keeps what else a member's file says of the grids, such as their
   * projection.
   */
  default void createFields(Path file, List<Field> fields, Optional<String> along, Path member)
      throws IOException {
    createFields(file, fields, along);
  }

  /** Tells whether its dates are in UTC even where they name no offset, whatever the time zone. */
  default boolean hasUtcDates() {
    return false;
  }
}
