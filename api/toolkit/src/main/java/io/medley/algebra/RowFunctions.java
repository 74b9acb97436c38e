package io.medley.algebra;

import java.util.stream.IntStream;

/**
 * Functions of whole rows, from small tables. That is faster than a call of {@code Math} for each
 * value.
 */
public final class RowFunctions {
  private static final int STEPS = 128;
  private static final double LOG_2 = 0x1.62e42fefa39efp-1;

  /** Adding this rounds to a whole number, and leaves that in the last bits. */
  private static final double ROUNDER = 0x1.8p52;

  /** Two parts of ln(2) / STEPS, the first with so few bits that its multiples are exact. */
  private static final double STEP_HIGH = 0x1.62e42fefap-8;

  private static final double STEP_LOW = 0x1.cf79abc9e3b39p-47;

  private static final double[] POWERS =
      IntStream.range(0, STEPS).mapToDouble(k -> StrictMath.pow(2, (double) k / STEPS)).toArray();

  private static final double[] INVERSES =
      IntStream.rangeClosed(0, STEPS).mapToDouble(k -> STEPS / (double) (STEPS + k)).toArray();
  private static final double[] LOGS =
      IntStream.rangeClosed(0, STEPS)
          .mapToDouble(k -> StrictMath.log1p((double) k / STEPS))
          .toArray();

  private RowFunctions() {}

  /**
   * Takes the exponential of any row, to the last digit or two. It may be the result's own array.
   */
  public static void exp(double[] row, double[] result) {
    for (int j = 0; j < result.length; j++) {
      double x = row[j];
      if (Math.abs(x) < 700) {
        // exp(x) = 2^(k / STEPS) exp(r), where r is small (Tang 1989).
        double rounded = x * (STEPS / LOG_2) + ROUNDER;
        long k = Double.doubleToRawLongBits(rounded);
        double r = x - (rounded - ROUNDER) * STEP_HIGH - (rounded - ROUNDER) * STEP_LOW;
        double power =
            Double.longBitsToDouble(
                Double.doubleToRawLongBits(POWERS[(int) k & (STEPS - 1)]) + (k >> 7 << 52));
        double square = r * r;
        result[j] =
            power
                + power
                    * (r
                        + square
                            * (1.0 / 2 + r * (1.0 / 6) + square * (1.0 / 24 + r * (1.0 / 120))));
      } else {
        result[j] = Math.exp(x);
      }
    }
  }

  /** Takes the logarithm of a part of any row, to within 2e-16 and its last digit or two. */
  public static void log(double[] row, int from, int to, double[] result) {
    for (int j = from; j < to; j++) {
      double x = row[j];
      if (x >= Double.MIN_NORMAL && x <= Double.MAX_VALUE) {
        // log(x) = e log(2) + log(c) + log(1 + r), for the centre c = 1 + k / STEPS that is
        // nearest.
        long bits = Double.doubleToRawLongBits(x);
        long exponent = (bits >> 52) - 1023;
        int k = (int) (((bits >> 44) & 255) + 1) >> 1;
        double r =
            (Double.longBitsToDouble(bits - (exponent << 52)) - (1 + k * (1.0 / STEPS)))
                * INVERSES[k];
        double square = r * r;
        double series =
            r + square * (r * (1.0 / 3) - 0.5 + square * (r * 0.2 - 0.25 - square * (1.0 / 6)));
        result[j] = exponent * LOG_2 + LOGS[k] + series;
      } else {
        result[j] = Math.log(x);
      }
    }
  }
}
