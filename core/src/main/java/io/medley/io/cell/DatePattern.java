package io.medley.io.cell;

import static java.time.temporal.ChronoField.DAY_OF_MONTH;
import static java.time.temporal.ChronoField.DAY_OF_YEAR;
import static java.time.temporal.ChronoField.ERA;
import static java.time.temporal.ChronoField.HOUR_OF_DAY;
import static java.time.temporal.ChronoField.MINUTE_OF_HOUR;
import static java.time.temporal.ChronoField.MONTH_OF_YEAR;
import static java.time.temporal.ChronoField.YEAR;

import io.medley.api.plugin.SettingException;
import io.medley.api.table.Calendar;
import java.text.ParsePosition;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.YearMonth;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.ResolverStyle;
import java.time.temporal.IsoFields;
import java.time.temporal.TemporalAccessor;
import java.time.temporal.TemporalQueries;
import java.util.Locale;
import java.util.Optional;

/** Instants in a pattern that the user gives, in the letters of {@link DateTimeFormatter}. */
final class DatePattern implements Notation {
  private final String pattern;
  private final Calendar calendar;
  private final DateTimeFormatter formatter;

  DatePattern(String pattern, Optional<Integer> earliestYear, Calendar calendar) {
    this.calendar = calendar;
    this.pattern = pattern;
    try {
      // The smart style passes 30 February, as the month's last day.
      formatter =
          compile(pattern, earliestYear)
              .withResolverStyle(
                  calendar == Calendar.STANDARD ? ResolverStyle.STRICT : ResolverStyle.SMART);
      // A pattern that cannot read what it writes would misread the file, as yyyy-mm-dd would.
      read(formatter.format(ZonedDateTime.of(2001, 2, 3, 4, 5, 6, 0, ZoneOffset.UTC)));
    } catch (SettingException e) {
      throw e;
    } catch (IllegalArgumentException | DateTimeException e) {
      throw new SettingException(
          "date",
          Cells.quote(pattern)
              + " is not day-first, month-first, spreadsheet, unix-seconds, unix-milliseconds or a"
              + " pattern such as dd.MM.yyyy HH:mm:ss (MM is the month, mm the minute)");
    }
  }

  private static DateTimeFormatter compile(String pattern, Optional<Integer> earliestYear) {
    DateTimeFormatterBuilder builder = new DateTimeFormatterBuilder().parseCaseInsensitive();
    String letters = pattern.replaceAll("'[^']*'", "");
    if (letters.contains("w")) {
      throw new SettingException(
          "date",
          "a pattern cannot read weeks. ISO weeks such as 2020-W51 need no format.date; for two"
              + " columns write time: {year: Y, week: W} or {year: Y, mmwr-week: W}");
    }
    if (!letters.matches("[^YAnN]*") || letters.matches(".*(M.*D|D.*M).*")) {
      throw new IllegalArgumentException("week-based years and days of the year are slips");
    }
    String[] aroundShortYear = pattern.split("(?<![yu])(yy|uu)(?![yu])", 2);
    builder.appendPattern(aroundShortYear[0]);
    if (aroundShortYear.length > 1) {
      if (earliestYear.isEmpty()) {
        throw new SettingException("date", DateReader.SHORT_YEAR);
      }
      builder.appendValueReduced(YEAR, 2, 2, earliestYear.get()).appendPattern(aroundShortYear[1]);
    }
    if (letters.matches("[^yuMLdD]*")) {
      builder.parseDefaulting(YEAR, 1970);
    }
    if (letters.matches("[^MLdDQq]*")) {
      builder.parseDefaulting(MONTH_OF_YEAR, 1);
    }
    if (!letters.matches("[^Qq]*")) {
      builder.parseDefaulting(IsoFields.DAY_OF_QUARTER, 1);
    } else if (letters.matches("[^dD]*")) {
      builder.parseDefaulting(DAY_OF_MONTH, 1);
    }
    if (letters.matches("[^m]*[HhKk][^m]*")) {
      builder.parseDefaulting(MINUTE_OF_HOUR, 0);
    }
    return builder.parseDefaulting(ERA, 1).toFormatter(Locale.ENGLISH);
  }

  @Override
  public double read(String cell) {
    TemporalAccessor fields = fields(cell);
    LocalDate date = fields.query(TemporalQueries.localDate());
    LocalTime time = fields.query(TemporalQueries.localTime());
    if (date == null || (time == null && fields.isSupported(MINUTE_OF_HOUR))) {
      throw mismatch();
    }
    ZonedDateTime instant =
        ZonedDateTime.of(date, time == null ? LocalTime.MIDNIGHT : time, zone(fields));
    long shift = calendar == Calendar.STANDARD ? 0 : epochDay(cell, date) - date.toEpochDay();
    return instant.toEpochSecond() + 86_400 * shift + instant.getNano() / 1e9;
  }

  /** Returns the day as it is written, of which the real date may be only the nearest. */
  private long epochDay(String cell, LocalDate real) {
    TemporalAccessor written = formatter.parseUnresolved(cell, new ParsePosition(0));
    if (written.isSupported(HOUR_OF_DAY) && written.getLong(HOUR_OF_DAY) == 24) {
      throw mismatch();
    }
    try {
      if (written.isSupported(DAY_OF_YEAR)) {
        long day = calendar.epochDay(YearMonth.of(real.getYear(), 1), 1) + real.getDayOfYear() - 1;
        if (calendar.month(day).getYear() != real.getYear()) {
          throw RealDates.noSuchDay(calendar);
        }
        return day;
      }
      long day =
          written.isSupported(DAY_OF_MONTH) ? written.getLong(DAY_OF_MONTH) : real.getDayOfMonth();
      return calendar.epochDay(YearMonth.from(real), (int) day);
    } catch (DateTimeException e) {
      throw RealDates.noSuchDay(calendar);
    }
  }

  @Override
  public String write(double seconds, String example) {
    Instant instant = Notation.instant(RealDates.realSeconds(seconds, calendar));
    return formatter.format(instant.atZone(zone(fields(example))));
  }

  @Override
  public boolean isLocal(String cell) {
    return fields(cell).query(TemporalQueries.zone()) == null;
  }

  private TemporalAccessor fields(String cell) {
    try {
      return formatter.parse(cell);
    } catch (DateTimeException e) {
      throw mismatch();
    }
  }

  private static ZoneId zone(TemporalAccessor fields) {
    ZoneId zone = fields.query(TemporalQueries.zone());
    return zone == null ? ZoneOffset.UTC : zone;
  }

  private BadCell mismatch() {
    return new BadCell("is not a date in the pattern " + Cells.quote(pattern) + " of format.date");
  }
}
