package io.medley.report;

import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The columns, from any of a run's files, that one figure draws against time. */
final class Chart {
  private static final int MAX_ROWS = 6000;

  /** Which cells of a column a curve takes. */
  private enum Cells {
    ALL,
    EXACT,
    CENSORED,
    /** Those in a row that has the curve's name in the column {@code name}. */
    NAMED
  }

  private record Curve(
      String role, String name, Timeline.TimedTable source, int column, Cells cells) {
    double value() {
      CsvCursor table = source.table;
      boolean taken =
          source.isPresent()
              && (cells == Cells.ALL
                  || (cells == Cells.NAMED
                      ? table.text(table.required("name")).equals(name)
                      : table.isCensored(column) == (cells == Cells.CENSORED)));
      return taken ? table.number(column) : Double.NaN;
    }
  }

  private final String section;
  private final String name;
  private final Map<String, String> facts = new LinkedHashMap<>();
  private final List<Curve> curves = new ArrayList<>();
  private int width = 1;

  Chart(String section, String name) {
    this.section = section;
    this.name = name;
  }

  /** Adds a column, if the file has it. The role tells the page how to draw it. */
  void add(String role, Timeline.TimedTable source, String column) {
    width += add(role, column, source, column, Cells.ALL) ? 1 : 0;
  }

  /** Adds the readings of an observed value, with those that are limits or were rejected. */
  void addReadings(Timeline.TimedTable readings, Timeline.TimedTable rejected, String observed) {
    width += add("observed", observed, readings, observed, Cells.EXACT) ? 1 : 0;
    width += add("rejected", observed, rejected, "value", Cells.NAMED) ? 1 : 0;
    add("censored", observed, readings, observed, Cells.CENSORED);
  }

  private boolean add(
      String role, String label, Timeline.TimedTable source, String column, Cells cells) {
    int index = source.use(column);
    return index != CsvCursor.ABSENT && curves.add(new Curve(role, label, source, index, cells));
  }

  /** Tells the page something of the chart's value, such as its lower bound, if that is known. */
  void addFact(String key, @Nullable String fact) {
    if (fact != null) {
      facts.put(key, fact);
    }
  }

  /** The numbers that a row usually has, its time included. */
  int width() {
    return width;
  }

  /** Takes the most rows that it keeps, and the most numbers for its residuals. */
  ChartValues record(int rows, int residuals) {
    return new ChartValues(Math.min(rows, MAX_ROWS), residuals);
  }

  /** Returns the place of the first curve in a role, or else that past all curves. */
  private int place(String role) {
    int place = 0;
    while (place < curves.size() && !curves.get(place).role().equals(role)) {
      place++;
    }
    return place;
  }

  /** The chart's values, gathered along a timeline. */
  final class ChartValues {
    private final Curve[] sources = curves.toArray(new Curve[0]);

    /** A value for each curve, and then NaN for any role that the chart lacks. */
    private final double[] row = new double[sources.length + 1];

    private final boolean[] seen = new boolean[sources.length];
    private final ThinnedSeries series;
    private final ResidualSeries residuals;
    private final int observed = place("observed");
    private final int rejected = place("rejected");
    private final int predicted = place("predicted");
    private final int predictedSd = place("predicted_sd");

    /** The time, mean and deviation of the latest prediction. Several readings may share it. */
    private final double[] prediction = {Double.NaN, 0, 0};

    private ChartValues(int rows, int residualNumbers) {
      row[sources.length] = Double.NaN;
      series = new ThinnedSeries(sources.length, rows);
      residuals = new ResidualSeries(name, predictedSd < sources.length ? residualNumbers : 0);
    }

    void take(double time) {
      boolean any = false;
      for (int c = 0; c < sources.length; c++) {
        row[c] = sources[c].value();
        if (!Double.isNaN(row[c])) {
          seen[c] = true;
          any = true;
        }
      }
      if (any) {
        series.add(time, row);
        addResidual(time);
      }
    }

    private void addResidual(double time) {
      if (!Double.isNaN(row[predicted])) {
        prediction[0] = time;
        prediction[1] = row[predicted];
        prediction[2] = row[predictedSd];
      }
      if (prediction[0] == time && !Double.isNaN(row[observed]) && row[observed] != row[rejected]) {
        residuals.add(time, row[observed], prediction[1], prediction[2]);
      }
    }

    void writeResiduals(PageJson data) throws IOException {
      residuals.write(data);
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
      for (int c = 0; c < sources.length; c++) {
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
