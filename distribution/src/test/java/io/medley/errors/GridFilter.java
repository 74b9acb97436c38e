package io.medley.errors;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;

/** The exact filter of x' = 0.9 x + noise, from its stationary distribution, on a grid. */
final class GridFilter {
  private static final int POINTS = 601;

  final double[] means;
  final double[] sds;
  final double logLikelihood;

  /** Takes each time's likelihood, as a function of x. */
  GridFilter(double noise, List<DoubleUnaryOperator> likelihoods) {
    double variance = noise / (1 - 0.9 * 0.9);
    double step = 12 * Math.sqrt(variance) / POINTS;
    double[] x = new double[POINTS];
    Arrays.setAll(x, i -> step * (i - (POINTS - 1) / 2.0));
    double[][] moves = new double[POINTS][];
    Arrays.setAll(
        moves,
        i -> Arrays.stream(x).map(from -> step * normal(x[i] - 0.9 * from, noise)).toArray());
    double[] masses = Arrays.stream(x).map(at -> step * normal(at, variance)).toArray();
    means = new double[likelihoods.size()];
    sds = new double[means.length];
    double sum = 0;
    for (int t = 0; t < means.length; t++) {
      double[] next = new double[POINTS];
      double total = 0;
      for (int i = 0; i < POINTS; i++) {
        for (int k = 0; k < POINTS; k++) {
          next[i] += moves[i][k] * masses[k];
        }
        next[i] *= likelihoods.get(t).applyAsDouble(x[i]);
        total += next[i];
      }
      double squares = 0;
      for (int i = 0; i < POINTS; i++) {
        masses[i] = next[i] / total;
        means[t] += masses[i] * x[i];
        squares += masses[i] * x[i] * x[i];
      }
      sds[t] = Math.sqrt(squares - means[t] * means[t]);
      sum += Math.log(total);
    }
    logLikelihood = sum;
  }

  static double normal(double offset, double variance) {
    return Math.exp(-offset * offset / (2 * variance)) / Math.sqrt(2 * Math.PI * variance);
  }
}
