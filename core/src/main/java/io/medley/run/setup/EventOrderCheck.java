package io.medley.run.setup;

import io.medley.algebra.Digits;
import io.medley.api.model.StateSpace;
import io.medley.api.observation.ObservationOperator;
import io.medley.api.plugin.StartsProcess;
import io.medley.config.error.BadInputException;
import io.medley.config.error.Warnings;
import io.medley.inference.window.StateInFiles;
import io.medley.model.dynamics.Dynamics;
import io.medley.model.forcing.AfterEvents;
import io.medley.model.forcing.Event;
import io.medley.model.forcing.EventTiming;
import io.medley.model.forcing.Events;
import io.medley.model.observation.Batch;
import io.medley.model.observation.FileSource;
import io.medley.model.observation.SensorReading;
import io.medley.model.time.Clock;
import io.medley.model.time.Interval;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Warns where a reading and an event are likely meant in the other order than they happen. */
record EventOrderCheck(Dynamics dynamics, FileSource source, Warnings warnings) {
  /** This share of the time to the next thing that happens is rounding, and not a plan. */
  private static final double HAIR = 5e-4;

  /** A minute, if the unit is a day. */
  private static final int MAX_DENOMINATOR = 1440;

  /** About this share of all numbers begin like a fraction that counts as simple. */
  private static final double CHANCE = 0.1;

  void check() {
    Events events = dynamics.events();
    List<Consumer<Batch>> drifts = new ArrayList<>();
    for (int k = 0; k < events.all().size(); k++) {
      int event = k;
      if (events.all().get(k).timing() instanceof EventTiming.Periodic schedule) {
        fractionBehind(schedule.period())
            .ifPresent(meant -> drifts.add(batch -> checkDrift(event, schedule, meant, batch)));
      }
    }
    Optional<Batch> previous = Optional.empty();
    for (Optional<Batch> next = source.next(); next.isPresent(); next = source.next()) {
      Batch batch = next.get();
      double from = previous.map(Batch::time).orElse(source.clock().start());
      List<Events.Occurrence> between = events.within(Interval.of(from, batch.time()));
      double[] times =
          DoubleStream.concat(
                  DoubleStream.of(from, batch.time()),
                  between.stream().mapToDouble(Events.Occurrence::time))
              .sorted()
              .distinct()
              .toArray();
      int last = times.length - 1;
      if (last > 1) {
        previous.ifPresent(earlier -> checkGap(earlier, between, times[1], times[2]));
        checkGap(batch, between, times[last - 1], times[last - 2]);
      }
      drifts.forEach(drift -> drift.accept(batch));
      batch.readings().forEach(reading -> checkRows(reading, batch));
      previous = next;
    }
  }

  /** Takes the time of the events that are nearest to some readings, and the one beyond it. */
  private void checkGap(Batch batch, List<Events.Occurrence> between, double near, double beyond) {
    double gap = near - batch.time();
    if (Clock.same(near, batch.time()) || Math.abs(gap) > HAIR * Math.abs(beyond - near)) {
      return;
    }
    for (Events.Occurrence each : between) {
      if (each.time() == near) {
        warnOfGap(each, batch);
      }
    }
  }

  /** A rounded period, as 0.333 is, takes its events further from the readings each time. */
  private void checkDrift(int event, EventTiming.Periodic schedule, double meant, Batch batch) {
    double count = Math.rint((batch.time() - schedule.first()) / meant);
    double time = schedule.first() + count * schedule.period();
    if (count > 0
        && time <= schedule.last()
        && Clock.same(schedule.first() + count * meant, batch.time())
        && !Clock.same(time, batch.time())) {
      warnOfGap(new Events.Occurrence(time, event, 0, schedule.duration()), batch);
    }
  }

  /**
   * Returns the fraction of which a number is the first digits, if chance can hardly explain it.
   */
  private static OptionalDouble fractionBehind(double written) {
    double digit = BigDecimal.valueOf(written).ulp().doubleValue();
    return IntStream.rangeClosed(2, MAX_DENOMINATOR)
        .filter(parts -> parts * parts * digit < CHANCE)
        .mapToDouble(parts -> Math.rint(written * parts) / parts)
        .filter(fraction -> fraction > 0 && Math.abs(fraction - written) < digit)
        .findFirst();
  }

  private void warnOfGap(Events.Occurrence each, Batch batch) {
    Event event = dynamics.events().all().get(each.event());
    double gap = each.time() - batch.time();
    for (SensorReading reading : batch.readings()) {
      // One file writes equal times alike, so a difference between two of its rows is meant.
      boolean meant =
          event.file().equals(Optional.of(source.fileOf(reading)))
              && dynamics.events().line(each).isPresent();
      if (!meant
          && !(event.timing() instanceof EventTiming.Estimated)
          && changes(each, reading, batch.time())) {
        String cause =
            String.format(
                "the event \"%s\" falls only %s %s the reading at %s. If they are meant to coincide,"
                    + " write both times exactly, as in every: 1/3; the reading then comes first",
                event.label(),
                Digits.round(Math.abs(gap), 2),
                gap < 0 ? "before" : "after",
                batch.stamp().label());
        warnings.warnOnce("gap " + each.event(), source.fault(reading, cause).toString());
      }
    }
  }

  private void checkRows(SensorReading reading, Batch batch) {
    Path file = source.fileOf(reading);
    for (Events.Occurrence each : dynamics.events().above(file, batch.time(), reading.line())) {
      if (dynamics.events().all().get(each.event()).order().isEmpty()
          && changes(each, reading, batch.time())) {
        String cause =
            "this reading stands below an event of the same time, "
                + batch.stamp().label()
                + ", but is taken to come before it. Add \"order: rows\" to the event if it came after,"
                + " or \"order: readings-first\" if not";
        warnings.warnOnce("rows " + file, source.fault(reading, cause).toString());
      }
    }
  }

  /** Tells whether an event changes at once what is read, as a dose into the gut does not. */
  private boolean changes(Events.Occurrence event, SensorReading reading, double time) {
    ObservationOperator operator = reading.sensor().operator();
    if (reading.present().length == 0
        || dynamics.model() instanceof StateInFiles
        || operator.getClass().isAnnotationPresent(StartsProcess.class)) {
      return reading.present().length > 0;
    }
    StateSpace space = dynamics.space();
    int variables = space.variables().size();
    double[][] state = new double[space.dimension()][1];
    for (int i = 0; i < state.length; i++) {
      // Any state will do that has no special values.
      state[i][0] =
          i < variables
              ? dynamics.bounds().range(i).value(Math.sin(i + 1) + 2)
              : space.estimated().get(i - variables).value();
    }
    try {
      double[][] before = operator.apply(time, state);
      double[][] after =
          new AfterEvents(operator, dynamics.events(), List.of(event), space).apply(time, state);
      return Arrays.stream(reading.present()).anyMatch(i -> before[i][0] != after[i][0]);
    } catch (IllegalStateException | BadInputException cannotTell) {
      return true;
    }
  }
}
