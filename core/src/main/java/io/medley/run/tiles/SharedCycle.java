package io.medley.run.tiles;

import io.medley.api.observation.Censoring;
import io.medley.api.observation.ObservationOperator;
import io.medley.inference.offline.PredictedRow;
import io.medley.io.storage.Snapshot;
import io.medley.model.observation.Sensor;
import io.medley.model.observation.SensorReading;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.PrimitiveIterator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What a task needs of one cycle, beside the pipeline, so that it reads no table.
 *
 * @param readings of stations, which have one value each
 * @param filter none for the pipeline's own
 */
public record SharedCycle(List<Path> files, List<PredictedRow> readings, Optional<String> filter) {
  private static final String FILE = "file/";
  private static final String FILTER = "filter";
  private static final String PREDICTED = "predicted";
  private static final String ROWS = "rows";
  private static final List<Censoring> LIMITS = List.of(Censoring.values());

  public Snapshot save() {
    Snapshot shared = new Snapshot();
    for (int j = 0; j < files.size(); j++) {
      shared.putText(FILE + j, files.get(j).toAbsolutePath().toString());
    }
    filter.ifPresent(settings -> shared.putText(FILTER, settings));
    shared.putRows(
        PREDICTED, readings.stream().map(row -> row.predicted()[0]).toArray(double[][]::new));
    shared.put(ROWS, readings.stream().flatMapToDouble(row -> numbersOf(row.reading())).toArray());
    return shared;
  }

  private static DoubleStream numbersOf(SensorReading reading) {
    int censoring = LIMITS.indexOf(reading.censoring(0));
    double sd = reading.sds().map(sds -> sds[0]).orElse(Double.NaN);
    return DoubleStream.concat(
        DoubleStream.of(reading.sensorIndex(), reading.values()[0], censoring, sd),
        Arrays.stream(reading.cells()));
  }

  public static SharedCycle restore(Snapshot shared, List<Sensor> sensors) {
    PrimitiveIterator.OfDouble numbers = Arrays.stream(shared.get(ROWS)).iterator();
    return new SharedCycle(
        IntStream.iterate(0, j -> shared.has(FILE + j), j -> j + 1)
            .mapToObj(j -> Path.of(shared.text(FILE + j)))
            .toList(),
        Stream.of(shared.rows(PREDICTED))
            .map(row -> new PredictedRow(next(numbers, sensors), new double[][] {row}, 0))
            .toList(),
        shared.has(FILTER) ? Optional.of(shared.text(FILTER)) : Optional.empty());
  }

  private static SensorReading next(PrimitiveIterator.OfDouble numbers, List<Sensor> sensors) {
    Sensor sensor = sensors.get((int) numbers.nextDouble());
    double[] value = {numbers.nextDouble()};
    Censoring censoring = LIMITS.get((int) numbers.nextDouble());
    Optional<double[]> sd =
        Optional.of(new double[] {numbers.nextDouble()}).filter(own -> !Double.isNaN(own[0]));
    int first = sensor.errorColumns().size();
    double[] cells =
        DoubleStream.generate(numbers::nextDouble)
            .limit((long) first + sensor.operator().columns().size())
            .toArray();
    ObservationOperator stencil =
        sensor.operator().forRow(Arrays.copyOfRange(cells, first, cells.length)).orElseThrow();
    return new SensorReading(sensor.withOperator(stencil), value, List.of(censoring), sd, cells, 0);
  }
}
