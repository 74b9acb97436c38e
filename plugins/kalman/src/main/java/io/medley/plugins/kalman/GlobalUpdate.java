package io.medley.plugins.kalman;

import io.medley.algebra.Matrices;
import io.medley.algebra.Vectors;
import io.medley.api.plugin.Workers;
import io.medley.plugins.kalman.precision.AnalysisPrecision;
import io.medley.plugins.kalman.precision.EnsembleSubspace;
import java.util.random.RandomGenerator;

/**
 * The Kalman update of all rows by all observations, with C = I + S'S and anomalies A. It works in
 * the smaller of the ensemble's space and the span of the predicted observations.
 */
final class GlobalUpdate implements KalmanUpdate {
  private final Innovations innovations;
  private final Workers workers;
  private final EnsembleSubspace space;
  private final double[][] s;
  private final AnalysisPrecision precision;
  private final double[] weights;

  GlobalUpdate(Innovations innovations, EnsembleSubspace space, Workers workers) {
    this.innovations = innovations;
    this.workers = workers;
    this.space = space;
    s = space.coordinates(innovations.s());
    precision = AnalysisPrecision.of(s);
    weights = precision.weights(innovations.d());
  }

  /** Returns the observation's exact log-density under the forecast's Gaussian. */
  @Override
  public double logLikelihood() {
    return innovations.logLikelihood(precision.logDeterminant() + innovations.distance(s, weights));
  }

  /** Adds A C^-1 S' D, where D holds each member's perturbed innovation. */
  @Override
  public void perturb(CentredEnsemble members, RandomGenerator random) {
    members.add(space, precision.weights(innovations.perturbed(random)), workers);
  }

  /** Moves the mean by A C^-1 S' d / sqrt(N - 1) and makes the anomalies A C^-1/2. */
  @Override
  public void transform(CentredEnsemble members) {
    double[][] change = precision.timesInverseRoot(Matrices.identity(weights.length));
    for (int k = 0; k < change.length; k++) {
      change[k][k] -= 1;
    }
    members.add(space, withMeanShift(Matrices.product(change, space.basis())), workers);
  }

  @Override
  public void transformAndRotate(CentredEnsemble members, RandomGenerator random) {
    if (space.isWhole()) {
      // All square roots differ by a rotation, so before a random one the cheapest will do.
      double[][] basis = EnsembleSubspace.randomBasis(weights.length, members.size(), random);
      members.replace(space, withMeanShift(precision.anyInverseRootTimes(basis)), workers);
    } else {
      transform(members);
      members.rotate(random, workers);
    }
  }

  private double[][] withMeanShift(double[][] transform) {
    double scale = 1 / Math.sqrt(transform[0].length - 1);
    for (int k = 0; k < transform.length; k++) {
      Vectors.shift(transform[k], scale * weights[k]);
    }
    return transform;
  }
}
