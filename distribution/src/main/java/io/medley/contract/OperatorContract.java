package io.medley.contract;

import io.medley.algebra.Columns;
import io.medley.api.math.Rows;
import io.medley.api.observation.Jacobian;
import io.medley.api.observation.ObservationOperator;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** What an observation operator promises. */
record OperatorContract(StateSampler states) implements Contract<ObservationOperator> {
  private static final int MEMBERS = 4;
  private static final int MAX_COMPARED = 40;

  @Override
  public List<Requirement<ObservationOperator>> requirements() {
    return List.of(
        new Requirement<>("gives a new, finite row for each name", this::givesRows),
        new Requirement<>("reads each member by itself", this::separatesMembers),
        new Requirement<>("has the Jacobian of its values", this::differentiates),
        new Requirement<>("is linear if it says so", this::isAsLinearAsItSays));
  }

  @Override
  public double[][] runCycle(ObservationOperator operator, int cycle, WatchedArrays inputs) {
    double[][] state = states.draw(MEMBERS, RANDOM.fork(cycle));
    inputs.watch("the state", state);
    operator.jacobian(cycle * states.interval(), state);
    return operator.apply(cycle * states.interval(), state);
  }

  private void givesRows(ObservationOperator operator) {
    int count = operator.names().size();
    ContractViolation.throwUnless(count > 0, "names() is empty", "name each value");
    ContractViolation.throwUnless(
        operator.locations().map(places -> places.size() == count).orElse(true),
        "locations() and names() differ in size",
        "give one place for each value, as Geometry.select does");
    double[][] state = states.draw(MEMBERS, RANDOM);
    double[][] values = apply(operator, state);
    ArrayChecks.requireShape(
        "the result", values, count, MEMBERS, "return new double[names().size()][state[0].length]");
    double[][] later = apply(operator, state);
    for (double[] row : values) {
      ContractViolation.throwUnless(
          !Arrays.asList(state).contains(row) && !Arrays.asList(later).contains(row),
          "it returned a row of the state, or of an earlier result",
          "filters overwrite the result, so return new arrays: state[i].clone()");
    }
    ContractViolation.throwUnless(
        Arrays.deepEquals(operator.view(states.interval(), state), values),
        "view() and apply() give different values",
        "return the same numbers from both, or do not override view()");
  }

  private void separatesMembers(ObservationOperator operator) {
    double[][] state = states.draw(MEMBERS, RANDOM);
    double[][] alone = Columns.slice(state, 2, 3);
    ArrayChecks.requireIndependent(apply(operator, state), 2, apply(operator, alone));
  }

  private void differentiates(ObservationOperator operator) {
    double[][] state = states.draw(MEMBERS, RANDOM);
    Jacobian jacobian = operator.jacobian(states.interval(), Rows.copy(state));
    for (int j = 0; j < MEMBERS; j++) {
      double[][] member = Columns.slice(state, j, j + 1);
      for (int variable : some(state.length)) {
        double size = Math.sqrt(Rows.dot(state[variable], state[variable]) / MEMBERS);
        for (int value : some(operator.names().size())) {
          ArrayChecks.requireDerivative(
              "d " + operator.names().get(value) + " / d " + states.space().names().get(variable),
              jacobian.get(value, variable, j),
              shift -> {
                double[][] moved = Rows.copy(member);
                moved[variable][0] += shift;
                return apply(operator, moved)[value][0];
              },
              size > 0 ? size : 1,
              "correct jacobian(), indexed [value][variable][member], or delete it to get differences");
        }
      }
    }
  }

  private void isAsLinearAsItSays(ObservationOperator operator) {
    if (!operator.isLinear()) {
      return;
    }
    double[][] state = states.draw(MEMBERS, RANDOM);
    Jacobian jacobian = operator.jacobian(states.interval(), state);
    for (int variable : some(state.length)) {
      for (int value : some(operator.names().size())) {
        double first = jacobian.get(value, variable, 0);
        ArrayChecks.requireClose(
            "a slope of " + operator.names().get(value) + " at another state",
            jacobian.get(value, variable, 1),
            first,
            1e-6 * (1 + Math.abs(first)),
            "return false from isLinear()");
      }
    }
  }

  private double[][] apply(ObservationOperator operator, double[][] state) {
    return operator.apply(states.interval(), state);
  }

  private static int[] some(int count) {
    int taken = Math.min(count, MAX_COMPARED);
    return IntStream.range(0, taken).map(k -> (int) ((long) k * count / taken)).toArray();
  }
}
