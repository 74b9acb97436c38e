package io.medley.inference.offline;

import com.google.common.primitives.Ints;
import io.medley.algebra.Vectors;
import io.medley.api.model.Geometry;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * The places at which some values were read, whatever their levels and times.
 *
 * @param points one for each place
 * @param values those at each place
 * @param levels the distinct ones, in order
 */
record ObservingNetwork(Geometry points, int[][] values, double[] levels) {
  /** A half-width holds at most so many places of a large table, which keeps the cost linear. */
  static final int MAX_NEIGHBOURS = 128;

  static ObservingNetwork of(Geometry all) {
    Map<List<Double>, List<Integer>> groups = new LinkedHashMap<>();
    for (int i = 0; i < all.size(); i++) {
      groups.computeIfAbsent(key(all, i), any -> new ArrayList<>(1)).add(i);
    }
    int[][] values = groups.values().stream().map(Ints::toArray).toArray(int[][]::new);
    return new ObservingNetwork(
        all.select(Arrays.stream(values).mapToInt(own -> own[0]).toArray()),
        values,
        Vectors.distinct(
            IntStream.range(0, all.size())
                .mapToDouble(all::level)
                .filter(Double::isFinite)
                .toArray()));
  }

  /** Returns what is equal for the points at one place. */
  static List<Double> key(Geometry points, int point) {
    return IntStream.range(0, points.axes())
        .mapToObj(axis -> points.coordinate(axis, point))
        .toList();
  }

  int size() {
    return values.length;
  }

  /** Returns the distance from the lowest level to the highest. */
  double depth() {
    return levels.length < 2 ? 0 : levels[levels.length - 1] - levels[0];
  }

  /** Returns the median distance from a place to its neighbour of some rank. */
  double distanceToNeighbour(int rank) {
    double[] found = new double[Math.min(size(), MAX_NEIGHBOURS)];
    for (int k = 0; k < found.length; k++) {
      int from = k * size() / found.length;
      double[] distances =
          IntStream.range(0, size())
              .mapToDouble(to -> points.distance(from, points, to))
              .filter(d -> d > 0)
              .sorted()
              .toArray();
      found[k] = distances.length == 0 ? 1 : distances[Math.min(rank, distances.length) - 1];
    }
    Arrays.sort(found);
    return found[found.length / 2];
  }
}
