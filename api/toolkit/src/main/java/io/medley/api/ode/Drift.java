package io.medley.api.ode;

import io.medley.api.model.ParameterRows;
import io.medley.api.model.RowFunction;
import io.medley.api.model.Variables;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * A model's equations without their noise. A variable that is driven against a bound rests on it,
 * which is what mirroring after ever shorter steps comes to.
 */
final class Drift {
  private final Variables variables;
  private final RowFunction tendency;
  private final Supplier<Optional<SparseJacobian>> jacobian;
  private final Optional<Switches> switches;
  private final Optional<RowFunction> regime;
  private final boolean autonomous;
  private final double depth;
  private final double[] lower;
  private final double[] upper;
  private final int[] bounded;

  Drift(
      Variables variables,
      RowFunction tendency,
      Supplier<Optional<SparseJacobian>> jacobian,
      Optional<Switches> switches,
      Optional<RowFunction> regime,
      boolean autonomous,
      double depth) {
    this.depth = depth;
    this.autonomous = autonomous;
    this.variables = variables;
    this.tendency = tendency;
    this.jacobian = jacobian;
    this.switches = switches;
    this.regime = regime;
    lower = new double[variables.size()];
    upper = new double[variables.size()];
    Arrays.setAll(lower, i -> variables.bounds().get(i).lower().orElse(Double.NEGATIVE_INFINITY));
    Arrays.setAll(upper, i -> variables.bounds().get(i).upper().orElse(Double.POSITIVE_INFINITY));
    bounded =
        IntStream.range(0, size()).filter(i -> variables.bounds().get(i).isLimited()).toArray();
  }

  Variables variables() {
    return variables;
  }

  /** Returns the share of its peak down to which a variable keeps its relative accuracy. */
  double depth() {
    return depth;
  }

  int size() {
    return lower.length;
  }

  /** Tells whether the derivative changes with time, by itself or through an input. */
  boolean readsTime(ParameterRows parameters) {
    return !autonomous || parameters.isChanging();
  }

  /** Returns the model's Jacobian, which knows nothing of variables that rest on bounds. */
  Optional<SparseJacobian> jacobian() {
    return bounded.length == 0 ? jacobian.get() : Optional.empty();
  }

  Optional<RowFunction> regime() {
    return regime;
  }

  /** Fills in each member's next switch up to {@code to}, or infinity if it has none. */
  void findSwitches(double[] from, double to, ParameterRows parameters, double[] next) {
    Arrays.fill(next, Double.POSITIVE_INFINITY);
    if (switches.isPresent()) {
      switches.get().find(from, to, parameters, next);
    }
  }

  /** Returns the variables that have bounds. */
  int[] bounded() {
    return bounded;
  }

  /** Moves a state back onto any bound that it has passed. */
  void clamp(double[][] state) {
    for (int i : bounded) {
      clamp(state[i], lower[i], upper[i]);
    }
  }

  /** Fills in the derivative of a state that lies within the bounds. */
  void evaluate(double[] times, double[][] state, ParameterRows parameters, double[][] rate) {
    tendency.evaluate(times, state, parameters.at(times), rate);
    for (int i : bounded) {
      hold(state[i], rate[i], lower[i], upper[i]);
    }
  }

  /**
   * Returns the sign of the increment for a finite difference. It leads away from the bounds, but
   * into one on which the variable rests, where it has no effect.
   */
  double direction(int variable, double value, double rate, double change) {
    boolean resting = rate == 0 && (value <= lower[variable] || value >= upper[variable]);
    return (value + change > upper[variable]) == resting ? 1 : -1;
  }

  private static void clamp(double[] row, double least, double greatest) {
    for (int j = 0; j < row.length; j++) {
      row[j] = Math.min(Math.max(row[j], least), greatest);
    }
  }

  private static void hold(double[] row, double[] rate, double least, double greatest) {
    for (int j = 0; j < row.length; j++) {
      if ((row[j] == least && rate[j] < 0) || (row[j] == greatest && rate[j] > 0)) {
        rate[j] = 0;
      }
    }
  }
}
