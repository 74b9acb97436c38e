package io.medley.model.observation;

import io.medley.api.math.Randomness;
import io.medley.io.storage.Snapshot;
import io.medley.model.time.Clock;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.random.RandomGenerator;

/** Simulates a truth and observes it at a fixed interval. Its streams owe nothing to the filter. */
public final class TwinSource implements ObservationSource {
  private final Truth truth;
  private final List<Sensor> sensors;
  private final Schedule schedule;
  private final Randomness noise;
  private long cycle;

  /** The true state as one member. */
  public interface Truth extends Snapshot.Saved {
    /** Moves it on, and returns its rows as its own operators take them. */
    double[][] advance(double from, double to, long cycle);

    /** Returns its value for each row of the filter's state. */
    double[] values();
  }

  public record Schedule(Clock clock, double interval, long cycles) {
    double time(long cycle) {
      return clock.start() + cycle * interval;
    }
  }

  public TwinSource(Truth truth, List<Sensor> sensors, Schedule schedule, Randomness noise) {
    this.truth = truth;
    this.sensors = sensors;
    this.schedule = schedule;
    this.noise = noise;
  }

  @Override
  public Optional<Batch> next() {
    if (cycle == schedule.cycles) {
      return Optional.empty();
    }
    double time = schedule.time(cycle + 1);
    double[][] state = truth.advance(schedule.time(cycle), time, cycle);
    RandomGenerator random = noise.fork(cycle++).generator();
    List<SensorReading> readings = new ArrayList<>(sensors.size());
    for (Sensor sensor : sensors) {
      SensorReading reading = sensor.read(time, state, random);
      readings.addAll(
          sensor.clutter().map(own -> own.around(reading, random)).orElse(List.of(reading)));
    }
    return Optional.of(
        new Batch(schedule.clock.stamp(time), readings, Optional.of(truth.values())));
  }

  @Override
  public double nextTime() {
    return cycle == schedule.cycles ? Double.POSITIVE_INFINITY : schedule.time(cycle + 1);
  }

  @Override
  public double lastTime() {
    return schedule.time(schedule.cycles);
  }

  @Override
  public long size() {
    return schedule.cycles;
  }

  @Override
  public void preview(Preview preview, boolean everyTime) {
    long stride = everyTime ? 1 : Math.max(1, schedule.cycles - 1);
    for (long k = 0; k < schedule.cycles; k += stride) {
      preview.reaches(schedule.time(k), schedule.time(k + 1), sensors);
    }
  }

  @Override
  public double timeOf(long number) {
    return schedule.clock.stamp(schedule.time(number)).number();
  }

  @Override
  public boolean hasTruth() {
    return true;
  }

  @Override
  public void save(Snapshot snapshot) {
    snapshot.put("twin/cycle", (double) cycle);
    truth.save(snapshot);
  }

  @Override
  public void restore(Snapshot snapshot) {
    cycle = (long) snapshot.number("twin/cycle");
    truth.restore(snapshot);
  }
}
