package io.medley.observation;

import io.medley.input.BadInputException;
import io.medley.input.Fault;
import io.medley.series.Row;
import io.medley.series.Series;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * A sensor's file. Each row holds the sensor's values, any standard deviations, and the columns
 * that its error needs.
 *
 * @param sdColumns for each value, its deviation's place in a row, or -1
 */
public record SensorFile(Sensor sensor, Path path, Series series, int[] sdColumns) {
  /** Returns a row's reading, or refuses a value that the error cannot have produced. */
  SensorReading reading(Row row) {
    int size = sensor.size();
    double[] all = row.values();
    int firstCell = all.length - sensor.errorColumns().size();
    SensorReading reading =
        new SensorReading(
            sensor,
            Arrays.copyOf(all, size),
            row.limits().isEmpty() ? List.of() : row.limits().subList(0, size),
            firstCell == size ? Optional.empty() : Optional.of(sds(row)),
            Arrays.copyOfRange(all, firstCell, all.length),
            row.line());
    Optional<String> fault = ImpossibleReading.fault(reading);
    if (fault.isPresent()) {
      throw new BadInputException(new Fault(path.toString(), row.line(), 0, fault.get()));
    }
    return reading;
  }

  private double[] sds(Row row) {
    int size = sensor.size();
    double[] values = row.values();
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
    return sds;
  }

  private BadInputException refusal(Row row, int value, String cause) {
    return new BadInputException(
        new Fault(path.toString(), row.line(), 0, sensor.names().get(value) + ": " + cause));
  }
}
