package io.medley.io.cell;

import io.medley.api.table.Calendar;
import io.medley.config.pipeline.TimeUnit;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.YearMonth;

/** A notation of the real calendar, whose dates stand for those of the same name in another. */
record RealDates(Notation real, Calendar calendar) implements Notation {
  private static final double DAY_SECONDS = 86_400;

  static Notation in(Calendar calendar, Notation real) {
    return calendar == Calendar.STANDARD ? real : new RealDates(real, calendar);
  }

  static long epochDay(LocalDate date, Calendar calendar) {
    try {
      return calendar.epochDay(YearMonth.from(date), date.getDayOfMonth());
    } catch (DateTimeException e) {
      throw noSuchDay(calendar);
    }
  }

  static BadCell noSuchDay(Calendar calendar) {
    return new BadCell(
        "is not a day and time that exist"
            + (calendar == Calendar.STANDARD ? "" : " in the calendar " + calendar));
  }

  /**
   * Returns the real time of the same name.
   *
   * @throws DateTimeException if there is none
   */
  static double realSeconds(double seconds, Calendar calendar) {
    long day = TimeUnit.dayOf(seconds);
    return seconds
        + DAY_SECONDS * (calendar.month(day).atDay(calendar.dayOfMonth(day)).toEpochDay() - day);
  }

  @Override
  public double read(String cell) {
    double seconds = real.read(cell);
    long day = TimeUnit.dayOf(seconds);
    return seconds + DAY_SECONDS * (epochDay(LocalDate.ofEpochDay(day), calendar) - day);
  }

  @Override
  public String write(double seconds, String example) {
    return real.write(realSeconds(seconds, calendar), example);
  }

  @Override
  public boolean isLocal(String cell) {
    return real.isLocal(cell);
  }
}
