package io.medley.inference.window;

import io.medley.api.math.Ensemble;
import io.medley.api.math.Randomness;
import io.medley.api.observation.Stencil;
import io.medley.inference.offline.PredictedRow;
import io.medley.model.dynamics.Dynamics;
import io.medley.model.dynamics.NoiseSampling;
import io.medley.model.observation.Batch;
import io.medley.model.observation.Sensor;
import io.medley.model.observation.SensorReading;
import io.medley.model.observation.Stretch;
import io.medley.model.time.Interval;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;

/** Moves the members through one window, and predicts each reading at its own time. */
final class WindowForecast {
  private final Dynamics dynamics;
  private final NoiseSampling sampling;
  private final Ensemble members;
  private final List<Batch> times;
  private final List<PredictedRow> rows = new ArrayList<>();
  private BitSet due;
  private int runs = 1;
  private boolean averagedSizes;

  /** Advances the members in place. */
  WindowForecast(
      Dynamics dynamics,
      NoiseSampling sampling,
      Ensemble members,
      Interval interval,
      Batch window,
      Randomness noise) {
    this.dynamics = dynamics;
    this.sampling = sampling;
    this.members = members;
    times = window.byTime().stream().map(WindowForecast::withoutBlankStations).toList();
    due = interval.due();
    if (dynamics.model() instanceof RecordingModel program) {
      program.record(
          times.stream()
              .filter(each -> !each.readings().isEmpty())
              .mapToDouble(Batch::time)
              .toArray());
      advance(interval.from(), interval.to(), window.readings(), noise);
      predictFromRecords(program, interval.to());
      program.record(new double[0]);
    } else {
      double reached = interval.from();
      for (int k = 0; k < times.size(); k++) {
        Batch batch = times.get(k);
        advance(
            reached, batch.time(), batch.readings(), k == 0 ? noise : noise.fork("time").fork(k));
        predict(batch, members);
        reached = batch.time();
      }
      advance(reached, interval.to(), List.of(), noise.fork("end"));
    }
  }

  /** A station without a value may be off the grid, and no table shows it. */
  private static Batch withoutBlankStations(Batch batch) {
    List<SensorReading> readings =
        batch.readings().stream()
            .filter(row -> row.present().length > 0 || !isStation(row))
            .toList();
    return new Batch(batch.stamp(), readings, Optional.empty());
  }

  private static boolean isStation(SensorReading row) {
    return row.sensor().differsByRow() || row.sensor().operator() instanceof Stencil;
  }

  private void advance(double from, double to, List<SensorReading> readings, Randomness noise) {
    Interval interval = new Interval(from, to, due);
    if (to > from) {
      runs = Math.max(runs, sampling.advance(dynamics, members, interval, noise));
    }
    due = dynamics.events().dueAfter(interval, readings);
  }

  private void predictFromRecords(RecordingModel program, double end) {
    List<SensorReading> readings =
        times.stream().flatMap(batch -> batch.readings().stream()).toList();
    if (readings.stream()
        .allMatch(
            row ->
                row.sensor().operator() instanceof Stencil && row.sensor().errorSize().isEmpty())) {
      double[] own =
          times.stream()
              .flatMapToDouble(batch -> batch.readings().stream().mapToDouble(any -> batch.time()))
              .toArray();
      double[][] predicted =
          program.predict(
              readings.stream().map(row -> (Stencil) row.sensor().operator()).toList(), own);
      for (int k = 0; k < own.length; k++) {
        rows.add(new PredictedRow(readings.get(k), new double[][] {predicted[k]}, own[k]));
      }
      return;
    }
    for (Batch batch : times) {
      double[][] state = members.state().clone();
      if (batch.time() < end && !batch.readings().isEmpty()) {
        double[][] variables = program.variablesAt(batch.time());
        dynamics.space().variables().reflect(variables);
        System.arraycopy(variables, 0, state, 0, variables.length);
      }
      predict(batch, members.withRows(state));
    }
  }

  private void predict(Batch batch, Ensemble state) {
    double time = batch.time();
    for (SensorReading given : batch.readings()) {
      Sensor sensor = given.sensor();
      // Only a row without values can lack its inputs.
      boolean known = sensor.inputs().areKnownAt(time);
      SensorReading reading = given;
      if (known && sensor.errorSize().isPresent()) {
        List<Stretch> sizes = Stretch.of(sensor, given, time, state);
        averagedSizes |= !Arrays.stream(given.present()).allMatch(i -> sizes.get(i).isShared());
        reading = Stretch.averaged(given, sizes);
      }
      rows.add(
          new PredictedRow(
              reading.withSensor(sensor.with(Optional.empty(), Optional.empty())),
              known
                  ? sensor.predict(time, state, given.values())
                  : new double[sensor.size()][state.size()],
              time));
    }
  }

  /** Returns the readings by their times, in the order of the {@link #rows}. */
  List<Batch> times() {
    return times;
  }

  List<PredictedRow> rows() {
    return rows;
  }

  /** Returns the events that are due at the window's end. */
  BitSet due() {
    return due;
  }

  /** Returns how often the model has crossed the window. */
  int runs() {
    return runs;
  }

  /** Tells whether some error's size differed between the members, which all got the mean. */
  boolean hasAveragedSizes() {
    return averagedSizes;
  }
}
