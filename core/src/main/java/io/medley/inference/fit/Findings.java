package io.medley.inference.fit;

import io.medley.algebra.BucketSort;
import io.medley.algebra.Statistics;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/** Says in words what the data could not tell. */
public final class Findings {
  /** Prior and posterior count as the same if no probability differs by more, beside chance. */
  private static final double SAME = 0.06;

  private static final double CONFOUNDED = 0.97;
  private static final int MAX_NAMED = 8;
  private static final int MAX_COMPARED = 200;

  private Findings() {}

  /** Takes the draws of each unknown, by name. */
  public static List<String> of(Map<String, double[]> prior, Map<String, double[]> posterior) {
    List<String> findings = new ArrayList<>();
    List<String> unlearnt = new ArrayList<>();
    prior.forEach(
        (name, before) -> {
          double[] after = Objects.requireNonNull(posterior.get(name));
          if (distance(before, after) < SAME + 1.5 / Math.sqrt(after.length)) {
            unlearnt.add(name);
          }
        });
    if (!unlearnt.isEmpty()) {
      findings.add(
          "The data tell next to nothing about "
              + list(unlearnt)
              + ": the posterior is much the same as the prior.");
    }
    Modes.describe(posterior).ifPresent(findings::add);
    confounded(posterior).limit(MAX_NAMED).forEach(findings::add);
    return findings;
  }

  static String list(List<String> names) {
    return String.join(", ", names.subList(0, Math.min(names.size(), MAX_NAMED)))
        + (names.size() > MAX_NAMED ? " and " + (names.size() - MAX_NAMED) + " more" : "");
  }

  private static Stream<String> confounded(Map<String, double[]> posterior) {
    List<String> names = posterior.keySet().stream().limit(MAX_COMPARED).toList();
    // Ranks see a curved ridge, such as that of a known product, as well as a straight one.
    List<double[]> ranks =
        posterior.values().stream().limit(MAX_COMPARED).map(Findings::ranks).toList();
    Stream.Builder<String> found = Stream.builder();
    for (int a = 0; a < names.size(); a++) {
      for (int b = a + 1; b < names.size(); b++) {
        double correlation = Statistics.correlation(ranks.get(a), ranks.get(b));
        if (Math.abs(correlation) > CONFOUNDED) {
          found.add(
              String.format(
                  Locale.ROOT,
                  "%s and %s are confounded, with a rank correlation of %.3f: the data fix a combination of them far better than either.",
                  names.get(a),
                  names.get(b),
                  correlation));
        }
      }
    }
    return found.build();
  }

  /** Returns the greatest difference between two samples' distribution functions. */
  private static double distance(double[] first, double[] second) {
    double[] sorted = BucketSort.sorted(first);
    double[] others = BucketSort.sorted(second);
    double distance = 0;
    for (int k = 0; k < others.length; k++) {
      distance = Math.max(distance, Math.abs(rank(sorted, others[k]) - (k + 0.5) / others.length));
    }
    return distance;
  }

  private static double[] ranks(double[] row) {
    double[] sorted = BucketSort.sorted(row);
    return Arrays.stream(row).map(value -> rank(sorted, value)).toArray();
  }

  private static double rank(double[] sorted, double value) {
    int place = Arrays.binarySearch(sorted, value);
    return (place < 0 ? -place - 1.0 : place + 0.5) / sorted.length;
  }
}
