package io.medley.io.cell;

import io.medley.api.table.Calendar;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.Month;
import java.time.YearMonth;
import java.time.temporal.WeekFields;
import java.util.Optional;

/**
 * Reads dates in the common formats. Unless the user names the order of day and month, the first
 * unambiguous date fixes it, and every other must agree.
 */
public final class DateReader implements Notation {
  static final String SHORT_YEAR =
      "a two-digit year needs format.earliest-year, the earliest year that it can mean";

  /** Which of two numbers before the year is the day. */
  enum Order {
    UNKNOWN,
    DAY_FIRST,
    MONTH_FIRST
  }

  private static final String FIX = "set format.date to day-first or month-first";

  private final Optional<Integer> earliestYear;
  private final Calendar calendar;
  private Order order;
  private String orderedBy = "format.date";
  private boolean unpadded;

  DateReader(Order order, Optional<Integer> earliestYear, Calendar calendar) {
    this.calendar = calendar;
    this.order = order;
    this.earliestYear = earliestYear;
  }

  @Override
  public double read(String cell) {
    DateParts parts = DateParts.of(cell);
    if (parts == null) {
      throw new BadCell(
          "is not a date in a known spelling; give its pattern in format.date, such as dd.MM.yyyy");
    }
    if (parts.isWeek()) {
      LocalDate monday =
          Weeks.start(WeekFields.ISO, year(parts), parts.number(DateParts.Part.WEEK, 1));
      return RealDates.epochDay(monday.plusDays(parts.number(DateParts.Part.DOW, 1) - 1), calendar)
          * 86_400.0;
    }
    unpadded |= parts.isUnpadded();
    try {
      boolean swapped = parts.isOrderOpen() && !isDayFirst(parts, cell);
      int month = parts.number(swapped ? DateParts.Part.DAY : DateParts.Part.MONTH, 1);
      int day = parts.number(swapped ? DateParts.Part.MONTH : DateParts.Part.DAY, 1);
      return calendar.epochDay(YearMonth.of(year(parts), month), day) * 86_400.0
          - parts.offset().getTotalSeconds()
          + parts.secondOfDay();
    } catch (DateTimeException e) {
      throw RealDates.noSuchDay(calendar);
    }
  }

  private int year(DateParts parts) {
    int year = parts.number(DateParts.Part.YEAR, 0);
    return parts.text(DateParts.Part.YEAR).length() > 2 ? year : fullYear(year, earliestYear);
  }

  /** Returns the first year, from the earliest on, that ends in two given digits. */
  static int fullYear(int twoDigits, Optional<Integer> earliestYear) {
    int earliest = earliestYear.orElseThrow(() -> BadCell.ambiguous(SHORT_YEAR));
    return earliest + Math.floorMod(twoDigits - earliest, 100);
  }

  private boolean isDayFirst(DateParts parts, String cell) {
    int first = parts.number(DateParts.Part.DAY, 1);
    int second = parts.number(DateParts.Part.MONTH, 1);
    if (first == second || Math.min(first, second) > 12) {
      return true;
    }
    Order shown = first > 12 ? Order.DAY_FIRST : second > 12 ? Order.MONTH_FIRST : order;
    if (shown == Order.UNKNOWN) {
      throw BadCell.ambiguous(
          first + " " + name(second) + " or " + second + " " + name(first) + "; " + FIX);
    }
    if (order == Order.UNKNOWN) {
      order = shown;
      orderedBy = Cells.quote(cell);
    }
    if (shown != order) {
      throw new BadCell("has day and month in another order than " + orderedBy);
    }
    return order == Order.DAY_FIRST;
  }

  /** Tells whether a date names an offset other than that of UTC. */
  public static boolean isOffsetFromUtc(String date) {
    DateParts parts = DateParts.of(date);
    return parts != null && parts.offset().getTotalSeconds() != 0;
  }

  /** Tells whether a date names no offset, and so is a local time. */
  public static boolean lacksOffset(String date) {
    DateParts parts = DateParts.of(date);
    return parts != null
        && parts.text(DateParts.Part.OFFSET).isEmpty()
        && !date.matches("(?i).*(Z|UTC|GMT)");
  }

  @Override
  public boolean isLocal(String cell) {
    return lacksOffset(cell);
  }

  /** Returns an independent reader that starts with the order of day and month found so far. */
  public DateReader copy() {
    DateReader copy = new DateReader(order, earliestYear, calendar);
    copy.orderedBy = orderedBy;
    return copy;
  }

  @Override
  public String write(double seconds, String example) {
    DateParts parts = DateParts.of(example);
    if (parts == null) {
      return example;
    }
    LocalDateTime time = LocalDateTime.ofInstant(Notation.instant(seconds), parts.offset());
    return parts.reformat(
        time, calendar, parts.isOrderOpen() && order == Order.MONTH_FIRST, unpadded);
  }

  private static String name(int month) {
    return DateParts.name(Month.of(month));
  }
}
