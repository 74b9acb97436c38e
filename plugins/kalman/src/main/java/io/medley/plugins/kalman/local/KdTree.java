package io.medley.plugins.kalman.local;

import io.medley.algebra.Vectors;
import io.medley.api.model.Geometry;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Finds the points of a geometry that are near a place, without looking at the others. */
final class KdTree {
  private static final int LEAF_SIZE = 16;

  /** A box around the points {@code order[from..to)}, with two halves or none. */
  private record Node(int from, int to, double[] centre, double[] halfWidth, List<Node> halves) {}

  private final Geometry points;
  private final int[] order;
  private final Node root;

  KdTree(Geometry points) {
    this.points = points;
    order = Vectors.range(points.size());
    root = build(0, order.length);
  }

  private Node build(int from, int to) {
    double[] centre = new double[points.axes()];
    double[] halfWidth = new double[points.axes()];
    int widest = 0;
    for (int axis = 0; axis < centre.length; axis++) {
      double low = Double.POSITIVE_INFINITY;
      double high = Double.NEGATIVE_INFINITY;
      for (int i = from; i < to; i++) {
        low = Math.min(low, points.coordinate(axis, order[i]));
        high = Math.max(high, points.coordinate(axis, order[i]));
      }
      centre[axis] = (low + high) / 2;
      halfWidth[axis] = (high - low) / 2;
      widest = halfWidth[axis] > halfWidth[widest] ? axis : widest;
    }
    if (to - from <= LEAF_SIZE) {
      return new Node(from, to, centre, halfWidth, List.of());
    }
    sort(from, to, widest, centre[widest]);
    int middle = (from + to) >>> 1;
    return new Node(from, to, centre, halfWidth, List.of(build(from, middle), build(middle, to)));
  }

  // Sorts longs, with the coordinate as a float in the high half and the index in the low half.
  // The rounding only affects where a box is split, since its bounds come from the exact points.
  private void sort(int from, int to, int axis, double centre) {
    long[] keys = new long[to - from];
    for (int i = from; i < to; i++) {
      int bits = Float.floatToIntBits((float) (points.coordinate(axis, order[i]) - centre));
      keys[i - from] = (long) (bits < 0 ? bits ^ Integer.MAX_VALUE : bits) << 32 | order[i];
    }
    Arrays.sort(keys);
    for (int i = from; i < to; i++) {
      order[i] = (int) keys[i - from];
    }
  }

  Geometry points() {
    return points;
  }

  /** Cuts the points into compact groups of like sizes, none larger than given. */
  List<int[]> groups(int largest) {
    List<int[]> groups = new ArrayList<>();
    group(root, largest, groups);
    return groups;
  }

  private void group(Node node, int largest, List<int[]> groups) {
    if (node.to - node.from <= Math.max(largest, LEAF_SIZE)) {
      groups.add(Arrays.copyOfRange(order, node.from, node.to));
      return;
    }
    for (Node half : node.halves) {
      group(half, largest, groups);
    }
  }

  /** Returns the points within reach of any of some places, in an order that no query changes. */
  int[] near(Geometry places, double reach) {
    Node around = new KdTree(places).root;
    List<Node> leaves = new ArrayList<>();
    collect(root, around, reach, leaves);
    int[] found = new int[leaves.size() * LEAF_SIZE];
    int count = 0;
    for (Node leaf : leaves) {
      for (int i = leaf.from; i < leaf.to; i++) {
        if (reaches(places, order[i], reach)) {
          found[count++] = order[i];
        }
      }
    }
    return Arrays.copyOf(found, count);
  }

  private boolean reaches(Geometry places, int point, double reach) {
    for (int place = 0; place < places.size(); place++) {
      if (places.distance(place, points, point) <= reach) {
        return true;
      }
    }
    return false;
  }

  private void collect(Node node, Node around, double reach, List<Node> leaves) {
    double squares = 0;
    for (int axis = 0; axis < points.axes(); axis++) {
      double apart = Math.abs(node.centre[axis] - around.centre[axis]);
      double period = points.period(axis);
      if (apart > period / 2) {
        apart = Math.abs(apart - period * Math.rint(apart / period));
      }
      double gap = Math.max(0, apart - node.halfWidth[axis] - around.halfWidth[axis]);
      squares += gap * gap;
    }
    if (squares > reach * reach * (1 + 1e-9)) {
      return;
    }
    if (node.halves.isEmpty()) {
      leaves.add(node);
    }
    for (Node half : node.halves) {
      collect(half, around, reach, leaves);
    }
  }
}
