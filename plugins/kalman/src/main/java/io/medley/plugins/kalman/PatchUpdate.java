package io.medley.plugins.kalman;

import io.medley.algebra.Matrices;
import io.medley.algebra.Vectors;
import io.medley.api.math.Rows;
import io.medley.plugins.kalman.local.LocalPrecisions;
import io.medley.plugins.kalman.local.Patch;
import io.medley.plugins.kalman.precision.AnalysisPrecision;
import io.medley.plugins.kalman.precision.ChebyshevSeries;
import io.medley.plugins.kalman.precision.EnsembleSubspace;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The Kalman update of each variable of a patch, and of its past states, by the observations near
 * it. With a variable's anomaly a and its taper W, C = I + S' W S.
 */
final class PatchUpdate {
  /** Past this many coordinates, a matrix for each variable outgrows the cache. */
  private static final int MAX_BATCHED = 128;

  /**
   * What the observations do to one row of each variable, in columns.
   *
   * @param roots C^-1/2 a
   * @param gains W S C^-1 a, a row for each observation
   */
  private record Solved(double[][] roots, double[][] gains) {}

  private final Patch patch;
  private final CentredEnsemble members;
  private final double[] d;
  private final EnsembleSubspace space;
  private final double[][] s;
  private final double[][] taper;
  private final Optional<LocalPrecisions> batch;

  /** Prepares for a patch that some observation reaches. */
  PatchUpdate(Patch patch, CentredEnsemble members, Innovations innovations) {
    this.patch = patch;
    this.members = members;
    taper = patch.weights();
    d = Vectors.select(innovations.d(), patch.observations());
    double[][] predicted = Matrices.select(innovations.s(), patch.observations());
    space = EnsembleSubspace.holding(predicted);
    s = space.coordinates(predicted);
    LocalPrecisions all = s[0].length > MAX_BATCHED ? null : new LocalPrecisions(taper, s);
    batch = all == null || all.isIllConditioned() ? Optional.empty() : Optional.of(all);
  }

  /** Moves each mean by a C^-1 S' W d / sqrt(N - 1) and makes each anomaly a C^-1/2. */
  void transform() {
    double[][] basis = space.basis();
    for (int first = 0; first < members.means().length; first += members.dimension()) {
      double[][] rows = rows(first);
      double[][] a = space.coordinates(rows);
      Solved solved = solve(a);
      double[] increments = new double[a.length];
      Rows.addCombination(increments, d, solved.gains);
      moveMeans(first, increments);
      subtractFromColumns(solved.roots, a);
      Matrices.addProduct(rows, a, basis);
    }
  }

  /** Reverses {@link #transform}, by a C^1/2 = b + b S' W S with b = a C^-1/2. */
  void undo() {
    for (int first = 0; first < members.means().length; first += members.dimension()) {
      double[][] rows = rows(first);
      double[][] a = space.coordinates(rows);
      double[][] roots = solve(a).roots;
      double[][] gains = tapered(Matrices.product(s, roots));
      double[] increments = new double[a.length];
      Rows.addCombination(increments, d, gains);
      Vectors.scale(increments, -1);
      moveMeans(first, increments);
      Matrices.addProduct(roots, Matrices.transpose(s), gains);
      subtractFromColumns(roots, a);
      Matrices.addProduct(rows, a, space.basis());
    }
  }

  private void moveMeans(int first, double[] increments) {
    double scale = 1 / Math.sqrt(members.size() - 1);
    for (int v = 0; v < increments.length; v++) {
      members.means()[first + patch.variables()[v]] += scale * increments[v];
    }
  }

  // A method of its own, so that the JIT can compile this hot loop early without the whole update.
  private static void subtractFromColumns(double[][] columns, double[][] rows) {
    for (int v = 0; v < rows.length; v++) {
      for (int k = 0; k < columns.length; k++) {
        rows[v][k] = columns[k][v] - rows[v][k];
      }
    }
  }

  /** Adds a C^-1 S' W D to each row, where D holds each member's perturbed innovations. */
  void perturb(double[][] perturbed) {
    double[][] near = Matrices.select(perturbed, patch.observations());
    for (int first = 0; first < members.means().length; first += members.dimension()) {
      double[][] rows = rows(first);
      Matrices.addProduct(rows, Matrices.transpose(solve(space.coordinates(rows)).gains), near);
    }
  }

  private double[][] rows(int first) {
    double[][] rows = new double[patch.variables().length][];
    for (int v = 0; v < rows.length; v++) {
      rows[v] = members.anomalies()[first + patch.variables()[v]];
    }
    return rows;
  }

  private Solved solve(double[][] a) {
    if (batch.isEmpty()) {
      return solveOneByOne(a);
    }
    ChebyshevSeries.Applied applied = batch.get().apply(Matrices.transpose(a));
    return new Solved(applied.root(), tapered(Matrices.product(s, applied.inverse())));
  }

  private double[][] tapered(double[][] gains) {
    for (int o = 0; o < gains.length; o++) {
      Vectors.multiply(gains[o], gains[o], taper[o]);
    }
    return gains;
  }

  private Solved solveOneByOne(double[][] a) {
    double[][] roots = Rows.copy(a);
    double[][] gains = Matrices.zeros(s.length, a.length);
    for (int v = 0; v < a.length; v++) {
      double[] weights = Matrices.column(taper, v);
      int[] near = IntStream.range(0, s.length).filter(o -> weights[o] > 0).toArray();
      if (near.length > 0) {
        double[][] tapered = Rows.copy(Matrices.select(s, near));
        for (int i = 0; i < near.length; i++) {
          Rows.scale(tapered[i], Math.sqrt(weights[near[i]]));
        }
        AnalysisPrecision precision = AnalysisPrecision.of(tapered);
        double[] gain = precision.gain(a[v]);
        for (int i = 0; i < near.length; i++) {
          gains[near[i]][v] = gain[i] * Math.sqrt(weights[near[i]]);
        }
        roots[v] = precision.timesInverseRoot(new double[][] {roots[v]})[0];
      }
    }
    return new Solved(Matrices.transpose(roots), gains);
  }
}
