package io.medley.diagnostics.score;

import io.medley.algebra.BucketSort;

/**
 * The continuous ranked probability score of an ensemble, E|X - y| - E|X - X'| / 2. Sorting turns
 * the double sum into a single one.
 */
final class Crps {

  /** Up to this many members, the double sum itself is quicker than any sort. */
  private static final int MAX_PAIRWISE_MEMBERS = 48;

  private Crps() {}

  /** Scores equally weighted members. Their mean and deviation only guide the sort. */
  static double of(double[] members, double mean, double sd, double truth) {
    if (members.length <= MAX_PAIRWISE_MEMBERS) {
      return byPairs(members, truth);
    }
    double[] sorted = BucketSort.sorted(members, mean, sd);
    int size = sorted.length;
    double distance = 0;
    double scatter = 0;
    for (int j = 0; j < size; j++) {
      double error = sorted[j] - truth;
      distance += Math.abs(error);
      scatter += (2 * j + 1 - size) * error;
    }
    return (distance - scatter / size) / size;
  }

  private static double byPairs(double[] members, double truth) {
    int size = members.length;
    double distance = 0;
    double scatter = 0;
    int blocked = size - size % 4;
    for (int j = 0; j < blocked; j += 4) {
      scatter += distancesFromFour(members, j);
    }
    for (int j = blocked; j < size; j++) {
      for (int k = 0; k < j; k++) {
        scatter += Math.abs(members[j] - members[k]);
      }
    }
    for (double member : members) {
      distance += Math.abs(member - truth);
    }
    return (distance - scatter / size) / size;
  }

  /** Sums the distances from four members to all before them, in four sums that need not wait. */
  private static double distancesFromFour(double[] members, int first) {
    double a = members[first];
    double b = members[first + 1];
    double c = members[first + 2];
    double d = members[first + 3];
    double fromA = 0;
    double fromB = Math.abs(b - a);
    double fromC = Math.abs(c - a) + Math.abs(c - b);
    double fromD = Math.abs(d - a) + Math.abs(d - b) + Math.abs(d - c);
    for (int k = 0; k < first; k++) {
      fromA += Math.abs(a - members[k]);
      fromB += Math.abs(b - members[k]);
      fromC += Math.abs(c - members[k]);
      fromD += Math.abs(d - members[k]);
    }
    return fromA + fromB + fromC + fromD;
  }

  /** Scores weighted members. */
  static double of(double[] members, double[] weights, double truth) {
    double[] sorted = BucketSort.sorted(members);
    double[] sortedWeights = SampleQuantiles.inOrder(weights, members, sorted);
    double below = 0;
    double score = 0;
    for (int j = 0; j < sorted.length; j++) {
      double weight = sortedWeights[j];
      double error = sorted[j] - truth;
      score += weight * (Math.abs(error) - (2 * below + weight - 1) * error);
      below += weight;
    }
    return score;
  }
}
