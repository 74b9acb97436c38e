package io.medley.plugins.equations;

import io.medley.api.math.Randomness;
import io.medley.api.model.Bounds;
import io.medley.api.model.Model;
import io.medley.api.model.NamedParameters;
import io.medley.api.model.Parameter;
import io.medley.api.model.ParameterRows;
import io.medley.api.model.Placement;
import io.medley.api.model.Variables;
import io.medley.api.plugin.FormerDefault;
import io.medley.api.plugin.FormerRelease;
import io.medley.api.plugin.ListOrMap;
import io.medley.api.plugin.Setting;
import io.medley.api.plugin.SettingException;
import jakarta.inject.Inject;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.stream.Stream;

/** A model whose derivatives, or whose next values, are expressions. */
public final class EquationsModel implements Model {
  public record Settings(
      @Setting(doc = "Each variable's time derivative") Optional<Map<String, String>> derivatives,
      @Setting(doc = "Each variable's value one unit of time later, in place of derivatives")
          Optional<Map<String, String>> map,
      @Setting(doc = "Each reaction's total rate, as in {S -> I: beta*S*I/N}", defaultValue = "{}")
          Map<String, String> reactions,
      @Setting(
              doc = "Whether the reactions move whole individuals at random",
              defaultValue = "false")
          boolean counts,
      @Setting(doc = "Named numbers, fixed or estimated", defaultValue = "{}")
          Map<String, Parameter> parameters,
      @Setting(doc = "Named expressions; each may use those above it", defaultValue = "{}")
          Map<String, String> definitions,
      @Setting(
              doc =
                  "Longest fixed step; without it derivatives have their error controlled, and counts are exact",
              above = 0)
          @FormerDefault("0.01")
          Optional<Double> step,
      @Setting(
              doc = "Relative error allowed in a controlled step; 1e-6 unless given",
              min = 1e-12,
              max = 1e-4)
          Optional<Double> tolerance,
      @Setting(
              doc = "Whether a few linear derivatives are solved by the matrix exponential",
              defaultValue = "true")
          @FormerDefault("false")
          @FormerRelease("1.1")
          boolean exponential,
      @Setting(doc = "Noise per unit of time") Optional<Noise> noise,
      @Setting(doc = "Bounds, by variable", defaultValue = "{}") Map<String, Bounds> bounds,
      @Setting(doc = "A state from which a twin experiment finds the attractor")
          Optional<double[]> start,
      @Setting(doc = "Where the variables lie, for localization") Optional<Placement> geometry) {}

  public record Noise(
      @Setting(doc = "Each variable's variance, as a number or an expression", min = 0)
          Optional<ListOrMap<String>> variance,
      @Setting(doc = "A full matrix, in place of variance") Optional<double[][]> covariance) {}

  private final Model dynamics;
  private final Optional<LinearEquations> linear;

  @Inject
  public EquationsModel(Settings settings, NamedParameters shared) {
    check(settings);
    boolean continuous = settings.map().isEmpty();
    Map<String, String> equations = settings.map().or(settings::derivatives).orElse(Map.of());
    List<Reaction> reactions = settings.reactions().keySet().stream().map(Reaction::parse).toList();
    List<String> keys =
        Stream.concat(
                reactions.stream().flatMap(reaction -> reaction.changes().keySet().stream()),
                equations.keySet().stream())
            .distinct()
            .toList();
    Graph graph = new Graph();
    ModelNames names = new ModelNames(graph, keys, settings.parameters(), shared);
    Variables variables =
        variables(keys, settings).withDefinitions(names.published(settings.definitions()));
    Scope scope = new Scope(graph, names);
    scope.define(settings.definitions());
    int[] rates = scope.parse(Reaction.KEY, settings.reactions());
    if (settings.counts()) {
      Network network = new Network(reactions, keys);
      RightHandSide ofRates = new RightHandSide(graph, rates, names.varying());
      dynamics =
          settings.step().isPresent()
              ? new BinomialSteps(variables.asCounts(), network, ofRates, settings.step().get())
              : new JumpProcess(
                  variables.asCounts(),
                  network,
                  ofRates,
                  new RateBound(graph, rates, keys.size(), names.varying()));
      linear = Optional.empty();
      return;
    }
    int[] written = scope.parse(continuous ? "derivatives" : "map", equations);
    int[] expressions = reactions.isEmpty() ? written : inOrder(keys, equations, written, graph);
    for (int r = 0; r < rates.length; r++) {
      reactions.get(r).addTo(expressions, keys, rates[r], graph);
    }
    if (continuous) {
      Arrays.setAll(expressions, i -> names.withInflow(keys.get(i), expressions[i]));
    }
    NoiseExpressions noise = NoiseExpressions.parse(settings.noise(), keys, scope);
    List<Parameter> varying = names.varying();
    dynamics =
        continuous
            ? new DifferentialEquations(settings, variables, graph, expressions, noise, varying)
            : new DiscreteMap(
                variables,
                new RightHandSide(graph, expressions, varying),
                noise.constant(),
                noise.varying(keys, graph, varying));
    boolean plain =
        continuous
            && settings.exponential()
            && Stream.of(settings.step(), settings.tolerance(), settings.noise())
                .allMatch(Optional::isEmpty)
            && settings.bounds().isEmpty();
    linear = plain ? LinearEquations.of(graph, expressions, varying) : Optional.empty();
  }

  private static void check(Settings settings) {
    if ((settings.derivatives().isPresent() || !settings.reactions().isEmpty())
        == settings.map().isPresent()) {
      throw new SettingException(
          "",
          "give either \"derivatives\" or \"map\"; \"reactions\" may stand for or beside derivatives");
    }
    if (settings.step().isPresent() && settings.tolerance().isPresent()) {
      throw new SettingException(
          "tolerance", "has no effect with a fixed \"step\"; give one of them");
    }
    if (settings.reactions().isEmpty()
        && settings.map().or(settings::derivatives).orElseThrow().isEmpty()) {
      throw new SettingException(
          settings.map().isPresent() ? "map" : "derivatives", "give at least one equation");
    }
    if (settings.counts()
        && (!settings.bounds().isEmpty()
            || Stream.of(
                    settings.derivatives(), settings.map(), settings.noise(), settings.tolerance())
                .anyMatch(Optional::isPresent))) {
      throw new SettingException(
          "counts",
          "only \"reactions\" move whole individuals, so leave out derivatives, map, noise, tolerance and bounds");
    }
  }

  /** Returns each variable's written derivative, or zero. */
  private static int[] inOrder(
      List<String> variables, Map<String, String> equations, int[] written, Graph graph) {
    List<String> keys = List.copyOf(equations.keySet());
    return variables.stream()
        .mapToInt(keys::indexOf)
        .map(k -> k < 0 ? graph.constant(0) : written[k])
        .toArray();
  }

  private static Variables variables(List<String> names, Settings settings) {
    Variables variables =
        Variables.named(names)
            .withBounds(settings.bounds())
            .withStart(settings.start().orElse(new double[names.size()]));
    return settings.geometry().isPresent() ? settings.geometry().get().place(variables) : variables;
  }

  @Override
  public Variables variables() {
    return dynamics.variables();
  }

  @Override
  public void advance(
      double[][] state, ParameterRows parameters, double from, double to, Randomness random) {
    solve(
        state, parameters, to - from, (rows, own) -> dynamics.advance(rows, own, from, to, random));
  }

  @Override
  public void advanceRoughly(
      double[][] state, ParameterRows parameters, double from, double to, Randomness random) {
    solve(
        state,
        parameters,
        to - from,
        (rows, own) -> dynamics.advanceRoughly(rows, own, from, to, random));
  }

  @Override
  public void advanceAll(
      double[][] state, ParameterRows parameters, double from, double to, Randomness random) {
    solve(
        state,
        parameters,
        to - from,
        (rows, own) -> dynamics.advanceAll(rows, own, from, to, random));
  }

  private void solve(
      double[][] state,
      ParameterRows parameters,
      double duration,
      BiConsumer<double[][], ParameterRows> integrator) {
    if (linear.isPresent() && duration > 0 && !parameters.isChanging()) {
      linear.get().advance(state, parameters, duration, integrator);
    } else {
      integrator.accept(state, parameters);
    }
  }

  @Override
  public boolean isStochastic() {
    return dynamics.isStochastic();
  }

  @Override
  public boolean isDiscrete() {
    return dynamics.isDiscrete();
  }

  @Override
  public void checkInterval(double from, double to) {
    dynamics.checkInterval(from, to);
  }

  @Override
  public long evaluations() {
    return dynamics.evaluations();
  }

  @Override
  public List<String> takeWarnings() {
    return dynamics.takeWarnings();
  }
}
