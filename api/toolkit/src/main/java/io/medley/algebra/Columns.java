package io.medley.algebra;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/** Chooses and copies the members of an ensemble, which are the columns of its rows. */
public final class Columns {
  private Columns() {}

  /** Returns some members, in new rows. */
  public static double[][] select(double[][] rows, int[] members) {
    double[][] chosen = new double[rows.length][];
    Arrays.setAll(chosen, i -> Vectors.select(rows[i], members));
    return chosen;
  }

  /** Returns the members from one up to but not including another, in new rows. */
  public static double[][] slice(double[][] rows, int from, int to) {
    double[][] chosen = new double[rows.length][];
    Arrays.setAll(chosen, i -> Arrays.copyOfRange(rows[i], from, to));
    return chosen;
  }

  /** Returns at most so many members, evenly spaced from one place up to another. */
  public static double[][] thin(double[][] rows, int from, int to, int limit) {
    int[] members = new int[Math.min(limit, to - from)];
    Arrays.setAll(members, k -> from + (int) ((long) k * (to - from) / members.length));
    return select(rows, members);
  }

  /** Returns the members of several ensembles side by side. */
  public static double[][] join(List<double[][]> ensembles) {
    int members = ensembles.stream().mapToInt(rows -> rows[0].length).sum();
    double[][] joined = Matrices.zeros(ensembles.get(0).length, members);
    int next = 0;
    for (double[][] rows : ensembles) {
      for (int i = 0; i < joined.length; i++) {
        System.arraycopy(rows[i], 0, joined[i], next, rows[i].length);
      }
      next += rows[0].length;
    }
    return joined;
  }

  /** Returns rows as one array for a checkpoint: their length, and then each of them. */
  public static double[] pack(double[][] rows) {
    int members = rows[0].length;
    double[] flat = new double[Math.multiplyExact(rows.length, members) + 1];
    flat[0] = members;
    for (int i = 0; i < rows.length; i++) {
      System.arraycopy(rows[i], 0, flat, 1 + i * members, members);
    }
    return flat;
  }

  /** Undoes {@link #pack}. */
  public static double[][] unpack(double[] flat) {
    int members = (int) flat[0];
    double[][] rows = new double[(flat.length - 1) / members][];
    Arrays.setAll(rows, i -> Arrays.copyOfRange(flat, 1 + i * members, 1 + (i + 1) * members));
    return rows;
  }

  /** Overwrites one member. */
  public static void set(double[][] rows, int member, double[] values) {
    for (int i = 0; i < rows.length; i++) {
      rows[i][member] = values[i];
    }
  }

  /** Returns each member's sum of squares. There must be a row. */
  public static double[] squares(double[][] rows) {
    double[] sums = new double[rows[0].length];
    for (double[] row : rows) {
      Vectors.addProduct(sums, row, row);
    }
    return sums;
  }

  /** Returns the members that hold a NaN or an infinity. */
  public static BitSet notFinite(double[][] rows) {
    BitSet members = new BitSet();
    for (double[] row : rows) {
      for (int j = 0; j < row.length; j++) {
        if (!Double.isFinite(row[j])) {
          members.set(j);
        }
      }
    }
    return members;
  }

  /** Returns rows in which each member stands so many times in succession. */
  public static double[][] repeat(double[][] rows, int times) {
    double[][] repeated = Matrices.zeros(rows.length, rows[0].length * times);
    for (int i = 0; i < rows.length; i++) {
      for (int j = 0; j < rows[i].length; j++) {
        Arrays.fill(repeated[i], j * times, (j + 1) * times, rows[i][j]);
      }
    }
    return repeated;
  }

  /** Undoes {@link #slice}: overwrites the members from one on with those of a block. */
  public static void paste(double[][] rows, int from, double[][] block) {
    for (int i = 0; i < rows.length; i++) {
      System.arraycopy(block[i], 0, rows[i], from, block[i].length);
    }
  }
}
