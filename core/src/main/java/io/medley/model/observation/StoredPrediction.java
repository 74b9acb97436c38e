package io.medley.model.observation;

import io.medley.algebra.Vectors;
import io.medley.api.math.Rows;
import io.medley.api.model.Geometry;
import io.medley.api.observation.Jacobian;
import io.medley.api.observation.ObservationOperator;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Reads consecutive rows of an augmented state, which hold what another operator has predicted.
 *
 * @param locations those of the values when they were predicted
 */
public record StoredPrediction(
    ObservationOperator original, int first, Optional<Geometry> locations)
    implements ObservationOperator {
  /** Returns the operator that reads the model's own state. */
  public static ObservationOperator originalOf(ObservationOperator operator) {
    return operator instanceof StoredPrediction stored ? stored.original : operator;
  }

  @Override
  public List<String> names() {
    return original.names();
  }

  @Override
  public double[][] apply(double time, double[][] state) {
    return Rows.copy(Arrays.copyOfRange(state, first, first + names().size()));
  }

  @Override
  public Jacobian jacobian(double time, double[][] state) {
    double[][] derivatives = new double[names().size()][];
    Arrays.fill(derivatives, Vectors.filled(state[0].length, 1));
    return new Jacobian.Selection(
        IntStream.range(first, first + derivatives.length).toArray(), derivatives);
  }

  @Override
  public boolean isLinear() {
    return true;
  }
}
