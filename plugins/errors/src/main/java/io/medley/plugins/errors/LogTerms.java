package io.medley.plugins.errors;

import org.apache.commons.numbers.gamma.LogGamma;

/** The logarithms in the densities of counts, each at the cost of about one {@link Math#log}. */
final class LogTerms {
  private static final double HALF_LOG_TWO_PI = 0.5 * Math.log(2 * Math.PI);

  /** From here on, five terms of Stirling's series are good to 1e-13. */
  private static final double SERIES_FROM = 10;

  private static final double[] LOG_FACTORIALS = new double[256];

  static {
    for (int k = 2; k < LOG_FACTORIALS.length; k++) {
      LOG_FACTORIALS[k] = LOG_FACTORIALS[k - 1] + Math.log(k);
    }
  }

  private LogTerms() {}

  static double logFactorial(double count) {
    return count < LOG_FACTORIALS.length
        ? LOG_FACTORIALS[(int) count]
        : stirling(count + 1) + stirlingRemainder(count + 1);
  }

  /** Returns log Gamma(x) less Stirling's formula, in which large terms can cancel on paper. */
  static double stirlingRemainder(double x) {
    if (x < SERIES_FROM) {
      return LogGamma.value(x) - stirling(x);
    }
    double inverse = 1 / x;
    double t = inverse * inverse;
    return inverse * (1.0 / 12 - t * (1.0 / 360 - t * (1.0 / 1260 - t * (1.0 / 1680 - t / 1188))));
  }

  private static double stirling(double x) {
    return (x - 0.5) * Math.log(x) - x + HALF_LOG_TWO_PI;
  }

  /** Returns log(1 + x) by Kahan's correction, because {@link Math#log1p} is a native call. */
  static double logOnePlus(double x) {
    double sum = 1 + x;
    return sum == 1 ? x : Math.log(sum) * (x / (sum - 1));
  }

  /** Returns count * log(x), which is zero for no count even if x is zero. */
  static double timesLog(double count, double x) {
    return count == 0 ? 0 : count * Math.log(x);
  }
}
