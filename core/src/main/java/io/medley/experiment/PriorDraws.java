package io.medley.experiment;

import io.medley.api.math.Covariance;
import io.medley.api.math.Randomness;
import io.medley.api.math.Rows;
import io.medley.api.model.Parameter;
import io.medley.api.model.StateSpace;
import io.medley.bounds.BoundedGaussian;
import io.medley.bounds.FreeSpace;
import io.medley.bounds.Range;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;

/** Draws with a given mean and deviation in the user's units: Gaussian where the filter works. */
final class PriorDraws {
  private final boolean formerStreams;

  /** Takes whether the run began in release 1.0, which told parameters apart by a weak hash. */
  PriorDraws(boolean formerStreams) {
    this.formerStreams = formerStreams;
  }

  private record Prior(Range range, double mean, double sd) {
    /** Returns what turns a standard normal draw into one from this. */
    DoubleUnaryOperator map() {
      return range.isLimited() && sd > 0
          ? BoundedGaussian.of(range, mean, sd)::value
          : normal -> mean + sd * normal;
    }
  }

  static double[][] draw(
      double[] mean, Covariance covariance, FreeSpace bounds, int members, Randomness random) {
    double[][] rows = covariance.draw(members, random.generator());
    // Matching moments takes milliseconds, and the variables of a field often share a prior.
    Map<Prior, DoubleUnaryOperator> maps = new HashMap<>();
    for (int i = 0; i < rows.length; i++) {
      double sd = Math.sqrt(covariance.get(i, i));
      Rows.scale(rows[i], sd > 0 ? 1 / sd : 0);
      Prior prior = new Prior(bounds.range(i), mean[i], sd);
      place(
          rows[i], prior.range.isLimited() ? maps.computeIfAbsent(prior, Prior::map) : prior.map());
    }
    return rows;
  }

  /** Returns the variables' rows followed by a draw of each estimated parameter. */
  double[][] withParameters(double[][] variables, StateSpace space, Randomness random) {
    double[][] rows = Arrays.copyOf(variables, space.dimension());
    int row = variables.length;
    for (Parameter parameter : space.estimated()) {
      String purpose = "parameter " + parameter.name();
      Randomness own =
          formerStreams ? random.fork(Long.MIN_VALUE + purpose.hashCode()) : random.fork(purpose);
      rows[row] = Rows.normal(1, variables[0].length, own.generator())[0];
      place(
          rows[row++],
          new Prior(Range.of(parameter.bounds()), parameter.value(), parameter.sd()).map());
    }
    return rows;
  }

  private static void place(double[] normal, DoubleUnaryOperator map) {
    Arrays.setAll(normal, j -> map.applyAsDouble(normal[j]));
  }
}
