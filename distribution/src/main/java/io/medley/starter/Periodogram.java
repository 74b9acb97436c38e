package io.medley.starter;

import io.medley.starter.TimeSeries.Stretch;
import java.util.stream.IntStream;

/** The power of a series at each period, for any times. A period must fit into it twice. */
record Periodogram(TimeSeries series) {
  private static final double SHORTEST = 2;
  private static final int OVERSAMPLING = 16;
  private static final int MAX_FREQUENCIES = 20_000;

  boolean resolves(double period) {
    return period >= SHORTEST && 2 * period <= series.span() + 1;
  }

  /** Tells whether two waves stay within so many cycles of each other all along the series. */
  boolean areWithin(double cycles, double period, double other) {
    return Math.abs(1 / period - 1 / other) * series.span() < cycles;
  }

  double power(double period) {
    return powers(1 / period, 0, 1)[0];
  }

  /** Returns the period with the most power. */
  double peak() {
    double lowest = 2 / (series.span() + 1);
    int count = (int) Math.min(MAX_FREQUENCIES, OVERSAMPLING * series.span() / SHORTEST + 1);
    double spacing = (1 / SHORTEST - lowest) / count;
    double[] powers = powers(lowest, spacing, count + 1);
    int best = IntStream.rangeClosed(0, count).reduce(0, (a, b) -> powers[b] > powers[a] ? b : a);
    return 1 / (lowest + best * spacing);
  }

  private double[] powers(double lowest, double spacing, int count) {
    double[] powers = new double[count];
    for (Stretch group : series.groups()) {
      double[] real = new double[count];
      double[] imaginary = new double[count];
      for (int i = 0; i < group.size(); i++) {
        double angle = 2 * Math.PI * group.times()[i];
        double x = group.values()[i] * Math.cos(angle * lowest);
        double y = group.values()[i] * Math.sin(angle * lowest);
        // From one frequency to the next, a reading's term turns by the same angle.
        double cos = Math.cos(angle * spacing);
        double sin = Math.sin(angle * spacing);
        for (int k = 0; k < count; k++) {
          real[k] += x;
          imaginary[k] += y;
          double turned = x * cos - y * sin;
          y = x * sin + y * cos;
          x = turned;
        }
      }
      for (int k = 0; k < count; k++) {
        powers[k] += real[k] * real[k] + imaginary[k] * imaginary[k];
      }
    }
    return powers;
  }
}
