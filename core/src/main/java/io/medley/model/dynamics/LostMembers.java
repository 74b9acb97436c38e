package io.medley.model.dynamics;

import io.medley.algebra.Columns;
import io.medley.algebra.Matrices;
import io.medley.algebra.Vectors;
import io.medley.api.math.Randomness;
import io.medley.api.math.Rows;
import io.medley.model.transform.Range;
import java.util.BitSet;
import java.util.function.IntFunction;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/** Stands in for members that are no longer finite, so that the others can go on. */
public final class LostMembers {
  private LostMembers() {}

  /**
   * Overwrites each such member with a copy of another, unless all are lost, and returns which they
   * were.
   */
  public static BitSet replace(double[][] rows) {
    int members = rows[0].length;
    BitSet lost = Columns.notFinite(rows);
    if (lost.isEmpty() || lost.cardinality() == members) {
      return lost;
    }
    int donor = -1;
    for (int j = lost.nextSetBit(0); j >= 0; j = lost.nextSetBit(j + 1)) {
      donor = lost.nextClearBit(donor + 1);
      donor = donor < members ? donor : lost.nextClearBit(0);
      Columns.set(rows, j, Matrices.column(rows, donor));
    }
    return lost;
  }

  /**
   * Replaces some members, each by a random combination of the others, with their mean and
   * covariance. A copy would never part from its twin under a model without noise.
   *
   * @param forecast the stream of the forecast that lost them, which decides the combinations
   */
  public static void redraw(
      double[][] rows, BitSet lost, IntFunction<Range> ranges, Randomness forecast) {
    RandomGenerator random = forecast.fork("lost").generator();
    if (rows.length == 0) {
      return;
    }
    int[] kept = IntStream.range(0, rows[0].length).filter(j -> !lost.get(j)).toArray();
    for (int j = lost.nextSetBit(0); j >= 0; j = lost.nextSetBit(j + 1)) {
      double[] weights = Rows.normal(1, kept.length, random)[0];
      Vectors.scale(weights, 1 / Math.sqrt(kept.length - 1));
      Vectors.shift(weights, 1.0 / kept.length - Rows.mean(weights));
      for (int i = 0; i < rows.length; i++) {
        rows[i][j] = ranges.apply(i).mirror(Rows.dot(weights, Vectors.select(rows[i], kept)));
      }
    }
  }
}
