package io.medley.starter;

import java.util.ArrayList;
import java.util.List;
import org.apache.commons.numbers.gamma.LogGamma;

/** How a reading depends on the signal, which is the sum of a model's components. */
enum ReadingScale {
  /** The signal plus a Gaussian error. */
  PLAIN,
  /** The same for the reading's logarithm. */
  LOGARITHMS,
  /** A negative binomial count, whose mean has the signal as its logarithm. */
  COUNTS;

  /** Larger counts are as good as lognormal. */
  private static final double SMALL_COUNT = 10;

  private static final double LOG_TWO_PI = Math.log(2 * Math.PI);
  // Gauss and Hermite's rule of five points, for the standard Gaussian.
  private static final double[] NODES = {-2.856970014, -1.355626180, 0, 1.355626180, 2.856970014};
  private static final double[] WEIGHTS = {
    0.011257411, 0.222075922, 0.533333333, 0.222075922, 0.011257411
  };

  /**
   * A reading's log-likelihood, with its first derivative and its negated second one by the
   * signal's predicted mean. These two are all that the Kalman update needs.
   */
  record Evidence(double logLikelihood, double score, double information) {}

  /** Returns the scales that the values allow. */
  static List<ReadingScale> allowedBy(TimeSeries series) {
    double least = series.values().min().orElseThrow();
    boolean whole = series.varies() && series.values().allMatch(value -> value % 1 == 0);
    // A density is no match for the probability of whole numbers that pile up at zero.
    if (whole && least == 0) {
      return List.of(COUNTS);
    }
    List<ReadingScale> allowed = new ArrayList<>(List.of(PLAIN));
    if (least > 0 && series.varies()) {
      allowed.add(whole && least < SMALL_COUNT ? COUNTS : LOGARITHMS);
    }
    return allowed;
  }

  /** Returns the signal that a reading suggests. */
  double signal(double reading) {
    return this == PLAIN ? reading : Math.log(this == COUNTS ? reading + 0.5 : reading);
  }

  /** Weighs a reading against a Gaussian signal. The error is a variance, or a dispersion. */
  Evidence weigh(double reading, double mean, double variance, double error) {
    if (this == COUNTS) {
      return weighCount(reading, mean, variance, 1 / error);
    }
    double signal = signal(reading);
    double total = variance + error;
    double innovation = signal - mean;
    double density = -(LOG_TWO_PI + Math.log(total) + innovation * innovation / total) / 2;
    return new Evidence(density - (this == PLAIN ? 0 : signal), innovation / total, 1 / total);
  }

  /** Matches the posterior's moments, by a quadrature around its mode. */
  private static Evidence weighCount(double count, double mean, double variance, double size) {
    double mode = mean;
    double precision = 1 / variance;
    double move = 1;
    for (int step = 0; step < 100 && move * move * precision > 1e-4; step++) {
      double share = 1 / (1 + size * Math.exp(-mode));
      precision = 1 / variance + (count + size) * share * (1 - share);
      move = (count - (count + size) * share - (mode - mean) / variance) / precision;
      mode += Math.max(-1, Math.min(1, move));
    }
    double width = 1 / Math.sqrt(precision);
    double peak = logPosterior(mode, count, mean, variance, size);
    double[] moments = new double[3];
    for (int k = 0; k < NODES.length; k++) {
      double z = NODES[k];
      double relative = logPosterior(mode + width * z, count, mean, variance, size) - peak;
      double weight = WEIGHTS[k] * Math.exp(relative + z * z / 2);
      moments[0] += weight;
      moments[1] += weight * z;
      moments[2] += weight * z * z;
    }
    double shift = moments[1] / moments[0];
    double left = Math.min(variance, (moments[2] / moments[0] - shift * shift) / precision);
    double constant =
        LogGamma.value(count + size)
            - LogGamma.value(size)
            - LogGamma.value(count + 1)
            - count * Math.log(size);
    return new Evidence(
        constant + peak + Math.log(moments[0] * width / Math.sqrt(variance)),
        (mode + width * shift - mean) / variance,
        (variance - left) / (variance * variance));
  }

  private static double logPosterior(
      double signal, double count, double mean, double variance, double size) {
    return count * signal
        - (count + size) * Math.log1p(Math.exp(signal) / size)
        - (signal - mean) * (signal - mean) / (2 * variance);
  }
}
