package io.medley.plugins.equations;

import io.medley.algebra.RowFunctions;
import io.medley.algebra.Vectors;
import java.util.random.RandomGenerator;

/** Binomial draws that need no set-up, since every member has other parameters at every step. */
final class Binomial {
  private static final double MIN_MEAN_FOR_EXPANSION = 6;

  /** About twice the greatest error that the expansion has, as a factor of its next term. */
  private static final double EXPANSION_ERROR = 1.0 / 80;

  /** With this many trials for each expected success, a binomial draw is a Poisson one. */
  private static final double POISSON_TRIALS = 0x1p32;

  private Binomial() {}

  static double draw(double trials, double probability, RandomGenerator random) {
    return probability > 0.5
        ? trials - draw(trials, 1 - probability, random)
        : trials * probability < MIN_MEAN_FOR_EXPANSION
            ? invert(trials, probability, random.nextDouble())
            : atScore(trials, probability, random.nextGaussian());
  }

  static double poisson(double mean, RandomGenerator random) {
    double trials = Math.ceil(mean) * POISSON_TRIALS;
    return mean > 0 ? draw(trials, mean / trials, random) : 0;
  }

  /**
   * Returns how many leave each of some counts, given their total hazards. The exponentials are
   * taken for whole rows first, where they need not wait for the branches of the draws.
   */
  static double[] leaving(double[] counts, double[] totals, RandomGenerator random) {
    double[] hazards = new double[counts.length];
    for (int j = 0; j < counts.length; j++) {
      hazards[j] = -totals[j] / Math.max(counts[j], 1);
    }
    double[] stays = new double[counts.length];
    RowFunctions.exp(hazards, stays);
    double[] left = totals.clone();
    Vectors.scale(left, -1);
    RowFunctions.exp(left, left);
    for (int j = 0; j < counts.length; j++) {
      left[j] =
          left[j] < 1 ? leaving(counts[j], probability(-hazards[j], stays[j]), left[j], random) : 0;
    }
    return left;
  }

  /** Returns 1 - exp(-hazard) without losing the digits of a small one. */
  private static double probability(double hazard, double stays) {
    return hazard < 1e-4 ? hazard * (1 - hazard * (0.5 - hazard * (1.0 / 6))) : 1 - stays;
  }

  private static double leaving(
      double trials, double p, double massOfNone, RandomGenerator random) {
    return p <= 0.5 && trials * p < MIN_MEAN_FOR_EXPANSION
        ? search(trials, p, 0, massOfNone, random.nextDouble())
        : draw(trials, p, random);
  }

  private static double invert(double trials, double p, double u) {
    // Most draws of a rare event need no exponential, as 1 - np lies below the mass of none.
    return u < 1 - trials * p ? 0 : search(trials, p, 0, Math.exp(trials * Math.log1p(-p)), u);
  }

  /** Adds up the masses from that of a first count on, until they reach u. */
  private static double search(double trials, double p, double first, double firstMass, double u) {
    double odds = p / (1 - p);
    double count = first;
    double mass = firstMass;
    for (double rest = u - mass; rest >= 0 && mass > 0 && count < trials; rest -= mass) {
      mass *= odds * (trials - count) / (count + 1);
      count++;
    }
    return count;
  }

  /**
   * Returns the count that has the same quantile as a standard normal score, for p up to a half.
   * The Cornish-Fisher expansion nearly always tells which it is, without a loop or a logarithm.
   */
  static double atScore(double trials, double p, double score) {
    double q = 1 - p;
    double variance = trials * p * q;
    double precision = 1 / variance;
    double square = score * score;
    double origin = Math.floor(trials * p);
    double beyond =
        trials * p
            - origin
            + (2 + 2 * p + (q - p) * square) * (1.0 / 6)
            + Math.sqrt(variance)
                * score
                * (1 + (14 * p * q - 2 - (1 + 2 * p * q) * square) * (1.0 / 72) * precision);
    double whole = Math.floor(beyond);
    double error = (4 + square * (2 + square)) * EXPANSION_ERROR * precision;
    return Math.abs(beyond - whole - 0.5) < 0.5 - error
            && origin + whole >= 0
            && origin + whole <= trials
        ? origin + whole
        : quantile(trials, p, cumulative(score));
  }

  /** Its cost grows with the deviation, and the chance of needing it falls with the variance. */
  private static double quantile(double trials, double p, double u) {
    double mean = trials * p;
    double first = Math.max(0, Math.floor(mean - 9 * Math.sqrt(mean)));
    double total = 0;
    for (double count = first, mass = 1; mass > 0x1p-53 * total; count++) {
      total += mass;
      mass *= p * (trials - count) / ((1 - p) * (count + 1));
    }
    return search(trials, p, first, 1 / total, u);
  }

  /** The normal distribution function, to about 1e-15. */
  private static double cumulative(double score) {
    double sum = 0;
    double term = score;
    for (int k = 3; sum + term != sum; k += 2) {
      sum += term;
      term *= score * score / k;
    }
    return 0.5 + sum * Math.exp(-score * score / 2) / Math.sqrt(2 * Math.PI);
  }
}
