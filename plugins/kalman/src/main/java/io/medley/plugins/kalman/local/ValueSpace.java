package io.medley.plugins.kalman.local;

import io.medley.algebra.Matrices;
import io.medley.algebra.Vectors;
import io.medley.plugins.kalman.precision.ChebyshevSeries;
import java.util.Arrays;

/**
 * The local analysis with G = T T', for a few values near each variable. All variables then take
 * their G from one S S'. One with fewer values than the others fills up with zeros.
 */
final class ValueSpace implements LocalSpace {
  private final double[][] s;
  private final int size;

  /** For each variable, the values that reach it in rising order, and their W^1/2. */
  private final int[][] near;

  private final double[][] roots;

  /** Takes how many values reach each variable. */
  ValueSpace(double[][] weights, double[][] s, int[] reaching) {
    this.s = s;
    size = Math.max(1, Arrays.stream(reaching).max().orElseThrow());
    near = new int[reaching.length][];
    roots = new double[reaching.length][];
    for (int v = 0; v < near.length; v++) {
      near[v] = new int[reaching[v]];
      roots[v] = new double[reaching[v]];
      for (int o = 0, i = 0; i < reaching[v]; o++) {
        if (weights[o][v] > 0) {
          near[v][i] = o;
          roots[v][i++] = Math.sqrt(weights[o][v]);
        }
      }
    }
  }

  @Override
  public int size() {
    return size;
  }

  @Override
  public LocalPrecisions precisions() {
    double[][][] grams = new double[size][size][];
    for (int i = 0; i < size; i++) {
      for (int k = 0; k <= i; k++) {
        grams[i][k] = new double[near.length];
        grams[k][i] = grams[i][k];
      }
    }
    // Few pairs of a patch's values reach one variable, so S S' is filled as it is asked for.
    double[][] products = new double[s.length][];
    Arrays.setAll(products, o -> new double[o + 1]);
    for (int v = 0; v < near.length; v++) {
      for (int i = 0; i < near[v].length; i++) {
        fillRow(grams[i], v, i, products[near[v][i]]);
      }
    }
    return new LocalPrecisions(grams);
  }

  private void fillRow(double[][] row, int v, int i, double[] products) {
    int[] values = near[v];
    double[] root = roots[v];
    for (int k = 0; k <= i; k++) {
      if (products[values[k]] == 0) {
        products[values[k]] = Vectors.dot(s[values[i]], s[values[k]]);
      }
      row[k][v] = root[i] * root[k] * products[values[k]];
    }
  }

  // With b = T a, T C^-1 a = (I + G)^-1 b and C^-1/2 a = a + T' ((I + G)^-1/2 - I) G^-1 b.
  @Override
  public Solved solve(LocalPrecisions precisions, double[][] anomalies) {
    double[][] b = Matrices.zeros(size, near.length);
    for (int v = 0; v < near.length; v++) {
      for (int i = 0; i < near[v].length; i++) {
        b[i][v] = roots[v][i] * Vectors.dot(s[near[v][i]], anomalies[v]);
      }
    }
    ChebyshevSeries.Applied applied = precisions.series().withRootChange().apply(precisions, b);
    double[][] gains = Matrices.zeros(s.length, near.length);
    for (int v = 0; v < near.length; v++) {
      for (int i = 0; i < near[v].length; i++) {
        gains[near[v][i]][v] = roots[v][i] * applied.inverse()[i][v];
      }
    }
    return new Solved(gains, () -> addTransposeTimes(anomalies, applied.root()));
  }

  /** Adds T' times its column to each variable's anomaly. */
  private void addTransposeTimes(double[][] anomalies, double[][] columns) {
    for (int v = 0; v < near.length; v++) {
      double[] factors = roots[v].clone();
      for (int i = 0; i < factors.length; i++) {
        factors[i] *= columns[i][v];
      }
      Vectors.addCombination(anomalies[v], factors, Matrices.select(s, near[v]));
    }
  }
}
