package io.medley.matching;

/**
 * A reading with a Gaussian error that has the same effect on a Gaussian prior as a true reading.
 *
 * @param logScale what its log-density lacks to give the true reading's under that prior
 * @param narrowing the true posterior's variance over the one that it gives: above 1 where the
 *     reading widens the prior, which no Gaussian error can
 */
public record StandIn(double value, double variance, double logScale, double narrowing) {
  /** A reading that says nothing still takes this share off the variance. */
  private static final double LEAST_GAIN = 1e-8;

  /**
   * A reading that moves the mean but does not narrow it would stand infinitely far off, and alarm
   * the filter. It stands this many deviations off instead, unless that costs too much variance.
   */
  private static final double FARTHEST = 2;

  private static final double MOST_ADDED_GAIN = 0.1;
  private static final double LEAST_RATIO = 1e-24;

  /** Matches the posterior's mean and variance. */
  static StandIn of(Gaussian prior, Likelihood likelihood) {
    TiltedGaussian tilted = TiltedGaussian.of(prior, likelihood);
    double shift = tilted.shift();
    double leastGain =
        Math.max(LEAST_GAIN, Math.min(shift * shift / (FARTHEST * FARTHEST), MOST_ADDED_GAIN));
    double ratio = Math.max(LEAST_RATIO, Math.min(tilted.ratio(), 1 - leastGain));
    // The Kalman update, solved for the reading and its variance given the gain 1 - ratio.
    double value = prior.mean() + prior.sd() * shift / (1 - ratio);
    double variance = (prior.variance() > 0 ? prior.variance() : 1) * ratio / (1 - ratio);
    Gaussian predicted = new Gaussian(prior.mean(), prior.variance() + variance);
    return new StandIn(
        value, variance, tilted.logMass() - predicted.logDensity(value), tilted.ratio() / ratio);
  }
}
