package io.medley.model.time;

import io.medley.api.plugin.SettingException;
import io.medley.api.result.Stamp;
import io.medley.api.table.Calendar;
import io.medley.config.error.BadInputException;
import io.medley.config.pipeline.TimeUnit;
import io.medley.io.cell.NumberReader;
import io.medley.io.storage.Decimals;
import io.medley.io.table.Row;
import io.medley.io.table.Series;
import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;

/**
 * Converts the times in files to the model's and back. Numbers stay as they are; dates count units
 * from the initial time.
 */
public final class Clock {
  /** The tolerance in ulps: times that were summed step by step differ a little from typed ones. */
  private static final int ROUNDING = 8;

  private final double origin;
  private final Optional<TimeUnit> unit;
  private final Optional<Series> table;
  private final boolean monthEnds;

  private Clock(double origin, Optional<TimeUnit> unit, Optional<Series> table, boolean monthEnds) {
    this.origin = origin;
    this.unit = unit;
    this.table = table;
    this.monthEnds = monthEnds;
  }

  /** Returns a clock of plain numbers, for a run that has no file whose format to follow. */
  public static Clock startingAt(double start) {
    return new Clock(start, Optional.empty(), Optional.empty(), false);
  }

  /**
   * Returns the clock of some tables, which formats times like the first.
   *
   * @param origin the initial time as the tables have it
   * @param unit present if, and only if, their times are dates
   * @param formerMonths whether months run from end to end whatever the rows show, as in release
   *     1.0
   */
  public static Clock of(
      List<Series> tables, double origin, Optional<TimeUnit> unit, boolean formerMonths) {
    boolean monthEnds =
        unit.filter(TimeUnit::countsMonths).isPresent()
            && (formerMonths || countsMonthEnds(tables, origin));
    return new Clock(origin, unit, Optional.of(tables.get(0)), monthEnds);
  }

  // From 28 February, a month later is 31 March, unless the rows keep to the 28th.
  private static boolean countsMonthEnds(List<Series> tables, double origin) {
    Calendar calendar = tables.get(0).calendar();
    int first = calendar.dayOfMonth(TimeUnit.dayOf(origin));
    if (first != calendar.length(calendar.month(TimeUnit.dayOf(origin)))) {
      return false;
    }
    for (Series table : tables) {
      for (Row row : table) {
        long day = TimeUnit.dayOf(row.time());
        if (calendar.dayOfMonth(day) != Math.min(first, calendar.length(calendar.month(day)))) {
          return true;
        }
      }
    }
    return false;
  }

  /** Tells whether two model times differ by no more than rounding. */
  public static boolean same(double a, double b) {
    return Math.abs(a - b) <= ROUNDING * Math.ulp(Math.min(Math.abs(a), Math.abs(b)));
  }

  /** Tells whether a model time is before another by more than rounding. */
  public static boolean before(double a, double b) {
    return a < b && !same(a, b);
  }

  /** Returns the initial time in the model's units. */
  public double start() {
    return modelTime(origin);
  }

  public boolean isDated() {
    return unit.isPresent();
  }

  /** Returns the calendar of its dates. */
  public Calendar calendar() {
    return table.map(Series::calendar).orElse(Calendar.STANDARD);
  }

  /**
   * Refuses a table that has dates where this clock has plain numbers, or the reverse, or another
   * calendar.
   */
  public void requireSameKind(Series table) {
    if (table.isDated() != isDated()) {
      String kinds =
          isDated()
              ? "plain numbers, but the run's first table has dates"
              : "dates, but the run's first table has plain numbers";
      throw new BadInputException(table.file(), table.first().line(), "its times are " + kinds);
    }
    if (isDated() && table.calendar() != calendar()) {
      throw new BadInputException(
          table.file(),
          String.format(
              "its calendar is %s, but the run's first table has %s. To read all dates in the model's calendar, name it at the top of the pipeline, as in \"calendar: %s\"",
              table.calendar(),
              calendar(),
              calendar() == Calendar.STANDARD ? table.calendar() : calendar()));
    }
  }

  /** Returns what the times are called. */
  public String label() {
    return table.map(Series::timeLabel).orElse("time");
  }

  public double modelTime(double fileTime) {
    return unit.isPresent()
        ? unit.get().between(origin, fileTime, monthEnds, calendar())
        : fileTime;
  }

  /** Returns what the results call a model time that no row has. */
  public Stamp stamp(double time) {
    if (table.isEmpty()) {
      return new Stamp(time, Decimals.format(time), time);
    }
    double number = unit.isPresent() ? unit.get().plus(origin, time, monthEnds, calendar()) : time;
    return new Stamp(time, table.get().format(number), number);
  }

  /**
   * Reads a model time from a pipeline: a number of time units, or a date if the files have dates.
   *
   * @throws SettingException for the key, if it is neither
   */
  public double parse(String key, String text) {
    try {
      return mayBeDate(text) ? modelTime(table.orElseThrow().parseTime(text)) : number(key, text);
    } catch (IllegalArgumentException noDate) {
      return number(key, text);
    }
  }

  // Most numbers are time units: 2160 hours is not a year, nor 2 days a spreadsheet's date.
  private boolean mayBeDate(String text) {
    if (!isDated() || !NumberReader.isNumber(text)) {
      return isDated();
    }
    String own = table.orElseThrow().first().timeText();
    int digits = wholeDigits(text);
    return digits >= "yyyyMMdd".length()
        || (digits == "yyyy".length() && unit.orElseThrow().countsMonths())
        || (NumberReader.isNumber(own) && digits == wholeDigits(own));
  }

  private static int wholeDigits(String number) {
    return number.contains(".") ? number.indexOf('.') : number.length();
  }

  private double number(String key, String text) {
    try {
      return new BigDecimal(text).doubleValue();
    } catch (NumberFormatException e) {
      throw new SettingException(
          key,
          isDated()
              ? "\"" + text + "\" is no date like 2020-03-29T12:00, and no number of time units"
              : "expected a number, since no file has dates");
    }
  }
}
