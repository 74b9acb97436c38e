package io.medley.report;

import io.medley.run.setup.CurveChoice;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** Fills the charts of a run, or of some of its groups, in one pass over its files. */
final class RunPage {
  /** The numbers that all charts share: 2.6 MB of the page. */
  private static final int MAX_NUMBERS = 240_000;

  /** Further room for the curves between the readings, and for the residuals. */
  private static final int MAX_FINE_NUMBERS = 110_000;

  private static final int MAX_RESIDUAL_NUMBERS = 30_000;

  /** With groups, their table and summaries take part of that room. */
  private static final int MAX_NUMBERS_OF_GROUPS = 150_000;

  private static final int MAX_DRAWN_GROUPS = 100;

  /** Fewer groups are drawn rather than have their charts thinned below so many rows. */
  private static final int ROWS_WORTH_KEEPING = 400;

  /** A chart is never thinned below about so many rows. */
  private static final int MIN_ROWS = 50;

  private static final int MAX_NOTES = 100;

  private final StoredSummary summary;
  private final Timeline timeline;
  private final long meanCycles;
  private final RunCharts charts;

  private RunPage(StoredSummary summary, Timeline timeline, int groups) {
    this.summary = summary;
    this.timeline = timeline;
    meanCycles = summary.count("cycles") / Math.max(groups, 1);
    charts = new RunCharts(summary, timeline, meanCycles);
  }

  static void write(Path folder, StoredSummary summary, GroupSelection groups, PageJson data)
      throws IOException {
    try (Timeline timeline = new Timeline(folder, summary.flag("dated"), summary.hasGroups())) {
      RunPage page = new RunPage(summary, timeline, groups.size());
      page.charts.write(data);
      if (summary.hasGroups()) {
        groups.writeTable(data);
        data.writeNumberField("panels", CurveChoice.MAX_GROUPS);
        page.writeGroups(folder, groups, data);
      } else {
        page.writeFigures(MAX_NUMBERS, 1, 1, data);
        new DrawSamples(folder, summary, List.of("")).write("", data);
        new OptimumCurves(folder, summary, List.of("")).write("", data);
      }
    }
    writeNotes(folder, summary.hasGroups(), data);
  }

  private void writeGroups(Path folder, GroupSelection groups, PageJson data) throws IOException {
    long rows = Math.max(MIN_ROWS, Math.min(meanCycles, ROWS_WORTH_KEEPING));
    long fitting =
        MAX_NUMBERS_OF_GROUPS / (rows * (RunCharts.width(charts.all()) + charts.mapped().size()));
    List<GroupSelection.Group> drawn =
        groups.toDraw((int) Math.max(1, Math.min(fitting, MAX_DRAWN_GROUPS)));
    drawn.forEach(group -> timeline.includeGroup(group.name()));
    DrawSamples draws =
        new DrawSamples(folder, summary, drawn.stream().map(GroupSelection.Group::name).toList());
    OptimumCurves optima =
        new OptimumCurves(folder, summary, drawn.stream().map(GroupSelection.Group::name).toList());
    data.writeArrayFieldStart("drawn");
    for (GroupSelection.Group group : drawn) {
      data.writeStartObject();
      data.writeNumberField("number", group.number());
      data.text("name", group.name());
      group.summary().write(data);
      draws.write(group.name(), data);
      optima.write(group.name(), data);
      double share =
          (double) group.summary().count("cycles") / Math.max(1, summary.count("cycles"));
      writeFigures(MAX_NUMBERS_OF_GROUPS, drawn.size(), share, data);
      data.writeEndObject();
    }
    data.writeEndArray();
  }

  /**
   * Walks the next group, or the run without groups, and writes what its figures show.
   *
   * @param numbers what the charts of all drawn groups may hold together
   * @param shareOfCycles the group's part of all groups' cycles
   */
  private void writeFigures(int numbers, int drawnGroups, double shareOfCycles, PageJson data)
      throws IOException {
    int observed = Math.max(1, Math.min(summary.records("observed").size(), charts.all().size()));
    List<Chart.ChartValues> coarse =
        record(charts.all(), numbers / drawnGroups, MAX_RESIDUAL_NUMBERS / drawnGroups / observed);
    List<Chart.ChartValues> fine =
        record(charts.fine(), MAX_FINE_NUMBERS / Math.min(drawnGroups, CurveChoice.MAX_GROUPS), 0);
    Chart.ChartValues[] values =
        Stream.concat(coarse.stream(), fine.stream()).toArray(Chart.ChartValues[]::new);
    double shareOfRows = shareOfCycles / Math.max(summary.count("repeats"), 1);
    SpaceTimeMap map = new SpaceTimeMap(charts.mapped(), timeline, shareOfRows, drawnGroups);
    EventMarks events = new EventMarks(timeline, drawnGroups);

    timeline.nextGroup();
    while (timeline.next()) {
      for (Chart.ChartValues chartValues : values) {
        chartValues.take(timeline.now());
      }
      map.take(timeline.now());
      events.take(timeline.now());
    }

    write("charts", coarse, data);
    write("fine", fine, data);
    data.writeArrayFieldStart("residuals");
    for (Chart.ChartValues chartValues : coarse) {
      chartValues.writeResiduals(data);
    }
    data.writeEndArray();
    map.write(data);
    events.write(data);
  }

  private static List<Chart.ChartValues> record(List<Chart> some, int numbers, int residuals) {
    int rows = numbers / RunCharts.width(some);
    return some.stream().map(chart -> chart.record(rows, residuals)).toList();
  }

  private static void write(String field, List<Chart.ChartValues> some, PageJson data)
      throws IOException {
    data.writeArrayFieldStart(field);
    for (Chart.ChartValues chartValues : some) {
      chartValues.write(data);
    }
    data.writeEndArray();
  }

  private static void writeNotes(Path folder, boolean grouped, PageJson data) throws IOException {
    List<String> columns =
        grouped ? List.of("group", "repeat", "time", "note") : List.of("repeat", "time", "note");
    long count = 0;
    data.writeArrayFieldStart("notes");
    try (CsvCursor notes = new CsvCursor(folder.resolve("notes.csv"))) {
      while (notes.next()) {
        if (count++ < MAX_NOTES) {
          data.writeStartArray();
          for (String column : columns) {
            data.writeMessage(notes.text(notes.required(column)));
          }
          data.writeEndArray();
        }
      }
    }
    data.writeEndArray();
    data.writeNumberField("noteCount", count);
  }
}
