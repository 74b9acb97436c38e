package io.medley.run.setup;

import io.medley.algebra.Vectors;
import io.medley.api.model.Parameter;
import io.medley.api.model.StateSpace;
import io.medley.config.schema.UnknownNumber;
import io.medley.config.yaml.Formula;
import io.medley.config.yaml.Node;
import io.medley.config.yaml.Trees;
import io.medley.model.observation.ErrorSize;
import io.medley.model.observation.Sensor;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;

/**
 * Finds the errors whose unknowns do nothing but stretch them, so that one error serves all draws.
 */
public final class EstimatedErrors {
  private EstimatedErrors() {}

  /** One value's size, and what that is at the priors' centres, where the sensor was built. */
  private record Scale(int value, Formula formula, double power, double built) {}

  /**
   * Returns what turns rows of draws into a row of factors for each of a sensor's values.
   *
   * @param error checked
   * @param unknowns those among its settings
   */
  public static Optional<UnaryOperator<double[][]>> factors(
      Sensor sensor, Node error, List<UnknownNumber> unknowns, StateSpace space) {
    List<String> names = space.estimated().stream().map(Parameter::name).toList();
    List<Scale> scales = new ArrayList<>();
    for (UnknownNumber unknown : unknowns) {
      double built =
          unknown.formula().at(name -> space.estimated().get(names.indexOf(name)).value());
      int[] values = valuesOf(unknown, error, sensor.size());
      if (unknown.deviationPower() == 0 || values.length == 0 || !(built > 0)) {
        return Optional.empty();
      }
      for (int value : values) {
        scales.add(new Scale(value, unknown.formula(), unknown.deviationPower(), built));
      }
    }
    return sensor.hasAngles() || sensor.errorSize().isPresent()
        ? Optional.empty()
        : Optional.of(draws -> factors(scales, sensor.size(), names, draws));
  }

  private static double[][] factors(
      List<Scale> scales, int size, List<String> names, double[][] draws) {
    int count = draws[0].length;
    double[][] factors = new double[size][];
    Arrays.fill(factors, Vectors.filled(count, 1));
    for (Scale scale : scales) {
      double[] row = scale.formula.at(name -> draws[names.indexOf(name)], count).clone();
      Vectors.scale(row, 1 / scale.built);
      factors[scale.value] = ErrorSize.toFactors(row, scale.power);
    }
    return factors;
  }

  /** Returns the values that a number holds for: all, or the one at its place in a list. */
  private static int[] valuesOf(UnknownNumber unknown, Node error, int size) {
    for (Node setting : Trees.asMapping(error).entries().values()) {
      List<Node> items = setting instanceof Node.Sequence list ? list.items() : List.of(setting);
      for (int k = 0; k < items.size(); k++) {
        if (items.get(k).place().path().equals(unknown.place().path())) {
          return items.size() == 1 ? Vectors.range(size) : new int[] {k};
        }
      }
    }
    return new int[0];
  }
}
