package io.medley.starter;

import io.medley.algebra.Digits;
import io.medley.api.table.Calendar;
import io.medley.config.pipeline.TimeUnit;
import io.medley.io.table.Row;
import io.medley.io.table.Series;
import io.medley.model.time.Clock;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/**
 * A table's times.
 *
 * @param unit that of model time, if they are dates
 * @param step the median time between two rows, in model time
 */
record TimeAxis(Clock clock, Optional<TimeUnit> unit, double step) {
  /** Leaves the times as the table has them. */
  static final TimeAxis PLAIN = new TimeAxis(Clock.startingAt(0), Optional.empty(), 1);

  static TimeAxis of(List<Series> groups, Optional<TimeUnit> given) {
    Optional<TimeUnit> unit =
        groups.get(0).isDated()
            ? Optional.of(given.orElseGet(() -> unitFor(medianGap(groups, time -> time))))
            : Optional.empty();
    double origin = groups.stream().mapToDouble(rows -> rows.first().time()).min().orElseThrow();
    Clock clock = Clock.of(groups, origin, unit, false);
    double step = medianGap(groups, clock::modelTime);
    return new TimeAxis(clock, unit, Double.parseDouble(Digits.round(step, 6)));
  }

  /** Returns the longest unit that about fits between two rows. */
  private static TimeUnit unitFor(double seconds) {
    return Stream.of(TimeUnit.values())
        .filter(unit -> unit.between(0, seconds, false, Calendar.STANDARD) > 0.9)
        .reduce(TimeUnit.SECONDS, (shorter, longer) -> longer);
  }

  private static double medianGap(List<Series> groups, DoubleUnaryOperator time) {
    double[] gaps =
        groups.stream()
            .flatMapToDouble(rows -> gaps(rows, time))
            .filter(gap -> gap > 0)
            .sorted()
            .toArray();
    return gaps.length == 0 ? 1 : gaps[(gaps.length - 1) / 2];
  }

  static DoubleStream gaps(Series rows, DoubleUnaryOperator time) {
    DoubleStream.Builder gaps = DoubleStream.builder();
    double before = time.applyAsDouble(rows.first().time());
    for (Row row : rows) {
      double now = time.applyAsDouble(row.time());
      gaps.add(now - before);
      before = now;
    }
    return gaps.build().skip(1);
  }

  /** Returns the steps from the first time to one of the table's. */
  double steps(double time) {
    return (clock.modelTime(time) - clock.start()) / step;
  }

  /** Returns the year, the week and the day in steps, if the times are dates. */
  List<Double> seasons() {
    if (unit.isEmpty()) {
      return List.of();
    }
    TimeUnit own = unit.get();
    Calendar calendar = clock.calendar();
    // Four years hold a leap day.
    double year = own.between(0, TimeUnit.YEARS.plus(0, 4, false, calendar), false, calendar) / 4;
    double day = own.between(0, TimeUnit.DAYS.plus(0, 1, false, calendar), false, calendar);
    return Stream.of(year, 7 * day, day).map(period -> period / step).toList();
  }
}
