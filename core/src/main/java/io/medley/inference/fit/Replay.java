package io.medley.inference.fit;

import com.google.common.primitives.Doubles;
import io.medley.algebra.Columns;
import io.medley.algebra.Vectors;
import io.medley.api.math.Ensemble;
import io.medley.api.math.Randomness;
import io.medley.api.math.Rows;
import io.medley.api.result.Check;
import io.medley.api.result.Estimate;
import io.medley.api.result.Observer;
import io.medley.api.result.Stamp;
import io.medley.inference.filtering.CompletedCycle;
import io.medley.inference.likelihood.BetweenReadings;
import io.medley.inference.likelihood.DrawFilter;
import io.medley.inference.likelihood.Evaluator;
import io.medley.inference.likelihood.Likelihood;
import io.medley.inference.likelihood.ObservedRecord;
import io.medley.inference.likelihood.Simulator;
import io.medley.model.dynamics.LostMembers;
import io.medley.model.dynamics.Moments;
import io.medley.model.observation.Batch;
import io.medley.model.observation.ReadingDensity;
import io.medley.model.observation.Sensor;
import io.medley.model.observation.SensorReading;
import io.medley.model.time.Clock;
import io.medley.model.time.Interval;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/**
 * Takes all the posterior's draws through the record once more, side by side, and shows observers
 * one state of each at every time. Nothing is kept from one time to the next but the filters.
 */
public final class Replay {
  /** Filters that would hold more than this together are thinned, and each gives several states. */
  private static final double MAX_PARTICLE_VALUES = 1e7;

  private static final int MIN_FILTERS = 100;

  /** More particle filters would cost a fair share of the fit itself. */
  private static final int MAX_PARTICLE_FILTERS = 400;

  private final Horizon horizon;
  private final Simulator simulator;
  private final ObservedRecord record;
  private final double[][] draws;
  private final int[] places;
  private final Randomness random;
  private final int lag;

  private final List<DrawFilter> filters = new ArrayList<>();
  private final Map<Integer, ReadingDensity> densities = new HashMap<>();
  private final ResidualCheck residuals = new ResidualCheck();
  private Optional<String> loss = Optional.empty();
  private Optional<Consumer<Pointwise>> pointwise = Optional.empty();

  /**
   * How far past each observation the results look.
   *
   * @param lag the smoother's; zero for none
   * @param steps those of the forecast, each an interval long
   */
  public record Horizon(
      int lag, int steps, double interval, Clock clock, List<BetweenReadings> between) {}

  /** Takes one time's replicated readings: by sensor, a row for each of its values. */
  public interface Predictions {
    void write(long cycle, Stamp stamp, Map<Integer, double[][]> replicates);
  }

  /**
   * One reading under each draw that has a filter.
   *
   * @param draws their places in the posterior
   * @param logLikelihoods each given the readings before this one
   * @param replicates a row for each of the reading's values
   */
  public record Pointwise(
      Stamp stamp,
      SensorReading reading,
      int[] draws,
      double[] logLikelihoods,
      double[][] replicates) {}

  public Replay(
      Horizon horizon,
      Simulator simulator,
      Evaluator evaluator,
      Fit.Answer posterior,
      Randomness random) {
    this.horizon = horizon;
    this.simulator = simulator;
    this.random = random;
    record = evaluator.record();

    Likelihood likelihood = posterior.likelihood();
    // A trajectory owes its shape to all the readings already.
    lag = likelihood.kind() == Likelihood.Kind.TRAJECTORIES ? 0 : horizon.lag;
    Likelihood.Start start = evaluator.start(likelihood, lag);
    int count = posterior.draws()[0].length;
    double each =
        (double) likelihood.members() * evaluator.unknowns().space().dimension() * (lag + 1);
    int distinct =
        (int) Math.min(filtersFor(posterior), Math.max(MIN_FILTERS, MAX_PARTICLE_VALUES / each));
    places = IntStream.range(0, distinct).map(k -> (int) ((long) k * count / distinct)).toArray();
    draws =
        Columns.select(
            posterior.draws(), IntStream.range(0, count).map(j -> places[j % distinct]).toArray());
    int together =
        likelihood.kind() == Likelihood.Kind.TRAJECTORIES && likelihood.drawsTogether(simulator) > 1
            ? count
            : likelihood.drawsTogether(simulator);
    for (int from = 0; from < distinct; from += together) {
      filters.add(
          start.of(
              simulator,
              Columns.slice(draws, from, Math.min(distinct, from + together)),
              random.fork("start").fork(from)));
    }
  }

  /** Returns how many of the draws get a filter, if memory allows. */
  static int filtersFor(Fit.Answer posterior) {
    int draws = posterior.draws()[0].length;
    return posterior.likelihood().kind() == Likelihood.Kind.PARTICLES
        ? Math.min(draws, MAX_PARTICLE_FILTERS)
        : draws;
  }

  /** Has {@link #show} hand over every reading that has a value, too. */
  public void showPointwise(Consumer<Pointwise> eachReading) {
    pointwise = Optional.of(eachReading);
  }

  /** Shows every time, and returns the check of the residuals. */
  public Check show(Observer observer, Predictions predictions) {
    boolean smoothing = horizon.lag > 0;
    int times = record.size();
    Stamp start = horizon.clock.stamp(horizon.clock.start());
    Estimate last = estimate(start, 0, random.fork("initial").generator());
    for (int index = 0; index < times; index++) {
      for (BetweenReadings each : horizon.between) {
        each.cross(last, record.intervals().get(index));
      }
      last = cycle(index, observer, predictions);
      if (smoothing && index >= lag) {
        observer.smoothed(index - lag, lag == 0 ? last : smoothed(index - lag, lag));
      }
    }
    for (int age = Math.min(lag, times) - 1; age >= 0; age--) {
      observer.smoothed(times - 1L - age, age == 0 ? last : smoothed(times - 1 - age, age));
    }
    forecast(last.stamp().time(), observer, predictions);
    for (BetweenReadings each : horizon.between) {
      each.finish(last, record.dueAtEnd());
    }
    observer.finish(last);
    return residuals.conclude(draws.length);
  }

  private Estimate cycle(int index, Observer observer, Predictions predictions) {
    Batch batch = record.batches().get(index);
    Randomness own = random.fork(index);
    advance(record.intervals().get(index), own);
    RandomGenerator generator = own.generator();
    Estimate forecast = estimate(batch.stamp(), 0, generator);
    Map<Integer, double[][]> bySensor = new HashMap<>();
    List<double[]> innovations = new ArrayList<>();
    boolean noisy = simulator.dynamics().model().isStochastic();
    for (SensorReading reading : batch.readings()) {
      // A row without values needs no inputs, and may lack them.
      if (reading.sensor().inputs().areKnownAt(batch.time())) {
        double[][] replicates = replicates(reading, forecast, generator);
        bySensor.putIfAbsent(reading.sensorIndex(), replicates);
        innovations.add(residuals.add(reading, batch.stamp(), replicates, generator));
        if (reading.present().length > 0 && (noisy || pointwise.isPresent())) {
          double[] terms = absorb(batch.time(), reading);
          pointwise.ifPresent(
              out -> out.accept(new Pointwise(batch.stamp(), reading, places, terms, replicates)));
        }
      }
    }
    predictions.write(index, batch.stamp(), bySensor);
    Estimate estimate = noisy ? estimate(batch.stamp(), 0, generator) : forecast;
    observer.observe(
        CompletedCycle.ofFit(
            index,
            batch,
            forecast.members(),
            estimate,
            Doubles.concat(innovations.toArray(double[][]::new))));
    return estimate;
  }

  /** Returns what a reading adds to each filter's log-likelihoods. */
  private double[] absorb(double time, SensorReading reading) {
    double[] before = logLikelihoods();
    filters.forEach(filter -> filter.absorb(time, reading));
    double[] terms = logLikelihoods();
    Rows.addScaled(terms, -1, before);
    return terms;
  }

  private double[] logLikelihoods() {
    return Doubles.concat(
        filters.stream().map(DrawFilter::logLikelihoods).toArray(double[][]::new));
  }

  private Estimate smoothed(int index, int age) {
    return estimate(
        record.batches().get(index).stamp(), age, random.fork("smoothed").fork(index).generator());
  }

  private void forecast(double from, Observer observer, Predictions predictions) {
    double interval = horizon.interval;
    for (int step = 0; step < horizon.steps; step++) {
      // Each step stands for a reading, so an accumulator restarts after it.
      BitSet due = step == 0 ? record.dueAtEnd() : simulator.dynamics().events().dueAfterAll();
      Interval next = new Interval(from + step * interval, from + (step + 1) * interval, due);
      Randomness own = random.fork((long) record.size() + step);
      advance(next, own);
      RandomGenerator generator = own.generator();
      Estimate estimate = estimate(horizon.clock.stamp(next.to()), 0, generator);
      Map<Integer, double[][]> bySensor = new HashMap<>();
      for (Sensor sensor : simulator.sensors()) {
        double[] unread = Vectors.filled(sensor.size(), Double.NaN);
        bySensor.put(
            sensor.index(),
            replicates(
                new SensorReading(sensor, unread, Optional.empty(), 0), estimate, generator));
      }
      predictions.write(0, estimate.stamp(), bySensor);
      observer.forecast(estimate);
    }
  }

  private void advance(Interval interval, Randomness own) {
    for (int k = 0; k < filters.size(); k++) {
      filters.get(k).forecast(interval, own.fork(k));
    }
  }

  private Estimate estimate(Stamp stamp, int age, RandomGenerator generator) {
    List<double[][]> samples = new ArrayList<>();
    for (int taken = 0;
        taken < draws[0].length;
        taken += samples.get(samples.size() - 1)[0].length) {
      samples.add(filters.get(samples.size() % filters.size()).sample(age, generator));
    }
    double[][] rows = Columns.slice(Columns.join(samples), 0, draws[0].length);
    int lost = LostMembers.replace(rows).cardinality();
    if (lost > 0 && loss.isEmpty()) {
      loss =
          Optional.of(
              "by the time "
                  + stamp.label()
                  + " the model had blown up for some of the draws, which the states and forecasts from there on leave out. Check its equations, or forecast less far");
    }
    if (lost == rows[0].length) {
      throw new IllegalStateException(
          "by the time " + stamp.label() + " the model has blown up for every draw");
    }
    return Moments.estimate(stamp, Ensemble.of(rows), 0);
  }

  /** Returns a reading like a given one from each member, as a row for each value. */
  private double[][] replicates(SensorReading like, Estimate estimate, RandomGenerator generator) {
    double time = estimate.stamp().time();
    double[][] predicted =
        like.sensor().errorSize().isPresent()
            ? like.sensor().densityRows(time, estimate.members().state())
            : like.sensor().predict(time, estimate.members(), like.values());
    ReadingDensity own =
        densities.computeIfAbsent(
            like.sensorIndex(), sensor -> simulator.density(sensor, draws, 1));
    double[][] members = new double[draws[0].length][];
    Arrays.setAll(members, j -> own.replicate(like, predicted, j, generator));
    return Rows.transpose(members);
  }

  /** Returns the first reason why the model may have been computed wrongly for the draws. */
  public Optional<String> modelWarning() {
    return simulator.dynamics().model().takeWarnings().stream().findFirst().or(() -> loss);
  }
}
