package io.medley.plugins.kalman.local;

/**
 * Where the variables of a patch are analysed. Each has its taper W, and T = W^1/2 S. Its precision
 * C = I + T'T can be applied by T'T among the members, or by T T' among the values that reach it.
 */
public sealed interface LocalSpace permits MemberSpace, ValueSpace {

  /**
   * What the observations do to an anomaly a of each variable.
   *
   * @param gains W S C^-1 a, with a row for each observation and a column for each variable
   * @param contract makes each anomaly C^-1/2 a, in place
   */
  record Solved(double[][] gains, Runnable contract) {}

  /** Returns the smaller space, given a row of weights and a row of S for each observation. */
  static LocalSpace of(double[][] weights, double[][] s) {
    int[] reaching = new int[weights[0].length];
    for (double[] row : weights) {
      for (int v = 0; v < row.length; v++) {
        reaching[v] += row[v] > 0 ? 1 : 0;
      }
    }
    int most = 1;
    for (int count : reaching) {
      most = Math.max(most, count);
    }
    return most <= s[0].length ? new ValueSpace(weights, s, reaching) : new MemberSpace(weights, s);
  }

  /** Returns the number of its dimensions. */
  int size();

  /** Forms each variable's precision in it. */
  LocalPrecisions precisions();

  /** Solves for a row of members for each variable, given those precisions. */
  Solved solve(LocalPrecisions precisions, double[][] anomalies);
}
