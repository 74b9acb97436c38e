package io.medley.plugins.kalman;

import io.medley.algebra.Matrices;
import io.medley.algebra.Vectors;
import io.medley.api.math.Rows;
import io.medley.plugins.kalman.local.LocalPrecisions;
import io.medley.plugins.kalman.local.LocalSpace;
import io.medley.plugins.kalman.local.LocalSpace.Solved;
import io.medley.plugins.kalman.local.Patch;
import io.medley.plugins.kalman.precision.AnalysisPrecision;
import io.medley.plugins.kalman.precision.EnsembleSubspace;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The Kalman update of each variable of a patch, and of its past states, by the observations near
 * it. With a variable's anomaly a and its taper W, C = I + S' W S.
 */
final class PatchUpdate {
  /** Past this many dimensions, a matrix for each variable outgrows the cache. */
  private static final int MAX_BATCHED = 128;

  private final Patch patch;
  private final CentredEnsemble members;
  private final double[] d;
  private final double[][] s;
  private final double[][] taper;
  private final LocalSpace space;
  private final Optional<LocalPrecisions> batch;

  /** Prepares for a patch that some observation reaches. */
  PatchUpdate(Patch patch, CentredEnsemble members, Innovations innovations) {
    this.patch = patch;
    this.members = members;
    taper = patch.weights();
    d = Vectors.select(innovations.d(), patch.observations());
    s = Matrices.select(innovations.s(), patch.observations());
    space = LocalSpace.of(taper, s);
    batch =
        space.size() > MAX_BATCHED
            ? Optional.empty()
            : Optional.of(space.precisions()).filter(LocalPrecisions::isWellConditioned);
  }

  /** Moves each mean by a C^-1 S' W d / sqrt(N - 1) and makes each anomaly a C^-1/2. */
  void transform() {
    for (int first = 0; first < members.means().length; first += members.dimension()) {
      Solved solved = solve(rows(first));
      moveMeans(first, 1, solved.gains());
      solved.contract().run();
    }
  }

  /** Reverses {@link #transform}, by a C^1/2 = b + b S' W S with b = a C^-1/2. */
  void undo() {
    for (int first = 0; first < members.means().length; first += members.dimension()) {
      double[][] rows = rows(first);
      solve(rows).contract().run();
      double[][] gains = Matrices.multiply(Matrices.timesTransposed(s, rows), taper);
      moveMeans(first, -1, gains);
      Matrices.addProduct(rows, Matrices.transpose(gains), s);
    }
  }

  private void moveMeans(int first, double sign, double[][] gains) {
    double[] increments = new double[patch.variables().length];
    Rows.addCombination(increments, d, gains);
    double scale = sign / Math.sqrt(members.size() - 1);
    for (int v = 0; v < increments.length; v++) {
      members.means()[first + patch.variables()[v]] += scale * increments[v];
    }
  }

  /** Adds a C^-1 S' W D to each row, where D holds each member's perturbed innovations. */
  void perturb(double[][] perturbed) {
    double[][] near = Matrices.select(perturbed, patch.observations());
    for (int first = 0; first < members.means().length; first += members.dimension()) {
      double[][] rows = rows(first);
      Matrices.addProduct(rows, Matrices.transpose(solve(rows).gains()), near);
    }
  }

  private double[][] rows(int first) {
    double[][] rows = new double[patch.variables().length][];
    for (int v = 0; v < rows.length; v++) {
      rows[v] = members.anomalies()[first + patch.variables()[v]];
    }
    return rows;
  }

  private Solved solve(double[][] rows) {
    return batch.isPresent() ? space.solve(batch.get(), rows) : solveOneByOne(rows);
  }

  private Solved solveOneByOne(double[][] rows) {
    EnsembleSubspace span = EnsembleSubspace.holding(s);
    double[][] predicted = span.coordinates(s);
    double[][] a = span.coordinates(rows);
    double[][] changes = Matrices.zeros(a.length, a[0].length);
    double[][] gains = Matrices.zeros(s.length, a.length);
    for (int v = 0; v < a.length; v++) {
      double[] weights = Matrices.column(taper, v);
      int[] near = IntStream.range(0, s.length).filter(o -> weights[o] > 0).toArray();
      if (near.length > 0) {
        double[][] tapered = Rows.copy(Matrices.select(predicted, near));
        for (int i = 0; i < near.length; i++) {
          Rows.scale(tapered[i], Math.sqrt(weights[near[i]]));
        }
        AnalysisPrecision precision = AnalysisPrecision.of(tapered);
        double[] gain = precision.gain(a[v]);
        for (int i = 0; i < near.length; i++) {
          gains[near[i]][v] = gain[i] * Math.sqrt(weights[near[i]]);
        }
        changes[v] = precision.timesInverseRoot(new double[][] {a[v].clone()})[0];
        Rows.addScaled(changes[v], -1, a[v]);
      }
    }
    return new Solved(gains, () -> Matrices.addProduct(rows, changes, span.basis()));
  }
}
