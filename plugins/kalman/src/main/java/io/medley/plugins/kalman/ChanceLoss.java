package io.medley.plugins.kalman;

import io.medley.algebra.Matrices;
import io.medley.algebra.Vectors;
import io.medley.api.math.Rows;
import io.medley.api.plugin.Workers;
import io.medley.plugins.kalman.local.Patch;
import io.medley.plugins.kalman.precision.EnsembleSubspace;
import java.util.Arrays;

/**
 * The share of its deviation that an analysis takes from a variable that has nothing to do with the
 * readings. Its anomaly points anywhere among the N - 1 directions, so it loses f / (N - 1) of its
 * variance, where f = tr G (I + G)^-1 with G = S' W S are the degrees of freedom for signal.
 */
final class ChanceLoss {
  private ChanceLoss() {}

  /** Returns the share for each variable of some patches, of which a global filter has one. */
  static double[] of(Patch[] patches, double[][] s, Workers workers) {
    double[] shares =
        new double[Arrays.stream(patches).mapToInt(patch -> patch.variables().length).sum()];
    workers.forEach(
        patches.length,
        p -> {
          if (patches[p].observations().length > 0) {
            fill(shares, patches[p], Matrices.select(s, patches[p].observations()));
          }
        });
    return shares;
  }

  private static void fill(double[] shares, Patch patch, double[][] near) {
    double[][] columns = Matrices.transpose(EnsembleSubspace.holding(near).coordinates(near));
    double[][] weights = patch.weights();
    double[] trace = new double[patch.variables().length];
    double[] squares = new double[trace.length];
    double[][] terms = Matrices.zeros(columns.length, near.length);
    for (int i = 0; i < columns.length; i++) {
      for (int k = 0; k <= i; k++) {
        Vectors.multiply(terms[k], columns[i], columns[k]);
      }
      // Row i of each variable's G, up to the diagonal
      double[][] row = Matrices.zeros(i + 1, trace.length);
      Matrices.addProduct(row, terms, weights);
      Rows.addScaled(trace, 1, row[i]);
      for (int k = 0; k <= i; k++) {
        Rows.scale(row[k], k < i ? Math.sqrt(2) : 1);
        Rows.addProduct(squares, row[k], row[k]);
      }
    }
    for (int v = 0; v < trace.length; v++) {
      // A lower bound of f, by Jensen's inequality. It is exact if the eigenvalues are equal.
      double freedom = trace[v] > 0 ? trace[v] / (1 + squares[v] / trace[v]) : 0;
      shares[patch.variables()[v]] = 1 - Math.sqrt(Math.max(0, 1 - freedom / (near[0].length - 1)));
    }
  }
}
