package io.medley.observation;

import io.medley.input.BadInputException;
import io.medley.input.Fault;
import io.medley.series.Row;
import io.medley.series.Series;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;

/**
 * A sensor's file. Each row holds the sensor's values, then any standard deviations.
 *
 * @param sdColumns for each value, its deviation's place in a row, or -1
 */
public record SensorFile(Sensor sensor, Path path, Series series, int[] sdColumns) {
  /** Returns a row's reading, or refuses a value that the error cannot have produced. */
  SensorReading reading(Row row) {
    int size = sensor.size();
    double[] values = Arrays.copyOf(row.values(), size);
    for (int i = 0; i < size; i++) {
      if (!sensor.canRead(values[i])) {
        throw refusal(
            row,
            i,
            sensor.whyNot(values[i])
                + (values[i] < 0 ? ". If it marks a gap, list it under format.missing" : ""));
      }
    }
    if (row.values().length == size) {
      return new SensorReading(sensor, values, Optional.empty(), row.line());
    }
    double[] sds = new double[size];
    for (int i = 0; i < size; i++) {
      sds[i] =
          sdColumns[i] < 0 || Double.isNaN(values[i]) ? Double.NaN : row.values()[sdColumns[i]];
      if (sds[i] <= 0) {
        throw refusal(row, i, "its standard deviation must be above 0");
      }
      if (Double.isNaN(sds[i]) && !Double.isNaN(values[i]) && !sensor.hasOwnError()) {
        throw refusal(row, i, "its standard deviation is missing; give an \"error\" for such rows");
      }
    }
    return new SensorReading(sensor, values, Optional.of(sds), row.line());
  }

  private BadInputException refusal(Row row, int value, String cause) {
    return new BadInputException(
        new Fault(path.toString(), row.line(), 0, sensor.names().get(value) + ": " + cause));
  }
}
