package io.medley.plugins.kalman.local;

import io.medley.algebra.Matrices;
import io.medley.plugins.kalman.precision.ChebyshevSeries;
import io.medley.plugins.kalman.precision.EnsembleSubspace;

/** The local analysis with G = T'T, for more values near a variable than there are members. */
final class MemberSpace implements LocalSpace {
  private final double[][] weights;
  private final EnsembleSubspace space;
  private final double[][] s;

  MemberSpace(double[][] weights, double[][] predicted) {
    this.weights = weights;
    space = EnsembleSubspace.holding(predicted);
    s = space.coordinates(predicted);
  }

  @Override
  public int size() {
    return s[0].length;
  }

  @Override
  public LocalPrecisions precisions() {
    return new LocalPrecisions(TaperedGrams.of(weights, s));
  }

  @Override
  public Solved solve(LocalPrecisions precisions, double[][] anomalies) {
    double[][] a = space.coordinates(anomalies);
    ChebyshevSeries.Applied applied = precisions.series().apply(precisions, Matrices.transpose(a));
    return new Solved(
        Matrices.multiply(Matrices.product(s, applied.inverse()), weights),
        () ->
            Matrices.addProduct(anomalies, subtractFromColumns(applied.root(), a), space.basis()));
  }

  // A method of its own, so that the JIT can compile this hot loop early without the whole update.
  private static double[][] subtractFromColumns(double[][] columns, double[][] rows) {
    for (int v = 0; v < rows.length; v++) {
      for (int k = 0; k < columns.length; k++) {
        rows[v][k] = columns[k][v] - rows[v][k];
      }
    }
    return rows;
  }
}
