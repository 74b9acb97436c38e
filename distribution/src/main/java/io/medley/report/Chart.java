package io.medley.report;

import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The columns, from any of a run's files, that one figure draws against time. */
final class Chart {
  private static final int MAX_ROWS = 6000;

  /** A column; if {@code nameColumn} is present, only its rows that have {@code name} there. */
  private record Curve(
      String role, String name, Timeline.TimedTable source, int column, int nameColumn) {
    double value() {
      boolean present =
          source.isPresent()
              && (nameColumn == CsvCursor.ABSENT || source.table.text(nameColumn).equals(name));
      return present ? source.table.number(column) : Double.NaN;
    }
  }

  private final String section;
  private final String name;
  private final Map<String, String> facts = new LinkedHashMap<>();
  private final List<Curve> curves = new ArrayList<>();

  Chart(String section, String name) {
    this.section = section;
    this.name = name;
  }

  /** Adds a column, if the file has it. The role tells the page how to draw it. */
  void add(String role, Timeline.TimedTable source, String column) {
    int index = source.use(column);
    if (index != CsvCursor.ABSENT) {
      curves.add(new Curve(role, column, source, index, CsvCursor.ABSENT));
    }
  }

  void addRejected(Timeline.TimedTable rejected, String observed) {
    int value = rejected.use("value");
    if (value != CsvCursor.ABSENT) {
      curves.add(new Curve("rejected", observed, rejected, value, rejected.table.required("name")));
    }
  }

  /** Tells the page the chart's own entry, if any, in one of the summary's dictionaries. */
  void addFact(StoredSummary summary, String dictionary) {
    String fact = summary.dictionary(dictionary).get(name);
    if (fact != null) {
      facts.put(dictionary, fact);
    }
  }

  /** The numbers in a row, its time included. */
  int width() {
    return curves.size() + 1;
  }

  ChartValues record(int rows) {
    return new ChartValues(Math.min(rows, MAX_ROWS));
  }

  /** The chart's values, gathered along a timeline. */
  final class ChartValues {
    private final Curve[] sources = curves.toArray(new Curve[0]);
    private final double[] row = new double[sources.length];
    private final boolean[] seen = new boolean[sources.length];
    private final ThinnedSeries series;

    private ChartValues(int rows) {
      series = new ThinnedSeries(row.length, rows);
    }

    void take(double time) {
      boolean any = false;
      for (int c = 0; c < row.length; c++) {
        row[c] = sources[c].value();
        if (!Double.isNaN(row[c])) {
          seen[c] = true;
          any = true;
        }
      }
      if (any) {
        series.add(time, row);
      }
    }

    void write(PageJson data) throws IOException {
      int rows = series.finish();
      if (rows == 0) {
        return;
      }
      data.writeStartObject();
      data.text("section", section);
      data.writeFieldName("facts");
      data.writeTexts(facts);
      data.text("name", name);
      data.writeBooleanField("thinned", series.isThinned());
      data.doubles("times", series.times(), rows);
      data.writeArrayFieldStart("curves");
      for (int c = 0; c < row.length; c++) {
        if (seen[c]) {
          data.writeStartObject();
          data.text("role", sources[c].role());
          data.text("name", sources[c].name());
          data.doubles("values", series.column(c), rows);
          data.writeEndObject();
        }
      }
      data.writeEndArray();
      data.writeEndObject();
    }
  }
}
