package io.medley.api.observation;

import io.medley.api.model.Geometry;
import io.medley.api.plugin.ExtensionPoint;
import java.util.List;
import java.util.Optional;

/**
 * H(x): what a perfect sensor would read. A state has a row for each variable and then one for each
 * estimated parameter, as the injected {@link io.medley.api.model.StateSpace} describes.
 */
@ExtensionPoint("operator")
public interface ObservationOperator {
  /** Returns the values' names, which are also the default columns of an observation file. */
  List<String> names();

  /** Returns new arrays, a row of members for each value, and leaves the state as it is. */
  double[][] apply(double time, double[][] state);

  /**
   * Returns the same for a caller that only reads it, and is done before the state changes. A row
   * may then be the state's own, which saves a copy of a large ensemble.
   */
  default double[][] view(double time, double[][] state) {
    return apply(time, state);
  }

  /** Returns the derivative at every member; by central differences unless overridden. */
  default Jacobian jacobian(double time, double[][] state) {
    return FiniteDifferences.jacobian(this, time, state);
  }

  /** Tells whether the Jacobian is the same at every state, so that members can share work. */
  default boolean isLinear() {
    return false;
  }

  /** Returns where each value lies in the model's geometry, if every one has a place. */
  default Optional<Geometry> locations() {
    return Optional.empty();
  }

  /** Returns where each value lies at a time. Only a sensor that moves overrides this. */
  default Optional<Geometry> locations(double time) {
    return locations();
  }

  /**
   * Returns the columns of the sensor's table that it needs, such as a station's coordinates. If
   * there are any, each row is read through {@link #forRow}, and this operator is only an example.
   */
  default List<String> columns() {
    return List.of();
  }

  /**
   * Returns the operator for one row of the table, with the same names; or none, if the state says
   * nothing of that row, which is then left out and counted. Several threads may use it at once.
   *
   * @param cells the row's number in each of the {@link #columns}, or NaN where it has none
   * @throws IllegalArgumentException with the cause, if a number cannot be right
   */
  default Optional<ObservationOperator> forRow(double[] cells) {
    return Optional.of(this);
  }
}
