package io.medley.plugins.bandwidth;

import io.medley.algebra.BatchedCholesky;
import io.medley.algebra.Matrices;
import io.medley.algebra.PrincipalAxes;
import io.medley.algebra.Vectors;
import io.medley.api.kernel.Kernel;
import io.medley.api.kernel.KernelFamily;
import io.medley.api.math.Ensemble;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The kernels B_j = b F L_j L_j' F'. L_j L_j' is P_j + P / N in the coordinates of the forecast's
 * principal axes, and F turns those coordinates back into the state.
 */
final class NeighboursFamily implements KernelFamily {
  private final double start;
  private final Ensemble forecast;
  private final PrincipalAxes axes;
  private final double[] mean;
  private final double[][] centres;
  private final BatchedCholesky factors;

  /** By member. Only densities need them. */
  private Mahalanobis[] distances = {};

  NeighboursFamily(Ensemble forecast, double start) {
    this.start = start;
    this.forecast = forecast;
    axes = new PrincipalAxes(forecast.covarianceRoot());
    mean = IntStream.range(0, forecast.dimension()).mapToDouble(forecast::mean).toArray();
    centres = coordinates(forecast.state());
    double[][][] local =
        axes.rank() == 0
            ? new double[0][][]
            : LocalMoments.covariances(centres, forecast.weights());
    for (int a = 0; a < local.length; a++) {
      Vectors.shift(local[a][a], axes.variance(a) / forecast.size());
    }
    factors =
        BatchedCholesky.of(local)
            .orElseThrow(
                () ->
                    new IllegalStateException(
                        "a neighbourhood's covariance does not factorise: the ensemble has blown up"));
  }

  private double[][] coordinates(double[][] points) {
    return Matrices.product(axes.toAxes(), Matrices.shift(Matrices.copy(points), -1, mean));
  }

  @Override
  public double[] heuristic() {
    return new double[] {start};
  }

  @Override
  public Optional<Kernel> at(double[] theta) {
    if (!(theta[0] >= 0)) {
      return Optional.empty();
    }
    // b^1/2 F L_j, indexed by variable, axis and member.
    double[][] fromAxes = Matrices.scale(axes.fromAxes(), Math.sqrt(theta[0]));
    double[][][] roots = new double[fromAxes.length][axes.rank()][forecast.size()];
    for (int a = 0; a < axes.rank(); a++) {
      for (int b = 0; b <= a; b++) {
        double[] entry = factors.entry(a, b);
        for (int i = 0; i < roots.length; i++) {
          Vectors.addScaled(roots[i][b], fromAxes[i][a], entry);
        }
      }
    }
    return Optional.of(new NeighboursKernel(roots, forecast.weights()));
  }

  /**
   * With q the squared Mahalanobis distance under B_j, the log-density is -q / 2 plus a constant,
   * and its derivatives in b are (q - n) / 2b and (n / 2 - q) / b^2.
   */
  @Override
  public Terms terms(double[] theta, double[][] points, int order) {
    double b = theta[0];
    int rank = axes.rank();
    double[][] coordinates = coordinates(points);
    double[] zeros = new double[points[0].length];
    double[] work = new double[zeros.length];
    Mahalanobis[] known = distances();
    double constant = -rank * Math.log(2 * Math.PI * b) / 2 - axes.logVolume();
    return (member, rows) -> {
      double[] squares = rows[0];
      known[member].fill(squares, coordinates, zeros, work);
      double logPeak = constant - factors.logDeterminant(member) / 2;
      if (rows.length > 2) {
        affine(rows[2], squares, -1 / (b * b * b), rank / (2 * b * b));
      }
      if (rows.length > 1) {
        affine(rows[1], squares, 1 / (2 * b * b), -rank / (2 * b));
      }
      affine(rows[0], squares, -1 / (2 * b), logPeak);
    };
  }

  private synchronized Mahalanobis[] distances() {
    if (distances.length == 0) {
      distances = new Mahalanobis[forecast.size()];
      Arrays.setAll(
          distances, j -> new Mahalanobis(factors.inverseLower(j), Matrices.column(centres, j)));
    }
    return distances;
  }

  private static void affine(double[] target, double[] source, double factor, double constant) {
    for (int s = 0; s < target.length; s++) {
      target[s] = factor * source[s] + constant;
    }
  }
}
