package io.medley.inference.offline;

import com.google.common.primitives.Doubles;
import io.medley.api.math.Ensemble;
import io.medley.api.math.Rows;
import io.medley.model.observation.joint.JoinedObservation;
import io.medley.model.observation.joint.Joiner;
import java.util.List;

/**
 * How well members predict some readings, value by value.
 *
 * @param errors each reading less its mean prediction
 * @param scores the same in deviations of the prediction and the error together
 */
public record Residuals(double[] errors, double[] scores) {
  /** Compares readings with the predictions in the first rows of some members. */
  static Residuals of(List<PredictedRow> rows, Ensemble members) {
    JoinedObservation joined =
        new Joiner().join(0, PredictedRow.readingFrom(0, rows), members).orElseThrow();
    JoinedObservation.Innovations found = joined.innovations(joined.momentsOf(members));
    return new Residuals(found.residuals(), found.normalised());
  }

  /** Compares readings with their own predictions. */
  static Residuals before(List<PredictedRow> rows) {
    return of(rows, Ensemble.of(Block.of(rows).rows()));
  }

  static Residuals join(List<Residuals> parts) {
    return new Residuals(
        Doubles.concat(parts.stream().map(Residuals::errors).toArray(double[][]::new)),
        Doubles.concat(parts.stream().map(Residuals::scores).toArray(double[][]::new)));
  }

  public static double rms(double[] values) {
    return Math.sqrt(Rows.dot(values, values) / values.length);
  }
}
