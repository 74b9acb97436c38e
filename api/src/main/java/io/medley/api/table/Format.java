package io.medley.api.table;

import io.medley.api.plugin.ExtensionPoint;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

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
}
