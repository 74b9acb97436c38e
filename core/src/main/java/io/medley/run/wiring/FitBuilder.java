package io.medley.run.wiring;

import io.medley.api.filter.Filter;
import io.medley.api.filter.Problem;
import io.medley.api.fit.FitProblem;
import io.medley.api.fit.Maximiser;
import io.medley.api.fit.Sampler;
import io.medley.api.model.Parameter;
import io.medley.api.model.StateSpace;
import io.medley.api.plugin.SettingException;
import io.medley.api.plugin.Stateful;
import io.medley.config.error.Warnings;
import io.medley.config.pipeline.EnsembleSettings;
import io.medley.config.pipeline.FitSettings;
import io.medley.config.pipeline.PipelineSettings;
import io.medley.config.schema.Builder;
import io.medley.config.schema.Delegate;
import io.medley.config.schema.Estimated;
import io.medley.config.schema.Instances;
import io.medley.config.schema.ScopedInjector;
import io.medley.inference.fit.Fit;
import io.medley.inference.fit.MethodChoice;
import io.medley.inference.likelihood.Simulator;
import io.medley.run.setup.Experiment;
import io.medley.run.setup.FitSetup;
import io.medley.run.setup.InitialEnsemble;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Supplier;

/** Builds what a fit needs beyond an experiment. */
final class FitBuilder {
  private FitBuilder() {}

  /**
   * Builds the fit.
   *
   * @param injector the assimilation's
   * @param simulators makes simulators that share nothing with it
   */
  static FitSetup fit(ScopedInjector injector, Supplier<Simulator> simulators) {
    Experiment experiment = injector.getInstance(Experiment.class);
    InitialEnsemble initial = injector.getInstance(InitialEnsemble.class);
    Builder builder = injector.getInstance(Builder.class);
    Simulator simulator = SimulatorBuilder.simulator(injector);
    boolean noisy = simulator.dynamics().model().isStochastic();
    int unknowns =
        experiment.dynamics().space().estimated().size()
            + (noisy ? 0 : initial.uncertainVariables().length);
    if (unknowns == 0) {
      throw new SettingException(
          "",
          "there is nothing to fit. Write {estimate: {type: normal, mean: 1, sd: 1}} in place of an unknown number, or use \"medley run\"");
    }
    EnsembleSettings ensemble = builder.build(experiment.settings().ensemble());
    warnOfWhatDiffersFromARun(
        experiment.settings(), ensemble, injector.getInstance(Host.class).warnings());
    Delegate<Sampler> given = experiment.settings().fit().orElseThrow().method();
    FitProblem problem = new FitProblem(unknowns, ensemble.size(), simulator.startsProcess());
    Supplier<Optional<String>> obstacle = () -> simulator.whyNoResiduals(experiment.source());
    StateSpace space = experiment.dynamics().space();
    long times = experiment.source().size();
    List<String> shared = sharedNames(space, builder);
    Optional<MethodChoice> choice =
        given.name().isPresent()
            ? Optional.empty()
            : Optional.of(
                !shared.isEmpty()
                    ? MethodChoice.ofPopulation(shared.size() < unknowns)
                    : MethodChoice.of(
                        problem,
                        space.variables().size(),
                        times,
                        experiment.settings().defaults().isPresent(),
                        obstacle));
    String name = given.name().orElseGet(() -> choice.orElseThrow().name());
    Fit.Method method = method(name, problem, injector);
    if (method.sampler().needsResiduals() && obstacle.get().isPresent()) {
      String cause = " cannot be used, because " + obstacle.get().get() + ". Use tempering";
      throw new SettingException("fit.method", name + cause);
    }
    if (method.sampler().needsSmoothLikelihood()
        && noisy
        && experiment.settings().fit().orElseThrow().particles().isPresent()) {
      throw new SettingException(
          "fit.particles",
          name
              + " climbs the likelihood, and a particle filter's is too rough for that. Leave this out, or use tempering");
    }
    if (method.sampler() instanceof Maximiser) {
      requireFixedEffects(name, space, builder);
    }
    experiment.memory().claimDraws(method.draws(), space.dimension() + unknowns, times);
    Optional<Filter.Choice> chosen = choice.map(own -> own.with(method.draws()));
    FitSetup alone =
        new FitSetup(
            experiment, initial, simulator, simulators, name, chosen, method, Optional.empty());
    return shared.isEmpty() ? alone : asGroup(alone, shared, problem, injector);
  }

  private static FitSetup asGroup(
      FitSetup alone, List<String> shared, FitProblem problem, ScopedInjector injector) {
    int draws = alone.method().draws();
    // A group runs a sampler of its own only for a pilot fit.
    Supplier<Sampler> pilot =
        () ->
            injector
                .getInstance(Builder.class)
                .within(injector)
                .with(FitProblem.class, problem)
                .with(Problem.class, Fit.problemOfParts(problem.unknowns()))
                .create(Sampler.class, MethodChoice.TEMPERING);
    IntFunction<Fit.Method> joint =
        all ->
            method(
                    alone.name(),
                    new FitProblem(all, problem.members(), problem.startsProcess()),
                    injector)
                .drawing(draws);
    return new FitSetup(
        alone.experiment(),
        alone.initial(),
        alone.simulator(),
        alone.simulators(),
        alone.name(),
        alone.choice(),
        new Fit.Method(alone.method().sampler(), Map.of(), pilot, draws),
        Optional.of(new FitSetup.Population(shared, joint)));
  }

  /** Maximum likelihood sees no priors, so it cannot integrate over a group's own unknowns. */
  private static void requireFixedEffects(String method, StateSpace space, Builder builder) {
    for (Parameter parameter : space.estimated()) {
      Estimated own = builder.estimates().get(parameter);
      if (own != null && !own.parents().isEmpty()) {
        throw own.refusal(
            method
                + " uses the priors only to draw its starts, so it cannot learn "
                + String.join(" and ", own.parents())
                + " from this one. Give it plain numbers, or use another method");
      }
    }
  }

  private static List<String> sharedNames(StateSpace space, Builder builder) {
    return space.estimated().stream()
        .filter(
            parameter ->
                Optional.ofNullable(builder.estimates().get(parameter))
                    .filter(Estimated::shared)
                    .isPresent())
        .map(Parameter::name)
        .toList();
  }

  private static Fit.Method method(String name, FitProblem problem, ScopedInjector injector) {
    FitSettings settings = injector.getInstance(PipelineSettings.class).fit().orElseThrow();
    // The model's and the observers' extensions start anew after a checkpoint, so these stay apart.
    Function<Instances, Sampler> build =
        parts -> {
          injector.getInstance(Instances.class).add("sampler", parts);
          Builder builder =
              injector
                  .getInstance(Host.class)
                  .builder(parts)
                  .withDefaultsOf(injector.getInstance(PipelineSettings.class).defaults())
                  .within(injector);
          return settings
              .method()
              .build(
                  name,
                  builder
                      .with(FitProblem.class, problem)
                      .with(Problem.class, Fit.problemOfParts(problem.unknowns())));
        };
    Instances parts = new Instances();
    Sampler sampler = build.apply(parts);
    Map<String, Stateful> stateful = new HashMap<>();
    parts.stateful().forEach((key, part) -> stateful.put(part == sampler ? "fit" : key, part));
    int draws = settings.draws().orElseGet(sampler::defaultDraws);
    return new Fit.Method(sampler, stateful, () -> build.apply(new Instances()), draws);
  }

  private static void warnOfWhatDiffersFromARun(
      PipelineSettings settings, EnsembleSettings ensemble, Warnings warnings) {
    if (settings.gate().isPresent()) {
      warnings.warn(
          "a fit uses every reading, so \"gate\" has no effect. For outliers, use the error student");
    }
    if (ensemble.file().isPresent()) {
      warnings.warn(
          "a fit takes only the variables' means and covariances from ensemble.file. The parameters have the pipeline's priors");
    }
  }
}
