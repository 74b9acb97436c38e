package io.medley.plugins.kalman;

import io.medley.algebra.Matrices;
import io.medley.algebra.Vectors;
import io.medley.api.plugin.Workers;
import io.medley.plugins.kalman.local.Patch;
import io.medley.plugins.kalman.precision.AnalysisPrecision;
import io.medley.plugins.kalman.precision.EnsembleSubspace;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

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
  // An iterative smoother applies one update to several states.
  private double @Nullable [][] inverseRoot;
  private double @Nullable [][] forward;
  private double @Nullable [][] backward;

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

  @Override
  public Patch[] patches() {
    return new Patch[] {Patch.whole(innovations.d().length)};
  }

  /** Adds A C^-1 S' D, where D holds each member's perturbed innovation. */
  @Override
  public void perturb(CentredEnsemble members, RandomGenerator random) {
    members.add(space, precision.weights(innovations.perturbed(random)), workers);
  }

  /** Moves the mean by A C^-1 S' d / sqrt(N - 1) and makes the anomalies A C^-1/2. */
  @Override
  public void transform(CentredEnsemble members) {
    if (forward == null) {
      forward = change(Matrices.copy(inverseRoot()), weights);
    }
    members.add(space, forward, workers);
  }

  @Override
  public void undo(CentredEnsemble members) {
    if (backward == null) {
      // C^1/2 = C^-1/2 (I + S'S)
      double[][] root = Matrices.copy(inverseRoot());
      Matrices.addProduct(root, Matrices.timesTransposed(root, s), s);
      double[] back = Matrices.times(root, weights);
      Vectors.scale(back, -1);
      backward = change(root, back);
    }
    members.add(space, backward, workers);
  }

  private double[][] inverseRoot() {
    if (inverseRoot == null) {
      inverseRoot = precision.timesInverseRoot(Matrices.identity(weights.length));
    }
    return inverseRoot;
  }

  /** Returns what moves the mean by A w / sqrt(N - 1) and makes the anomalies A T. Overwrites T. */
  private double[][] change(double[][] transform, double[] w) {
    for (int k = 0; k < transform.length; k++) {
      transform[k][k] -= 1;
    }
    return withMeanShift(Matrices.product(transform, space.basis()), w);
  }

  @Override
  public void transformAndRotate(CentredEnsemble members, RandomGenerator random) {
    if (space.isWhole()) {
      // All square roots differ by a rotation, so before a random one the cheapest will do.
      double[][] basis = EnsembleSubspace.randomBasis(weights.length, members.size(), random);
      members.replace(space, withMeanShift(precision.anyInverseRootTimes(basis), weights), workers);
    } else {
      transform(members);
      members.rotate(random, workers);
    }
  }

  private static double[][] withMeanShift(double[][] transform, double[] w) {
    return Matrices.shift(transform, 1 / Math.sqrt(transform[0].length - 1), w);
  }
}
