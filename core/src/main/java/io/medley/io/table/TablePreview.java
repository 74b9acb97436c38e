package io.medley.io.table;

import io.medley.api.plugin.ListOrMap;
import io.medley.io.cell.Cells;
import io.medley.io.cell.CensoredCell;
import io.medley.io.cell.NumberReader;
import io.medley.io.cell.TimePart;
import io.medley.io.text.Header;
import io.medley.io.text.OpenTable;
import io.medley.io.text.TableLine;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What the header and the first rows suggest about a table that no pipeline describes yet. */
public final class TablePreview {
  /** The setting {@code time} of a table that has no times. */
  public static final ListOrMap<String> ROW_NUMBER = ListOrMap.of(List.of("row-number"));

  private static final int COLUMNS_SEARCHED = 100;

  private final Header header;
  private final List<TableLine> rows;
  private final char delimiter;
  private final List<Integer> columns;
  private final Optional<TimeColumns> splitDate;

  TablePreview(OpenTable table) {
    header = table.header();
    rows = List.copyOf(table.sample());
    delimiter = table.delimiter();
    columns =
        IntStream.range(0, Math.min(COLUMNS_SEARCHED, header.names().size())).boxed().toList();
    splitDate = TimeColumns.recognise(table, columns, true);
  }

  /** Returns the names of the first hundred columns. */
  public List<String> names() {
    return columns.stream().map(header::name).toList();
  }

  /** Returns those of them that hold numbers, or nothing so far. */
  public List<String> numericNames() {
    Predicate<String> isNumber =
        cell -> NumberReader.isNumber(Cells.withoutFootnoteMark(cell)) || CensoredCell.is(cell);
    return columns.stream()
        .filter(column -> cells(column).findAny().isEmpty() || holdsMostly(column, isNumber))
        .map(header::name)
        .toList();
  }

  /** Tells whether one of those columns has a value in the first rows. */
  public boolean hasValues(String name) {
    return cells(names().indexOf(name)).findAny().isPresent();
  }

  /** Returns the likeliest setting {@code time}: dates, or else numbers that run one way. */
  public ListOrMap<String> likelyTime() {
    if (splitDate.isPresent()) {
      return new ListOrMap<>(
          splitDate.get().columns().stream().map(header::name).toList(),
          splitDate.get().parts().stream().map(TimePart::key).toList());
    }
    List<Integer> filled =
        columns.stream().filter(column -> holdsMostly(column, Cells::isData)).toList();
    // The only numbers of a table are its readings.
    List<Integer> numbers = filled.size() > 1 ? filled : List.of();
    Stream<Stream<Integer>> byPreference =
        Stream.of(
            filled.stream().filter(column -> !holdsMostly(column, NumberReader::isNumber)),
            numbers.stream().filter(column -> isTimeName(header.name(column)) && isSorted(column)),
            numbers.stream().filter(column -> Cells.fold(header.name(column)).matches("t|time")),
            numbers.stream().limit(1).filter(column -> !repeats(column) && isIndex(column)),
            numbers.stream().filter(column -> isTimeName(header.name(column))),
            numbers.stream().limit(1).filter(this::isIndex));
    return byPreference
        .flatMap(candidates -> candidates)
        .findFirst()
        .map(column -> ListOrMap.of(List.of(header.name(column))))
        .orElse(ROW_NUMBER);
  }

  /** Tells whether a column of times has dates that look like numbers, as 20200329 does. */
  public boolean hasCompactDates(String name) {
    int column = names().indexOf(name);
    return column >= 0
        && holdsMostly(column, cell -> cell.length() >= 6 && cell.matches(TimeReader.COMPACT_DATE));
  }

  /** Tells whether a name is that of a time, or of a part of one. */
  public static boolean isTimeName(String name) {
    return Cells.fold(name).matches(TimeColumnChooser.TIME_NAME + "|weeks?|wk|quarter|qtr|period")
        || Stream.of(TimePart.YEAR, TimePart.MONTH, TimePart.DAY_OF_YEAR, TimePart.CLOCK)
            .anyMatch(part -> part.isCalled(name));
  }

  /** Tells whether a name is that of a subject, a station or the like. */
  public static boolean isIdentifier(String name) {
    return !name.isEmpty() && Cells.fold(name).matches(TimeColumnChooser.IDENTIFIER);
  }

  private Stream<String> cells(int column) {
    return rows.stream().map(row -> row.cell(column)).filter(cell -> !Cells.isMissing(cell));
  }

  // Units and footers may be among the first rows.
  private boolean holdsMostly(int column, Predicate<String> kind) {
    return 2 * cells(column).filter(kind).count() > cells(column).count();
  }

  private boolean isIndex(int column) {
    return isSorted(column) && !isIdentifier(header.name(column));
  }

  private boolean repeats(int column) {
    return cells(column).distinct().count() < cells(column).count();
  }

  private boolean isSorted(int column) {
    NumberReader reader = new NumberReader(',', List.of(), delimiter);
    double[] values =
        cells(column).mapToDouble(reader::readTyped).filter(Double::isFinite).toArray();
    return IntStream.range(1, values.length).anyMatch(i -> values[i] > values[i - 1])
        != IntStream.range(1, values.length).anyMatch(i -> values[i] < values[i - 1]);
  }
}
