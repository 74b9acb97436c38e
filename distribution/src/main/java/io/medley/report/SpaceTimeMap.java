package io.medley.report;

import java.io.IOException;
import java.util.List;

/** The estimate and its error on a grid of evenly spaced variables and times. */
final class SpaceTimeMap {
  static final int MAX_VARIABLES = 160;

  private static final int MAX_TIMES = 1280;
  private static final int MAX_CELLS = 110_000;

  private final List<String> variables;
  private final Timeline.TimedTable estimates;
  private final Timeline.TimedTable truth;
  private final int[] estimateColumns;
  private final int[] truthColumns;
  private final double[] times;
  private final float[] estimate;
  private final float[] error;
  private boolean hasTruth;
  private int size;
  private long offered;
  private long stride;

  /**
   * Prepares the map of one repeat.
   *
   * @param shareOfRows how much of estimates.csv belongs to that repeat
   * @param maps how many maps share the page
   */
  SpaceTimeMap(List<String> variables, Timeline timeline, double shareOfRows, int maps) {
    this.variables = variables;
    this.estimates = timeline.table("estimates.csv");
    this.truth = timeline.table("truth.csv");
    int width = variables.size();
    estimateColumns = new int[width];
    truthColumns = new int[width];
    for (int v = 0; v < width; v++) {
      estimateColumns[v] = estimates.use(variables.get(v));
      truthColumns[v] = truth.use(variables.get(v));
    }
    times = new double[Math.min(MAX_TIMES, MAX_CELLS / maps / Math.max(width, 1)) / 2 * 2];
    estimate = new float[times.length * width];
    error = new float[times.length * width];
    // A good first stride saves parsing rows that would be dropped later.
    stride = 1 + (long) (estimates.table.guessRows() * shareOfRows) / times.length;
  }

  void take(double time) {
    if (!estimates.isPresent() || offered++ % stride != 0) {
      return;
    }
    if (size == times.length) {
      dropEverySecondTime();
    }
    hasTruth |= truth.isPresent();
    int width = estimateColumns.length;
    for (int v = 0; v < width; v++) {
      double mean = estimates.table.number(estimateColumns[v]);
      double actual = truth.isPresent() ? truth.table.number(truthColumns[v]) : Double.NaN;
      estimate[size * width + v] = (float) mean;
      error[size * width + v] = (float) (mean - actual);
    }
    times[size++] = time;
  }

  void write(PageJson data) throws IOException {
    if (size == 0 || variables.size() < 2) {
      return;
    }
    data.writeObjectFieldStart("map");
    data.texts("variables", variables);
    data.writeNumberField("stride", stride);
    data.doubles("times", times, size);
    data.floats("estimate", estimate, size * variables.size());
    if (hasTruth) {
      data.floats("error", error, size * variables.size());
    }
    data.writeEndObject();
  }

  private void dropEverySecondTime() {
    int width = estimateColumns.length;
    size /= 2;
    stride *= 2;
    for (int t = 1; t < size; t++) {
      times[t] = times[2 * t];
      System.arraycopy(estimate, 2 * t * width, estimate, t * width, width);
      System.arraycopy(error, 2 * t * width, error, t * width, width);
    }
  }
}
