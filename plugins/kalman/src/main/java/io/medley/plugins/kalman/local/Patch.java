package io.medley.plugins.kalman.local;

import io.medley.algebra.Matrices;
import io.medley.algebra.Vectors;
import io.medley.api.math.Rows;
import io.medley.api.model.Geometry;
import io.medley.api.model.Taper;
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
  /** The Gaussian taper is cut where it falls to a thousandth. */
  private static final double GAUSSIAN_REACH = 3.717;

  /** Returns the distance from which observations have no weight. */
  static double reach(Taper taper, double radius) {
    return radius * (taper == Taper.GAUSSIAN ? GAUSSIAN_REACH : 2);
  }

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
      Taper taper,
      double radius,
      KeptWeights kept) {
    int[] observations = index.near(geometry.select(variables), reach(taper, radius));
    return new Patch(
        variables,
        observations,
        kept.keep(
            () -> weigh(geometry.select(variables), index.points(), observations, taper, radius)));
  }

  private static double[][] weigh(
      Geometry places, Geometry locations, int[] observations, Taper taper, double radius) {
    double reach = reach(taper, radius);
    double[][] weights = Matrices.zeros(observations.length, places.size());
    for (int o = 0; o < observations.length; o++) {
      for (int v = 0; v < places.size(); v++) {
        double distance = places.distance(v, locations, observations[o]);
        weights[o][v] = distance < reach ? taper.weight(distance / radius) : 0;
      }
    }
    return weights;
  }

  /**
   * Returns a row of variables for each value. It must not be changed, and may be computed anew.
   */
  public double[][] weights() {
    return taper.get();
  }

  /** Returns each variable's sum, under its weights, of a quantity given for all observations. */
  public double[] sum(double[] values, double[][] weights) {
    double[] sums = new double[variables.length];
    Rows.addCombination(sums, Vectors.select(values, observations), weights);
    return sums;
  }
}
