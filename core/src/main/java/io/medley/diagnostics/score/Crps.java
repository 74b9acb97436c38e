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

  // Taking four members a pass saves memory reads, and gives four independent sums.
  private static double byPairs(double[] members, double truth) {
    int size = members.length;
    double distance = 0;
    double scatter = 0;
    int rest = size;
    for (; rest >= 4; rest -= 4) {
      scatter += fromLastFour(members, rest);
    }
    for (int j = 1; j < rest; j++) {
      for (int k = 0; k < j; k++) {
        scatter += Math.abs(members[j] - members[k]);
      }
    }
    for (double member : members) {
      distance += Math.abs(member - truth);
    }
    return (distance - scatter / size) / size;
  }

  /** Sums the distances from each of the four members before an end to all before it. */
  private static double fromLastFour(double[] members, int end) {
    double a = members[end - 1];
    double b = members[end - 2];
    double c = members[end - 3];
    double d = members[end - 4];
    double fromA = Math.abs(a - b) + Math.abs(a - c);
    double fromB = Math.abs(b - c) + Math.abs(b - d);
    double fromC = Math.abs(c - d);
    double fromD = Math.abs(d - a);
    for (int k = 0; k < end - 4; k++) {
      double other = members[k];
      fromA += Math.abs(a - other);
      fromB += Math.abs(b - other);
      fromC += Math.abs(c - other);
      fromD += Math.abs(d - other);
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
