package io.medley.diagnostics.score;

import io.medley.api.math.Ensemble;
import io.medley.api.result.Estimate;
import java.util.Arrays;

/** Compares some variables of one analysis with the truth, summing over those that have one. */
final class Verification {
  private static final int MAX_RANK_BINS = 21;
  private static final double GOLDEN_FRACTION = 0.6180339887498949;

  int count;
  double squaredError;
  double variance;
  double crps;
  int covered;
  final int[] ranks;

  private final double halfWidth;

  Verification(int members) {
    ranks = new int[rankBins(members)];

    halfWidth = studentQuantile(members - 1) * Math.sqrt(1 + 1.0 / members);
  }

  static int rankBins(int members) {
    return Math.min(members + 1, MAX_RANK_BINS);
  }

  /** Starts afresh on the variables from one row up to another. */
  void compare(Ensemble ensemble, Estimate estimate, double[] truth, int from, int to, long cycle) {
    count = 0;
    covered = 0;
    squaredError = 0;
    variance = 0;
    crps = 0;
    Arrays.fill(ranks, 0);
    for (int i = from; i < to; i++) {
      if (!Double.isNaN(truth[i])) {
        double[] members = ensemble.rows()[i];
        double error = estimate.mean()[i] - truth[i];
        double sd = estimate.sd()[i];
        count++;
        squaredError += error * error;
        variance += sd * sd;
        covered += Math.abs(error) <= halfWidth * sd ? 1 : 0;
        crps +=
            ensemble.isWeighted()
                ? Crps.of(members, ensemble.weights(), truth[i])
                : Crps.of(members, estimate.mean()[i], sd, truth[i]);
        double turns = (cycle + 0.5 * i) * GOLDEN_FRACTION;
        ranks[rankBin(members, ensemble.weights(), truth[i], turns - Math.floor(turns))]++;
      }
    }
  }

  // A uniform dither in [0, 1) breaks ties, and keeps bins equal if they do not divide N + 1.
  private int rankBin(double[] members, double[] weights, double truth, double dither) {
    double signs = 0;
    double tied = 0;
    for (int j = 0; j < members.length; j++) {
      // Arithmetic, because a branch on the sign would be mispredicted half of the time.
      signs += Math.copySign(weights[j], truth - members[j]);
      if (members[j] == truth) {
        tied += weights[j];
      }
    }
    double below = (1 + signs) / 2 - tied;
    double rank = members.length * below + dither * (members.length * tied + 1);
    return Math.max(
        0, Math.min(ranks.length - 1, (int) (rank / (members.length + 1) * ranks.length + 1e-9)));
  }

  /** Returns the 95th percentile of Student's t: exact to 2 degrees, then Fisher's expansion. */
  static double studentQuantile(int degrees) {
    if (degrees <= 2) {
      return degrees == 1 ? Math.tan(0.45 * Math.PI) : 0.9 * Math.sqrt(2 / (1 - 0.9 * 0.9));
    }
    double z = 1.6448536269514722;
    double square = z * z;
    double first = (square + 1) / 4;
    double second = ((5 * square + 16) * square + 3) / 96;
    double third = (((3 * square + 19) * square + 17) * square - 15) / 384;
    double fourth =
        ((((79 * square + 776) * square + 1482) * square - 1920) * square - 945) / 92160;
    return z * (1 + (first + (second + (third + fourth / degrees) / degrees) / degrees) / degrees);
  }
}
