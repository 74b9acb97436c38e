package io.medley.model.observation;

import io.medley.algebra.Vectors;
import io.medley.api.observation.ObservationOperator;
import java.util.Arrays;
import java.util.Map;

/**
 * The size of an error that varies: the factor that stretches each value's error for each member.
 * It is for one thread at a time.
 *
 * @param terms by value; a value without one has a constant error
 * @param dimension the state's rows, after which the expressions find their value's prediction
 */
public record ErrorSize(Map<Integer, Term> terms, int dimension, Dependence dependence) {
  /** The most that some term reads. Each includes those before it. */
  public enum Dependence {
    TIME,
    PARAMETERS,
    STATE
  }

  /** An expression, and the power of it that is the deviation. */
  public record Term(ObservationOperator expression, double power) {}

  /** Returns a row of factors for each value, with NaN where a size is not above 0. */
  double[][] factors(double time, double[][] state, double[][] predicted) {
    double[][] factors = new double[predicted.length][];
    double[][] rows = Arrays.copyOf(state, dimension + 1);
    for (int i = 0; i < factors.length; i++) {
      Term term = terms.get(i);
      rows[dimension] = predicted[i];
      factors[i] =
          term == null
              ? Vectors.filled(state[0].length, 1)
              : toFactors(term.expression.apply(time, rows)[0], term.power);
    }
    return factors;
  }

  /** Raises sizes to a power in place, with NaN for any that is then not above 0. */
  public static double[] toFactors(double[] sizes, double power) {
    if (power == 0.5) {
      takeRoots(sizes);
    } else if (power != 1) {
      Arrays.setAll(sizes, j -> Math.pow(sizes[j], power));
    }
    for (int j = 0; j < sizes.length; j++) {
      if (!(sizes[j] > 0 && sizes[j] < Double.POSITIVE_INFINITY)) {
        sizes[j] = Double.NaN;
      }
    }
    return sizes;
  }

  private static void takeRoots(double[] row) {
    for (int j = 0; j < row.length; j++) {
      row[j] = Math.sqrt(row[j]);
    }
  }
}
