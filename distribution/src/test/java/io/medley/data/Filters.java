package io.medley.data;

import java.util.List;

/** Every bundled filter, set for a small state and many members. */
final class Filters {
  static final String ALL = "io.medley.data.Filters#all";
  static final String GLOBAL = "io.medley.data.Filters#global";

  private Filters() {}

  /** Those that need no geometry. */
  static List<String> global() {
    return all().stream().filter(filter -> !filter.contains("letkf")).toList();
  }

  static List<String> all() {
    return List.of(
        "auto",
        "etkf",
        "{type: ienks, inflation: 1, patience: 3}",
        "enkf",
        "{type: letkf, radius: 2}",
        "{type: sir, rejuvenation: 0.2, threshold: 0.5}",
        "{type: engmf, covariance: bandwidth, preserve-variance: true}",
        "{type: engmf, covariance: neighbours, tails: heavy, match-moments: true}",
        "{type: agmf, preserve-variance: true}");
  }
}
