package io.medley.plugins.kalman.local;

import io.medley.algebra.Matrices;
import java.util.Arrays;

/**
 * Sums S' diag(taper) S for each variable of a patch. Most observations of a patch are out of any
 * one variable's reach, so each sums only its own, in loops that run along the packed triangle.
 */
final class TaperedGrams {
  /** So many entries of every observation's outer product stay in the cache. */
  private static final int MAX_ENTRIES = 256;

  private TaperedGrams() {}

  /** Returns them by row, column and variable. The two triangles share their arrays. */
  static double[][][] of(double[][] weights, double[][] s) {
    int size = s[0].length;
    int[] rows = new int[size * (size + 1) / 2];
    int[] columns = new int[rows.length];
    for (int i = 0, entry = 0; i < size; i++) {
      for (int k = 0; k <= i; k++, entry++) {
        rows[entry] = i;
        columns[entry] = k;
      }
    }
    double[][][] grams = new double[size][size][];
    int parts = 1 + (rows.length - 1) / MAX_ENTRIES;
    for (int part = 0; part < parts; part++) {
      int from = part * rows.length / parts;
      double[][] products = Matrices.zeros(s.length, (part + 1) * rows.length / parts - from);
      for (int o = 0; o < s.length; o++) {
        multiply(products[o], s[o], rows, columns, from);
      }
      double[][] sums = weightedSums(weights, products);
      for (int e = 0; e < sums.length; e++) {
        grams[rows[from + e]][columns[from + e]] = sums[e];
        grams[columns[from + e]][rows[from + e]] = sums[e];
      }
    }
    return grams;
  }

  private static void multiply(double[] products, double[] s, int[] rows, int[] columns, int from) {
    for (int e = 0; e < products.length; e++) {
      products[e] = s[rows[from + e]] * s[columns[from + e]];
    }
  }

  private static double[][] weightedSums(double[][] weights, double[][] products) {
    int variables = weights[0].length;
    double[][] sums = Matrices.zeros(products[0].length, variables);
    double[][] pair = Matrices.zeros(2, sums.length);
    double[][] factors = Matrices.zeros(2, weights.length);
    double[][] near = new double[weights.length][];
    for (int v = 0; v < variables; v += 2) {
      int next = Math.min(v + 1, variables - 1);
      int count = 0;
      for (int o = 0; o < weights.length; o++) {
        if (weights[o][v] + weights[o][next] > 0) {
          factors[0][count] = weights[o][v];
          factors[1][count] = weights[o][next];
          near[count++] = products[o];
        }
      }
      Matrices.addTwoRows(pair, factors, 0, near, 0, count);
      move(pair[0], pair[1], sums, v, next);
    }
    return sums;
  }

  private static void move(double[] first, double[] second, double[][] sums, int v, int next) {
    for (int e = 0; e < sums.length; e++) {
      sums[e][v] = first[e];
      sums[e][next] = second[e];
    }
    Arrays.fill(first, 0);
    Arrays.fill(second, 0);
  }
}
