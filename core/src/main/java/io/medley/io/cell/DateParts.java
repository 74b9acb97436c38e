package io.medley.io.cell;

import com.google.common.base.Strings;
import io.medley.api.table.Calendar;
import java.time.DateTimeException;
import java.time.LocalDateTime;
import java.time.Month;
import java.time.YearMonth;
import java.time.ZoneOffset;
import java.time.temporal.WeekFields;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A date cut into its parts, by the first of the common formats that matches it. */
final class DateParts {
  /** The names of the groups below. In an ambiguous date, DAY is the first number. */
  enum Part {
    YEAR,
    MONTH,
    DAY,
    WEEK,
    DOW,
    HOUR,
    MINUTE,
    SECOND,
    FRACTION,
    HALF,
    OFFSET
  }

  private static final String MONTH_NAME =
      "(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]{0,6}";
  private static final String ZONE =
      "(?: ?(?:Z|UTC|GMT))?(?: ?(?<OFFSET>[-+]\\d\\d(?::?\\d\\d)?))?";
  private static final String CLOCK =
      "(?:(?:[T_]|,?\\h{1,4})(?<HOUR>\\d\\d?):(?<MINUTE>\\d\\d)"
          + "(?::(?<SECOND>\\d\\d)(?:[.,](?<FRACTION>\\d{1,9}))?)?(?:\\h?(?<HALF>[AP]M))?"
          + ZONE
          + ")?";
  private static final String WEEKDAY = "(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]{0,6},? )?";
  private static final String YEAR_LAST = "(?<YEAR>\\d{4}|\\d\\d)";

  private static final Form OPEN_ORDER =
      new Form("(?<DAY>\\d\\d?)(?:[-/]|\\. ?)(?<MONTH>\\d\\d?)(?:[-/]|\\. ?)" + YEAR_LAST + CLOCK);
  private static final List<Form> FORMS =
      List.of(
          new Form("(?<YEAR>\\d{4})[-/. ](?<MONTH>\\d\\d?|@)[-/. ](?<DAY>\\d\\d?)" + CLOCK),
          OPEN_ORDER,
          new Form(
              "(?<YEAR>\\d{4})(?:(?<MONTH>\\d\\d)(?<DAY>\\d\\d)(?:[T_ ]?(?<HOUR>\\d\\d):?"
                  + "(?<MINUTE>\\d\\d)(?::?(?<SECOND>\\d\\d)(?:\\.(?<FRACTION>\\d{1,9}))?)?"
                  + ZONE
                  + ")?)?"),
          new Form("(?<YEAR>\\d{4})(?:[-/M]| (?=[a-z]))(?<MONTH>\\d\\d?|@)"),
          new Form(WEEKDAY + "(?<DAY>\\d\\d?)\\.?[-/ ]?(?<MONTH>@)[.,]?[-/ ]?" + YEAR_LAST + CLOCK),
          new Form(
              WEEKDAY + "(?<MONTH>@)\\.?[-/ ](?<DAY>\\d\\d?)(?:, ?|[-/ ])" + YEAR_LAST + CLOCK),
          new Form("(?<MONTH>\\d\\d?(?! )|@)[-/ ](?<YEAR>\\d{4})"),
          new Form("(?<YEAR>\\d{4})[- ]?W(?<WEEK>\\d\\d?)(?:-(?<DOW>[1-7]))?"));

  /** A pattern, in which {@code @} stands for the name of a month, and the parts that it has. */
  private static final class Form {
    final Pattern pattern;
    final Set<Part> parts = EnumSet.noneOf(Part.class);

    Form(String form) {
      pattern = Pattern.compile(form.replace("@", MONTH_NAME), Pattern.CASE_INSENSITIVE);
      for (Part part : Part.values()) {
        if (form.contains("<" + part + ">")) {
          parts.add(part);
        }
      }
    }
  }

  private final Form form;
  private final Matcher match;

  private DateParts(Form form, Matcher match) {
    this.form = form;
    this.match = match;
  }

  /** Returns the parts of a cell, or null if it is in none of the spellings. */
  static @Nullable DateParts of(String cell) {
    for (Form form : FORMS) {
      Matcher match = form.pattern.matcher(cell);
      if (match.matches()) {
        return new DateParts(form, match);
      }
    }
    return null;
  }

  boolean isOrderOpen() {
    return form.equals(OPEN_ORDER);
  }

  boolean isWeek() {
    return form.parts.contains(Part.WEEK);
  }

  boolean isUnpadded() {
    return text(Part.DAY).length() == 1 || text(Part.MONTH).length() == 1;
  }

  /** Returns a part as written; empty if the date has none. */
  String text(Part part) {
    String text = form.parts.contains(part) ? match.group(part.name()) : null;
    return text == null ? "" : text;
  }

  int number(Part part, int absent) {
    String text = text(part);
    if (text.isEmpty()) {
      return absent;
    }
    if (Character.isDigit(text.charAt(0))) {
      return Integer.parseInt(text);
    }
    return monthNamed(text).orElseThrow(() -> new DateTimeException("no such month"));
  }

  /** Returns the number of the month whose English name starts with a text. */
  static Optional<Integer> monthNamed(String text) {
    for (Month month : Month.values()) {
      if (month.name().regionMatches(true, 0, text, 0, text.length())) {
        return Optional.of(month.getValue());
      }
    }
    return Optional.empty();
  }

  ZoneOffset offset() {
    String offset = text(Part.OFFSET);
    return offset.isEmpty() ? ZoneOffset.UTC : ZoneOffset.of(offset);
  }

  /** Returns the time of day; 24:00 and a leap second run over into what follows. */
  double secondOfDay() {
    int hour = number(Part.HOUR, 0);
    int minute = number(Part.MINUTE, 0);
    int second = number(Part.SECOND, 0);
    String half = text(Part.HALF);
    int lastHour = !half.isEmpty() ? 12 : minute + second == 0 ? 24 : 23;
    if (hour > lastHour || minute > 59 || second > 60) {
      throw new DateTimeException("no such time");
    }
    if (!half.isEmpty()) {
      hour = hour % 12 + (half.equalsIgnoreCase("PM") ? 12 : 0);
    }
    double fraction = number(Part.FRACTION, 0) / Math.pow(10, text(Part.FRACTION).length());
    return hour * 3600 + minute * 60 + second + fraction;
  }

  /**
   * Returns this date's text with each part replaced by that of another time, whose days since 1970
   * count in a calendar.
   */
  String reformat(LocalDateTime time, Calendar calendar, boolean swapped, boolean unpadded) {
    YearMonth month = calendar.month(time.toLocalDate().toEpochDay());
    int day = calendar.dayOfMonth(time.toLocalDate().toEpochDay());
    List<Part> parts = new ArrayList<>(List.of(Part.values()));
    parts.removeIf(part -> text(part).isEmpty());
    parts.sort(Comparator.comparingInt(part -> -match.start(part.name())));
    StringBuilder text = new StringBuilder(match.group());
    int width = unpadded ? 1 : 2;
    int year = isWeek() ? month.atDay(day).get(WeekFields.ISO.weekBasedYear()) : month.getYear();
    for (Part part : parts) {
      String old = text(part);
      int hour = text(Part.HALF).isEmpty() ? time.getHour() : (time.getHour() + 11) % 12 + 1;
      String replacement =
          switch (part) {
            case YEAR -> pad(old.length() == 2 ? year % 100 : year, old.length());
            case WEEK -> pad(month.atDay(day).get(WeekFields.ISO.weekOfWeekBasedYear()), 2);
            case DOW -> pad(month.atDay(day).getDayOfWeek().getValue(), 1);
            case MONTH ->
                Character.isDigit(old.charAt(0))
                    ? pad(swapped ? day : month.getMonthValue(), width)
                    : name(month.getMonth())
                        .substring(0, old.length() <= 4 ? 3 : month.getMonth().name().length());
            case DAY -> pad(swapped ? month.getMonthValue() : day, width);
            case HOUR -> pad(hour, old.length());
            case MINUTE -> pad(time.getMinute(), 2);
            case SECOND -> pad(time.getSecond(), 2);
            case FRACTION -> pad(time.getNano(), 9).substring(0, old.length());
            case HALF -> time.getHour() < 12 ? "AM" : "PM";
            case OFFSET -> old;
          };
      text.replace(match.start(part.name()), match.end(part.name()), replacement);
    }
    // The example's day of the week would be wrong.
    return text.toString().replaceFirst("(?i)^" + WEEKDAY, "");
  }

  private static String pad(int value, int width) {
    return Strings.padStart(Integer.toString(value), width, '0');
  }

  static String name(Month month) {
    return month.name().charAt(0) + month.name().substring(1).toLowerCase(Locale.ROOT);
  }
}
