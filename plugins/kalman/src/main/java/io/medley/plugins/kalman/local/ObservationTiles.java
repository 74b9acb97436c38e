package io.medley.plugins.kalman.local;

import io.medley.algebra.Matrices;
import io.medley.algebra.Vectors;
import io.medley.api.model.Geometry;
import io.medley.api.model.Taper;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Compact groups of observations. Taking the groups as independent makes a likelihood linear in the
 * number of observations.
 */
public final class ObservationTiles {
  /**
   * The most values in a tile. The cost of a value grows with the square of this, but a tile in a
   * plane needs more values to span the taper.
   */
  private static final int ON_A_LINE = 32;

  private static final int IN_A_PLANE = 64;

  private static final int MAX_SHAPES = 256;

  /**
   * One group of observations.
   *
   * @param observations its values
   * @param distances the distinct distances between them: few on a grid, which saves tapering
   * @param pairs for any two of its values, the index of their distance
   */
  public record Tile(int[] observations, double[] distances, short[][] pairs) {
    /** Returns the Schur product of a covariance with the taper. */
    public double[][] tapered(double[][] covariance, Taper taper, double radius) {
      double[] weights = new double[distances.length];
      for (int k = 0; k < weights.length; k++) {
        weights[k] = taper.weight(distances[k] / radius);
      }
      return weighted(covariance, weights);
    }

    /** Returns the derivative of {@link #tapered} in the log of the radius. */
    public double[][] taperedDerivative(double[][] covariance, Taper taper, double radius) {
      double[] weights = new double[distances.length];
      for (int k = 0; k < weights.length; k++) {
        weights[k] = -distances[k] / radius * taper.slope(distances[k] / radius);
      }
      return weighted(covariance, weights);
    }

    private double[][] weighted(double[][] covariance, double[] weights) {
      double[][] product = new double[pairs.length][];
      for (int i = 0; i < product.length; i++) {
        short[] places = pairs[i];
        double[] row = covariance[i].clone();
        for (int k = 0; k < row.length; k++) {
          row[k] *= weights[places[k]];
        }
        product[i] = row;
      }
      return product;
    }

    /** Returns the tile's block of S S'. */
    public double[][] covariance(double[][] s) {
      double[][] rows = Matrices.select(s, observations);
      return Matrices.timesTransposed(rows, rows);
    }
  }

  private Geometry locations = Geometry.ring(1);
  private List<Tile> tiles = List.of();

  /** Returns tiles that hold each location once, the same while the locations stay the same. */
  public List<Tile> of(Geometry locations) {
    if (!locations.equals(this.locations)) {
      this.locations = locations;
      tiles = new ArrayList<>();
      // A regular grid has few shapes of tiles.
      Map<RowKey, Tile> shapes = new HashMap<>();
      for (int[] group :
          new KdTree(locations).groups(locations.axes() == 1 ? ON_A_LINE : IN_A_PLANE)) {
        double[] all = distances(group);
        Tile known = shapes.get(new RowKey(all));
        Tile tile =
            known == null ? tile(group, all) : new Tile(group, known.distances, known.pairs);
        if (shapes.size() < MAX_SHAPES) {
          shapes.putIfAbsent(new RowKey(all), tile);
        }
        tiles.add(tile);
      }
    }
    return tiles;
  }

  /** Returns those between any two values, as a packed triangle. */
  private double[] distances(int[] group) {
    int size = group.length;
    double[] all = new double[size * (size + 1) / 2];
    int count = 0;
    for (int i = 0; i < size; i++) {
      for (int k = 0; k <= i; k++) {
        all[count++] = distance(group[i], group[k]);
      }
    }
    return all;
  }

  private static Tile tile(int[] group, double[] all) {
    int size = group.length;
    double[] distinct = Vectors.distinct(all);
    short[][] pairs = new short[size][size];
    int count = 0;
    for (int i = 0; i < size; i++) {
      for (int k = 0; k <= i; k++) {
        pairs[i][k] = (short) Arrays.binarySearch(distinct, all[count++]);
        pairs[k][i] = pairs[i][k];
      }
    }
    return new Tile(group, distinct, pairs);
  }

  // Ignores periods, because a taper is positive definite on a line but not on a ring.
  private double distance(int first, int second) {
    double squares = 0;
    for (int axis = 0; axis < locations.axes(); axis++) {
      double gap = locations.coordinate(axis, first) - locations.coordinate(axis, second);
      squares += gap * gap;
    }
    return Math.sqrt(squares);
  }
}
