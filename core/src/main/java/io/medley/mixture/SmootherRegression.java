package io.medley.mixture;

import io.medley.algebra.PrincipalAxes;
import io.medley.api.math.Ensemble;
import io.medley.api.math.Rows;
import java.util.Arrays;

/**
 * Updates a smoother's past states z by regression on the present: z = z_j + P_zx P^-1 (x - x_j).
 * It works with any kernel, and is exact for a Gaussian, where the residual that a member inherits
 * is independent of the present.
 */
final class SmootherRegression {
  private SmootherRegression() {}

  /** Returns the past rows of new members, given their present state and their ancestors. */
  static double[][] follow(Ensemble forecast, int[] ancestors, double[][] state) {
    int dimension = state.length;
    double[][] inherited = forecast.select(ancestors).rows();
    double[][] past = Arrays.copyOfRange(inherited, dimension, inherited.length);
    PrincipalAxes axes = new PrincipalAxes(forecast.covarianceRoot());
    if (axes.rank() == 0) {
      return past;
    }
    double[][] moves = Rows.copy(state);
    for (int i = 0; i < dimension; i++) {
      Rows.addScaled(moves[i], -1, inherited[i]);
    }
    double[][] whiteMoves = Rows.product(axes.whitening(), moves);

    // In whitened coordinates, two independent members differ by a variance of 2. Where the kernel
    // moves members by more, the regression would extrapolate, so that axis is damped.
    Ensemble spread = Ensemble.of(whiteMoves);
    for (int k = 0; k < whiteMoves.length; k++) {
      Rows.scale(whiteMoves[k], 1 / Math.max(1, spread.variance(k) / 2));
    }

    double[][] before = Arrays.copyOfRange(forecast.rows(), dimension, inherited.length);
    double[][] loadings =
        axes.loadings(Ensemble.of(before).withWeights(forecast.weights()).covarianceRoot());
    for (int i = 0; i < past.length; i++) {
      Rows.addCombination(past[i], loadings[i], whiteMoves);
    }
    return past;
  }
}
