package io.medley.plugins.kalman;

import io.medley.algebra.Matrices;
import io.medley.api.plugin.Workers;
import io.medley.plugins.kalman.local.LocalPrecisions;
import io.medley.plugins.kalman.local.LocalSpace;
import io.medley.plugins.kalman.local.Patch;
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
    LocalPrecisions precisions = LocalSpace.of(patch.weights(), near).precisions();
    for (int v = 0; v < patch.variables().length; v++) {
      double lost = precisions.freedom(v) / (near[0].length - 1);
      shares[patch.variables()[v]] = 1 - Math.sqrt(Math.max(0, 1 - lost));
    }
  }
}
