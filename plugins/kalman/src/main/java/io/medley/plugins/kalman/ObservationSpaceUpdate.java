package io.medley.plugins.kalman;

import io.medley.algebra.Cholesky;
import io.medley.algebra.Matrices;
import io.medley.algebra.Vectors;
import io.medley.api.plugin.Workers;
import io.medley.plugins.kalman.local.Patch;
import io.medley.plugins.kalman.precision.AnalysisPrecision;
import io.medley.plugins.kalman.precision.EnsembleSubspace;
import java.util.ArrayList;
import java.util.List;
import java.util.random.RandomGenerator;

/**
 * The global update for perturbed observations, written as A S' Z with Z = (I + S S')^-1 D. For a
 * variable that is read directly, its row of A is a multiple c of a row of S, and the update is c
 * (D - Z) with no product at all.
 */
final class ObservationSpaceUpdate implements KalmanUpdate {
  /** A row may miss a multiple of another by this share of its length. */
  private static final double ROUNDING = 1e-12;

  /** With a smaller forecast variance, in units of the error's, D - Z would be mostly rounding. */
  private static final double MIN_VARIANCE = 1e-6;

  private final Innovations innovations;
  private final Workers workers;
  private final double[][] gram;
  private final Cholesky factor;

  ObservationSpaceUpdate(Innovations innovations, Workers workers) {
    this.innovations = innovations;
    this.workers = workers;
    gram = Matrices.gram(innovations.s());
    factor = Cholesky.ofIdentityPlus(gram);
  }

  /** Tells whether S S' is no larger than S'S, and keeps enough digits. */
  static boolean suits(double[][] s) {
    return s.length <= s[0].length && AnalysisPrecision.isWellConditioned(s);
  }

  @Override
  public double logLikelihood() {
    double[] white = factor.whiten(innovations.d());
    return innovations.logLikelihood(factor.logDeterminant() + Vectors.dot(white, white));
  }

  @Override
  public Patch[] patches() {
    return new Patch[] {Patch.whole(innovations.d().length)};
  }

  @Override
  public void perturb(CentredEnsemble members, RandomGenerator random) {
    double[][] perturbed = innovations.perturbed(random);
    double[][] solved = Matrices.copy(perturbed);
    factor.solve(solved);
    // Variables are usually read in their own order, so each is compared with one value only.
    List<double[]> others = new ArrayList<>();
    int value = 0;
    for (double[] row : members.anomalies()) {
      double multiple = value < solved.length ? multiple(row, value) : Double.NaN;
      if (Double.isNaN(multiple)) {
        others.add(row);
      } else {
        addDifference(row, multiple, perturbed[value], solved[value]);
        value++;
      }
    }
    if (!others.isEmpty()) {
      EnsembleSubspace space = EnsembleSubspace.holding(innovations.s());
      double[][] weights =
          Matrices.product(Matrices.transpose(space.coordinates(innovations.s())), solved);
      new CentredEnsemble(new double[others.size()], others.toArray(new double[0][]), others.size())
          .add(space, weights, workers);
    }
  }

  /** Returns the c for which a row is c times a value's row of S, or NaN. */
  private double multiple(double[] row, int value) {
    double[] predicted = innovations.s()[value];
    double variance = gram[value][value];
    double multiple = Vectors.dot(row, predicted) / variance;
    double allowed =
        variance > MIN_VARIANCE ? ROUNDING * Math.abs(multiple) * Math.sqrt(variance) : -1;
    for (int j = 0; j < row.length; j++) {
      if (!(Math.abs(row[j] - multiple * predicted[j]) <= allowed)) {
        return Double.NaN;
      }
    }
    return multiple;
  }

  private static void addDifference(
      double[] row, double multiple, double[] first, double[] second) {
    for (int j = 0; j < row.length; j++) {
      row[j] += multiple * (first[j] - second[j]);
    }
  }

  @Override
  public void transform(CentredEnsemble members) {
    inEnsembleSpace().transform(members);
  }

  @Override
  public void transformAndRotate(CentredEnsemble members, RandomGenerator random) {
    inEnsembleSpace().transformAndRotate(members, random);
  }

  @Override
  public void undo(CentredEnsemble members) {
    inEnsembleSpace().undo(members);
  }

  private KalmanUpdate inEnsembleSpace() {
    return new GlobalUpdate(innovations, EnsembleSubspace.holding(innovations.s()), workers);
  }
}
