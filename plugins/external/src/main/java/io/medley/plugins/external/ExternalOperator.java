package io.medley.plugins.external;

import io.medley.api.model.Geometry;
import io.medley.api.model.Parameter;
import io.medley.api.model.ParameterRows;
import io.medley.api.model.StateSpace;
import io.medley.api.observation.ObservationOperator;
import io.medley.api.plugin.Setting;
import io.medley.api.plugin.SettingException;
import io.medley.api.plugin.StartsProcess;
import jakarta.inject.Inject;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** An operator that another program evaluates. */
@StartsProcess
final class ExternalOperator implements ObservationOperator, AutoCloseable {
  record Settings(
      @Setting(doc = "The program and its arguments; no shell reads them") List<String> command,
      @Setting(doc = "Its working folder", defaultValue = ".") Path directory,
      @Setting(doc = "Seconds to wait for each answer", defaultValue = "60", above = 0)
          double timeout,
      @Setting(doc = "Names of the values") List<String> names,
      @Setting(doc = "For localization: the variable at whose place each value lies")
          Optional<List<String>> at) {}

  private final StateSpace space;
  private final List<String> names;
  private final Optional<Geometry> locations;
  private final Protocol protocol;
  private final Connection connection;

  @Inject
  ExternalOperator(Settings settings, StateSpace space) {
    if (settings.names().isEmpty()) {
      throw new SettingException("names", "name at least one value");
    }
    this.space = space;
    names = settings.names();
    locations = settings.at().map(at -> space.variables().placesOf("at", at, names.size()));
    Map<String, Parameter> byName = new LinkedHashMap<>();
    space.parameters().forEach(parameter -> byName.put(parameter.name(), parameter));
    protocol = new Protocol(space.variables().size(), byName);
    connection = new Connection(settings.command(), settings.directory(), settings.timeout());
  }

  @Override
  public List<String> names() {
    return names;
  }

  @Override
  public double[][] apply(double time, double[][] state) {
    Map<String, double[]> estimated = new HashMap<>();
    for (int row = space.variables().size(); row < space.dimension(); row++) {
      estimated.put(space.names().get(row), state[row]);
    }
    ParameterRows parameters = new ParameterRows(state[0].length, estimated);
    return connection.ask(
        protocol.request("observe", Double.toString(time), state, parameters), names.size());
  }

  @Override
  public Optional<Geometry> locations() {
    return locations;
  }

  @Override
  public void close() {
    connection.close();
  }
}
