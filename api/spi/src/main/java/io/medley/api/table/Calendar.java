package io.medley.api.table;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.Month;
import java.time.YearMonth;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/**
 * The real calendar, or one of a climate model, as in the CF conventions. Each counts its own days
 * and seconds from 1 January 1970.
 */
public enum Calendar {
  /** The Gregorian calendar. */
  STANDARD("standard", "gregorian", "proleptic_gregorian"),
  /** February always has 28 days. */
  NOLEAP("noleap", "365_day"),
  /** February always has 29 days. */
  ALL_LEAP("all_leap", "366_day"),
  /** Every month has 30 days. */
  DAY_360("360_day");

  private static final int EPOCH_YEAR = 1970;
  private static final int DAY_SECONDS = 86_400;

  private final String names;

  Calendar(String... names) {
    this.names = String.join(" ", names);
  }

  /** Finds one by any of its names in the CF conventions. */
  public static Optional<Calendar> named(String name) {
    return Arrays.stream(values())
        .filter(each -> List.of(each.names.split(" ")).contains(name.toLowerCase(Locale.ROOT)))
        .findFirst();
  }

  /** Returns its usual name in the CF conventions. */
  @Override
  public String toString() {
    return names.split(" ", 2)[0];
  }

  /** Returns the number of days in a month. */
  public int length(YearMonth month) {
    return this == STANDARD ? month.lengthOfMonth() : length(month.getMonth());
  }

  private int length(Month month) {
    return this == DAY_360 ? 30 : month.length(this == ALL_LEAP);
  }

  private int daysBefore(Month month) {
    return this == DAY_360
        ? 30 * (month.getValue() - 1)
        : month.firstDayOfYear(this == ALL_LEAP) - 1;
  }

  private int daysInYear() {
    return daysBefore(Month.DECEMBER) + length(Month.DECEMBER);
  }

  /**
   * Returns the number of a month's day.
   *
   * @throws DateTimeException if the month has no such day
   */
  public long epochDay(YearMonth month, int day) {
    if (day < 1 || day > length(month)) {
      throw new DateTimeException(month + " has no day " + day + " in the calendar " + this);
    }
    return this == STANDARD
        ? month.atDay(day).toEpochDay()
        : (long) (month.getYear() - EPOCH_YEAR) * daysInYear()
            + daysBefore(month.getMonth())
            + day
            - 1;
  }

  /** Returns the month of a day's number. */
  public YearMonth month(long epochDay) {
    if (this == STANDARD) {
      return YearMonth.from(LocalDate.ofEpochDay(epochDay));
    }
    Month month = Month.DECEMBER;
    while (daysBefore(month) > Math.floorMod(epochDay, daysInYear())) {
      month = month.minus(1);
    }
    return YearMonth.of(EPOCH_YEAR, month).plusYears(Math.floorDiv(epochDay, daysInYear()));
  }

  /** Returns which day of its month a day's number is, from 1. */
  public int dayOfMonth(long epochDay) {
    return (int) (epochDay - epochDay(month(epochDay), 1)) + 1;
  }

  /** Writes the time that is as long after 1970 as an instant, like {@code 2001-02-30T12:00:00}. */
  public String format(Instant time) {
    if (this == STANDARD) {
      return DateTimeFormatter.ISO_LOCAL_DATE_TIME.format(time.atOffset(ZoneOffset.UTC));
    }
    long day = Math.floorDiv(time.getEpochSecond(), DAY_SECONDS);
    return month(day)
        + (dayOfMonth(day) < 10 ? "-0" : "-")
        + dayOfMonth(day)
        + "T"
        + DateTimeFormatter.ISO_LOCAL_TIME.format(LocalTime.ofInstant(time, ZoneOffset.UTC));
  }
}
