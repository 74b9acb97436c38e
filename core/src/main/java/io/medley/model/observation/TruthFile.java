package io.medley.model.observation;

import io.medley.algebra.Vectors;
import io.medley.io.table.Series;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntUnaryOperator;

/**
 * True states, of which those at observation times are used.
 *
 * @param series none if the file has no rows for this group
 * @param rows each column's row of the state
 */
public record TruthFile(Path path, Optional<Series> series, int[] rows, int dimension) {
  /** Returns the state that a row of the file gives, with NaN where it has no column. */
  double[] stateOf(double[] cells) {
    double[] values = Vectors.filled(dimension, Double.NaN);
    for (int k = 0; k < cells.length; k++) {
      values[rows[k]] = cells[k];
    }
    return values;
  }

  /** Returns it for another state, given each row's place in that. */
  TruthFile moved(IntUnaryOperator row, int size) {
    return new TruthFile(path, series, Arrays.stream(rows).map(row).toArray(), size);
  }
}
