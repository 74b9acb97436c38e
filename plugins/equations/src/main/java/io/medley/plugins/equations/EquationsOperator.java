package io.medley.plugins.equations;

import io.medley.api.model.Geometry;
import io.medley.api.model.Inputs;
import io.medley.api.model.StateSpace;
import io.medley.api.model.Variables;
import io.medley.api.observation.Jacobian;
import io.medley.api.observation.ObservationOperator;
import io.medley.api.plugin.Setting;
import io.medley.api.plugin.SettingException;
import jakarta.inject.Inject;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** An operator whose values are expressions, with their exact derivatives. */
final class EquationsOperator implements ObservationOperator {
  record Settings(
      @Setting(doc = "An expression for each value, by name") Map<String, String> values,
      @Setting(doc = "Named expressions; each may use those above it", defaultValue = "{}")
          Map<String, String> definitions,
      @Setting(doc = "For localization: the variable at whose place each value lies")
          Optional<List<String>> at) {}

  private final List<String> names;
  private final Graph graph = new Graph();
  private final int[] expressions;
  private final Program values;
  private final Variables variables;
  private final Optional<int[]> soleRows;
  private final boolean linear;
  private @Nullable Geometry locations;
  private @Nullable ExactJacobian jacobian;

  @Inject
  EquationsOperator(Settings settings, StateSpace space, Inputs inputs) {
    if (settings.values().isEmpty()) {
      throw new SettingException("values", "give at least one value");
    }
    names = List.copyOf(settings.values().keySet());
    variables = space.variables();
    Scope scope = new Scope(graph, new OperatorNames(graph, space, inputs));
    scope.define(settings.definitions());
    expressions = scope.parse("values", settings.values());
    values = new Program(graph, expressions);
    linear = Arrays.stream(expressions).allMatch(number -> graph.node(number).degree() <= 1);
    soleRows = graph.soleRows(expressions, variables.size());
    locations = settings.at().map(at -> variables.placesOf("at", at, names.size())).orElse(null);
    // Derivatives wait until they are asked for, unless they might have to be refused.
    if (ExactJacobian.mayBeTooLarge(graph, expressions)) {
      jacobian = new ExactJacobian(graph, expressions);
    }
  }

  @Override
  public List<String> names() {
    return names;
  }

  @Override
  public double[][] apply(double time, double[][] state) {
    return values.evaluate(time, state);
  }

  @Override
  public Jacobian jacobian(double time, double[][] state) {
    if (jacobian == null) {
      jacobian = new ExactJacobian(graph, expressions);
    }
    return jacobian.at(time, state);
  }

  @Override
  public boolean isLinear() {
    return linear;
  }

  @Override
  public synchronized Optional<Geometry> locations() {
    // Only on demand, since the places of a large state may not fit in memory.
    if (locations == null && soleRows.isPresent()) {
      locations = variables.geometry().map(all -> all.select(soleRows.get())).orElse(null);
    }
    return Optional.ofNullable(locations);
  }
}
