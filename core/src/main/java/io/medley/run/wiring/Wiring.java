package io.medley.run.wiring;

import io.medley.config.error.Fault;
import io.medley.config.pipeline.CheckedPipeline;
import io.medley.config.pipeline.PipelineSettings;
import io.medley.config.schema.Builder;
import io.medley.config.schema.Instances;
import io.medley.config.schema.ScopedInjector;
import io.medley.diagnostics.score.Scorer;
import io.medley.inference.filtering.Memory;
import io.medley.inference.likelihood.Simulator;
import io.medley.inference.offline.Tiles;
import io.medley.io.storage.Snapshot;
import io.medley.model.dynamics.Dynamics;
import io.medley.model.forcing.PipelineInputs;
import io.medley.results.folder.RepeatKey;
import io.medley.results.folder.RepeatTables;
import io.medley.results.tables.ResultColumns;
import io.medley.run.launch.Workspace;
import io.medley.run.setup.Experiment;
import io.medley.run.setup.FitSetup;
import io.medley.run.setup.Groups;
import io.medley.run.setup.InitialEnsemble;
import io.medley.run.setup.PipelineNames;
import io.medley.run.setup.PipelineTables;
import io.medley.run.setup.RunSetup;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * Has Guice build one repeat of a checked pipeline. Its injectors nest, so an extension can take
 * only what exists before it: the pipeline's and the repeat's bindings, then the model's, then the
 * assimilation's, then the observers'.
 */
public final class Wiring {
  private final CheckedPipeline pipeline;
  private final PipelineSettings settings;
  private final Instances instances;
  private final RepeatKey key;
  private final Host host;
  private final FaultCollector faults;
  private final ScopedInjector repeat;

  private Wiring(
      CheckedPipeline pipeline,
      RepeatKey key,
      Host host,
      boolean steppedByProgram,
      Instances instances) {
    this(pipeline, key, host, steppedByProgram, instances, new Workspace());
  }

  private Wiring(
      CheckedPipeline pipeline,
      RepeatKey key,
      Host host,
      boolean steppedByProgram,
      Instances instances,
      Workspace workspace) {
    this.pipeline = pipeline;
    this.instances = instances;
    this.key = key;
    this.host = host;
    faults = new FaultCollector(pipeline.faults());
    settings = pipeline.settings();
    repeat =
        new ScopedInjector(
            RepeatModule.LAYER,
            host,
            pipeline,
            settings,
            new PipelineModule.Stepping(steppedByProgram),
            key,
            instances,
            workspace);
  }

  /** Makes the injectors, which need no pipeline. Another thread can do so while one is read. */
  public static void prepare() {
    Objects.requireNonNull(ObserverModule.LAYER);
  }

  /** Builds one repeat, or throws every fault that can be found. */
  public static WiredRepeat repeat(CheckedPipeline pipeline, RepeatKey key, Host host) {
    return repeat(pipeline, key, host, Optional.empty());
  }

  /** Takes the filter's columns of diagnostics.csv, where they must be those of another filter. */
  public static WiredRepeat repeat(
      CheckedPipeline pipeline, RepeatKey key, Host host, Optional<List<String>> diagnostics) {
    Wiring wiring = new Wiring(pipeline, key, host, false, new Instances());
    return wiring.closingOnFailure(() -> wiring.observed(wiring.assimilation(), diagnostics));
  }

  /** Builds a repeat without its observers and tables. */
  public static Experiment unobserved(CheckedPipeline pipeline, RepeatKey key, Host host) {
    Wiring wiring = new Wiring(pipeline, key, host, false, new Instances());
    return wiring.closingOnFailure(() -> wiring.assimilation().getInstance(Experiment.class));
  }

  /** Builds an experiment whose observations a program hands over one by one. */
  public static Experiment stepped(CheckedPipeline pipeline, Host host) {
    Wiring wiring = new Wiring(pipeline, RepeatKey.ONLY, host, true, new Instances());
    return wiring.closingOnFailure(() -> wiring.assimilation().getInstance(Experiment.class));
  }

  /** Builds a model with its inputs, events and priors, and with no sensors. */
  public static WiredSimulation simulation(CheckedPipeline pipeline, RepeatKey key, Host host) {
    Wiring wiring = new Wiring(pipeline, key, host, false, new Instances());
    return wiring.closingOnFailure(
        () -> {
          ScopedInjector injector = wiring.model();
          List<WiredSimulation> built = new ArrayList<>();
          wiring.faults.throwIfAny();
          wiring.faults.attempt(
              pipeline.root(),
              () -> built.add(WiredSimulation.of(injector, wiring::anotherWithoutSensors)));
          wiring.faults.throwIfAny();
          return built.get(0);
        });
  }

  /** Returns the values of the column {@code by}; none if the pipeline has no such setting. */
  public static List<String> groups(CheckedPipeline pipeline, Host host) {
    return groups(pipeline, host, all -> all.names(host.warnings()));
  }

  /** Does the same in a given way. */
  public static List<String> groups(
      CheckedPipeline pipeline, Host host, Function<Groups, List<String>> names) {
    List<String> groups = new ArrayList<>();
    if (pipeline.settings().by().isPresent()) {
      Wiring wiring = new Wiring(pipeline, RepeatKey.ONLY, host, false, new Instances());
      wiring.faults.attempt(
          pipeline.root(),
          () ->
              groups.addAll(
                  names.apply(new Groups(wiring.repeat.getInstance(PipelineTables.class)))));
      wiring.faults.throwIfAny();
    }
    return groups;
  }

  /**
   * Returns a builder of single extensions, for checks and tests. It injects what a run gives to
   * every extension; the caller adds what belongs to one kind, such as the state space.
   */
  public static Builder builder(CheckedPipeline pipeline, Host host, Instances instances) {
    return new Wiring(pipeline, RepeatKey.ONLY, host, false, instances)
        .repeat.getInstance(Builder.class);
  }

  /** Builds the tiles of one cycle, from what the run has shared with its tasks. */
  public static Tiles tiles(
      CheckedPipeline pipeline, Host host, Instances instances, Snapshot shared) {
    return TilingBuilder.restore(
        new Wiring(pipeline, RepeatKey.ONLY, host, false, instances).repeat, shared);
  }

  /** Returns a pipeline's inputs, which with {@code by} are those of its first group. */
  public static PipelineInputs inputs(CheckedPipeline pipeline, Host host) {
    Optional<String> group =
        pipeline.settings().inputs().flatMap(any -> groups(pipeline, host).stream().findFirst());
    RepeatKey key = new RepeatKey(OptionalInt.empty(), group, 1);
    ScopedInjector repeat = new Wiring(pipeline, key, host, false, new Instances()).repeat;
    FaultCollector faults = new FaultCollector(List.of());
    faults.attempt(pipeline.root(), () -> repeat.getInstance(PipelineInputs.class));
    faults.throwIfAny();
    return repeat.getInstance(PipelineInputs.class);
  }

  private <T> T closingOnFailure(Supplier<T> build) {
    try {
      return build.get();
    } catch (RuntimeException e) {
      instances.close();
      throw e;
    }
  }

  /** Builds the parts stage by stage, so that the user hears of all faults within a stage. */
  private ScopedInjector model() {
    ScopedInjector injector =
        ModelModule.below(repeat)
            .child(
                AssimilationModule.LAYER,
                new AssimilationModule.Simulators(this::anotherSimulator));
    faults.attempt(pipeline.root(), () -> repeat.getInstance(PipelineNames.class));
    faults.throwIfFailed();
    faults.attempt(settings.model(), () -> injector.getInstance(Dynamics.class));
    faults.throwIfFailed();
    faults.attempt(pipeline.root(), () -> injector.getInstance(AssimilationModule.Held.class));
    faults.throwIfFailed();
    faults.attempt(settings.ensemble(), () -> injector.getInstance(InitialEnsemble.class));
    return injector;
  }

  private ScopedInjector assimilation() {
    Optional<Fault> misplacedLink = pipeline.faultOfLinks();
    if (misplacedLink.isPresent()) {
      faults.addAll(List.of(misplacedLink.get()));
    } else if (settings.fit().isEmpty()) {
      faults.addAll(pipeline.faultsOfFiltering());
    }
    ScopedInjector injector = model();
    faults.attempt(pipeline.root(), () -> injector.getInstance(ModelModule.Sensors.class));
    faults.throwIfFailed();
    if (settings.fit().isEmpty()) {
      faults.attempt(
          settings.filter(), () -> injector.getInstance(AssimilationModule.Method.class));
    }
    faults.attempt(pipeline.root(), () -> injector.getInstance(RunSetup.class));
    faults.throwIfAny();
    return injector;
  }

  private WiredRepeat observed(ScopedInjector assimilation, Optional<List<String>> diagnostics) {
    List<FitSetup> fits = new ArrayList<>();
    if (settings.fit().isPresent()) {
      faults.attempt(
          pipeline.root(), () -> fits.add(FitBuilder.fit(assimilation, this::anotherSimulator)));
      faults.throwIfAny();
    }
    Optional<FitSetup> fit = fits.stream().findFirst();
    ScopedInjector injector =
        assimilation.child(
            ObserverModule.LAYER,
            new ObserverModule.Given(fit, diagnostics, this::anotherWithoutSensors));
    faults.attempt(pipeline.root(), () -> injector.getInstance(ResultColumns.class));
    faults.throwIfAny();
    faults.attempt(pipeline.root(), () -> injector.getInstance(Observers.class));
    faults.throwIfAny();
    Observers observers = injector.getInstance(Observers.class);
    return new WiredRepeat(
        injector.getInstance(Experiment.class),
        observers,
        injector.getInstance(Scorer.class),
        observers.selfCheck(),
        injector.getInstance(RepeatTables.class),
        injector.getInstance(Workspace.class),
        injector.getInstance(ResultColumns.class),
        observers.inputs(),
        injector.getInstance(Memory.class).claimed(),
        () -> Traits.of(assimilation),
        fit.map(own -> new WiredRepeat.WiredFit(own, observers.fitTables().orElseThrow())),
        observers.between());
  }

  /** Builds the model and the sensors again, for another thread. They close with the repeat. */
  private synchronized Simulator anotherSimulator() {
    return SimulatorBuilder.simulator(anotherModel());
  }

  private Simulator anotherWithoutSensors() {
    return SimulatorBuilder.simulator(anotherModel(), List.of());
  }

  private synchronized ScopedInjector anotherModel() {
    Instances own = new Instances();
    instances.add("simulator", own);
    ScopedInjector other =
        new Wiring(pipeline, key, host, false, own, repeat.getInstance(Workspace.class)).repeat;
    return ModelModule.below(other);
  }
}
