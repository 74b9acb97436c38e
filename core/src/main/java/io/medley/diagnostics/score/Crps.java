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

  // Taking two members a pass halves the memory reads, and gives two independent sums.
  private static double byPairs(double[] members, double truth) {
    int size = members.length;
    double distance = 0;
    double scatter = 0;
    for (int j = size - 1; j > 0; j -= 2) {
      double first = members[j];
      double second = members[j - 1];
      double fromFirst = Math.abs(first - second);
      double fromSecond = 0;
      for (int k = 0; k < j - 1; k++) {
        fromFirst += Math.abs(first - members[k]);
        fromSecond += Math.abs(second - members[k]);
      }
      scatter += fromFirst + fromSecond;
    }
    for (double member : members) {
      distance += Math.abs(member - truth);
    }
    return (distance - scatter / size) / size;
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
