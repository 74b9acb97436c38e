package io.medley.io.table;

import io.medley.api.table.Calendar;
import io.medley.config.error.BadInputException;
import io.medley.config.pipeline.FileFormat;
import io.medley.io.cell.BadCell;
import io.medley.io.cell.Cells;
import io.medley.io.cell.DateReader;
import io.medley.io.cell.LocalTimes;
import io.medley.io.cell.Notation;
import io.medley.io.cell.NumberReader;
import io.medley.io.cell.SplitDate;
import io.medley.io.cell.TimePart;
import io.medley.io.text.OpenTable;
import io.medley.io.text.TableFaults;
import io.medley.io.text.TableLine;
import java.time.DateTimeException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Reads the times of one file. In a single column, the first cell decides: numbers or dates. */
final class TimeReader {
  static final String COMPACT_DATE =
      "(19|20)\\d\\d(0[1-9]|1[0-2])([0-3]\\d([0-2]\\d([0-5]\\d){0,2})?)?";

  private final FileFormat format;
  private final NumberReader numbers;
  private final List<Integer> columns;
  private final int column;
  private final String label;
  private final boolean expectsDates;
  private final TableFaults faults;
  private final @Nullable SplitDate split;
  private final Optional<LocalTimes> zone;
  private final Calendar calendar;

  /** Whether the format has all its dates in UTC. */
  private final boolean utc;

  private boolean started;
  private @Nullable Notation notation;

  TimeReader(
      TableQuery query,
      NumberReader numbers,
      TimeColumnChooser choice,
      OpenTable table,
      boolean utc,
      TableFaults faults) {
    TableQuery.Timing timing = query.timing().orElseThrow();
    TimeColumns time = choice.choose(timing);
    this.format = query.format();
    this.numbers = numbers;
    this.expectsDates = timing.dates();
    this.faults = faults;
    this.utc = utc;
    zone = timing.zone().map(LocalTimes::new);
    columns = time.columns();
    column = countsRows() ? 0 : columns.get(0);
    label = columns.size() == 1 ? table.header().name(column) : "time";
    calendar = timing.calendar().orElse(table.calendar(column));
    if (calendar != Calendar.STANDARD
        && timing.zone().filter(own -> !own.getRules().isFixedOffset()).isPresent()) {
      throw new BadInputException(
          query.file(),
          "its calendar "
              + calendar
              + " has no daylight saving; give the time-zone as an offset, such as \"+01:00\"");
    }
    // A pattern with hours in it reads the cells as one, with a space between them.
    boolean joined = format.date().filter(date -> date.matches(".*(H|h+:m).*")).isPresent();
    if (time.parts().isEmpty() || (joined && time.parts().get(0) == TimePart.DATE)) {
      split = null;
    } else {
      notation = Notation.of(format, calendar);
      split = new SplitDate(time.parts(), notation, format.earliestYear(), calendar);
    }
  }

  List<Integer> columns() {
    return columns;
  }

  /** Tells whether a row's time is its number in its series, which only the caller knows. */
  boolean countsRows() {
    return columns.isEmpty();
  }

  String label() {
    return label;
  }

  Calendar calendar() {
    return calendar;
  }

  boolean isDated() {
    return notation != null;
  }

  boolean hasTime(TableLine line) {
    for (int part : columns) {
      if (Cells.isMissing(line.cell(part))) {
        return false;
      }
    }
    return true;
  }

  Optional<LocalTimes> zone() {
    return zone;
  }

  /** Tells whether a line's row has the time on a clock, which it has read as if that kept UTC. */
  boolean isLocal(TableLine line, Row row) {
    if (notation == null || utc) {
      return false;
    }
    return split == null
        ? notation.isLocal(row.timeText())
        : split.isLocal(columns.stream().map(line::cell).toList());
  }

  /** Returns the row that has the time of this line. */
  Row row(TableLine line, double[] values) {
    List<String> cells = new ArrayList<>(columns.size());
    for (int part : columns) {
      if (Cells.isFormula(line.cell(part))) {
        throw new BadCell(Cells.NO_VALUE);
      }
      if (isInfinite(line.cell(part))) {
        throw new BadCell(
            "is infinite, but a time must be finite; for a steady state, give a time by which the"
                + " model has settled");
      }
      cells.add(line.cell(part));
    }
    if (split == null) {
      return row(cells.size() == 1 ? cells.get(0) : String.join(" ", cells), values, line.number());
    }
    double time = split.read(cells);
    return new Row(time, split.format(time), values, line.number());
  }

  private static boolean isInfinite(String cell) {
    return !Cells.startsWithDigit(cell) && cell.matches("(?i)[-+]?inf(inity)?");
  }

  private Row row(String cell, double[] values, long line) {
    if (!started) {
      start(cell);
    }
    if (notation == null) {
      double time = number(cell);
      return new Row(time, NumberReader.format(time), values, line);
    }
    String timeText = cell;
    if (notation instanceof DateReader && NumberReader.isNumber(cell)) {
      timeText = NumberReader.format(numbers.read(cell, column));
      if (!isCompactDate(timeText)) {
        throw new BadCell(
            "is a plain number among dates; without time-unit, years are read as plain numbers");
      }
    }
    return new Row(notation.read(timeText), timeText, values, line);
  }

  private double number(String cell) {
    double time;
    try {
      time = numbers.read(cell, column);
    } catch (BadCell bad) {
      throw NumberReader.isNumber(cell)
          ? bad
          : new BadCell("is not a number, as the first time in the file is");
    }
    // A long series passes through a fill value such as 0 or 9999, but hardly through -999.
    if (time < 0 && numbers.isFill(time)) {
      throw new BadCell("is listed in format.missing, but every row needs a time");
    }
    // Adding zero makes -0 sort with 0.
    return time + 0.0;
  }

  private void start(String cell) {
    boolean dated = format.date().isPresent() || !NumberReader.isNumber(cell);
    if (!dated && expectsDates) {
      double number = numbers.read(cell, column);
      dated = isCompactDate(NumberReader.format(number));
      if (!dated && number >= 10_000) {
        throw BadCell.ambiguous(
            "if it is a date, set format.date to spreadsheet, unix-seconds, unix-milliseconds or a"
                + " pattern such as yyyyMM; if it is a plain number, remove time-unit");
      }
    }
    if (format.date().isEmpty() && !Cells.isData(cell)) {
      throw new BadCell(
          "is neither a number nor a date in a known spelling; name the column of times with \"time\","
              + " or give the pattern in format.date, such as dd.MM.yyyy or HH:mm:ss");
    }
    if (!dated && cell.length() >= 6 && cell.matches(COMPACT_DATE)) {
      String advice = " are read as plain numbers; set time-unit if they are dates";
      faults.warn(0, "times such as " + cell + " in column " + Cells.quote(label) + advice);
    }
    notation = dated ? Notation.of(format, calendar) : null;
    started = true;
  }

  // 1958, 19580329, 195803291200 or 19580329120000.
  private static boolean isCompactDate(String number) {
    int length = number.length();
    return (length == 4 || length == 8 || length == 12 || length == 14)
        && number.indexOf('.') < 0
        && number.indexOf('-') < 0;
  }

  /** Reads a time typed in a pipeline: in the file's format, or in ISO 8601. */
  double parse(String typed) {
    String text = Cells.trim(typed);
    if (notation == null) {
      double number = numbers.readTyped(text);
      if (!Double.isFinite(number)) {
        throw new IllegalArgumentException(
            Cells.quote(text) + " is not a number, as the times in the file are");
      }
      return number;
    }
    Notation used = notation;
    double time;
    try {
      time = readWithoutLearning(used, text);
    } catch (BadCell asInFile) {
      try {
        used = Notation.standard(calendar);
        time = used.read(text);
      } catch (BadCell asIso) {
        String cause =
            asInFile.isAmbiguous()
                ? " " + asInFile.getMessage()
                : " is not a date"
                    + (calendar == Calendar.STANDARD ? "" : " of the calendar " + calendar)
                    + ", as the times in the file are";
        throw new IllegalArgumentException(
            Cells.quote(text) + cause + "; write it like 2020-03-29 or 2020-03-29T12:00", asIso);
      }
    }
    return zone.isPresent() && used.isLocal(text) ? instantOf(text, time, zone.get()) : time;
  }

  private static double instantOf(String text, double local, LocalTimes zone) {
    try {
      double[] instants = zone.instants(local);
      if (instants.length > 1) {
        throw new BadCell("comes twice in " + zone.zone() + "; add its offset, such as +01:00");
      }
      return instants[0];
    } catch (BadCell e) {
      throw new IllegalArgumentException(Cells.quote(text) + " " + e.getMessage(), e);
    }
  }

  private static double readWithoutLearning(Notation notation, String text) {
    return (notation instanceof DateReader dates ? dates.copy() : notation).read(text);
  }

  /** Formats a time like the example, or in ISO 8601 if that format cannot express it. */
  String format(double time, String example) {
    if (notation == null || !(Math.abs(time) < Instant.MAX.getEpochSecond() / 2.0)) {
      // Rounding hides the error of adding up steps: 0.3, not 0.30000000000000004.
      return time == Math.rint(time) ? NumberReader.format(time) : NumberReader.format(time, 15);
    }
    try {
      Notation writer = split == null ? notation : Notation.standard(calendar);
      double shown =
          zone.isPresent() && !utc && writer.isLocal(example) ? zone.get().local(time) : time;
      String alike = writer.write(shown, example);
      if (Math.abs(readWithoutLearning(writer, alike) - shown) < 1e-3) {
        return alike;
      }
    } catch (BadCell | DateTimeException e) {
      // The file's format cannot express this year.
    }
    String iso =
        calendar == Calendar.STANDARD
            ? Notation.instant(time).toString()
            : calendar.format(Notation.instant(time)) + "Z";
    return zone.isPresent() ? iso : iso.replace("T00:00:00Z", "");
  }
}
