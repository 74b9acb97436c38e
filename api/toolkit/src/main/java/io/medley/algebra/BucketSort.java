package io.medley.algebra;

import java.util.Arrays;

/**
 * Sorts samples. They are spread around their mean, so counting them into buckets all but sorts
 * them, without the mispredicted branches that {@code Arrays.sort} spends most of its time on.
 */
public final class BucketSort {
  private static final int MAX_BUCKET_SIZE = 32;

  private BucketSort() {}

  /** Returns the values in rising order, as {@code Arrays.sort} does. */
  public static double[] sorted(double[] values) {
    double[] anomalies = values.clone();
    double mean = Statistics.centre(anomalies);
    return sorted(values, mean, Math.sqrt(Vectors.dot(anomalies, anomalies) / values.length));
  }

  /** Does the same, given about their mean and deviation. */
  public static double[] sorted(double[] values, double mean, double sd) {
    double[] sorted = values.clone();
    if (!(sd > 0 && Double.isFinite(mean + sd))) {
      Arrays.sort(sorted);
      return sorted;
    }
    int last = 2 * values.length;
    double perUnit = last / (8 * sd);
    int[] buckets = new int[values.length];
    int[] starts = new int[last + 2];
    for (int j = 0; j < values.length; j++) {
      buckets[j] = Math.max(0, Math.min(last, (int) ((values[j] - mean) * perUnit + last * 0.5)));
      starts[buckets[j] + 1]++;
    }
    for (int bucket = 0; bucket <= last; bucket++) {
      starts[bucket + 1] += starts[bucket];
    }
    int[] ends = starts.clone();
    for (int j = 0; j < values.length; j++) {
      sorted[ends[buckets[j]]++] = values[j];
    }
    for (int bucket = 0; bucket <= last; bucket++) {
      if (ends[bucket] - starts[bucket] > MAX_BUCKET_SIZE) {
        Arrays.sort(sorted, starts[bucket], ends[bucket]);
      }
    }
    insertionSort(sorted);
    return sorted;
  }

  private static void insertionSort(double[] values) {
    for (int j = 1; j < values.length; j++) {
      double value = values[j];
      int place = j;
      for (; place > 0 && Double.compare(values[place - 1], value) > 0; place--) {
        values[place] = values[place - 1];
      }
      values[place] = value;
    }
  }
}
