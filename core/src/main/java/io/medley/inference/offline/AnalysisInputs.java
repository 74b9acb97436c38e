package io.medley.inference.offline;

import io.medley.api.model.Geometry;
import io.medley.api.observation.Stencil;
import io.medley.api.plugin.Workers;
import io.medley.io.field.MemberFiles;
import io.medley.model.observation.Sensor;
import io.medley.model.observation.SensorReading;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The members and the readings of one analysis, opened and checked. */
public record AnalysisInputs(
    MemberFiles members, List<Sensor> sensors, List<SensorReading> readings) {

  /** Tells whether the readings can be predicted without holding the whole state. */
  boolean areStencils() {
    return readings.stream().allMatch(reading -> reading.sensor().operator() instanceof Stencil);
  }

  /** Returns one place of each field and sensor, if all share a space. */
  public Optional<Geometry> examplePlaces() {
    return Block.joined(
        Stream.concat(
                members.fields().stream()
                    .map(field -> Optional.of(field.places(new int[] {field.pointOf(0)}))),
                sensors.stream().map(sensor -> sensor.operator().locations(0)))
            .toList());
  }

  /** Returns a row of members for each value of the readings. */
  double[][] predict(Workers workers) {
    if (areStencils()) {
      List<Stencil> stencils =
          readings.stream().map(reading -> (Stencil) reading.sensor().operator()).toList();
      return new Stencils(members.fields(), stencils).apply(members, workers);
    }
    double[][] state = members.readAll();
    return readings.stream()
        .flatMap(reading -> Stream.of(reading.sensor().apply(0, state)))
        .toArray(double[][]::new);
  }

  /** Pairs each reading with its rows of the predictions. */
  List<PredictedRow> with(double[][] predicted) {
    List<PredictedRow> rows = new ArrayList<>(readings.size());
    int next = 0;
    for (SensorReading reading : readings) {
      rows.add(
          new PredictedRow(
              reading, Arrays.copyOfRange(predicted, next, next + reading.sensor().size())));
      next += reading.sensor().size();
    }
    return rows;
  }
}
