package io.medley.results.tables;

import io.medley.algebra.Vectors;
import io.medley.api.math.Ensemble;
import io.medley.api.observation.ErrorDensity;
import io.medley.api.result.Cycle;
import io.medley.api.result.Estimate;
import io.medley.api.result.Observer;
import io.medley.api.result.Reading;
import io.medley.api.result.ResultFiles;
import io.medley.api.result.ResultTable;
import io.medley.api.result.Stamp;
import io.medley.model.dynamics.Moments;
import io.medley.model.observation.Sensor;
import io.medley.model.observation.SensorReading;
import io.medley.model.observation.Stretch;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Writes predicted.csv: each observed value as it was foreseen, its error included. */
public final class PredictedTable implements Observer {
  private final ResultColumns columns;
  private final ResultTable table;

  /** A sensor's predictions at one time, a row of members for each value. */
  private record Predictions(
      double[][] rows, Moments moments, SensorReading reading, List<Stretch> stretches) {}

  public PredictedTable(ResultFiles files, ResultColumns columns) {
    this.columns = columns;
    table = files.table("predicted.csv", header(columns));
  }

  /** Tells whether its columns have distinct names, which values called x and x_sd prevent. */
  public static boolean fits(ResultColumns columns) {
    List<String> header = header(columns);
    return new HashSet<>(header).size() == header.size();
  }

  static List<String> header(ResultColumns columns) {
    return columns.estimateColumns(
        columns.observed().stream().map(ResultColumns.Observed::name).toList());
  }

  @Override
  public void observe(Cycle cycle) {
    if (!columns.isWritten(cycle.index())) {
      return;
    }
    Stamp stamp = cycle.estimate().stamp();
    Map<Integer, Predictions> bySensor = new HashMap<>();
    for (Reading reading : cycle.readings()) {
      Sensor sensor = columns.sensor(reading.sensorIndex());
      // A row without values needs no inputs, and may lack them.
      if (!bySensor.containsKey(sensor.index()) && sensor.inputs().areKnownAt(stamp.time())) {
        bySensor.put(sensor.index(), predict((SensorReading) reading, stamp, cycle.forecast()));
      }
    }
    write(stamp, bySensor, cycle.forecast().weights());
  }

  @Override
  public void forecast(Estimate estimate) {
    Map<Integer, Predictions> bySensor = new HashMap<>();
    for (Sensor sensor : columns.sensors()) {
      if (sensor.differsByRow()) {
        continue;
      }
      double[] unread = Vectors.filled(sensor.size(), Double.NaN);
      bySensor.put(
          sensor.index(),
          predict(
              new SensorReading(sensor, unread, Optional.empty(), 0),
              estimate.stamp(),
              estimate.members()));
    }
    write(estimate.stamp(), bySensor, estimate.members().weights());
  }

  private static Predictions predict(SensorReading reading, Stamp stamp, Ensemble members) {
    Sensor sensor = reading.sensor();
    double[][] rows =
        sensor.hasAngles()
            ? sensor.predict(stamp.time(), members, reading.values())
            : sensor.view(stamp.time(), members.state());
    return new Predictions(
        rows,
        Moments.of(rows, members.weights()),
        reading,
        Stretch.of(sensor, reading, stamp.time(), members));
  }

  private void write(Stamp stamp, Map<Integer, Predictions> bySensor, double[] weights) {
    table.row(stamp);
    for (ResultColumns.Observed value : columns.observed()) {
      Predictions predictions = bySensor.get(value.sensor());
      if (predictions == null) {
        writeEmpty(2 + columns.probabilities().length);
      } else {
        write(columns.sensor(value.sensor()), value.index(), predictions, weights);
      }
    }
    table.end();
  }

  private void write(Sensor sensor, int i, Predictions predictions, double[] weights) {
    Stretch stretch = predictions.stretches.get(i);
    Optional<ErrorDensity> density = predictions.reading.density();
    if (density.isPresent()) {
      PredictedDensity predicted =
          new PredictedDensity(density.get(), i, predictions.rows[i], weights, stretch);
      writeFinite(predicted.mean());
      writeFinite(predicted.sd());
      Arrays.stream(columns.probabilities()).map(predicted::quantile).forEach(this::writeFinite);
      return;
    }
    double rowSd = predictions.reading.sds().map(sds -> sds[i]).orElse(Double.NaN);
    double mean = predictions.moments.mean()[i];
    if (Double.isNaN(rowSd) && !sensor.hasOwnError()) {
      writeFinite(mean);
      writeEmpty(1 + columns.probabilities().length);
      return;
    }
    double errorVariance = sensor.mixture().covariance(i, i) * stretch.rms() * stretch.rms();
    double scale = predictions.reading.scale(i);
    if (sensor.transform().isEmpty()) {
      double sd = predictions.moments.sd()[i];
      writeFinite(mean + scale * sensor.mixture().mean(i));
      writeFinite(Math.sqrt(sd * sd + scale * scale * errorVariance));
    } else {
      Moments moments =
          new PredictedReading(predictions.rows[i], weights, sensor, i, scale, stretch)
              .transformedMoments();
      writeFinite(moments.mean()[0]);
      writeFinite(moments.sd()[0]);
    }
    if (columns.probabilities().length > 0) {
      PredictedReading reading =
          new PredictedReading(predictions.rows[i], weights, sensor, i, scale, stretch);
      Arrays.stream(reading.quantiles(columns.probabilities())).forEach(this::writeFinite);
    }
  }

  private void writeFinite(double value) {
    table.number(Double.isFinite(value) ? value : Double.NaN);
  }

  private void writeEmpty(int cells) {
    for (int k = 0; k < cells; k++) {
      table.number(Double.NaN);
    }
  }
}
