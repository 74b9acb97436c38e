package io.medley.api.model;

import io.medley.algebra.Vectors;
import io.medley.api.math.Rows;
import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;

/**
 * Independent noise on each variable, whose size depends on the state, the parameters or the time.
 *
 * @param variables their names, for messages
 * @param variance each variable's variance per unit of time
 */
public record VaryingNoise(List<String> variables, RowFunction variance) {
  private static final String CURE =
      ". Write \"noise.variance\" so that it is zero or more in every state that a member can reach";

  /**
   * Returns the noise that builds up over a duration, at the variances of the given state. A member
   * with a variance that is negative or not a number is given up, and its noise is NaN.
   */
  public double[][] draw(
      double time,
      double[][] state,
      ParameterRows parameters,
      double duration,
      RandomGenerator random,
      Losses losses) {
    double[] times = Vectors.filled(state[0].length, time);
    double[][] variances = new double[state.length][times.length];
    variance.evaluate(times, state, parameters, variances);
    double[][] draws = Rows.normal(state.length, times.length, random);
    for (int i = 0; i < state.length; i++) {
      for (int j = 0; j < times.length; j++) {
        // A member that has blown up is reported as such by the host.
        if (!(variances[i][j] >= 0) && isFinite(state, j)) {
          losses.report(
              "the noise variance of " + variables.get(i) + " was negative or not a number" + CURE,
              "the noise variance of "
                  + variables.get(i)
                  + " is "
                  + (float) variances[i][j]
                  + " at time "
                  + time
                  + ", where "
                  + variables.get(i)
                  + " is "
                  + (float) state[i][j]
                  + CURE);
        }
      }
      scaleByRoots(draws[i], variances[i], duration);
    }
    return draws;
  }

  private static void scaleByRoots(double[] row, double[] variances, double duration) {
    for (int j = 0; j < row.length; j++) {
      row[j] *= Math.sqrt(variances[j] * duration);
    }
  }

  private static boolean isFinite(double[][] state, int member) {
    return Arrays.stream(state).allMatch(row -> Double.isFinite(row[member]));
  }
}
