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

  /** Very many observations take fewer at a time, to hold about so many in all. */
  private static final int MAX_PRODUCTS = 1 << 22;

  private TaperedGrams() {}

  /** Returns them by row, column and variable. The two triangles share their arrays. */
  static double[][][] of(double[][] weights, double[][] s) {
    int size = s[0].length;
    int most = Math.min(MAX_ENTRIES, MAX_PRODUCTS / s.length);
    double[][][] grams = new double[size][size][];
    for (int from = 0, to = 1; from < size; from = to++) {
      while (to < size && entries(from, to + 1) <= most) {
        to++;
      }
      double[][] products = new double[s.length][];
      for (int o = 0; o < s.length; o++) {
        products[o] = outerProduct(s[o], from, to);
      }
      double[][] sums = weightedSums(weights, products);
      for (int i = from, entry = 0; i < to; i++) {
        for (int k = 0; k <= i; k++, entry++) {
          grams[i][k] = sums[entry];
          grams[k][i] = sums[entry];
        }
      }
    }
    return grams;
  }

  /** Returns the number of entries in the triangle's rows [from, to). */
  private static int entries(int from, int to) {
    return (to - from) * (from + to + 1) / 2;
  }

  /** Returns those rows of s s', packed. */
  private static double[] outerProduct(double[] s, int from, int to) {
    double[] products = new double[entries(from, to)];
    for (int i = from, entry = 0; i < to; i++) {
      double factor = s[i];
      for (int k = 0; k <= i; k++) {
        products[entry++] = factor * s[k];
      }
    }
    return products;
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
