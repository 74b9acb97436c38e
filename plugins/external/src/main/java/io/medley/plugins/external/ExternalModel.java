package io.medley.plugins.external;

import io.medley.api.math.Covariance;
import io.medley.api.math.Randomness;
import io.medley.api.math.Spread;
import io.medley.api.model.Bounds;
import io.medley.api.model.Model;
import io.medley.api.model.Parameter;
import io.medley.api.model.ParameterRows;
import io.medley.api.model.Placement;
import io.medley.api.model.Variables;
import io.medley.api.plugin.Setting;
import io.medley.api.plugin.SettingException;
import io.medley.api.plugin.StartsProcess;
import jakarta.inject.Inject;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A model that another program advances. */
@StartsProcess
final class ExternalModel implements Model, AutoCloseable {
  record Settings(
      @Setting(doc = "The program and its arguments; no shell reads them") List<String> command,
      @Setting(doc = "Its working folder", defaultValue = ".") Path directory,
      @Setting(doc = "Seconds to wait for each answer", defaultValue = "60", above = 0)
          double timeout,
      @Setting(doc = "Names of the variables") Optional<List<String>> variables,
      @Setting(doc = "Number of variables x1, x2, ... in place of names", min = 1, max = 1e7)
          Optional<Integer> size,
      @Setting(doc = "Named numbers, fixed or estimated", defaultValue = "{}")
          Map<String, Parameter> parameters,
      @Setting(doc = "Whether the program adds noise of its own", defaultValue = "false")
          boolean stochastic,
      @Setting(doc = "Noise per unit of time, added after each forecast") Optional<Spread> noise,
      @Setting(doc = "Limits, by variable", defaultValue = "{}") Map<String, Bounds> bounds,
      @Setting(doc = "A state from which a twin experiment finds the attractor")
          Optional<double[]> start,
      @Setting(doc = "Where the variables lie, for localization") Optional<Placement> geometry) {}

  private final Variables variables;
  private final Optional<Covariance> noise;
  private final boolean stochastic;
  private final Protocol protocol;
  private final Connection connection;

  @Inject
  ExternalModel(Settings settings) {
    if (settings.variables().isPresent() == settings.size().isPresent()) {
      throw new SettingException("", "give either \"variables\" or \"size\"");
    }
    Variables named =
        settings.size().isPresent()
            ? Variables.numbered("x", settings.size().get())
            : Variables.named(settings.variables().orElseThrow());
    named = named.withBounds(settings.bounds()).withStart(settings.start().orElse(named.start()));
    named = named.withDefinitions(aliases(settings.parameters()));
    variables = settings.geometry().isPresent() ? settings.geometry().get().place(named) : named;
    noise = settings.noise().map(spread -> spread.resolve("noise", variables.size()));
    stochastic = settings.stochastic() || noise.isPresent();
    protocol = new Protocol(variables.size(), settings.parameters());
    connection = new Connection(settings.command(), settings.directory(), settings.timeout());
  }

  // In {k: rain} the parameter is named rain, and operators may call it k too.
  private static Map<String, String> aliases(Map<String, Parameter> parameters) {
    Map<String, String> aliases = new LinkedHashMap<>();
    parameters.forEach((key, parameter) -> aliases.put(key, parameter.name()));
    return aliases;
  }

  @Override
  public Variables variables() {
    return variables;
  }

  @Override
  public boolean isStochastic() {
    return stochastic;
  }

  @Override
  public void advance(
      double[][] state, ParameterRows parameters, double from, double to, Randomness random) {
    // 31 bits are a valid seed in every language.
    int seed = random.fork("program").generator().nextInt(Integer.MAX_VALUE);
    double[][] next =
        connection.ask(
            protocol.request("advance", from + " " + to + " " + seed, state, parameters),
            state.length);
    for (int i = 0; i < state.length; i++) {
      System.arraycopy(next[i], 0, state[i], 0, next[i].length);
    }
    if (noise.isPresent()) {
      noise.get().perturb(state, to - from, random.fork("noise").generator());
    }
  }

  @Override
  public void close() {
    connection.close();
  }
}
