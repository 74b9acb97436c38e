package io.medley.inference.offline;

import com.google.common.primitives.Doubles;
import io.medley.api.model.Geometry;
import io.medley.io.storage.Fingerprint;
import io.medley.model.observation.Sensor;
import io.medley.model.observation.SensorReading;
import io.medley.model.observation.StoredPrediction;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * A row of readings, with all that an analysis needs of the state to use it.
 *
 * @param predicted a row of members for each of its values
 * @param time the reading's own
 */
public record PredictedRow(SensorReading reading, double[][] predicted, double time) {
  PredictedRow(SensorReading reading, double[][] predicted) {
    this(reading, predicted, 0);
  }

  public Optional<Geometry> places() {
    return reading.sensor().operator().locations(time);
  }

  /** Returns its reading, for a state that has its predictions from one row on. */
  public SensorReading readingFrom(int firstRow) {
    Sensor sensor = reading.sensor();
    return reading.withSensor(
        sensor.withOperator(new StoredPrediction(sensor.operator(), firstRow, places())));
  }

  /** Returns the rows' readings, for a state that has all their predictions from one row on. */
  static List<SensorReading> readingFrom(int firstRow, List<PredictedRow> rows) {
    List<SensorReading> readings = new ArrayList<>(rows.size());
    int next = firstRow;
    for (PredictedRow row : rows) {
      readings.add(row.readingFrom(next));
      next += row.predicted.length;
    }
    return readings;
  }

  /** Returns a hash of all that an analysis takes from some rows. */
  public static long hash(List<PredictedRow> rows) {
    long hash = 0;
    for (PredictedRow row : rows) {
      SensorReading reading = row.reading;
      double[] sds = reading.sds().orElse(new double[0]);
      hash = Fingerprint.mix(hash, Doubles.concat(reading.values(), reading.cells(), sds));
      hash = Fingerprint.mix(hash, Doubles.concat(row.predicted));
    }
    return hash;
  }

  /** Returns the rows that have a value left, given their readings as a gate has left them. */
  public static List<PredictedRow> kept(List<PredictedRow> rows, List<SensorReading> gated) {
    List<PredictedRow> kept = new ArrayList<>();
    for (int k = 0; k < rows.size(); k++) {
      PredictedRow row = rows.get(k);
      if (gated.get(k).present().length > 0) {
        kept.add(
            new PredictedRow(
                row.reading.withValues(gated.get(k).values()), row.predicted, row.time));
      }
    }
    return kept;
  }
}
