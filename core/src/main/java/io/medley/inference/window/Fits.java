package io.medley.inference.window;

import io.medley.algebra.Vectors;
import io.medley.api.math.Ensemble;
import io.medley.api.observation.Stencil;
import io.medley.inference.offline.PredictedRow;
import io.medley.model.dynamics.Dynamics;
import io.medley.model.observation.SensorReading;
import io.medley.model.transform.Range;
import io.medley.model.transform.UnconstrainedSpace;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Stream;

/**
 * What the analysed members say of a window's readings. Those at its end are predicted again. The
 * earlier states are gone, so there the analysed predictions stand in, within a station's bounds.
 */
record Fits(Dynamics dynamics, Ensemble analysis, double end) {
  /** Takes and returns a row of members for each value of each reading. */
  List<double[][]> of(List<PredictedRow> rows, List<double[][]> analysed) {
    UnconstrainedSpace bounds =
        dynamics.model() instanceof StateInFiles files ? files.bounds() : dynamics.bounds();
    Iterator<double[][]> again =
        predict(rows.stream().filter(this::isAtEnd).map(PredictedRow::reading).toList()).iterator();
    List<double[][]> fits = new ArrayList<>(analysed);
    for (int k = 0; k < fits.size(); k++) {
      if (isAtEnd(rows.get(k))) {
        fits.set(k, again.next());
      } else if (rows.get(k).reading().sensor().operator() instanceof Stencil stencil) {
        Range range = bounds.range(stencil.rows()[0]);
        fits.set(k, new double[][] {Arrays.stream(fits.get(k)[0]).map(range::clamp).toArray()});
      }
    }
    return fits;
  }

  private boolean isAtEnd(PredictedRow row) {
    return row.time() == end && row.reading().sensor().inputs().areKnownAt(end);
  }

  private Stream<double[][]> predict(List<SensorReading> readings) {
    if (dynamics.model() instanceof StateInFiles files) {
      List<Stencil> stencils =
          readings.stream().map(row -> (Stencil) row.sensor().operator()).toList();
      return Stream.of(files.predict(stencils, Vectors.filled(stencils.size(), end)))
          .map(row -> new double[][] {row});
    }
    return readings.stream().map(row -> row.sensor().predict(end, analysis, row.values()));
  }
}
