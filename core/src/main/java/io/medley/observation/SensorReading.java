package io.medley.observation;

import io.medley.api.result.Reading;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * One row from one sensor.
 *
 * @param values NaN where a value is missing
 * @param sds the row's own standard deviations; NaN where the sensor's hold
 * @param line its line in the sensor's file; 0 if it was not read from one
 */
public record SensorReading(Sensor sensor, double[] values, Optional<double[]> sds, long line)
    implements Reading {
  @Override
  public int sensorIndex() {
    return sensor.index();
  }

  @Override
  public List<String> names() {
    return sensor.names();
  }

  /** Returns the indices of the values that are not missing. */
  int[] present() {
    int[] present = new int[values.length];
    int count = 0;
    for (int i = 0; i < values.length; i++) {
      if (!Double.isNaN(values[i])) {
        present[count++] = i;
      }
    }
    return count == present.length ? present : Arrays.copyOf(present, count);
  }

  /** Returns a copy whose values may be changed. */
  SensorReading copy() {
    return new SensorReading(sensor, values.clone(), sds, line);
  }
}
