package io.medley.inference.filtering;

import io.medley.api.filter.Problem;
import io.medley.api.model.StateSpace;
import io.medley.config.pipeline.Coordinates;
import io.medley.model.dynamics.Dynamics;
import io.medley.model.dynamics.ModelProbe;
import io.medley.model.dynamics.Sampling;
import io.medley.model.observation.Sensor;
import io.medley.model.transform.UnconstrainedSpace;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToIntFunction;

/** Works out what a filter may know before the first observation. */
public final class FilterProblem {
  /** Irrational, so that no factor such as t or sin(t) vanishes at both. */
  private static final double[] PROBED_TIMES = {Math.E, 1e6 * Math.E};

  private FilterProblem() {}

  /**
   * Describes one analysis.
   *
   * @param stations how many rows a sensor's table has at one time, where each row is a station
   * @param times how many observation times it takes in, on average
   */
  public static Problem of(
      Dynamics dynamics,
      List<Sensor> sensors,
      Sampling sampling,
      Coordinates coordinates,
      ToIntFunction<Sensor> stations,
      double times) {
    int values = 0;
    boolean located = dynamics.space().variables().geometry().isPresent();
    boolean linear = true;
    for (Sensor sensor : sensors) {
      values += sensor.size() * (sensor.differsByRow() ? stations.applyAsInt(sensor) : 1);
      located &= sensor.operator().locations().isPresent();
      linear &=
          sensor.isLinear()
              && (coordinates == Coordinates.ADAPTIVE
                  || readsNoLogarithm(sensor, dynamics.bounds()));
    }
    return new Problem(
        dynamics.space(),
        sampling.members(),
        (int) Math.rint(values * times),
        located,
        linear,
        dynamics.model().isStochastic(),
        sampling.exactForecast(),
        sampling.model().constantVariables(),
        ModelProbe.isRepeatable(dynamics.model()),
        new Problem.Errors(
            sensors.stream().allMatch(Sensor::hasGaussianError),
            sensors.stream().anyMatch(Sensor::hasExactValue),
            sensors.stream().anyMatch(Sensor::hasClutter)));
  }

  /**
   * Returns a problem again, with other rows and values, for a filter that cannot run the model.
   */
  public static Problem filteredOnce(Problem problem, StateSpace space, int values) {
    return new Problem(
        space,
        problem.members(),
        values,
        problem.located(),
        problem.linearObservations(),
        problem.stochasticModel(),
        problem.exactForecast(),
        problem.constantVariables(),
        false,
        problem.errors());
  }

  private static boolean readsNoLogarithm(Sensor sensor, UnconstrainedSpace bounds) {
    return !bounds.isLimited()
        || (sensor.inputs().isEmpty()
            && Arrays.stream(PROBED_TIMES)
                .allMatch(time -> bounds.keepsLinear(sensor.operator(), time)));
  }
}
