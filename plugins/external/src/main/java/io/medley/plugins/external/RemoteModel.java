package io.medley.plugins.external;

import io.medley.algebra.Matrices;
import io.medley.api.math.Covariance;
import io.medley.api.math.Randomness;
import io.medley.api.math.Spread;
import io.medley.api.model.Bounds;
import io.medley.api.model.Model;
import io.medley.api.model.Parameter;
import io.medley.api.model.ParameterRows;
import io.medley.api.model.Placement;
import io.medley.api.model.Variables;
import io.medley.api.plugin.SettingException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;

/** A model that something else advances. */
abstract class RemoteModel implements Model, AutoCloseable {
  static final String VARIABLES = "Names of the variables";
  static final String SIZE = "Number of variables x1, x2, ... in place of names";
  static final String PARAMETERS = "Named numbers, fixed or estimated";
  static final String STOCHASTIC = "Whether it adds noise of its own";
  static final String NOISE = "Noise per unit of time, added after each forecast";
  static final String BOUNDS = "Bounds, by variable";
  static final String START = "A state from which a twin experiment finds the attractor";
  static final String GEOMETRY = "Where the variables lie, for localization";

  /** The settings that all such models have. */
  interface StateSettings {
    Optional<List<String>> variables();

    Optional<Integer> size();

    Map<String, Parameter> parameters();

    boolean stochastic();

    Optional<Spread> noise();

    Map<String, Bounds> bounds();

    Optional<double[]> start();

    Optional<Placement> geometry();
  }

  private final Variables variables;
  private final Optional<Covariance> noise;
  private final boolean stochastic;
  private final Protocol protocol;
  private final Peer peer;

  RemoteModel(StateSettings settings, Supplier<Peer> connect) {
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
    peer = connect.get();
  }

  // In {k: rain} the parameter is named rain, and operators may call it k too.
  private static Map<String, String> aliases(Map<String, Parameter> parameters) {
    Map<String, String> aliases = new LinkedHashMap<>();
    parameters.forEach((key, parameter) -> aliases.put(key, parameter.name()));
    return aliases;
  }

  @Override
  public final Variables variables() {
    return variables;
  }

  @Override
  public final boolean isStochastic() {
    return stochastic;
  }

  @Override
  public final void advance(
      double[][] state, ParameterRows parameters, double from, double to, Randomness random) {
    // 31 bits are a valid seed in every language.
    int seed = random.fork("program").generator().nextInt(Integer.MAX_VALUE);
    double[][] next =
        peer.ask(
            protocol.request("advance", from + " " + to + " " + seed, state, parameters),
            state.length);
    Matrices.set(state, next);
    if (noise.isPresent()) {
      noise.get().perturb(state, to - from, random.fork("noise").generator());
    }
  }

  @Override
  public final void close() {
    peer.close();
  }
}
