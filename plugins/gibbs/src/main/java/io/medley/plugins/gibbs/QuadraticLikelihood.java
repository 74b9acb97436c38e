package io.medley.plugins.gibbs;

import io.medley.algebra.Cholesky;
import io.medley.algebra.Columns;
import io.medley.algebra.Matrices;
import io.medley.algebra.Statistics;
import io.medley.algebra.SymmetricEigen;
import io.medley.algebra.Vectors;
import io.medley.api.math.Rows;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * A group's log-likelihood as a quadratic, fitted to its values at earlier draws by least squares.
 * Its arguments are the shared unknowns that the likelihood uses, followed by the group's own.
 */
final class QuadraticLikelihood {
  /** The lowest values are left out, since a few stragglers would decide the whole fit. */
  private static final double TRIMMED = 0.1;

  private static final int DRAWS_PER_COEFFICIENT = 30;

  /** Against the sums of squares of standardised draws, this tells only where draws are too few. */
  private static final double RIDGE = 1e-3;

  private static final double ROUNDING = 1e-9;

  private final int firstOwn;
  private final double[] centre;
  private final double[] gradient;

  /** The Hessian, with its sign changed. */
  private final double[][] information;

  QuadraticLikelihood(double[][] draws, double[] logLikelihoods, int own) {
    int size = draws.length;
    firstOwn = size - own;
    int[] used = typical(logLikelihoods, DRAWS_PER_COEFFICIENT * (size + 1) * (size + 2) / 2);
    double[][] white = Columns.select(draws, used);
    centre = Arrays.stream(white).mapToDouble(Statistics::centre).toArray();
    Cholesky spread = Proposal.spreadOf(white);
    spread.solveLower(white);
    double[] coefficients = regress(Vectors.select(logLikelihoods, used), white);
    double[][] curvature = Matrices.zeros(size, size);
    for (int a = 0, next = size; a < size; a++) {
      for (int b = 0; b <= a; b++, next++) {
        curvature[a][b] -= coefficients[next];
        curvature[b][a] -= coefficients[next];
      }
    }
    makeConcave(curvature);
    double[][] slope = Rows.transpose(new double[][] {Arrays.copyOf(coefficients, size)});
    spread.solveUpper(slope);
    gradient = Matrices.column(slope, 0);
    spread.solveUpper(curvature);
    information = Matrices.transpose(curvature);
    spread.solveUpper(information);
    for (int a = firstOwn; a < size; a++) {
      // A flat direction must not come out curved upwards.
      information[a][a] = Math.abs(information[a][a]) * (1 + ROUNDING);
    }
  }

  /** Returns at most so many of the draws, evenly spread over all values but the lowest. */
  private static int[] typical(double[] logs, int limit) {
    int[] rising = Vectors.order(logs);
    int first = (int) (TRIMMED * logs.length);
    int[] used = new int[Math.min(limit, logs.length - first)];
    Arrays.setAll(
        used, k -> rising[first + (int) ((long) k * (logs.length - first) / used.length)]);
    return used;
  }

  /** Returns the coefficients of the rows, and then of their products, row by row. */
  private static double[] regress(double[] values, double[][] rows) {
    List<double[]> terms = new ArrayList<>(Arrays.asList(rows));
    for (int a = 0; a < rows.length; a++) {
      for (int b = 0; b <= a; b++) {
        double[] product = new double[values.length];
        Vectors.multiply(product, rows[a], rows[b]);
        Statistics.centre(product);
        terms.add(product);
      }
    }
    double[][] design = terms.toArray(double[][]::new);
    if (Arrays.stream(values).anyMatch(log -> log <= Chains.IMPOSSIBLE)) {
      return new double[design.length];
    }
    Statistics.centre(values);
    double[][] gram = Rows.gram(design);
    Matrices.addScaled(gram, RIDGE, Matrices.identity(gram.length));
    return Cholesky.of(gram).orElseThrow().solve(Matrices.times(design, values));
  }

  /** Takes the upward curvature out of the own unknowns, whose block comes last. */
  private void makeConcave(double[][] curvature) {
    int own = curvature.length - firstOwn;
    double[][] block =
        Columns.slice(
            Arrays.copyOfRange(curvature, firstOwn, curvature.length), firstOwn, curvature.length);
    SymmetricEigen eigen = SymmetricEigen.of(block).orElseThrow(Proposal::tooFarApart);
    for (int a = firstOwn; a < curvature.length; a++) {
      Arrays.fill(curvature[a], firstOwn, curvature.length, 0);
    }
    for (int k = 0; k < own; k++) {
      for (int a = 0; a < own; a++) {
        for (int b = 0; b < own; b++) {
          curvature[firstOwn + a][firstOwn + b] +=
              Math.max(0, eigen.values()[k]) * eigen.vectors()[k][a] * eigen.vectors()[k][b];
        }
      }
    }
  }

  /** Returns the curvature in two own unknowns. */
  double information(int a, int b) {
    return information[firstOwn + a][firstOwn + b];
  }

  /** Returns the gradient in the own unknowns, for rows of all arguments. */
  double[][] gradients(double[][] points) {
    double[][] anomalies = Matrices.shift(Rows.copy(points), -1, centre);
    double[][] rows =
        Matrices.product(Arrays.copyOfRange(information, firstOwn, points.length), anomalies);
    return Matrices.shift(
        Matrices.scale(rows, -1), 1, Arrays.copyOfRange(gradient, firstOwn, points.length));
  }
}
