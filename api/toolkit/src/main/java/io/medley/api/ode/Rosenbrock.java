package io.medley.api.ode;

import io.medley.algebra.Matrices;
import io.medley.algebra.Vectors;
import java.util.Arrays;
import java.util.Optional;

/**
 * The L-stable, linearly implicit pair RODAS of orders 4 and 3 (Hairer and Wanner 1996), with the
 * Jacobian J from the model or else from differences. Stage s solves
 *
 * <pre>(I - gamma h J) u_s = gamma (h f(x + sum a_sk u_k) + sum c_sk u_k + d_s h^2 df/dt)</pre>
 */
final class Rosenbrock {
  private static final double GAMMA = 0.25;
  private static final double[] NODES = {0, 0.386, 0.21, 0.63, 1, 1};
  private static final double[] D = {0.25, -0.1043, 0.1035, -0.0362, 0, 0};
  // The last row gives the result.
  private static final double[][] A = {
    {},
    {1.544},
    {0.9466785280815826, 0.2557011698983284},
    {3.314825187068521, 2.896124015972201, 0.9986419139977817},
    {1.221224509226641, 6.019134481288629, 12.53708332932087, -0.687886036105895},
    {1.221224509226641, 6.019134481288629, 12.53708332932087, -0.687886036105895, 1},
    {1.221224509226641, 6.019134481288629, 12.53708332932087, -0.687886036105895, 1, 1}
  };
  private static final double[][] C = {
    {},
    {-5.6688},
    {-2.430093356833875, -0.2063599157091915},
    {-0.1073529058151375, -9.594562251023355, -20.47028614809616},
    {7.496443313967647, -10.24680431464352, -33.99990352819905, 11.7089089320616},
    {
      8.083246795921522,
      -7.981132988064893,
      -31.52159432874371,
      16.31930543123136,
      -6.058818238834054
    }
  };
  private static final double DIFFERENCE = 1e-8;
  private static final double TIME_DIFFERENCE = 1e-5;

  private final Lanes lanes;
  private final Regime regime;
  private final RowMatrix matrix;
  private final Optional<SparseJacobian> jacobian;
  private final double[][] entries;
  private final double[][][] increments = new double[NODES.length][][];
  private final double[][] timeTerm;
  private final double[] ones;
  private final double[] gammas;
  private final double[] shifted;
  private final double[] factors;

  Rosenbrock(Lanes lanes, Regime regime) {
    this.regime = regime;
    this.lanes = lanes;
    matrix = new RowMatrix(lanes.drift.size(), lanes.width);
    jacobian = lanes.drift.jacobian();
    entries = Matrices.zeros(jacobian.map(exact -> exact.rows().length).orElse(0), lanes.width);
    Arrays.setAll(increments, s -> lanes.newRows());
    timeTerm = lanes.newRows();
    ones = Vectors.filled(lanes.width, 1);
    gammas = Vectors.filled(lanes.width, GAMMA);
    shifted = new double[lanes.width];
    factors = new double[lanes.width];
  }

  /** Fills in the lanes' next state, its derivative and its error. */
  void attempt() {
    differentiateInTime();
    if (jacobian.isPresent()) {
      fillMatrix(jacobian.get());
    } else {
      for (int k = 0; k < timeTerm.length; k++) {
        fillColumn(k);
      }
    }
    matrix.factorise();
    for (int s = 0; s < NODES.length; s++) {
      double[][] rate = s == 0 ? lanes.rate : lanes.nextRate;
      for (int i = 0; i < rate.length; i++) {
        rightHandSide(increments[s][i], rate[i], D[s], timeTerm[i]);
        StageSums.combine(increments[s][i], increments[s][i], gammas, C[s], increments, i);
      }
      matrix.solve(increments[s]);
      for (int i = 0; i < rate.length; i++) {
        StageSums.combine(lanes.next[i], lanes.state[i], ones, A[s + 1], increments, i);
      }
      lanes.evaluate(NODES[Math.min(s + 1, NODES.length - 1)], lanes.next, lanes.nextRate);
    }
    for (int i = 0; i < timeTerm.length; i++) {
      for (int j = 0; j < lanes.width; j++) {
        // The product rejects a result at which the derivative is no number.
        lanes.error[i][j] = increments[NODES.length - 1][i][j] + 0 * lanes.nextRate[i][j];
      }
    }
  }

  private void rightHandSide(double[] target, double[] rate, double weight, double[] drift) {
    double[] steps = lanes.steps;
    for (int j = 0; j < target.length; j++) {
      target[j] = GAMMA * (steps[j] * rate[j] + weight * drift[j]);
    }
  }

  // Leaves h^2 df/dt in the time term, and the lanes at the start of their steps.
  private void differentiateInTime() {
    lanes.evaluate(TIME_DIFFERENCE, lanes.state, timeTerm);
    System.arraycopy(lanes.times, 0, shifted, 0, lanes.width);
    lanes.moveTo(0);
    for (int j = 0; j < lanes.width; j++) {
      double gap = shifted[j] - lanes.times[j];
      factors[j] = gap > 0 ? lanes.steps[j] / gap * lanes.steps[j] : 0;
    }
    for (int i = 0; i < timeTerm.length; i++) {
      difference(timeTerm[i], lanes.rate[i]);
    }
  }

  // I - gamma h J.
  private void fillMatrix(SparseJacobian exact) {
    exact.entries().evaluate(lanes.times, lanes.state, lanes.parameters.at(lanes.times), entries);
    matrix.setIdentity();
    for (int e = 0; e < entries.length; e++) {
      double[] entry = entries[e];
      for (int j = 0; j < entry.length; j++) {
        // A root has no derivative at zero, where a variable may well stay.
        entry[j] = Double.isFinite(entry[j]) ? -GAMMA * lanes.steps[j] * entry[j] : 0;
      }
      int i = exact.rows()[e];
      int k = exact.columns()[e];
      matrix.set(i, k, i == k ? 1 : 0, entry);
    }
  }

  // Column k of the same, from differences.
  private void fillColumn(int k) {
    double[] row = lanes.state[k];
    for (int j = 0; j < lanes.width; j++) {
      double size = Math.abs(row[j]) + Math.abs(lanes.steps[j] * lanes.rate[k][j]);
      double change = DIFFERENCE * (size + 1e-6 * lanes.peak[k][j]) + 1e-290;
      shifted[j] = row[j] + change * lanes.drift.direction(k, row[j], lanes.rate[k][j], change);
    }
    lanes.state[k] = shifted;
    regime.examine(lanes.state);
    for (int j = 0; j < lanes.width; j++) {
      // A difference across a jump or a corner is the derivative of neither side.
      shifted[j] = regime.changes(j) ? row[j] - (shifted[j] - row[j]) : shifted[j];
      factors[j] = -GAMMA * lanes.steps[j] / (shifted[j] - row[j]);
    }
    lanes.evaluate(lanes.state, lanes.nextRate);
    lanes.state[k] = row;
    for (int i = 0; i < timeTerm.length; i++) {
      double[] entry = lanes.nextRate[i];
      if (i == k || matrix.has(i, k) || !Arrays.equals(entry, lanes.rate[i])) {
        difference(entry, lanes.rate[i]);
        matrix.set(i, k, i == k ? 1 : 0, entry);
      }
    }
  }

  private void difference(double[] changed, double[] rate) {
    for (int j = 0; j < changed.length; j++) {
      changed[j] = factors[j] * (changed[j] - rate[j]);
    }
  }
}
