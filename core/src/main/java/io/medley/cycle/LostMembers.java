package io.medley.cycle;

import java.util.BitSet;

/** Stands in for members that are no longer finite, so that the others can go on. */
public final class LostMembers {
  private LostMembers() {}

  /**
   * Overwrites each such member with a copy of another, unless all are lost, and returns which they
   * were.
   */
  public static BitSet replace(double[][] rows) {
    int members = rows[0].length;
    BitSet lost = new BitSet();
    for (double[] row : rows) {
      for (int j = 0; j < members; j++) {
        if (!Double.isFinite(row[j])) {
          lost.set(j);
        }
      }
    }
    if (lost.isEmpty() || lost.cardinality() == members) {
      return lost;
    }
    int donor = -1;
    for (int j = lost.nextSetBit(0); j >= 0; j = lost.nextSetBit(j + 1)) {
      donor = lost.nextClearBit(donor + 1);
      donor = donor < members ? donor : lost.nextClearBit(0);
      for (double[] row : rows) {
        row[j] = row[donor];
      }
    }
    return lost;
  }
}
