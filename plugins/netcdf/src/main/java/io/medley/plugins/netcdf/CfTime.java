package io.medley.plugins.netcdf;

import io.medley.api.table.Calendar;
import java.io.IOException;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.YearMonth;
import java.time.ZoneOffset;
import java.util.Date;
import java.util.GregorianCalendar;
import java.util.Locale;
import java.util.TimeZone;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A unit like {@code days since 1800-1-1 00:00:00}.
 *
 * @param origin as long after 1970 as it is in the calendar
 * @param seconds the length of one unit
 */
record CfTime(Instant origin, double seconds, Calendar calendar) {
  private static final Pattern UNIT =
      Pattern.compile(
          "(?i)(\\w+) +since +(\\d{1,4})-(\\d\\d?)-(\\d\\d?)"
              + "(?:[ T]+(\\d\\d?)(?::(\\d\\d?)(?::(\\d\\d?(?:\\.\\d*)?))?)?)?"
              + " *(?:Z|UTC|GMT)? *(?:([-+]?)(\\d\\d?)(?::?(\\d\\d))?)?");
  private static final String ADVICE = "; to read its times as numbers, set format: {dates: false}";

  static boolean isUnit(String units) {
    return units.matches("(?i)\\w+ +since .*");
  }

  /** Reads the attributes {@code units} and {@code calendar} of a variable with a name. */
  static CfTime of(String name, String units, String calendar) throws IOException {
    Matcher parts = UNIT.matcher(units);
    double seconds = parts.matches() ? secondsIn(parts.group(1).toLowerCase(Locale.ROOT)) : 0;
    if (seconds == 0) {
      throw new IOException(
          String.format(
              "the unit \"%s\" of %s is not supported, as it is no fixed time since a date%s",
              units, name, ADVICE));
    }
    Calendar model = Calendar.named(calendar).orElse(Calendar.STANDARD);
    int year = (int) number(parts, 2);
    int month = (int) number(parts, 3);
    int day = (int) number(parts, 4);
    Instant midnight;
    try {
      midnight =
          model == Calendar.STANDARD
              ? realDay(name, calendar, year, month, day)
              : Instant.EPOCH.plus(Duration.ofDays(model.epochDay(YearMonth.of(year, month), day)));
    } catch (DateTimeException e) {
      throw new IOException(
          "the unit \""
              + units
              + "\" of "
              + name
              + " starts on a day that its calendar lacks"
              + ADVICE,
          e);
    }
    double zone =
        ("-".equals(parts.group(8)) ? -1 : 1) * (3600 * number(parts, 9) + 60 * number(parts, 10));
    double clock = 3600 * number(parts, 5) + 60 * number(parts, 6) + number(parts, 7) - zone;
    return new CfTime(midnight.plusNanos(Math.round(1e9 * clock)), seconds, model);
  }

  private static Instant realDay(String name, String calendar, int year, int month, int day)
      throws IOException {
    GregorianCalendar days = new GregorianCalendar(TimeZone.getTimeZone(ZoneOffset.UTC));
    switch (calendar.toLowerCase(Locale.ROOT)) {
      case "", "standard", "gregorian" -> {}
      case "proleptic_gregorian" ->
          days.setGregorianChange(Date.from(Instant.ofEpochMilli(Long.MIN_VALUE)));
      case "julian" -> days.setGregorianChange(Date.from(Instant.ofEpochMilli(Long.MAX_VALUE)));
      default ->
          throw new IOException(
              "the calendar \"" + calendar + "\" of " + name + " is not supported" + ADVICE);
    }
    days.clear();
    days.set(year, month - 1, day);
    return days.toInstant();
  }

  private static double number(Matcher parts, int group) {
    return parts.group(group) == null ? 0 : Double.parseDouble(parts.group(group));
  }

  private static double secondsIn(String unit) {
    return switch (unit.length() > 2 ? unit.replaceFirst("s$", "") : unit) {
      case "week" -> 604_800;
      case "day", "d" -> 86_400;
      case "hour", "hr", "h" -> 3600;
      case "minute", "min" -> 60;
      case "second", "sec", "s" -> 1;
      case "millisecond", "msec", "ms" -> 1e-3;
      case "microsecond", "us" -> 1e-6;
      case "nanosecond", "ns" -> 1e-9;
      default -> 0;
    };
  }

  /** Writes a time in ISO 8601, to the millisecond, or to the second if it has single precision. */
  String format(double value, boolean single) {
    long milliseconds =
        single ? 1000 * Math.round(value * seconds) : Math.round(1000 * value * seconds);
    return calendar.format(origin.plusMillis(milliseconds));
  }
}
