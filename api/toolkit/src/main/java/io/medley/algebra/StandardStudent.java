package io.medley.algebra;

/** The multivariate Student distribution whose centre is 0 and whose shape matrix is I. */
public final class StandardStudent {
  private final int degrees;
  private final double exponent;
  private final double logPeak;

  public StandardStudent(int degrees, int dimension) {
    this.degrees = degrees;
    exponent = (degrees + dimension) / 2.0;
    logPeak =
        logGammaOfHalf(degrees + dimension)
            - logGammaOfHalf(degrees)
            - dimension * Math.log(degrees * Math.PI) / 2;
  }

  private static double logGammaOfHalf(int twice) {
    double log = twice % 2 == 0 ? 0 : Math.log(Math.PI) / 2;
    for (int factor = twice - 2; factor > 0; factor -= 2) {
      log += Math.log(factor / 2.0);
    }
    return log;
  }

  /** Takes a point's squared distance from the centre. */
  public double logDensity(double square) {
    return logPeak - exponent * Math.log(1 + square / degrees);
  }
}
