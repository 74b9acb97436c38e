package io.medley.verdict;

import io.medley.api.math.GaussianMixture;
import io.medley.api.math.Rows;
import io.medley.api.result.Cycle;
import io.medley.api.result.Reading;
import io.medley.observation.Sensor;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import org.apache.commons.numbers.gamma.InverseErfc;

/**
 * Tests that the normalised innovations have variance one, mean zero and no memory, as those of a
 * sound filter do. A test fails only if the departure is both beyond chance and large enough to
 * matter, since a long run can prove a harmless one.
 */
final class InnovationChecks {
  /** The chance that one test fails a sound run. */
  private static final double FALSE_ALARMS = 0.004;

  private static final double HARMLESS_VARIANCE_RATIO = 1.5;
  private static final double HARMLESS_BIAS = 0.25;
  private static final double HARMLESS_CORRELATION = 0.25;

  /** One wild reading must not pass for a bias or a memory. */
  private static final double CLIP = 4;

  private static final int FEW_TIMES = 10;

  private final List<Sensor> sensors;

  /** The times, and over them the sums of the values' count, mean square and its square. */
  private final double[] totals = new double[4];

  // For each observed value, the sums over the times at which it was used.
  private final double[] counts;
  private final double[] sums;
  private final double[] squares;
  private final double[] products;
  private final double[] squaredProducts;
  private final double[] latest;
  private final long[] latestCycle;

  InnovationChecks(List<Sensor> sensors) {
    this.sensors = sensors;
    int values = sensors.stream().mapToInt(Sensor::size).sum();
    counts = new double[values];
    sums = new double[values];
    squares = new double[values];
    products = new double[values];
    squaredProducts = new double[values];
    latest = new double[values];
    latestCycle = new long[values];
  }

  void add(Cycle cycle) {
    double[] innovations = cycle.innovations();
    if (innovations.length == 0) {
      return;
    }
    double meanSquare = Rows.dot(innovations, innovations) / innovations.length;
    totals[0]++;
    totals[1] += innovations.length;
    totals[2] += meanSquare;
    totals[3] += meanSquare * meanSquare;
    // With a value rejected, the rest no longer line up with the readings.
    if (cycle.rejected().isEmpty()) {
      int next = 0;
      for (Reading reading : cycle.readings()) {
        next = add(reading, innovations, next, cycle.index() + 1);
      }
    }
  }

  private int add(Reading reading, double[] innovations, int first, long cycle) {
    int next = first;
    int offset = sensors.get(reading.sensorIndex()).offset();
    double[] values = reading.values();
    for (int i = 0; i < values.length; i++) {
      if (!Double.isNaN(values[i])) {
        add(offset + i, innovations[next++], cycle);
      }
    }
    return next;
  }

  private void add(int value, double unclipped, long cycle) {
    // Replicates share the forecast's error, so only the first of a time counts.
    if (latestCycle[value] != cycle) {
      double innovation = Math.abs(unclipped) > CLIP ? Math.copySign(CLIP, unclipped) : unclipped;
      double product = innovation * latest[value];
      counts[value]++;
      sums[value] += innovation;
      squares[value] += innovation * innovation;
      products[value] += product;
      squaredProducts[value] += product * product;
      latest[value] = innovation;
      latestCycle[value] = cycle;
    }
  }

  /** Returns the deviations that chance exceeds in one of so many tests with that probability. */
  private static double limit(int tests) {
    return Math.sqrt(2) * InverseErfc.value(FALSE_ALARMS / tests);
  }

  Check size() {
    double times = totals[0];
    if (times == 0) {
      return Check.passed("size", "No reading was used, so the bands are untested.");
    }
    double mean = totals[2] / times;
    double scatter = (totals[3] - times * mean * mean) / (times - 1);
    // The degrees of freedom that the scatter shows: fewer if values are correlated or
    // heavy-tailed.
    double most = (times < FEW_TIMES ? 1 : totals[1] / times) * 2 / (kurtosis() - 1);
    double freedom = times * (scatter > 0 ? Math.min(most, 2 * mean * mean / scatter) : most);
    // The cube root of a mean of squares is nearly Gaussian (Wilson and Hilferty 1931).
    double variance = 2 / (9 * freedom);
    boolean beyondChance =
        Math.abs(Math.cbrt(mean) - 1 + variance) > limit(1) * Math.sqrt(variance);
    String finding =
        "The readings lie "
            + Check.round(Math.sqrt(mean))
            + " times as far from their predictions as the bands expect";
    if (!beyondChance || Math.max(mean, 1 / mean) < HARMLESS_VARIANCE_RATIO) {
      return Check.passed("size", finding + ".");
    }
    return mean > 1
        ? new Check(
            "size",
            finding + ", so the bands are too narrow.",
            "Raise the observation error or the model's noise, or look for something that the model lacks.")
        : new Check(
            "size",
            finding + ", so the bands are too wide.",
            "Lower the observation error or the model's noise; a sweep shows which values the data prefers.");
  }

  /** Returns the largest kurtosis among the errors, whose rare outliers a run may not have met. */
  private double kurtosis() {
    double largest = 3;
    for (Sensor sensor : sensors) {
      GaussianMixture error = sensor.error();
      for (int i = 0; error.components().size() > 1 && i < sensor.size(); i++) {
        double fourth = 0;
        for (GaussianMixture.Component part : error.components()) {
          double shift = Math.pow(part.mean()[i] - error.mean(i), 2);
          double variance = part.covariance().get(i, i);
          fourth +=
              part.weight() * (shift * shift + 6 * shift * variance + 3 * variance * variance);
        }
        largest = Math.max(largest, fourth / Math.pow(error.covariance(i, i), 2));
      }
    }
    return largest;
  }

  Check bias() {
    int worst =
        worst(
            value ->
                Math.abs(sums[value]) > HARMLESS_BIAS * Math.sqrt(counts[value] * squares[value])
                    ? Math.abs(sums[value]) / Math.sqrt(squares[value])
                    : 0);
    if (worst < 0) {
      return Check.passed("bias", "The readings fall on both sides of their predictions.");
    }
    double mean = sums[worst] / counts[worst];
    return new Check(
        "bias",
        "The readings of "
            + name(worst)
            + " lie "
            + Check.round(Math.abs(mean))
            + " deviations "
            + (mean > 0 ? "above" : "below")
            + " their predictions on average.",
        "Look for a wrong unit, offset or parameter, or estimate that parameter.");
  }

  Check memory() {
    int worst =
        worst(
            value ->
                Math.abs(correlation(value)) > HARMLESS_CORRELATION
                    ? Math.abs(centredProducts(value)) / Math.sqrt(squaredProducts[value])
                    : 0);
    if (worst < 0) {
      return Check.passed("correlation", "One prediction's error says nothing about the next.");
    }
    return new Check(
        "correlation",
        "Each error in predicting "
            + name(worst)
            + " has a correlation of "
            + Check.round(correlation(worst))
            + " with the next.",
        correlation(worst) > 0
            ? "The estimate follows the data too slowly: raise the model's noise, lower the observation error, or add what the model lacks."
            : "The estimate chases the noise of the readings: raise the observation error, or lower the model's noise.");
  }

  private double centredProducts(int value) {
    return products[value] - sums[value] * sums[value] / counts[value];
  }

  private double correlation(int value) {
    return centredProducts(value) / (squares[value] - sums[value] * sums[value] / counts[value]);
  }

  /** Returns the value whose statistic is furthest beyond chance, or -1 if none is. */
  private int worst(IntToDoubleFunction deviations) {
    int worst = -1;
    double furthest = limit(counts.length);
    for (int value = 0; value < counts.length; value++) {
      if (counts[value] >= FEW_TIMES && deviations.applyAsDouble(value) > furthest) {
        worst = value;
        furthest = deviations.applyAsDouble(value);
      }
    }
    return worst;
  }

  private String name(int value) {
    Sensor sensor =
        sensors.stream()
            .filter(each -> value < each.offset() + each.size())
            .findFirst()
            .orElseThrow();
    return sensor.names().get(value - sensor.offset());
  }

  /** Returns its own arrays, to be saved and restored. */
  Map<String, double[]> arrays() {
    return Map.of(
        "totals",
        totals,
        "counts",
        counts,
        "sums",
        sums,
        "squares",
        squares,
        "products",
        products,
        "squared-products",
        squaredProducts,
        "latest",
        latest);
  }
}
