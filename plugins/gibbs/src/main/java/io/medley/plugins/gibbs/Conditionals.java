package io.medley.plugins.gibbs;

import io.medley.algebra.BatchedCholesky;
import io.medley.algebra.Matrices;
import io.medley.algebra.Vectors;
import io.medley.api.math.Rows;
import io.medley.api.posterior.Hierarchy;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Gaussian approximations of each group's posterior, given the shared unknowns of every chain. In
 * their standard scores a group hardly depends on the shared unknowns, whether its readings or its
 * prior pin it down. That is the partial non-centring of Papaspiliopoulos, Roberts and Sköld
 * (2003). A poor approximation costs sweeps, but no exactness.
 */
final class Conditionals {

  private final List<Hierarchy.ConditionalPrior> priors;
  private final double[][] inLikelihood;
  private final double[][] priorCentres;
  private final double[][] priorPrecisions;
  private final int[] chains;

  /** Takes the shared unknowns, and the numbers of those that the likelihood uses. */
  Conditionals(Hierarchy hierarchy, double[][] shared, int[] inLikelihood) {
    this.inLikelihood = Matrices.select(shared, inLikelihood);
    chains = Vectors.range(shared[0].length);
    priors =
        IntStream.range(0, hierarchy.own()).mapToObj(own -> hierarchy.prior(own, shared)).toList();
    priorCentres = Matrices.zeros(priors.size(), chains.length);
    priorPrecisions = Matrices.zeros(priors.size(), chains.length);
    for (int k = 0; k < priors.size(); k++) {
      double[] low = priors.get(k).fromNormalScores(Vectors.filled(chains.length, -1));
      double[] high = priors.get(k).fromNormalScores(Vectors.filled(chains.length, 1));
      for (int j = 0; j < chains.length; j++) {
        double precision = 4 / ((high[j] - low[j]) * (high[j] - low[j]));
        boolean resolved = precision > 0 && Double.isFinite(precision);
        priorCentres[k][j] = resolved ? (low[j] + high[j]) / 2 : 0;
        priorPrecisions[k][j] = resolved ? precision : 1;
      }
    }
  }

  /** Puts the rows of a group's own unknowns after those of the shared ones that it reads. */
  static double[][] arguments(double[][] inLikelihood, double[][] own) {
    double[][] rows = Arrays.copyOf(inLikelihood, inLikelihood.length + own.length);
    System.arraycopy(own, 0, rows, inLikelihood.length, own.length);
    return rows;
  }

  /** One group's approximation, with its likelihood at some inverse temperature. */
  final class Group {
    private final QuadraticLikelihood likelihood;
    private final double beta;
    private final BatchedCholesky precision;

    Group(QuadraticLikelihood likelihood, double beta) {
      this.likelihood = likelihood;
      this.beta = beta;
      double[][][] matrices = new double[priors.size()][][];
      for (int a = 0; a < matrices.length; a++) {
        matrices[a] = new double[a + 1][];
        for (int b = 0; b <= a; b++) {
          matrices[a][b] = Vectors.filled(chains.length, beta * likelihood.information(a, b));
        }
        Rows.addScaled(matrices[a][a], 1, priorPrecisions[a]);
      }
      precision = BatchedCholesky.of(matrices).orElseThrow(Proposal::tooFarApart);
    }

    /** Returns L'(x - mean), which is L^-1 times minus the gradient, for a precision LL'. */
    double[][] scores(double[][] own) {
      double[][] scores = Matrices.scale(likelihood.gradients(arguments(inLikelihood, own)), -beta);
      for (int k = 0; k < own.length; k++) {
        double[] anomalies = own[k].clone();
        Rows.addScaled(anomalies, -1, priorCentres[k]);
        Rows.addProduct(scores[k], priorPrecisions[k], anomalies);
      }
      precision.solveLower(chains, scores);
      return scores;
    }

    /** Returns the points that have some wanted scores, given any points and their scores. */
    double[][] pointsAt(double[][] wanted, double[][] own, double[][] scores) {
      double[][] points = Rows.copy(wanted);
      Matrices.addScaled(points, -1, scores);
      precision.solveUpper(chains, points);
      Matrices.addScaled(points, 1, own);
      return points;
    }

    /** Returns the exact prior's log-density of the points' scores. */
    double[] logPriors(double[][] own) {
      double[] logs = new double[chains.length];
      Arrays.setAll(logs, j -> -precision.logDeterminant(j) / 2);
      for (int k = 0; k < own.length; k++) {
        Rows.addScaled(logs, 1, priors.get(k).logDensities(own[k]));
      }
      return logs;
    }
  }
}
