package io.medley.io.table;

import io.medley.io.cell.Cells;
import io.medley.io.cell.NumberReader;
import io.medley.io.cell.TimePart;
import io.medley.io.text.Header;
import io.medley.io.text.OpenTable;
import io.medley.io.text.TableFaults;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Chooses the columns of times, and warns wherever another choice may have been meant. */
final class TimeColumnChooser {
  private static final int COLUMNS_SEARCHED = 100;
  static final String TIME_NAME =
      "(t|time|timestamp|year|days?|hours?|step|zeit|yyyymmdd.*|date.*|.*date|.*datum)([(\\[].*)?";
  static final String IDENTIFIER = "(stn|stations?|site|subject|patient|)(id|no|code|)";

  private final OpenTable table;
  private final Header header;
  private final OptionalInt by;
  private final TableFaults faults;
  // The columns that are not read as values.
  private final List<Integer> free;
  // The first column that is not blank, as a sheet may have a margin.
  private final int first;

  TimeColumnChooser(OpenTable table, Set<Integer> values, OptionalInt by, TableFaults faults) {
    this.by = by;
    this.table = table;
    this.faults = faults;
    header = table.header();
    first =
        IntStream.range(0, header.names().size()).filter(c -> !isBlank(c)).findFirst().orElse(0);
    free =
        IntStream.range(0, Math.min(COLUMNS_SEARCHED, header.names().size()))
            .filter(column -> !values.contains(column))
            .boxed()
            .toList();
  }

  private boolean isBlank(int column) {
    return header.name(column).isEmpty()
        && table.sample().stream().allMatch(row -> row.cell(column).isEmpty());
  }

  /** Returns the date that the table seems to have in several columns. */
  Optional<TimeColumns> splitDate() {
    return free.size() < 2 ? Optional.empty() : TimeColumns.recognise(table, free, true);
  }

  TimeColumns choose(TableQuery.Timing timing) {
    if (timing.columns().isEmpty()) {
      return byDefault(timing.dates());
    }
    TimeColumns named = TimeColumns.named(timing.columns().get(), table, faults);
    if (named.columns().size() == 1 && named.parts().isEmpty()) {
      int column = named.columns().get(0);
      splitDate()
          .filter(split -> split.columns().indexOf(column) > 0)
          .ifPresent(split -> warnOfPart(column, split));
    }
    return named;
  }

  private TimeColumns byDefault(boolean dates) {
    Optional<TimeColumns> split = splitDate();
    if (split.isPresent() && isMeant(split.get(), dates)) {
      faults.note(
          0, "the time is read from several columns, as by " + split.get().asSetting(header));
      return split.get();
    }
    if (!free.contains(first) || by.equals(OptionalInt.of(first))) {
      throw faults.fatal(
          header.line(),
          "the first column, "
              + Cells.quote(header.name(first))
              + ", cannot be both "
              + (free.contains(first) ? "the group" : "a value")
              + " and the time; name the column of times with \"time\", or write time: row-number"
              + header.advice());
    }
    if (split.isPresent() && split.get().columns().contains(first)) {
      warnOfPart(first, split.get());
    } else if (firstCells().anyMatch(NumberReader::isNumber) && !isTimeName(first)) {
      warnOfFirstColumn(split);
    }
    return TimeColumns.single(first);
  }

  // The first column alone is kept wherever it makes sense as the time.
  private boolean isMeant(TimeColumns split, boolean dates) {
    long distinct = firstCells().distinct().count();
    int rows = table.sample().size();
    if (split.columns().contains(first)) {
      boolean yearFirst = split.columns().get(0) == first && split.parts().get(0) == TimePart.YEAR;
      boolean annual = yearFirst && rows > 2 && distinct == rows;
      return (dates || split.parts().get(0) == TimePart.DATE) && !annual;
    }
    boolean identifier =
        distinct == 1
            && rows > 1
            && !isTimeName(first)
            && firstCells().allMatch(NumberReader::isNumber);
    return !free.contains(first)
        || by.equals(OptionalInt.of(first))
        || (dates && identifier)
        || firstCells().noneMatch(cell -> Cells.isData(cell) || Cells.startsWithDigit(cell));
  }

  private Stream<String> firstCells() {
    return table.sample().stream().map(row -> row.cell(first));
  }

  private boolean isTimeName(int column) {
    return Cells.fold(header.name(column)).matches(TIME_NAME);
  }

  private void warnOfFirstColumn(Optional<TimeColumns> split) {
    boolean unnamed = header.name(first).matches("|Unnamed: 0");
    String taken =
        "the first column"
            + (unnamed ? ", which has no name," : ", " + Cells.quote(header.name(first)) + ",")
            + " is read as the time";
    Optional<String> other = free.stream().filter(this::isTimeName).map(header::name).findFirst();
    if (split.isPresent()) {
      faults.warn(
          0,
          taken
              + "; for the date in other columns, set time-unit and "
              + split.get().asSetting(header));
    } else if (other.isPresent()) {
      String name = Cells.printable(other.get());
      faults.warn(0, taken + "; if the column \"" + name + "\" is meant, set time: " + name);
    } else if (!unnamed && Cells.fold(header.name(first)).matches(IDENTIFIER)) {
      faults.warn(0, taken + "; if it is an identifier, name the column of times with \"time\"");
    } else if (by.isEmpty() && firstColumnIsUnordered()) {
      faults.warn(
          0, taken + ", although it goes up and down; name the column of times with \"time\"");
    } else if (unnamed) {
      faults.note(0, taken + "; \"time\" names another");
    }
  }

  // Times mostly go one way, even where one series follows another.
  private boolean firstColumnIsUnordered() {
    // The file's own decimal mark is not known yet, so a point and a comma both count as one.
    NumberReader numbers = new NumberReader(',', List.of(), table.delimiter());
    double[] values =
        firstCells().mapToDouble(numbers::readTyped).filter(Double::isFinite).toArray();
    long rises = IntStream.range(1, values.length).filter(i -> values[i] > values[i - 1]).count();
    long falls = IntStream.range(1, values.length).filter(i -> values[i] < values[i - 1]).count();
    return 3 * Math.min(rises, falls) > Math.max(rises, falls);
  }

  /** Warns that one part of a date is read as the whole time. */
  void warnOfPart(int column, TimeColumns split) {
    faults.warn(
        0,
        "the column "
            + Cells.quote(header.name(column))
            + " alone is read as the time, but seems to be one part of a date; for the whole, set"
            + " time-unit and "
            + split.asSetting(header));
  }
}
