package io.medley.report;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Chooses the charts of a run and fills them in one pass over its files. */
final class RunPage {
  /** The numbers that all charts share: 3 MB of the page. */
  private static final int MAX_NUMBERS = 280_000;

  private static final int MAX_CHARTS_IN_GROUP = 64;
  private static final int CHARTS_BESIDE_LARGE_MAP = 4;
  private static final int MAX_SENSORS_IN_CHART = 4;
  private static final int MAX_NOTES = 100;

  /** Columns of diagnostics.csv that get no chart of their own. */
  private static final Set<String> NOT_ALONE =
      Set.of(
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
  private final Timeline.TimedTable estimates;
  private final Timeline.TimedTable smoothed;
  private final Timeline.TimedTable forecast;
  private final Timeline.TimedTable truth;
  private final Timeline.TimedTable observations;
  private final Timeline.TimedTable rejected;
  private final Timeline.TimedTable diagnostics;
  private final List<Chart> charts = new ArrayList<>();

  private RunPage(StoredSummary summary, Timeline timeline) {
    this.summary = summary;
    this.timeline = timeline;
    estimates = timeline.open("estimates.csv");
    smoothed = timeline.open("smoothed.csv");
    forecast = timeline.open("forecast.csv");
    truth = timeline.open("truth.csv");
    observations = timeline.open("observations.csv");
    rejected = timeline.open("rejected.csv");
    diagnostics = timeline.open("diagnostics.csv");
  }

  static void write(Path folder, StoredSummary summary, PageJson data) throws IOException {
    try (Timeline timeline = new Timeline(folder, summary.flag("dated"))) {
      new RunPage(summary, timeline).write(data);
    }
    writeNotes(folder, data);
  }

  private void write(PageJson data) throws IOException {
    // The first step shows which files have rows at all.
    boolean more = timeline.next();
    chooseStateCharts(data);
    chooseDiagnosticCharts();
    int width = 0;
    for (Chart chart : charts) {
      width += chart.width();
    }
    Chart.ChartValues[] values = new Chart.ChartValues[charts.size()];
    for (int c = 0; c < values.length; c++) {
      values[c] = charts.get(c).record(MAX_NUMBERS / width);
    }
    List<String> mapped = summary.flag("spatial") ? summary.names("variables") : List.of();
    SpaceTimeMap map =
        new SpaceTimeMap(
            evenlySpaced(mapped, SpaceTimeMap.MAX_VARIABLES),
            estimates,
            truth,
            summary.count("repeats"));

    for (; more; more = timeline.next()) {
      for (Chart.ChartValues chartValues : values) {
        chartValues.take(timeline.now());
      }
      map.take(timeline.now());
    }

    data.writeArrayFieldStart("charts");
    for (Chart.ChartValues chartValues : values) {
      chartValues.write(data);
    }
    data.writeEndArray();
    map.write(data);
  }

  private void chooseStateCharts(PageJson data) throws IOException {
    List<String> variables = summary.names("variables");
    List<String> parameters = summary.names("parameters");
    int limit = chartsInGroup();
    Map<String, Chart> states = new LinkedHashMap<>();
    for (String name : evenlySpaced(variables, limit)) {
      states.put(name, estimateChart("variable", name));
    }
    for (String name : evenlySpaced(parameters, MAX_CHARTS_IN_GROUP)) {
      states.put(name, estimateChart("parameter", name));
    }

    Set<String> estimated = new HashSet<>(variables);
    Map<String, Integer> sensors = new LinkedHashMap<>();
    List<String> unlinked = new ArrayList<>();
    for (StoredSummary.ObservedColumn observed : summary.observed()) {
      Chart chart = states.get(observed.variable());
      int count = sensors.getOrDefault(observed.variable(), 0);
      if (chart != null && count < MAX_SENSORS_IN_CHART) {
        sensors.put(observed.variable(), count + 1);
        addObserved(chart, observed.name());
      } else if (chart != null || !estimated.contains(observed.variable())) {
        unlinked.add(observed.name());
      }
    }
    for (String name : evenlySpaced(unlinked, limit)) {
      Chart chart = newChart("observed", name);
      chart.add("fit", observations, name + "_fit");
      addObserved(chart, name);
    }

    data.writeObjectFieldStart("totals");
    data.writeNumberField("variable", variables.size());
    data.writeNumberField("parameter", parameters.size());
    data.writeNumberField("observed", unlinked.size());
    data.writeEndObject();
  }

  /** The map shows all of a spatial model, so a large run gets few curves, in more detail. */
  private int chartsInGroup() {
    long charts = Math.min(summary.names("variables").size(), MAX_CHARTS_IN_GROUP);
    boolean large = summary.flag("spatial") && charts * summary.count("cycles") > MAX_NUMBERS / 6;
    return large ? CHARTS_BESIDE_LARGE_MAP : MAX_CHARTS_IN_GROUP;
  }

  private Chart estimateChart(String group, String name) {
    Chart chart = newChart(group, name);
    chart.add("estimate", estimates, name);
    chart.add("estimate_sd", estimates, name + "_sd");
    chart.add("smoothed", smoothed, name);
    chart.add("smoothed_sd", smoothed, name + "_sd");
    chart.add("forecast", forecast, name);
    chart.add("forecast_sd", forecast, name + "_sd");
    chart.add("truth", truth, name);
    return chart;
  }

  private void addObserved(Chart chart, String name) {
    chart.add("observed", observations, name);
    chart.addRejected(rejected, name);
  }

  private void chooseDiagnosticCharts() {
    Chart error = newChart("diagnostic", "error");
    error.add("rmse", diagnostics, "rmse");
    error.add("spread", diagnostics, "spread");
    Chart innovations = newChart("diagnostic", "innovations");
    innovations.add("innovation_rms", diagnostics, "innovation_rms");
    innovations.add("innovation_mean", diagnostics, "innovation_mean");
    for (String name : evenlySpaced(diagnostics.table.header(), MAX_CHARTS_IN_GROUP)) {
      if (!NOT_ALONE.contains(name)) {
        newChart("diagnostic", name).add("value", diagnostics, name);
      }
    }
  }

  private Chart newChart(String group, String name) {
    Chart chart = new Chart(group, name);
    charts.add(chart);
    return chart;
  }

  private static List<String> evenlySpaced(List<String> names, int limit) {
    int step = (names.size() + limit - 1) / limit;
    List<String> chosen = new ArrayList<>();
    for (int i = 0; i < names.size(); i += step) {
      chosen.add(names.get(i));
    }
    return chosen;
  }

  private static void writeNotes(Path folder, PageJson data) throws IOException {
    long count = 0;
    data.writeArrayFieldStart("notes");
    try (CsvCursor notes = new CsvCursor(folder.resolve("notes.csv"))) {
      while (notes.next()) {
        if (count++ < MAX_NOTES) {
          data.writeStartObject();
          for (String column : List.of("repeat", "time", "note")) {
            data.text(column, notes.text(notes.required(column)));
          }
          data.writeEndObject();
        }
      }
    }
    data.writeEndArray();
    data.writeNumberField("noteCount", count);
  }
}
