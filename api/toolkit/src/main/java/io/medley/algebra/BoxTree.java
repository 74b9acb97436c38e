package io.medley.algebra;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * A k-d tree: nested boxes around points, to find those near others without looking at the rest.
 */
public final class BoxTree {
  private static final int LEAF_SIZE = 16;

  /** A box around the points {@code order[from..to)}, with two halves or none. */
  private record Node(int from, int to, double[] centre, double[] halfWidth, List<Node> halves) {}

  /** Gives the coordinates of points. */
  public interface Points {
    double of(int axis, int point);
  }

  private final Points coordinate;
  private final double[] periods;
  private final int[] order;
  private final Node root;

  /**
   * Sorts points into boxes.
   *
   * @param coordinate gives one of a point's coordinates
   * @param period gives an axis's circumference; infinite where it does not wrap
   */
  public BoxTree(int points, int axes, Points coordinate, IntToDoubleFunction period) {
    this.coordinate = coordinate;
    periods = IntStream.range(0, axes).mapToDouble(period).toArray();
    order = Vectors.range(points);
    root = build(0, order.length);
  }

  private Node build(int from, int to) {
    double[] centre = new double[periods.length];
    double[] halfWidth = new double[periods.length];
    int widest = 0;
    for (int axis = 0; axis < centre.length; axis++) {
      double low = Double.POSITIVE_INFINITY;
      double high = Double.NEGATIVE_INFINITY;
      for (int i = from; i < to; i++) {
        low = Math.min(low, coordinate.of(axis, order[i]));
        high = Math.max(high, coordinate.of(axis, order[i]));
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
      int bits = Float.floatToIntBits((float) (coordinate.of(axis, order[i]) - centre));
      keys[i - from] = (long) (bits < 0 ? bits ^ Integer.MAX_VALUE : bits) << 32 | order[i];
    }
    Arrays.sort(keys);
    for (int i = from; i < to; i++) {
      order[i] = (int) keys[i - from];
    }
  }

  /** Cuts the points into compact groups of like sizes, none larger than given. */
  public List<int[]> groups(int largest) {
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

  /**
   * Returns the points whose boxes are within reach of those around other points, in an order that
   * no query changes. They include all that are within reach of one of those points.
   */
  public int[] near(BoxTree others, double reach) {
    IntStream.Builder found = IntStream.builder();
    collect(root, others.root, reach, found);
    return found.build().toArray();
  }

  private void collect(Node node, Node others, double reach, IntConsumer found) {
    if (!reaches(node, others, reach)) {
      return;
    }
    for (Node half : node.halves) {
      collect(half, others, reach, found);
    }
    for (int i = node.from; node.halves.isEmpty() && i < node.to; i++) {
      found.accept(order[i]);
    }
  }

  /** Tells whether a box is within reach of one of another tree's smallest. */
  private boolean reaches(Node node, Node around, double reach) {
    double squares = 0;
    for (int axis = 0; axis < periods.length; axis++) {
      double apart = Math.abs(node.centre[axis] - around.centre[axis]);
      double period = periods[axis];
      if (apart > period / 2) {
        apart = Math.abs(apart - period * Math.rint(apart / period));
      }
      double gap = Math.max(0, apart - node.halfWidth[axis] - around.halfWidth[axis]);
      squares += gap * gap;
    }
    return squares <= reach * reach * (1 + 1e-9)
        && (around.halves.isEmpty()
            || reaches(node, around.halves.get(0), reach)
            || reaches(node, around.halves.get(1), reach));
  }
}
