package io.medley.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.medley.config.error.BadInputException;
import io.medley.io.storage.CsvFile;
import io.medley.io.storage.Decimals;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * A cursor over one of Medley's CSV files. It finds the cells of a row in the bytes and converts
 * only those asked for, because a report draws few of them and runs before the JIT has warmed up.
 * docs/performance.md compares it with FastCSV.
 *
 * <p>An absent file is a table without columns or rows. A last line without its end, as an
 * interrupted run leaves it, is ignored.
 */
final class CsvCursor implements AutoCloseable {
  static final int ABSENT = -1;

  private static final int MAX_ROW_BYTES = 1 << 26;

  private final Path file;
  private final InputStream in;
  private final List<String> header = new ArrayList<>();
  private final Map<String, Integer> columns = new HashMap<>();
  private byte[] bytes = new byte[1 << 16];
  private int filled;
  private int nextRow;
  private long row;

  /** Cell i lies strictly between bounds[i] and bounds[i + 1]. */
  private int[] bounds = new int[64];

  private int cells;

  CsvCursor(Path file) {
    this.file = file;
    try {
      in = Files.exists(file) ? Files.newInputStream(file) : InputStream.nullInputStream();
    } catch (IOException e) {
      throw damage("cannot be read: " + e);
    }
    try {
      if (readRow()) {
        for (int column = 0; column < cells; column++) {
          header.add(text(column));
          columns.putIfAbsent(header.get(column), column);
        }
      }
    } catch (BadInputException e) {
      close();
      throw e;
    }
  }

  /** A low guess at the number of rows, from the file's size. */
  long guessRows() {
    return file.toFile().length() / (15L * Math.max(header.size(), 1));
  }

  List<String> header() {
    return header;
  }

  /** The column with this name, or {@link #ABSENT}. */
  int column(String name) {
    return columns.getOrDefault(name, ABSENT);
  }

  /** The column with this name, which only an empty table may lack. */
  int required(String name) {
    if (!header.isEmpty() && !columns.containsKey(name)) {
      throw damage("damaged: no column \"" + PageJson.clip(name) + "\"");
    }
    return column(name);
  }

  boolean next() {
    if (!readRow()) {
      return false;
    }
    if (cells != header.size()) {
      throw damage("damaged: " + cells + " cells where the header has " + header.size());
    }
    return true;
  }

  /** A cell as it was before quoting and the guard against spreadsheet formulas. */
  String text(int column) {
    if (column == ABSENT) {
      return "";
    }
    int start = bounds[column] + 1;
    String text = new String(bytes, start, bounds[column + 1] - start, UTF_8);
    if (text.length() > 1 && text.charAt(0) == '"') {
      text = text.substring(1, text.length() - 1).replace("\"\"", "\"");
    }
    return CsvFile.withoutGuard(text);
  }

  /** Tells whether a cell is a limit, such as {@code <0.5}. */
  boolean isCensored(int column) {
    byte first = bytes[bounds[column] + 1];
    return first == '<' || first == '>';
  }

  /** A cell's number; NaN if it is empty, absent or not finite. */
  double number(int column) {
    if (column == ABSENT) {
      return Double.NaN;
    }
    byte[] source = bytes;
    int at = bounds[column] + 1;
    int end = bounds[column + 1];
    if (at == end) {
      return Double.NaN;
    }
    boolean negative = source[at] == '-';
    int first = negative ? at + 1 : at;
    int point = -1;
    long digits = 0;
    for (at = first; at < end; at++) {
      int digit = source[at] - '0';
      if (digit >= 0 && digit <= 9) {
        digits = 10 * digits + digit;
      } else if (source[at] == '.' && point < 0) {
        point = at;
      } else {
        return parseSlowly(column);
      }
    }
    if (end - first > 18 || end - first == (point < 0 ? 0 : 1) || digits >= 1L << 53) {
      return parseSlowly(column);
    }
    // Both operands are exact, so the quotient is correctly rounded (Clinger, 1990).
    double value = digits / Decimals.powerOfTen(point < 0 ? 0 : end - point - 1);
    return negative ? -value : value;
  }

  private double parseSlowly(int column) {
    try {
      // A censored reading is drawn at its limit.
      double value = Double.parseDouble(text(column).replaceFirst("^[<>]=?", ""));
      return Double.isFinite(value) ? value : Double.NaN;
    } catch (NumberFormatException e) {
      throw damage(column, "a number");
    }
  }

  BadInputException damage(int column, String expected) {
    String name = PageJson.clip(header.get(column));
    return damage(
        "damaged: " + name + " \"" + PageJson.clip(text(column)) + "\" is not " + expected);
  }

  private BadInputException damage(String cause) {
    return new BadInputException(file, row, cause);
  }

  private boolean readRow() {
    row++;
    while (!splitRow()) {
      if (!refill()) {
        return false;
      }
    }
    return true;
  }

  /** Finds the cells of the next row; false if the buffer ends before the row does. */
  private boolean splitRow() {
    byte[] source = bytes;
    int end = filled;
    int count = 0;
    boolean quoted = false;
    bounds[0] = nextRow - 1;
    for (int at = nextRow; at < end; at++) {
      byte b = source[at];
      if (b > ',') {
        continue;
      }
      if (b == '"') {
        quoted = !quoted;
      } else if (!quoted && (b == ',' || b == '\n')) {
        if (++count == bounds.length) {
          bounds = Arrays.copyOf(bounds, 2 * count);
        }
        bounds[count] = at;
        if (b == '\n') {
          bounds[count] -= at > nextRow && source[at - 1] == '\r' ? 1 : 0;
          cells = count;
          nextRow = at + 1;
          return true;
        }
      }
    }
    return false;
  }

  private boolean refill() {
    filled -= nextRow;
    System.arraycopy(bytes, nextRow, bytes, 0, filled);
    nextRow = 0;
    if (filled == MAX_ROW_BYTES) {
      throw damage("a row is longer than " + (MAX_ROW_BYTES >> 20) + " MB");
    }
    if (filled > bytes.length / 2 && bytes.length < MAX_ROW_BYTES) {
      bytes = Arrays.copyOf(bytes, 2 * bytes.length);
    }
    try {
      int read = in.readNBytes(bytes, filled, bytes.length - filled);
      filled += read;
      return read > 0;
    } catch (IOException e) {
      throw damage("cannot be read: " + e);
    }
  }

  @Override
  public void close() {
    try {
      in.close();
    } catch (IOException e) {
      throw damage("cannot be read: " + e);
    }
  }
}
