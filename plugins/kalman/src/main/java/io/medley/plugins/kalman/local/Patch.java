package io.medley.plugins.kalman.local;

import io.medley.algebra.Vectors;
import io.medley.api.math.Rows;
import io.medley.api.model.Geometry;
import java.util.Arrays;
import java.util.function.Supplier;

/**
 * Neighbouring variables that are analysed together, and the observations that reach them.
 *
 * @param variables rows of the state
 * @param observations the values that reach any of them
 * @param taper gives the {@link #weights}
 */
public record Patch(int[] variables, int[] observations, Supplier<double[][]> taper) {
  /** Returns a patch of one variable that every observation reaches with weight 1. */
  public static Patch whole(int observations) {
    double[][] ones = new double[observations][];
    Arrays.fill(ones, new double[] {1});
    return new Patch(new int[] {0}, Vectors.range(observations), () -> ones);
  }

  static Patch of(
      Geometry geometry,
      int[] variables,
      KdTree index,
      Tapering tapering,
      double radius,
      WeightCache kept) {
    Geometry places = geometry.select(variables);
    Geometry locations = index.points();
    int[] near =
        tapering.nearInLevel(places, locations, index.near(places, tapering.reach(radius)));
    return new Patch(
        variables,
        near,
        kept.keep(() -> tapering.weights(geometry.select(variables), locations, near, radius)));
  }

  /** Returns a row of variables for each value. It is read-only, and may be computed anew. */
  public double[][] weights() {
    return taper.get();
  }

  /**
   * Returns the patch with the weights that multiply a lone value's gain by the taper (Nerger and
   * others 2012). Otherwise a precise value has nearly its whole gain wherever its weight is not
   * zero, and leaves a step in the field at the taper's end.
   *
   * @param variances the forecast variance of every value, in units of its error's
   */
  public Patch regulated(double[] variances) {
    return new Patch(
        variables,
        observations,
        () -> {
          double[][] weights = Rows.copy(weights());
          for (int o = 0; o < weights.length; o++) {
            regulate(weights[o], variances[observations[o]]);
          }
          return weights;
        });
  }

  private static void regulate(double[] weights, double variance) {
    for (int v = 0; v < weights.length; v++) {
      weights[v] /= 1 + (1 - weights[v]) * variance;
    }
  }

  /** Returns each variable's sum, under its weights, of a quantity given for all observations. */
  public double[] sum(double[] values, double[][] weights) {
    double[] sums = new double[variables.length];
    Rows.addCombination(sums, Vectors.select(values, observations), weights);
    return sums;
  }
}
