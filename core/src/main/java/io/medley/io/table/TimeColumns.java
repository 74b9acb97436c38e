package io.medley.io.table;

import io.medley.api.plugin.ListOrMap;
import io.medley.api.plugin.Suggestions;
import io.medley.io.cell.Cells;
import io.medley.io.cell.TimePart;
import io.medley.io.text.Header;
import io.medley.io.text.OpenTable;
import io.medley.io.text.TableFaults;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import java.util.stream.Stream;

/**
 * The columns that hold a table's times.
 *
 * @param columns none if the rows are counted instead
 * @param parts what each column holds, from the largest part down; none for a single column
 */
record TimeColumns(List<Integer> columns, List<TimePart> parts) {
  private static final List<TimePart> BY_POSITION =
      List.of(
          TimePart.YEAR,
          TimePart.MONTH,
          TimePart.DAY,
          TimePart.HOUR,
          TimePart.MINUTE,
          TimePart.SECOND);

  static TimeColumns single(int column) {
    return new TimeColumns(List.of(column), List.of());
  }

  private static TimeColumns of(Map<TimePart, Integer> byPart) {
    return new TimeColumns(List.copyOf(byPart.values()), List.copyOf(byPart.keySet()));
  }

  /** Finds the columns that the setting {@code time} names. */
  static TimeColumns named(ListOrMap<String> time, OpenTable table, TableFaults faults) {
    if (time.equals(TablePreview.ROW_NUMBER) && !table.header().has(time.values().get(0))) {
      return new TimeColumns(List.of(), List.of());
    }
    List<Integer> columns = new ArrayList<>();
    for (String name : time.values()) {
      columns.add(table.header().find(name, faults));
    }
    faults.throwIfAny();
    if (Set.copyOf(columns).size() < columns.size()) {
      throw faults.fatal(0, "\"time\" names one column twice");
    }
    if (time.names().isEmpty()) {
      return columns.size() == 1 ? single(columns.get(0)) : listed(columns, table, faults);
    }
    List<String> keys = Stream.of(TimePart.values()).map(TimePart::key).toList();
    Map<TimePart, Integer> byPart = new EnumMap<>(TimePart.class);
    for (int i = 0; i < columns.size(); i++) {
      String key = time.names().get(i);
      if (!keys.contains(key)) {
        throw faults.fatal(
            0,
            String.format(
                "\"time\" has no part %s.%s The parts are: %s",
                Cells.quote(key), Suggestions.nearest(key, keys), Suggestions.list(keys)));
      }
      byPart.put(TimePart.valueOf(key.toUpperCase(Locale.ROOT).replace('-', '_')), columns.get(i));
    }
    TimeColumns found = of(byPart);
    if (!found.isComplete()) {
      throw faults.fatal(
          0,
          "the parts of \"time\" must start with a date or a year, and leave none out: year, month"
              + " and day or day-of-year, then clock or hour, minute and second; or year, and week or mmwr-week");
    }
    return found;
  }

  private boolean isComplete() {
    boolean complete = parts.get(0) == TimePart.DATE || parts.get(0) == TimePart.YEAR;
    for (int i = 1; i < parts.size(); i++) {
      complete &= parts.get(i - 1).next().contains(parts.get(i));
    }
    return complete;
  }

  // Names that say what the parts are outrank their order, as in [day, month, year].
  private static TimeColumns listed(List<Integer> columns, OpenTable table, TableFaults faults) {
    Optional<TimeColumns> byName = recognise(table, columns, false);
    if (byName.isPresent() && byName.get().columns.size() == columns.size()) {
      return byName.get();
    }
    int first = columns.get(0);
    boolean startsWithYear =
        table.sample().stream().anyMatch(row -> TimePart.YEAR.fits(row.cell(first)));
    String second = table.header().name(columns.get(1));
    if (startsWithYear && Cells.fold(second).matches(".*(week|quarter|season).*|wk|qtr|q")) {
      throw faults.fatal(
          0,
          "the column "
              + Cells.quote(second)
              + " would be read as the month; for ISO weeks write time: {year: Y, week: W}, for the"
              + " CDC's write time: {year: Y, mmwr-week: W}, and for quarters give the file a column"
              + " of dates");
    }
    List<TimePart> parts = new ArrayList<>(BY_POSITION);
    if (!startsWithYear) {
      parts.subList(0, 3).clear();
      parts.add(0, TimePart.DATE);
      parts.set(
          1,
          columns.size() == 2 && !TimePart.HOUR.isCalled(second) ? TimePart.CLOCK : TimePart.HOUR);
    } else if (TimePart.DAY_OF_YEAR.isCalled(second)
        || (TimePart.DAY.isCalled(second) && columns.size() == 2)) {
      parts.remove(1);
      parts.set(1, TimePart.DAY_OF_YEAR);
    }
    if (columns.size() > parts.size()) {
      throw faults.fatal(0, "\"time\" lists more columns than a time has parts");
    }
    return new TimeColumns(columns, List.copyOf(parts.subList(0, columns.size())));
  }

  /**
   * Looks among some columns for a date in several parts, by their names and their first cells.
   *
   * @param strict whether the cells of every part must fit, and not only those of the first
   */
  static Optional<TimeColumns> recognise(OpenTable table, List<Integer> columns, boolean strict) {
    for (TimePart start : List.of(TimePart.YEAR, TimePart.DATE)) {
      Map<TimePart, Integer> byPart = new EnumMap<>(TimePart.class);
      List<Integer> left = new ArrayList<>(columns);
      Deque<TimePart> candidates = new ArrayDeque<>(List.of(start));
      while (!candidates.isEmpty()) {
        TimePart part = candidates.remove();
        Optional<Integer> found =
            left.stream()
                .filter(column -> part.isCalled(table.header().name(column)))
                .filter(column -> (!strict && part != start) || holds(table, column, part, byPart))
                .findFirst();
        if (found.isPresent()) {
          byPart.put(part, found.get());
          left.remove(found.get());
          candidates = new ArrayDeque<>(part.next());
        }
      }
      if (byPart.size() > 1) {
        return Optional.of(of(byPart));
      }
    }
    return Optional.empty();
  }

  private static boolean holds(
      OpenTable table, int column, TimePart part, Map<TimePart, Integer> larger) {
    String name = Cells.fold(table.header().name(column));
    if (part == TimePart.CLOCK && name.matches("(hhmm|hrmn).*")) {
      return true;
    }
    // "Sample time" goes with "Sample date", but "Sunrise time" does not go with "Date".
    if (part == TimePart.CLOCK && name.endsWith("time") && !name.matches("(local|utc)?time")) {
      Integer date = larger.get(TimePart.DATE);
      if (date == null
          || !name.equals(Cells.fold(table.header().name(date)).replace("date", "time"))) {
        return false;
      }
    }
    // Most of the rows, since a footer may be among them.
    long fitting =
        table.sample().stream()
            .map(row -> row.cell(column))
            .filter(cell -> part.fits(cell) || (part == TimePart.HOUR && TimePart.CLOCK.fits(cell)))
            .count();
    return 3 * fitting >= 2L * table.sample().size() && fitting > 0;
  }

  /** Returns the setting that names these columns. */
  String asSetting(Header header) {
    StringJoiner text = new StringJoiner(", ", "time: {", "}");
    for (int i = 0; i < parts.size(); i++) {
      text.add(parts.get(i).key() + ": " + Cells.printable(header.name(columns.get(i))));
    }
    return text.toString();
  }
}
