package io.medley.io.text;

import io.medley.api.table.Calendar;
import io.medley.api.table.RowReader;
import io.medley.config.pipeline.LayoutSettings;
import io.medley.io.cell.Cells;
import io.medley.io.cell.CensoredCell;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** One pass over the rows of a file, without its titles, comments, units and footers. */
public final class TableBody implements OpenTable {
  private static final int MAX_UNITS_ROWS = 2;
  private static final String SUMMARY =
      "(?i)(grand )?(totals?|sum|summe|gesamt|mean|average|min|max|count):?";

  private final RowReader reader;
  private final LookaheadRows rows;
  private final TableLine headerLine;
  private final Header header;
  private final int width;
  private final TableFaults faults;
  private final RowWidthCheck shape;
  private final boolean hasOwnDates;
  private List<Integer> keys = List.of();
  private List<Integer> labels = List.of();
  private boolean inRows;
  private int unitsRows;
  // The line of a later header that differs from the first, while its rows last; else 0.
  private long otherHeader;
  // Lines that are a footer if no row follows them.
  private final List<TableLine> notes = new ArrayList<>();

  /**
   * Finds the header. Closing the table closes the reader.
   *
   * @param columns a line that has these names is preferred as the header
   * @param hasOwnDates whether the user gave the spelling of dates, which may start with a letter
   */
  public TableBody(
      RowReader reader,
      LayoutSettings settings,
      List<String> columns,
      boolean hasOwnDates,
      TableFaults faults)
      throws IOException {
    this.hasOwnDates = hasOwnDates;
    this.faults = faults;
    this.reader = reader;
    rows = new LookaheadRows(reader, settings, columns, faults);

    headerLine = rows.header();
    width = headerLine.width();
    boolean named = settings.names().isPresent();
    header =
        new Header(
            headerLine,
            named ? "" : Header.adviceFor(headerLine, rows.sample(), rows.isHeaderAComment()),
            !named
                && rows.isHeaderAComment()
                && rows.sample().stream().noneMatch(row -> row.width() == width));
    shape = new RowWidthCheck(rows, named, faults);
  }

  @Override
  public Header header() {
    return header;
  }

  @Override
  public Calendar calendar(int column) {
    return reader.calendar(header.name(column));
  }

  @Override
  public List<TableLine> sample() {
    return rows.sample();
  }

  @Override
  public char delimiter() {
    return rows.delimiter();
  }

  @Override
  public void use(List<Integer> keys, List<Integer> labels) {
    this.keys = keys;
    this.labels = labels;
    shape.use(keys, labels);
  }

  @Override
  public @Nullable TableLine next(Predicate<TableLine> keep) throws IOException {
    for (TableLine line = rows.next(); line != null; line = rows.next()) {
      if (line.width() == 0 || rows.isComment(line) || isHeader(line) || isRule(line)) {
        continue;
      }
      shape.requireOneRow(line);
      if (!inRows && unitsRows < MAX_UNITS_ROWS && isUnits(line)) {
        unitsRows++;
        continue;
      }
      boolean note = inRows && isNote(line);
      inRows = true;
      if (!note) {
        shape.requireLabels(line);
      }
      if (!keep.test(line)) {
        continue;
      }
      if (note) {
        hold(line);
        continue;
      }
      refuseLinesAbove(line);
      if (shape.fits(line)) {
        return line;
      }
    }
    shape.finish();
    return null;
  }

  @Override
  public void refuse(TableLine row, int column, String cause) {
    faults.add(row.number(), column + 1, cause);
  }

  // Files joined end to end repeat their header, or bring another.
  private boolean isHeader(TableLine line) {
    if (line.cells().equals(headerLine.cells())) {
      otherHeader = 0;
      return true;
    }
    for (int label : labels) {
      if (inRows && line.cell(label).equals(header.name(label)) && line.dataCells() == 0) {
        otherHeader = line.number();
        return true;
      }
    }
    return false;
  }

  // A line of dashes, or of widths and types such as "5s 20d 14n".
  private boolean isRule(TableLine line) {
    String first = line.cell(0);
    char end = first.isEmpty() ? ' ' : first.charAt(first.length() - 1);
    if ("sdn-=".indexOf(end) < 0 || (end > '=' && (first.charAt(0) > '9' || width < 2))) {
      return false;
    }
    String pattern = end > '=' ? "\\d+[sdn]" : inRows ? "[-=+]{4,}" : "[-=+]{2,}";
    return line.cells().subList(0, line.width()).stream().allMatch(cell -> cell.matches(pattern))
        && (end <= '=' || line.width() > 1);
  }

  private boolean isUnits(TableLine line) {
    if (keys.isEmpty()) {
      return line.dataCells() == 0 && !sample().isEmpty() && !line.hasGap();
    }
    String key = line.cell(keys.get(0));
    boolean namedMissing = key.length() > 1 && Cells.isMissing(key);
    return !mayBeKey(key) && !namedMissing && line.dataCells() == 0;
  }

  private boolean isNote(TableLine line) {
    String leading = line.leading();
    if (mayBeKey(leading) || Cells.isMissing(leading)) {
      return false;
    }
    boolean sentence = delimiter() == ' ' && line.width() > width;
    if (keys.isEmpty()) {
      boolean incomplete = line.width() < width || line.cells().contains("");
      return (sentence && line.dataCells() < 2)
          || (line.dataCells() == 0 && line.cells().size() != headerLine.cells().size())
          || (line.width() == 1 && width > 1 && leading.indexOf(' ') > 0)
          || (incomplete && leading.matches(SUMMARY));
    }
    if (mayBeKey(line.cell(keys.get(0)))) {
      return sentence && line.dataCells() == 1;
    }
    boolean hasValue = false;
    for (int column : keys) {
      hasValue |= Cells.isData(line.cell(column)) || CensoredCell.is(line.cell(column));
    }
    return !hasValue || sentence || leading.matches(SUMMARY);
  }

  // Errs towards rows, because a faulty row gets a message and a note is silently skipped.
  private boolean mayBeKey(String cell) {
    return (Cells.startsWithDigit(cell) && cell.indexOf('^') < 0)
        || Cells.isData(cell)
        || Cells.isFormula(cell)
        || (hasOwnDates && cell.matches("[a-zA-Z]{1,9}[-/ ]?\\d.*"));
  }

  private void hold(TableLine note) {
    // More would not be reported.
    if (notes.size() < TableFaults.MAX) {
      notes.add(new TableLine(note.number(), List.of(Cells.printable(note.leading()))));
    }
  }

  private void refuseLinesAbove(TableLine row) {
    if (otherHeader > 0) {
      throw faults.fatal(
          row.number(),
          "this row stands below the header on line "
              + otherHeader
              + ", which differs from the first; set format.header-line to "
              + otherHeader);
    }
    for (TableLine note : notes) {
      faults.add(
          note.number(),
          0,
          Cells.quote(note.leading())
              + " stands among the rows; remove its line, or start it with # to make it a comment");
    }
    notes.clear();
  }

  @Override
  public void close() throws IOException {
    rows.close();
  }
}
