package io.medley.config.pipeline;

import io.medley.api.table.Calendar;
import java.time.YearMonth;
import java.time.temporal.ChronoUnit;

/**
 * What one unit of model time is, where the data has dates. A day is 86,400 seconds and a week 7
 * days. Months and years follow the calendar, so monthly and yearly rows are whole steps apart.
 */
public enum TimeUnit {
  SECONDS(1, 0),
  MINUTES(60, 0),
  HOURS(3_600, 0),
  DAYS(86_400, 0),
  WEEKS(604_800, 0),
  MONTHS(2_629_746, 1),
  YEARS(31_556_952, 12);

  // Some 30 million years; past it the calendar gives way to mean lengths.
  private static final double CALENDAR_SECONDS = 1e15;

  private final double meanSeconds;
  private final int months;

  TimeUnit(double meanSeconds, int months) {
    this.meanSeconds = meanSeconds;
    this.months = months;
  }

  /** Tells whether it is made of calendar months. */
  public boolean countsMonths() {
    return months > 0;
  }

  /** Returns the days since 1970, given the seconds. */
  public static long dayOf(double seconds) {
    return (long) Math.floor(seconds / DAYS.meanSeconds);
  }

  /**
   * Returns the number of units from one instant to another, both in seconds since 1970.
   *
   * @param monthEnds whether a month runs from the last day of one to the last day of the next, as
   *     monthly totals are often dated, and not to the same day
   */
  public double between(
      double fromSeconds, double toSeconds, boolean monthEnds, Calendar calendar) {
    if (!followsCalendar(fromSeconds, toSeconds)) {
      return (toSeconds - fromSeconds) / meanSeconds;
    }
    long whole =
        calendar
                .month(dayOf(fromSeconds))
                .until(calendar.month(dayOf(toSeconds)), ChronoUnit.MONTHS)
            - 1;
    while (monthsLater(fromSeconds, whole + 1, monthEnds, calendar) <= toSeconds) {
      whole++;
    }
    double start = monthsLater(fromSeconds, whole, monthEnds, calendar);
    return (whole
            + (toSeconds - start)
                / (monthsLater(fromSeconds, whole + 1, monthEnds, calendar) - start))
        / months;
  }

  /** Returns the instant some units after another: the inverse of {@link #between}. */
  public double plus(double fromSeconds, double units, boolean monthEnds, Calendar calendar) {
    double roughly = fromSeconds + units * meanSeconds;
    if (!followsCalendar(fromSeconds, roughly)) {
      return roughly;
    }
    long whole = (long) Math.floor(units * months);
    double start = monthsLater(fromSeconds, whole, monthEnds, calendar);
    return start
        + (units * months - whole)
            * (monthsLater(fromSeconds, whole + 1, monthEnds, calendar) - start);
  }

  private boolean followsCalendar(double fromSeconds, double toSeconds) {
    return months > 0 && Math.abs(fromSeconds) + Math.abs(toSeconds) < CALENDAR_SECONDS;
  }

  private static double monthsLater(
      double seconds, long count, boolean monthEnds, Calendar calendar) {
    long from = dayOf(seconds);
    YearMonth month = calendar.month(from);
    int day = calendar.dayOfMonth(from);
    int last = calendar.length(month.plusMonths(count));
    boolean atEnd = monthEnds && day == calendar.length(month);
    long to = calendar.epochDay(month.plusMonths(count), atEnd ? last : Math.min(day, last));
    return seconds + (to - from) * DAYS.meanSeconds;
  }
}
