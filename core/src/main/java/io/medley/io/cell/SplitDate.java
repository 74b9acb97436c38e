package io.medley.io.cell;

import io.medley.api.table.Calendar;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalTime;
import java.time.YearMonth;
import java.time.ZoneOffset;
import java.time.temporal.WeekFields;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Reads a time whose parts stand in several cells. */
public final class SplitDate {
  private static final int DAY_SECONDS = 86_400;
  private static final Set<TimePart> WHOLE =
      Set.of(TimePart.YEAR, TimePart.MONTH, TimePart.WEEK, TimePart.MMWR_WEEK);

  private final List<TimePart> parts;
  private final Notation dates;
  private final Calendar calendar;
  private final Optional<Integer> earliestYear;
  private final Notation clocks = Notation.standard(Calendar.STANDARD);
  // 4 for clocks like 2330 and 6 for 233000; 0 until a cell has shown which.
  private int clockDigits;

  /**
   * Starts on a file.
   *
   * @param parts from the largest to the smallest, with none left out
   * @param dates reads the part that is a whole date
   */
  public SplitDate(
      List<TimePart> parts, Notation dates, Optional<Integer> earliestYear, Calendar calendar) {
    this.calendar = calendar;
    this.parts = parts;
    this.dates = dates;
    this.earliestYear = earliestYear;
  }

  /** Returns the seconds since 1970. Only the last part may have a fraction. */
  public double read(List<String> cells) {
    long day = 0;
    double seconds = 0;
    int beyondYear = 0;
    try {
      for (int i = 0; i < parts.size(); i++) {
        TimePart part = parts.get(i);
        String cell = cells.get(i);
        boolean last = i == parts.size() - 1;
        if (part == TimePart.DATE) {
          seconds = midnight(cell, last);
        } else if (part == TimePart.CLOCK
            || (part == TimePart.HOUR && last && cell.contains(":"))) {
          seconds += clock(cell);
        } else {
          double value = checked(part, cell, last);
          beyondYear +=
              part == TimePart.DAY_OF_YEAR ? Math.max(0, (int) value - daysInYear(day)) : 0;
          day = withPart(day, part, (int) value, cell);
          seconds += secondsOf(part, value);
        }
      }
    } catch (DateTimeException e) {
      throw RealDates.noSuchDay(calendar);
    }
    // Loggers stamp the end of a year as the midnight of one more day.
    boolean hasClock =
        parts.get(parts.size() - 1) != TimePart.DAY_OF_YEAR || !cells.get(1).matches("\\d+");
    if (beyondYear > (hasClock && seconds == 0 ? 1 : 0)) {
      throw RealDates.noSuchDay(calendar);
    }
    return day * (double) DAY_SECONDS + seconds;
  }

  /** Tells whether cells that it can read name no offset from UTC. */
  public boolean isLocal(List<String> cells) {
    String last = cells.get(cells.size() - 1);
    return (parts.get(0) != TimePart.DATE || dates.isLocal(cells.get(0)))
        && (parts.size() == 1 || !last.contains(":") || clocks.isLocal("1970-01-01T" + last));
  }

  private double midnight(String cell, boolean last) {
    double seconds = dates.read(cell);
    if (!last && seconds % DAY_SECONDS != 0) {
      throw new BadCell(
          "has a time of day in its date already; name that column alone in \"time\"");
    }
    return seconds;
  }

  private int daysInYear(long day) {
    YearMonth january = calendar.month(day).withMonth(1);
    return (int) (calendar.epochDay(january.plusYears(1), 1) - calendar.epochDay(january, 1));
  }

  private long withPart(long day, TimePart part, int value, String cell) {
    YearMonth month = calendar.month(day);
    return switch (part) {
      case YEAR ->
          calendar.epochDay(
              month.withYear(
                  value >= 100 || cell.matches("\\d{3,}")
                      ? value
                      : DateReader.fullYear(value, earliestYear)),
              1);
      case MONTH -> calendar.epochDay(month.withMonth(value), 1);
      case DAY -> calendar.epochDay(month, value);
      case DAY_OF_YEAR -> day + value - 1;
      case WEEK ->
          RealDates.epochDay(Weeks.start(WeekFields.ISO, month.getYear(), value), calendar);
      case MMWR_WEEK ->
          RealDates.epochDay(Weeks.start(Weeks.MMWR, month.getYear(), value), calendar);
      default -> day;
    };
  }

  // A decimal day or hour is seldom exact, so it is rounded to the second.
  private static double secondsOf(TimePart part, double value) {
    return switch (part) {
      case DAY, DAY_OF_YEAR -> Math.rint(value % 1 * DAY_SECONDS);
      case HOUR -> Math.rint(value * 3600);
      case MINUTE -> Math.rint(value * 60_000) / 1000;
      case SECOND -> value;
      default -> 0;
    };
  }

  private static double checked(TimePart part, String cell, boolean last) {
    double value = number(part, cell);
    boolean mayHaveFraction = last && !WHOLE.contains(part);
    if (value >= part.min && value < part.max + 1 && (mayHaveFraction || value % 1 == 0)) {
      return value;
    }
    String advice =
        part == TimePart.HOUR && value >= 100
            ? "name a column of times like 2330 as the part \"clock\" in \"time\""
            : "if the column is another part, name the parts, as in time: {year: Y,"
                + " day-of-year: D, hour: H}";
    throw new BadCell("has " + Cells.quote(cell) + " as its " + part.key() + "; " + advice);
  }

  /** Returns the number of a part, such as 3 for the month "Mar", or NaN. */
  static double number(TimePart part, String cell) {
    if (part == TimePart.MONTH && cell.length() >= 3 && Character.isLetter(cell.charAt(0))) {
      return DateParts.monthNamed(cell).map(Integer::doubleValue).orElse(Double.NaN);
    }
    return NumberReader.parse(cell.replace(',', '.'), '.');
  }

  private double clock(String cell) {
    String text = cell;
    if (cell.indexOf(':') < 0) {
      text = cell.matches("\\d{1,4}|\\d{6}") ? withColons(cell) : cell.replace('.', ':');
      text = cell.indexOf('.') >= 0 && cell.indexOf('.') == cell.lastIndexOf('.') ? "" : text;
    }
    try {
      return clocks.read("1970-01-01T" + text);
    } catch (BadCell e) {
      throw new BadCell(
          "has no time of day like 14:30 or 1430; for hours, write time: {date: D, hour: H}");
    }
  }

  private String withColons(String digits) {
    int width = digits.length() == 6 ? 6 : 4;
    if (digits.length() < 3 && clockDigits == 0) {
      throw BadCell.ambiguous(
          "its clock may count hours or minutes; for hours, write time: {date: D, hour: H}");
    }
    if (clockDigits != 0 && clockDigits != width) {
      throw new BadCell("has a clock of another length than the rows above");
    }
    clockDigits = width;
    return ("0".repeat(width - digits.length()) + digits).replaceAll("(..)(?!$)", "$1:");
  }

  /** Formats a time in ISO 8601, down to the smallest part. */
  public String format(double seconds) {
    Instant time = Notation.instant(seconds);
    String date = calendar.format(time).split("T", 2)[0];
    TimePart last = parts.get(parts.size() - 1);
    String text = date + "T" + LocalTime.ofInstant(time, ZoneOffset.UTC);
    if (last == TimePart.YEAR || last == TimePart.MONTH) {
      return text.substring(0, last == TimePart.YEAR ? 4 : 7);
    }
    if (last.compareTo(TimePart.CLOCK) < 0 && seconds % DAY_SECONDS == 0) {
      return date;
    }
    return last == TimePart.SECOND && seconds % 60 == 0 ? text + ":00" : text;
  }
}
