package io.medley.report;

import java.io.IOException;
import java.util.Arrays;

/**
 * One observed value's standardised residuals: each reading less its predicted mean, in predicted
 * deviations. The sums for their autocorrelation cover all readings, and the page gets an even
 * sample of them.
 */
final class ResidualSeries {
  private static final int LAGS = 20;
  private static final String[] COLUMNS = {"times", "observed", "predicted", "scores"};

  private final String name;
  private final int limit;
  private final double[][] sample;
  private int size;
  private long offered;
  private long stride = 1;

  /** The latest scores, newest first. */
  private final double[] recent = new double[LAGS + 1];

  /** For each lag from 0, the sum of the products of scores that are so many readings apart. */
  private final double[] products = new double[LAGS + 1];

  private long scored;

  /** Takes the most numbers that the sample may hold. */
  ResidualSeries(String name, int numbers) {
    this.name = name;
    limit = 2 * Math.max(10, Math.min(750, numbers / COLUMNS.length / 2));
    sample = new double[COLUMNS.length][limit];
  }

  /** Takes a reading. It has no score if the deviation is zero or unknown. */
  void add(double time, double observed, double predicted, double sd) {
    double score = sd > 0 ? (observed - predicted) / sd : Double.NaN;
    if (Double.isFinite(score)) {
      System.arraycopy(recent, 0, recent, 1, LAGS);
      recent[0] = score;
      scored++;
      for (int lag = 0; lag <= LAGS; lag++) {
        products[lag] += score * recent[lag];
      }
    }
    if (offered++ % stride != 0) {
      return;
    }
    if (size == limit) {
      size /= 2;
      stride *= 2;
      for (double[] column : sample) {
        double[] all = column.clone();
        Arrays.setAll(column, k -> all[2 * k % limit]);
      }
    }
    sample[0][size] = time;
    sample[1][size] = observed;
    sample[2][size] = predicted;
    sample[3][size++] = score;
  }

  void write(PageJson data) throws IOException {
    if (size == 0) {
      return;
    }
    data.writeStartObject();
    data.text("name", name);
    data.writeNumberField("stride", stride);
    data.writeNumberField("scored", scored);
    data.doubles("products", products, products.length);
    for (int c = 0; c < COLUMNS.length; c++) {
      data.doubles(COLUMNS[c], sample[c], size);
    }
    data.writeEndObject();
  }
}
