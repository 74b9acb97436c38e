package io.medley.io.cell;

import io.medley.api.table.Calendar;
import io.medley.config.pipeline.FileFormat;
import java.time.Instant;
import java.util.Optional;

/** One way of writing instants. */
public interface Notation {
  /**
   * Returns the seconds since 1970 that a cell stands for.
   *
   * @throws BadCell if it is not written this way
   */
  double read(String cell);

  /**
   * Writes an instant the way an example is written, dropping what the example has no place for.
   */
  String write(double seconds, String example);

  /** Tells whether a cell that it can read is the time on some clock, with no offset from UTC. */
  boolean isLocal(String cell);

  /** Returns a new reader of the common date formats, such as ISO 8601. */
  static Notation standard(Calendar calendar) {
    return of(FileFormat.DETECT, calendar);
  }

  /** Returns a new reader of the notation that the setting {@code format.date} names. */
  static Notation of(FileFormat format, Calendar calendar) {
    Optional<Integer> earliestYear = format.earliestYear();
    return switch (format.date().orElse("")) {
      case "" -> new DateReader(DateReader.Order.UNKNOWN, earliestYear, calendar);
      case "day-first" -> new DateReader(DateReader.Order.DAY_FIRST, earliestYear, calendar);
      case "month-first" -> new DateReader(DateReader.Order.MONTH_FIRST, earliestYear, calendar);
      case "spreadsheet" -> RealDates.in(calendar, EpochCounts.SPREADSHEET);
      case "unix-seconds" -> RealDates.in(calendar, EpochCounts.UNIX_SECONDS);
      case "unix-milliseconds" -> RealDates.in(calendar, EpochCounts.UNIX_MILLISECONDS);
      default -> new DatePattern(format.date().get(), earliestYear, calendar);
    };
  }

  /** Returns an instant, rounded to the ten microseconds that a double of today's date holds. */
  static Instant instant(double seconds) {
    double whole = Math.floor(seconds);
    return Instant.ofEpochSecond((long) whole, Math.round((seconds - whole) * 1e5) * 10_000);
  }
}
