package io.medley.plugins.gibbs;

import io.medley.algebra.Cholesky;
import io.medley.algebra.Columns;
import io.medley.algebra.Matrices;
import io.medley.algebra.StandardStudent;
import io.medley.algebra.Statistics;
import io.medley.api.math.Rows;
import java.util.Arrays;
import java.util.random.RandomGenerator;

/** Proposals for some rows, which take their scale and their directions from earlier draws. */
final class Proposal {
  /** Heavy tails keep a chain from sticking where the fitted Gaussian is too thin. */
  private static final int DEGREES_OF_FREEDOM = 15;

  private static final int MAX_ANOMALIES = 200;

  /** The share of whole differences, which lead from one mode to another. */
  private static final double LEAPS = 0.1;

  private static final double JITTER = 0.05;
  private static final double RIDGE = 1e-9;

  private final double[] mean;
  private final double[][] anomalies;
  private final Cholesky spread;
  private final Marginal[] marginals;
  private final StandardStudent standard;

  /** New rows, each column with the log of the backward over the forward density. */
  record Step(double[][] rows, double[] logRatios) {}

  Proposal(double[][] draws) {
    double[][] centred = Rows.copy(draws);
    mean = Arrays.stream(centred).mapToDouble(Statistics::centre).toArray();
    spread = spreadOf(centred);
    standard = new StandardStudent(DEGREES_OF_FREEDOM, draws.length);
    anomalies = Columns.thin(centred, 0, draws[0].length, MAX_ANOMALIES);
    spread.solveLower(centred);
    marginals = Arrays.stream(centred).map(Marginal::new).toArray(Marginal[]::new);
  }

  /** Factorises the covariance of centred draws, also if they are copies of a few. */
  static Cholesky spreadOf(double[][] centred) {
    double[][] covariance = Matrices.scale(Rows.gram(centred), 1.0 / centred[0].length);
    for (int i = 0; i < covariance.length; i++) {
      covariance[i][i] = covariance[i][i] > 0 ? covariance[i][i] * (1 + RIDGE) : RIDGE;
    }
    return Cholesky.of(covariance).orElseThrow(Proposal::tooFarApart);
  }

  static IllegalStateException tooFarApart() {
    return new IllegalStateException(
        "the draws are too far apart to be squared: narrow the priors");
  }

  /**
   * Takes a Crank-Nicolson step, which leaves the fitted Student distribution as it is. With a
   * length of 1 it is as good as an independent draw.
   */
  Step autoregress(double[][] rows, double length, RandomGenerator random) {
    double[][] white = Matrices.shift(Rows.copy(rows), -1, mean);
    spread.solveLower(white);
    double[] ratios = new double[rows[0].length];
    for (int i = 0; i < rows.length; i++) {
      marginals[i].toScores(white[i], ratios);
    }
    int freedom = DEGREES_OF_FREEDOM + rows.length;
    double[] before = Columns.squares(white);
    double[] scales = Columns.squares(Rows.normal(freedom, before.length, random));
    for (int j = 0; j < scales.length; j++) {
      scales[j] = length * Math.sqrt((DEGREES_OF_FREEDOM + before[j]) / scales[j]);
    }
    Matrices.scale(white, Math.sqrt(1 - length * length));
    double[][] noise = Rows.normal(rows.length, before.length, random);
    for (int i = 0; i < rows.length; i++) {
      Rows.addProduct(white[i], scales, noise[i]);
    }
    double[] after = Columns.squares(white);
    for (int j = 0; j < ratios.length; j++) {
      ratios[j] += standard.logDensity(before[j]) - standard.logDensity(after[j]);
    }
    for (int i = 0; i < rows.length; i++) {
      marginals[i].fromScores(white[i], ratios);
    }
    spread.multiplyLower(white);
    return new Step(Matrices.shift(white, 1, mean), ratios);
  }

  /** Adds a multiple of the difference of two draws, as ter Braak and Vrugt (2008) do. */
  Step walk(double[][] rows, double length, RandomGenerator random) {
    int chains = rows[0].length;
    double[][] moved = Matrices.scale(Rows.normal(rows.length, chains, random), JITTER);
    spread.multiplyLower(moved);
    for (int j = 0; j < chains; j++) {
      int to = random.nextInt(anomalies[0].length);
      int from = random.nextInt(anomalies[0].length);
      double factor =
          random.nextDouble() < LEAPS ? 1 : length * Math.exp(random.nextGaussian() / 2);
      for (int i = 0; i < rows.length; i++) {
        moved[i][j] = rows[i][j] + factor * (moved[i][j] + anomalies[i][to] - anomalies[i][from]);
      }
    }
    return new Step(moved, new double[chains]);
  }
}
