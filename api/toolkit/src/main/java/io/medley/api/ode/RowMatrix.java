package io.medley.api.ode;

import io.medley.algebra.Vectors;
import java.util.Arrays;

/**
 * A square matrix for each lane, stored as a row of lanes for each entry, so that one elimination
 * serves them all. An entry that has always been zero costs nothing, which makes chains and bands
 * cheap. Lanes cannot swap rows, but the matrix tends to I as the step shortens: a bad pivot only
 * has its step rejected.
 */
final class RowMatrix {
  private static final double[] ZERO = {};

  private final double[][][] entries;

  /** For each row, the columns that are stored, in rising order. */
  private final int[][] columns;

  private final int width;

  RowMatrix(int size, int width) {
    this.width = width;
    entries = new double[size][size][];
    for (double[][] row : entries) {
      Arrays.fill(row, ZERO);
    }
    columns = new int[size][0];
    for (int i = 0; i < size; i++) {
      stored(i, i);
    }
  }

  boolean has(int i, int k) {
    return entries[i][k].length > 0;
  }

  void setIdentity() {
    for (int i = 0; i < columns.length; i++) {
      for (int k : columns[i]) {
        Arrays.fill(entries[i][k], i == k ? 1 : 0);
      }
    }
  }

  /** Sets an entry to a constant plus a value for each lane. */
  void set(int i, int k, double constant, double[] values) {
    double[] entry = stored(i, k);
    for (int j = 0; j < entry.length; j++) {
      entry[j] = constant + values[j];
    }
  }

  private double[] stored(int i, int k) {
    if (!has(i, k)) {
      entries[i][k] = new double[width];
      columns[i] = Arrays.copyOf(columns[i], columns[i].length + 1);
      columns[i][columns[i].length - 1] = k;
      Arrays.sort(columns[i]);
    }
    return entries[i][k];
  }

  /** Replaces the matrix by L and U, with the reciprocals of the pivots on the diagonal. */
  void factorise() {
    for (int i = 0; i < entries.length; i++) {
      // Eliminating one column may store others to its right.
      for (int place = 0; columns[i][place] < i; place++) {
        eliminate(i, columns[i][place]);
      }
      double[] pivot = entries[i][i];
      for (int j = 0; j < pivot.length; j++) {
        pivot[j] = 1 / pivot[j];
      }
    }
  }

  private void eliminate(int i, int p) {
    Vectors.multiply(entries[i][p], entries[i][p], entries[p][p]);
    for (int k : columns[p]) {
      if (k > p) {
        subtractProduct(stored(i, k), entries[i][p], entries[p][k]);
      }
    }
  }

  /** Multiplies rows in place by the inverse of the factorised matrix. */
  void solve(double[][] rows) {
    for (int i = 0; i < rows.length; i++) {
      subtractKnown(rows, i, 0, i);
    }
    for (int i = rows.length - 1; i >= 0; i--) {
      subtractKnown(rows, i, i + 1, rows.length);
      Vectors.multiply(rows[i], rows[i], entries[i][i]);
    }
  }

  private void subtractKnown(double[][] rows, int i, int from, int to) {
    for (int k : columns[i]) {
      if (k >= from && k < to) {
        subtractProduct(rows[i], entries[i][k], rows[k]);
      }
    }
  }

  private static void subtractProduct(double[] target, double[] a, double[] b) {
    for (int j = 0; j < target.length; j++) {
      target[j] -= a[j] * b[j];
    }
  }
}
