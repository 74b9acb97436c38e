package io.medley.plugins.operators.grid;

import io.medley.algebra.Vectors;
import io.medley.api.model.Geometry;
import java.util.Arrays;
import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.stream.IntStream;

/**
 * Lists balls by their distance from a place. It is a vantage-point tree (Yianilos 1993), which
 * needs nothing but distances, so that neither a pole nor a seam is special.
 */
final class VantageTree {
  private final Geometry centres;
  private final double[] radii;

  /** A subtree is a range: its vantage point, then the nearer half of the rest, then the other. */
  private final int[] order;

  /** By a subtree's start: how far its nearer half reaches, and where its other half begins. */
  private final double[] innerEnd;

  private final double[] outerStart;

  /** A subtree, or one ball if the range is empty, that is no nearer than a bound. */
  private record Candidate(double bound, int from, int to) {}

  VantageTree(Geometry centres, double[] radii) {
    this.centres = centres;
    this.radii = radii;
    order = Vectors.range(radii.length);
    innerEnd = new double[radii.length];
    outerStart = Vectors.filled(radii.length, Double.POSITIVE_INFINITY);
    build(0, order.length, new long[order.length], new double[order.length]);
  }

  private void build(int from, int to, long[] keys, double[] distances) {
    if (to - from < 2) {
      return;
    }
    // Positive floats sort as their bits do, and the low half carries the ball.
    for (int k = from + 1; k < to; k++) {
      distances[order[k]] = centres.distance(order[from], centres, order[k]);
      keys[k] = (long) Float.floatToIntBits((float) distances[order[k]]) << 32 | order[k];
    }
    Arrays.sort(keys, from + 1, to);
    int middle = middle(from, to);
    for (int k = from + 1; k < to; k++) {
      // Each half is reversed, as a point on its rim is the best vantage point.
      int ball = (int) keys[k < middle ? from + middle - k : middle + to - 1 - k];
      order[k] = ball;
      if (k < middle) {
        innerEnd[from] = Math.max(innerEnd[from], distances[ball] + radii[ball]);
      } else {
        outerStart[from] = Math.min(outerStart[from], distances[ball] - radii[ball]);
      }
    }
    build(from + 1, middle, keys, distances);
    build(middle, to, keys, distances);
  }

  private static int middle(int from, int to) {
    return (from + 1 + to) >>> 1;
  }

  /** Returns at most so many balls whose rims are within a reach of a place, the nearest first. */
  int[] nearest(Geometry places, int place, int count, double reach) {
    PriorityQueue<Candidate> queue =
        new PriorityQueue<>(Comparator.comparingDouble(Candidate::bound));
    offer(queue, Double.NEGATIVE_INFINITY, 0, order.length);
    IntStream.Builder found = IntStream.builder();
    for (int wanted = count; wanted > 0 && !queue.isEmpty() && queue.element().bound <= reach; ) {
      Candidate next = queue.remove();
      int ball = order[next.from];
      if (next.from == next.to) {
        found.add(ball);
        wanted--;
      } else {
        double distance = centres.distance(ball, places, place);
        int middle = middle(next.from, next.to);
        queue.add(new Candidate(distance - radii[ball], next.from, next.from));
        offer(queue, Math.max(next.bound, distance - innerEnd[next.from]), next.from + 1, middle);
        offer(queue, Math.max(next.bound, outerStart[next.from] - distance), middle, next.to);
      }
    }
    return found.build().toArray();
  }

  private static void offer(PriorityQueue<Candidate> queue, double bound, int from, int to) {
    if (from < to) {
      queue.add(new Candidate(bound, from, to));
    }
  }
}
