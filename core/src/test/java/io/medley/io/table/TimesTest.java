package io.medley.io.table;

import static io.medley.io.table.Samples.format;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.medley.api.table.Calendar;
import io.medley.config.pipeline.FileFormat;
import io.medley.config.pipeline.TimeUnit;
import java.time.Instant;
import java.time.LocalDate;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

final class TimesTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          1958-03-29                |              | 1958-03-29T00:00:00Z    | 1958-04-05
          19580329                  |              | 1958-03-29T00:00:00Z    | 19580405
          1958/3/29                 |              | 1958-03-29T00:00:00Z    | 1958/4/5
          29.03.1958 7:30           |              | 1958-03-29T07:30:00Z    | 05.04.1958 7:30
          3/29/1958 12:30:00 AM     |              | 1958-03-29T00:30:00Z    | 4/5/1958 12:30:00 AM
          29-Mar-58                 |              | 1958-03-29T00:00:00Z    | 05-Apr-58
          Saturday, March 29, 1958  |              | 1958-03-29T00:00:00Z    | April 05, 1958
          1958-03-29T05:30:00+05:30 |              | 1958-03-29T00:00:00Z    | 1958-04-05T05:30:00+05:30
          1958-03-29 00:00:01.25Z   |              | 1958-03-29T00:00:01.25Z | 1958-04-05 00:00:01.25Z
          19580329T1200             |              | 1958-03-29T12:00:00Z    | 19580405T1200
          1958-03                   |              | 1958-03-01T00:00:00Z    | 1958-03-08
          Mar 1958                  |              | 1958-03-01T00:00:00Z    | 1958-03-08
          1958.0                    |              | 1958-01-01T00:00:00Z    | 1958-01-08
          03/04/2020                | day-first    | 2020-04-03T00:00:00Z    | 10/04/2020
          03/04/2020                | month-first  | 2020-03-04T00:00:00Z    | 03/11/2020
          580329                    | yyMMdd       | 1958-03-29T00:00:00Z    | 580405
          1958-088 06               | yyyy-DDD HH  | 1958-03-29T06:00:00Z    | 1958-095 06
          Q2 1958                   | QQQ yyyy     | 1958-04-01T00:00:00Z    | 1958-04-08
          10:49:35                  | HH:mm:ss     | 1970-01-01T10:49:35Z    | 1970-01-08T10:49:35Z
          43831.5                   | spreadsheet  | 2020-01-01T12:00:00Z    | 43838.5
          1577836800                | unix-seconds | 2020-01-01T00:00:00Z    | 1578441600
          """)
  void readsAndSpellsDates(String cell, String date, Instant instant, String weekLater) {
    FileFormat format =
        date == null
            ? format("earliest-year", "1950")
            : format("earliest-year", "1950", "date", date);
    Series series = Samples.open("t;x~" + cell + ";1~", format, true);
    double time = series.first().time();
    assertThat(series.isDated()).isTrue();
    assertThat(time).isEqualTo(instant.toEpochMilli() / 1000.0);
    assertThat(series.format(TimeUnit.WEEKS.plus(time, 1, true, Calendar.STANDARD)))
        .isEqualTo(weekLater);
    assertThat(series.parseTime(weekLater)).isEqualTo(time + 604_800);
    assertThat(series.parseTime(instant.toString())).isEqualTo(time);
  }

  @Test
  void aLaterRowDecidesTheOrderOfDayAndMonth() {
    assertThat(Samples.read("t,x~01/02/2020,1~02/01/2020,2~13/01/2020,3~"))
        .isEqualTo("02/01/2020=2.0 13/01/2020=3.0 01/02/2020=1.0");
  }

  @Test
  void numbersStayNumbersUnlessTheyMayBeDates() {
    Series series = Samples.open("t,x~0,1~0.10,2~", FileFormat.DETECT, true);
    assertThat(series.isDated()).isFalse();
    assertThat(series.format(0.1 + 0.2)).isEqualTo("0.3");
    assertThat(series.parseTime("1e3")).isEqualTo(1000);
    assertThatThrownBy(() -> series.parseTime("2020-01-01"))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining("not a number");
    assertThatThrownBy(() -> Samples.open("t,x~43831,1~", FileFormat.DETECT, true))
        .hasMessageContainingAll(":2:1:", "spreadsheet");
  }

  @ParameterizedTest
  @CsvSource({
    "2020-01-15, 2020-03-15, MONTHS, 2",
    "2020-01-31, 2020-02-29, MONTHS, 1",
    "2020-02-29, 2020-03-31, MONTHS, 1",
    "2021-02-01, 2021-02-15, MONTHS, 0.5",
    "1970-01-01, 1871-01-01, YEARS, -99",
    "2020-02-28, 2020-03-01, DAYS, 2"
  })
  void unitsFollowTheCalendar(LocalDate from, LocalDate to, TimeUnit unit, double steps) {
    assertThat(
            unit.between(
                from.toEpochDay() * 86_400.0, to.toEpochDay() * 86_400.0, true, Calendar.STANDARD))
        .isEqualTo(steps);
  }

  @Property(tries = 200, seed = "1")
  void betweenUndoesPlus(
      @ForAll TimeUnit unit,
      @ForAll @DoubleRange(min = -4e9, max = 4e9) double from,
      @ForAll @DoubleRange(min = -500, max = 500) double units) {
    assertThat(
            unit.between(
                from, unit.plus(from, units, true, Calendar.STANDARD), true, Calendar.STANDARD))
        .isCloseTo(units, within(1e-5));
  }
}
