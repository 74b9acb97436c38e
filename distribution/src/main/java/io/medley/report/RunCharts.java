package io.medley.report;

import com.google.common.primitives.Doubles;
import io.medley.results.tables.CurvesTable;
import io.medley.results.tables.EllipsesTable;
import io.medley.results.tables.EstimateTable;
import io.medley.results.tables.ResultColumns;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Chooses what the page of a run draws against time. Every group has the same charts. */
final class RunCharts {
  private static final int MAX_IN_SECTION = 64;
  private static final int BESIDE_LARGE_MAP = 4;
  private static final int MAX_SENSORS_IN_CHART = 4;

  /** A spatial run is large if all its variables' charts would hold more rows than this. */
  private static final int LARGE_ROWS = 46_000;

  /** Columns of diagnostics.csv that get no chart of their own. */
  private static final Set<String> NOT_ALONE =
      Set.of(
          "group",
          "repeat",
          "time",
          "unix_time",
          "observed",
          "rmse",
          "spread",
          "innovation_mean",
          "innovation_rms");

  private final StoredSummary summary;
  private final Timeline timeline;
  private final boolean large;
  private final List<Chart> charts = new ArrayList<>();
  private final Map<String, Integer> totals = new LinkedHashMap<>();

  /** The charts of report-curves.csv. Each belongs to the one of the same name among the others. */
  private final List<Chart> fine = new ArrayList<>();

  /** The names of the two quantiles that edge a band, like q05. */
  private final List<String> band;

  RunCharts(StoredSummary summary, Timeline timeline, long cycles) {
    this.summary = summary;
    this.timeline = timeline;
    double[] quantiles =
        summary.dictionary("quantiles").values().stream()
            .map(Doubles::tryParse)
            .mapToDouble(value -> value != null && value > 0 && value < 1 ? value : 0.5)
            .toArray();
    band =
        Arrays.stream(CurvesTable.bandEdges(quantiles))
            .mapToObj(ResultColumns::quantileName)
            .toList();
    long variables = Math.min(summary.names("variables").size(), MAX_IN_SECTION);
    // The map shows all of a spatial model, so a large run gets few curves, in more detail.
    large = summary.flag("spatial") && variables * cycles > LARGE_ROWS;
    Map<String, Chart> states = new LinkedHashMap<>();
    for (String name : choose("variable", summary.names("variables"), large)) {
      states.put(name, addEstimate("variable", name));
    }
    for (String name : choose("parameter", summary.names("parameters"), false)) {
      states.put(name, addEstimate("parameter", name));
    }
    for (String name : choose("derived", summary.names("derived"), false)) {
      addEstimate("derived", name);
    }
    addReadings(states);
    EllipsesTable.positionAmong(summary.names("variables")).ifPresent(this::addTrack);
    for (String name : choose("input", List.copyOf(summary.dictionary("inputs").keySet()), large)) {
      Chart chart = add("input", name);
      chart.add("value", timeline.table("inputs.csv"), name);
      chart.addFact("inputs", summary.dictionary("inputs").get(name));
    }
    addDiagnostics();
  }

  List<Chart> all() {
    return charts;
  }

  List<Chart> fine() {
    return fine;
  }

  /** Returns the variables of the map in space and time. */
  List<String> mapped() {
    return summary.flag("spatial") && summary.records("maps").isEmpty()
        ? evenlySpaced(summary.names("variables"), SpaceTimeMap.MAX_VARIABLES)
        : List.of();
  }

  /** Returns how many numbers some charts hold for one time. */
  static int width(List<Chart> some) {
    return Math.max(1, some.stream().mapToInt(Chart::width).sum());
  }

  /** Tells the page how many charts each section could have had, and what a band spans. */
  void write(PageJson data) throws IOException {
    data.writeObjectFieldStart("totals");
    for (Map.Entry<String, Integer> total : totals.entrySet()) {
      data.writeNumberField(total.getKey(), total.getValue());
    }
    data.writeEndObject();
    data.writeBooleanField("large", large);
    data.texts("band", band);
  }

  private Chart addEstimate(String section, String name) {
    Chart chart = add(section, name);
    addBanded(chart, "estimate", estimates(), name);
    addBanded(chart, "smoothed", "smoothed.csv", name);
    // A forecast leaves the parameters as they are.
    if (!section.equals("parameter")) {
      addBanded(chart, "forecast", "forecast.csv", name);
      addFine(section, "estimate", name);
    }
    chart.add("truth", timeline.table("truth.csv"), name);
    chart.addFact("lower", summary.dictionary("lower").get(name));
    chart.addFact("upper", summary.dictionary("upper").get(name));
    return chart;
  }

  private void addBanded(Chart chart, String role, String file, String name) {
    Timeline.TimedTable source = timeline.table(file);
    chart.add(role, source, name);
    boolean hasQuantiles = summary.dictionary("quantiles").keySet().containsAll(band);
    // A prediction's deviation also gives the residuals.
    if (!hasQuantiles || role.equals("predicted")) {
      chart.add(role + "_sd", source, name + "_sd");
    }
    if (hasQuantiles) {
      chart.add(role + "_low", source, name + "_" + band.get(0));
      chart.add(role + "_high", source, name + "_" + band.get(1));
    }
  }

  private String estimates() {
    return summary.text("kind").equals("simulation") ? EstimateTable.TRAJECTORY : "estimates.csv";
  }

  private void addFine(String section, String role, String name) {
    Chart chart = new Chart(section, name);
    for (String part : List.of(role, role + "_low", role + "_high")) {
      chart.add(part, timeline.table(CurvesTable.FILE), part + "." + name);
    }
    if (chart.width() > 1) {
      fine.add(chart);
    }
  }

  /** Adds the two coordinates of a position. Each role has a curve for either, across first. */
  private void addTrack(List<String> position) {
    Chart chart = add("track", String.join(" and ", position));
    for (String name : position) {
      chart.add("estimate", timeline.table(estimates()), name);
      chart.add("estimate_sd", timeline.table(estimates()), name + "_sd");
      chart.add("smoothed", timeline.table("smoothed.csv"), name);
      chart.add("forecast", timeline.table("forecast.csv"), name);
      chart.add("truth", timeline.table("truth.csv"), name);
      summary.records("observed").stream()
          .filter(value -> name.equals(value.get("variable")))
          .limit(1)
          .map(value -> value.getOrDefault("name", ""))
          .forEach(value -> chart.add("observed", timeline.table("observations.csv"), value));
    }
    chart.add("correlation", timeline.table(EllipsesTable.FILE), "correlation");
  }

  /** Puts direct readings into their variables' charts, and gives readings charts of their own. */
  private void addReadings(Map<String, Chart> states) {
    boolean predicts = !large && !timeline.table("predicted.csv").table.header().isEmpty();
    Set<String> variables = new HashSet<>(summary.names("variables"));
    Map<String, Integer> sensors = new LinkedHashMap<>();
    Map<String, Map<String, String>> own = new LinkedHashMap<>();
    Set<String> direct = new HashSet<>();
    for (Map<String, String> observed : summary.records("observed")) {
      String name = observed.getOrDefault("name", "");
      String variable = observed.getOrDefault("variable", "");
      Chart chart = states.get(variable);
      int count = sensors.getOrDefault(variable, 0);
      if (chart != null && count < MAX_SENSORS_IN_CHART) {
        sensors.put(variable, count + 1);
        addObserved(chart, name);
        direct.add(name);
      } else if (chart == null && variables.contains(variable)) {
        direct.add(name);
      }
      if (predicts || !direct.contains(name)) {
        own.put(name, observed);
      }
    }
    for (String name : choose("observed", List.copyOf(own.keySet()), large)) {
      Chart chart = add("observed", name);
      addBanded(chart, "predicted", "predicted.csv", name);
      chart.addFact("lower", own.getOrDefault(name, Map.of()).get("lower"));
      addFine("observed", "predicted", name);
      if (!direct.contains(name)) {
        chart.add("fit", timeline.table("observations.csv"), name + "_fit");
      }
      addObserved(chart, name);
    }
  }

  private void addObserved(Chart chart, String name) {
    chart.addReadings(timeline.table("observations.csv"), timeline.table("rejected.csv"), name);
  }

  private void addDiagnostics() {
    Timeline.TimedTable diagnostics = timeline.table("diagnostics.csv");
    Chart error = add("diagnostic", "error");
    error.add("rmse", diagnostics, "rmse");
    error.add("spread", diagnostics, "spread");
    Chart innovations = add("diagnostic", "innovations");
    innovations.add("innovation_rms", diagnostics, "innovation_rms");
    innovations.add("innovation_mean", diagnostics, "innovation_mean");
    for (String name : evenlySpaced(diagnostics.table.header(), MAX_IN_SECTION)) {
      if (!NOT_ALONE.contains(name)) {
        add("diagnostic", name).add("value", diagnostics, name);
      }
    }
  }

  private Chart add(String section, String name) {
    Chart chart = new Chart(section, name);
    charts.add(chart);
    return chart;
  }

  private List<String> choose(String section, List<String> names, boolean few) {
    totals.put(section, names.size());
    return evenlySpaced(names, few ? BESIDE_LARGE_MAP : MAX_IN_SECTION);
  }

  private static List<String> evenlySpaced(List<String> names, int limit) {
    int step = (names.size() + limit - 1) / limit;
    List<String> chosen = new ArrayList<>();
    for (int i = 0; i < names.size(); i += step) {
      chosen.add(names.get(i));
    }
    return chosen;
  }
}
