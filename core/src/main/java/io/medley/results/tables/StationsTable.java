package io.medley.results.tables;

import io.medley.api.math.Ensemble;
import io.medley.api.model.Coordinate;
import io.medley.api.model.Field;
import io.medley.api.model.Geometry;
import io.medley.api.observation.ObservationOperator;
import io.medley.api.observation.Stencil;
import io.medley.api.result.Cycle;
import io.medley.api.result.Estimate;
import io.medley.api.result.Observer;
import io.medley.api.result.Reading;
import io.medley.api.result.ResultFiles;
import io.medley.api.result.ResultTable;
import io.medley.model.dynamics.Moments;
import io.medley.model.observation.Sensor;
import io.medley.model.observation.SensorReading;
import io.medley.model.observation.StoredPrediction;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Writes stations.csv: each value of the sensors whose rows have places of their own. */
public final class StationsTable implements Observer {
  private final List<Field> fields;
  private final List<Sensor> sensors;
  private final ResultTable table;
  private final int axes;
  private final long every;

  /** Takes every how many times it writes. */
  public StationsTable(ResultFiles files, List<Field> fields, List<Sensor> sensors, long every) {
    this.fields = fields;
    this.sensors = sensors;
    this.every = every;
    List<String> header = new ArrayList<>(List.of("name", "line", "field"));
    List<String> place = axesOf(fields).stream().map(Coordinate::name).toList();
    axes = place.size();
    header.addAll(place);
    header.addAll(List.of("level", "value", "predicted", "predicted_sd", "fit"));
    table = files.table("stations.csv", header);
  }

  /** Returns the coordinates that it gives of each station, in order. */
  public static List<Coordinate> axesOf(List<Field> fields) {
    return fields.isEmpty() ? List.of() : fields.get(0).horizontal();
  }

  @Override
  public void observe(Cycle cycle) {
    for (Reading reading : cycle.index() % every == 0 ? cycle.readings() : List.<Reading>of()) {
      if (sensors.get(reading.sensorIndex()).differsByRow()) {
        SensorReading own = (SensorReading) reading;
        write(
            own,
            StoredPrediction.originalOf(own.sensor().operator()),
            cycle.forecast(),
            cycle.estimate());
      }
    }
  }

  /**
   * Writes the values of a row.
   *
   * @param original the operator that reads them from the fields
   */
  public void write(
      SensorReading reading, ObservationOperator original, Ensemble forecast, Estimate estimate) {
    int[] present = reading.present();
    if (present.length == 0) {
      return;
    }
    double time = estimate.stamp().time();
    Moments predicted =
        Moments.of(reading.sensor().predict(time, forecast, reading.values()), forecast.weights());
    double[] fit = ObservationsTable.fit(reading, time, estimate.members());
    Optional<Geometry> places = original.locations(time);
    for (int i : present) {
      table.row(estimate.stamp()).text(reading.names().get(i)).number((double) reading.line());
      table.text(original instanceof Stencil stencil ? fieldOf(stencil.rows()[0]) : "");
      for (int axis = 0; axis < axes; axis++) {
        table.number(places.isPresent() ? coordinate(places.get(), axis, i) : Double.NaN);
      }
      table.number(places.isPresent() ? places.get().level(i) : Double.NaN).text(reading.spell(i));
      table.number(predicted.mean()[i]).number(predicted.sd()[i]).number(fit[i]).end();
    }
  }

  private static double coordinate(Geometry places, int axis, int point) {
    if (places.isSphere()) {
      return axis == 0 ? places.latitude(point) : places.longitude(point);
    }
    return axis < places.axes() ? places.coordinate(axis, point) : Double.NaN;
  }

  private String fieldOf(int row) {
    int end = 0;
    for (Field field : fields) {
      end += field.variables();
      if (row < end) {
        return field.name();
      }
    }
    return "";
  }
}
