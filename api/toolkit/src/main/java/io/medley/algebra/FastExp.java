package io.medley.algebra;

/**
 * Computes exp(x) for x <= 0 as exp(x / 256)^256. The JIT vectorises these loops, but not a loop
 * over {@code Math.exp}. The absolute error is below 1e-12, which suits weights, and arguments
 * below -256 count as that. {@link RowFunctions#exp} takes three times as long for any argument and
 * every digit.
 */
public final class FastExp {
  private FastExp() {}

  /** Raises each {@code largest[s]} to row[s] + shift, if that is larger. */
  public static void raise(double[] largest, double[] row, double shift) {
    for (int s = 0; s < largest.length; s++) {
      largest[s] = Math.max(largest[s], row[s] + shift);
    }
  }

  /** Replaces each {@code row[s]} with exp(row[s] + shift - largest[s]). */
  public static void ofDifferences(double[] row, double shift, double[] largest) {
    for (int s = 0; s < row.length; s++) {
      row[s] = Math.max((row[s] + shift - largest[s]) * (1.0 / 256), -1);
    }
    expand(row);
  }

  /** Takes the exponential of each value of a row. */
  public static void of(double[] row, double[] result) {
    for (int s = 0; s < row.length; s++) {
      result[s] = Math.max(row[s] * (1.0 / 256), -1);
    }
    expand(result);
  }

  /**
   * Replaces each t from -1 to 0 with exp(256 t), in short loops, as the JIT vectorises no long
   * one.
   */
  private static void expand(double[] row) {
    for (int s = 0; s < row.length; s++) {
      double t = row[s];
      row[s] = 1 + t * (1 + t * (1.0 / 2 + t * (1.0 / 6 + t * (1.0 / 24 + t * (1.0 / 120)))));
    }
    for (int s = 0; s < row.length; s++) {
      double power = row[s];
      power *= power;
      power *= power;
      power *= power;
      power *= power;
      power *= power;
      power *= power;
      power *= power;
      row[s] = power * power;
    }
  }
}
