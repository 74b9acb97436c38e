package io.medley.report;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** What a first pass over a sweep finds: its size, its scores, and the keys that can be an axis. */
final class SweepOverview {
  private static final int ENOUGH_VALUES = 1000;

  private final List<String> keys;
  private final List<String> scores = new ArrayList<>();
  private final List<String> axes = new ArrayList<>();
  private final Map<String, Integer> statuses = new LinkedHashMap<>();
  private boolean hasTruth;
  private int cases;

  SweepOverview(Path file, List<String> keys) {
    this.keys = keys;
    // A key is removed from this map at its first value that is not a number.
    Map<String, Set<Double>> values = new LinkedHashMap<>();
    for (String key : keys) {
      values.put(key, new HashSet<>());
    }
    try (CsvCursor table = new CsvCursor(file)) {
      for (String name : table.header()) {
        if (!keys.contains(name) && table.column(name + "_se") != CsvCursor.ABSENT) {
          scores.add(name);
        }
      }
      int statusColumn = table.required("status");
      for (; table.next(); cases++) {
        String status = table.text(statusColumn);
        statuses.put(status, statuses.getOrDefault(status, 0) + 1);
        hasTruth |= !Double.isNaN(table.number(table.column("rmse")));
        if (!table.text(table.column("limit")).equals("true")) {
          collectValues(table, values);
        }
      }
    }
    rankAxes(values);
  }

  List<String> keys() {
    return keys;
  }

  List<String> scores() {
    return scores;
  }

  int cases() {
    return cases;
  }

  /** The numeric key with the most values, or empty if there is none. */
  String axis() {
    return axes.isEmpty() ? "" : axes.get(0);
  }

  String defaultScore() {
    return hasTruth ? "rmse" : "log_likelihood";
  }

  /** The default score of the table's row, signed so that lower is better. */
  double loss(CsvCursor table) {
    return (hasTruth ? 1 : -1) * table.number(table.column(defaultScore()));
  }

  void write(PageJson data) throws IOException {
    data.texts("keys", keys);
    data.texts("axes", axes);
    data.texts("scores", scores);
    data.text("defaultScore", defaultScore());
    data.writeNumberField("caseCount", cases);
    data.writeObjectFieldStart("statuses");
    for (String status : List.of("ok", "diverged", "failed")) {
      data.writeNumberField(status, statuses.getOrDefault(status, 0));
    }
    data.writeEndObject();
  }

  private void collectValues(CsvCursor table, Map<String, Set<Double>> values) {
    for (String key : keys) {
      Set<Double> seen = values.get(key);
      String text = table.text(table.required(key));
      if (seen == null || text.isEmpty()) {
        continue;
      }
      double value = numberOrNaN(text);
      if (!Double.isFinite(value)) {
        values.remove(key);
      } else if (seen.size() < ENOUGH_VALUES) {
        seen.add(value);
      }
    }
  }

  private void rankAxes(Map<String, Set<Double>> values) {
    int most = 0;
    for (Map.Entry<String, Set<Double>> key : values.entrySet()) {
      int count = key.getValue().size();
      if (count > 1) {
        axes.add(count > most ? 0 : axes.size(), key.getKey());
        most = Math.max(most, count);
      }
    }
  }

  private static double numberOrNaN(String text) {
    try {
      // Java would read the label "2D" as a double literal.
      return Character.isLetter(text.charAt(text.length() - 1))
          ? Double.NaN
          : Double.parseDouble(text);
    } catch (NumberFormatException e) {
      return Double.NaN;
    }
  }
}
