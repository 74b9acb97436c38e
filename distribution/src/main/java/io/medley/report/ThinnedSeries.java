package io.medley.report;

import java.util.Arrays;

/**
 * Rows of values over time, thinned as they stream in. Rows are grouped into equal blocks, and a
 * row stays if it holds some column's lowest or highest value of its block, so every peak survives
 * and every row kept is a whole, true row. The first and last value of each column stay too.
 */
final class ThinnedSeries {
  private final int limit;
  private final double[][] columns;
  private double[] times = new double[0];
  private long[] serials = new long[0];
  private int size;
  private long added;

  /** A block has 2^blockBits rows. Blocks of fewer than eight would keep nearly every row. */
  private int blockBits = 3;

  /** Keeps at most {@code limit} rows, or four for each column if that is more. */
  ThinnedSeries(int width, int limit) {
    this.limit = Math.max(limit, 4 * width);
    columns = new double[width][0];
  }

  /** Adds a row, in which NaN stands for no value. */
  void add(double time, double[] row) {
    if (size == times.length) {
      makeRoom();
    }
    times[size] = time;
    serials[size] = added++;
    for (int c = 0; c < columns.length; c++) {
      columns[c][size] = row[c];
    }
    size++;
  }

  /** Thins to the limit and returns the number of rows left. */
  int finish() {
    if (size > limit) {
      keepPeaks();
    }
    while (size > limit) {
      blockBits++;
      keepPeaks();
    }
    return size;
  }

  boolean isThinned() {
    return size < added;
  }

  double[] times() {
    return times;
  }

  double[] column(int index) {
    return columns[index];
  }

  private void makeRoom() {
    if (size >= 2 * limit) {
      finish();
      return;
    }
    int capacity = Math.min(2 * limit, Math.max(1024, 4 * size));
    times = Arrays.copyOf(times, capacity);
    serials = Arrays.copyOf(serials, capacity);
    for (int c = 0; c < columns.length; c++) {
      columns[c] = Arrays.copyOf(columns[c], capacity);
    }
  }

  private void keepPeaks() {
    boolean[] keep = new boolean[size];
    for (double[] column : columns) {
      markPeaks(column, keep);
    }
    int kept = 0;
    for (int i = 0; i < size; i++) {
      if (keep[i]) {
        times[kept] = times[i];
        serials[kept] = serials[i];
        for (double[] column : columns) {
          column[kept] = column[i];
        }
        kept++;
      }
    }
    size = kept;
  }

  private void markPeaks(double[] values, boolean[] keep) {
    int low = -1;
    int high = -1;
    int last = -1;
    for (int i = 0; i < size; i++) {
      if (Double.isNaN(values[i])) {
        continue;
      }
      if (last < 0 || serials[i] >> blockBits != serials[last] >> blockBits) {
        keep[last < 0 ? i : low] = true;
        keep[last < 0 ? i : high] = true;
        low = i;
        high = i;
      } else if (values[i] < values[low]) {
        low = i;
      } else if (values[i] > values[high]) {
        high = i;
      }
      last = i;
    }
    if (last >= 0) {
      keep[low] = true;
      keep[high] = true;
      keep[last] = true;
    }
  }
}
