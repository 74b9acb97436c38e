package io.medley.run.wiring;

import com.google.common.base.Suppliers;
import com.google.inject.AbstractModule;
import com.google.inject.Key;
import com.google.inject.Provides;
import io.medley.api.filter.Problem;
import io.medley.api.filter.Scheme;
import io.medley.api.math.Randomness;
import io.medley.config.pipeline.CheckedPipeline;
import io.medley.config.pipeline.PipelineSettings;
import io.medley.config.schema.Builder;
import io.medley.config.schema.Instances;
import io.medley.config.schema.OncePerScope;
import io.medley.config.schema.ScopedInjector;
import io.medley.inference.filtering.Assimilation;
import io.medley.inference.filtering.FilterProblem;
import io.medley.inference.filtering.Memory;
import io.medley.inference.likelihood.Simulator;
import io.medley.inference.window.WindowStep;
import io.medley.io.storage.Fingerprint;
import io.medley.model.dynamics.Dynamics;
import io.medley.model.dynamics.ModelProbe;
import io.medley.model.forcing.PipelineInputs;
import io.medley.model.observation.FileSource;
import io.medley.model.observation.ObservationSource;
import io.medley.model.prior.EstimatedStart;
import io.medley.model.prior.PriorDraws;
import io.medley.model.prior.Priors;
import io.medley.model.time.Clock;
import io.medley.model.time.Interval;
import io.medley.results.folder.RepeatKey;
import io.medley.run.coupling.TiledModel;
import io.medley.run.setup.EventBuilder;
import io.medley.run.setup.Experiment;
import io.medley.run.setup.InitialEnsemble;
import io.medley.run.setup.ObservationFiles;
import io.medley.run.setup.PipelineTables;
import io.medley.run.setup.RunSetup;
import io.medley.run.setup.RunStart;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * What assimilates on a model: the initial ensemble, the scheme and the source of observations. A
 * filter and its parts may take the {@link Problem}.
 */
final class AssimilationModule extends AbstractModule {
  static final ScopedInjector.Layer LAYER =
      ModelModule.LAYER.child(new AssimilationModule(), Simulators.class);

  static final Key<Optional<FileSource>> READINGS = new Key<>() {};

  /** Builds the model and the sensors again. */
  record Simulators(Supplier<Simulator> another) {}

  /** The dynamics of the rows in memory: the whole state, unless that stays in files. */
  record Held(Dynamics dynamics) {}

  /** One of the two ways to analyse, or neither in a fit. */
  record Method(Optional<Scheme> scheme, Optional<WindowStep.Filters> windows) {}

  @Provides
  @OncePerScope
  Held held(ScopedInjector injector) {
    return new Held(new TilingBuilder(injector).held());
  }

  @Provides
  @OncePerScope
  InitialEnsemble initial(
      PipelineSettings settings,
      CheckedPipeline pipeline,
      Held held,
      ScopedInjector injector,
      Builder builder,
      Memory memory,
      Host host,
      RepeatKey key) {
    Dynamics dynamics = held.dynamics;
    ModelProbe probe =
        new ModelProbe(
            dynamics,
            () ->
                ModelModule.below(injector.root())
                    .getInstance(ModelModule.BuiltModel.class)
                    .model(),
            Suppliers.memoize(() -> firstInterval(settings, injector)));
    return new InitialEnsemble(
        builder.build(settings.ensemble()),
        dynamics,
        probe,
        new InitialEnsemble.Unknowns(
            new PriorDraws(new Priors(builder.estimates()), settings.hasFirstDefaults()),
            new EstimatedStart(pipeline.unknowns(), dynamics.space())),
        settings,
        memory,
        injector.getInstance(PipelineModule.MEMBERS),
        host.tables(),
        key.group());
  }

  private static Interval firstInterval(PipelineSettings settings, ScopedInjector injector) {
    Optional<FileSource> files = injector.getInstance(READINGS);
    Clock clock = files.map(FileSource::clock).orElseGet(() -> injector.getInstance(Clock.class));
    double start = clock.start();
    if (settings.twin().isPresent()) {
      double interval = injector.getInstance(Builder.class).build(settings.twin().get()).interval();
      return Interval.of(start, start + interval);
    }
    return files.flatMap(FileSource::firstInterval).orElse(Interval.of(start, start + 1));
  }

  @Provides
  @OncePerScope
  Optional<FileSource> files(
      PipelineSettings settings,
      Dynamics dynamics,
      ModelModule.Sensors sensors,
      Host host,
      ScopedInjector injector) {
    return isStepped(injector) || settings.twin().isPresent()
        ? Optional.empty()
        : Optional.of(
            ObservationFiles.open(
                settings,
                injector.getInstance(PipelineTables.class),
                dynamics,
                sensors.all(),
                host.warnings()));
  }

  @Provides
  @OncePerScope
  Problem problem(
      PipelineSettings settings,
      Held held,
      ModelModule.Sensors sensors,
      InitialEnsemble initial,
      ScopedInjector injector) {
    return FilterProblem.of(
        held.dynamics,
        sensors.all(),
        initial.sampling(),
        settings.coordinates(),
        sensor -> injector.getInstance(READINGS).map(own -> own.rowsPerTime(sensor)).orElse(1),
        settings.hasWindows() ? timesPerWindow(settings, injector) : 1);
  }

  private static double timesPerWindow(PipelineSettings settings, ScopedInjector injector) {
    double window = settings.window().orElseThrow();
    Interval first = firstInterval(settings, injector);
    return Math.max(
        1,
        injector
            .getInstance(READINGS)
            .map(own -> own.size() * Math.min(1, window / (own.lastTime() - own.clock().start())))
            .orElse(window / (first.to() - first.from())));
  }

  @Provides
  @OncePerScope
  Method method(PipelineSettings settings, Builder builder, ScopedInjector injector) {
    if (settings.fit().isPresent()) {
      return new Method(Optional.empty(), Optional.empty());
    }
    Optional<WindowStep.Filters> windows =
        isStepped(injector) ? Optional.empty() : new WindowBuilder(injector).filters();
    return new Method(
        windows.isPresent()
            ? Optional.empty()
            : Optional.of(SchemeBuilder.scheme(settings, builder, injector)),
        windows);
  }

  @Provides
  @OncePerScope
  RunSetup setup(
      PipelineSettings settings,
      Dynamics dynamics,
      ModelModule.Sensors sensors,
      Optional<FileSource> files,
      InitialEnsemble initial,
      Held held,
      RepeatKey key,
      ScopedInjector injector) {
    EventBuilder.requireObservedValues(settings, sensors.all(), dynamics.events());
    RunSetup setup =
        setupByTime(
            settings,
            dynamics,
            sensors,
            files.map(own -> own.fromStart(held.dynamics.space())),
            initial,
            key,
            injector);
    return settings.hasWindows() && !isStepped(injector)
        ? WindowBuilder.inWindows(setup, settings, dynamics)
        : setup;
  }

  private RunSetup setupByTime(
      PipelineSettings settings,
      Dynamics dynamics,
      ModelModule.Sensors sensors,
      Optional<FileSource> files,
      InitialEnsemble initial,
      RepeatKey key,
      ScopedInjector injector) {
    Randomness random = randomness(settings, key);
    if (settings.twin().isPresent()) {
      return new TwinBuilder(injector.getInstance(CheckedPipeline.class), injector.root())
          .setup(settings, dynamics.space(), sensors.all(), initial, random);
    }

    return new RunSetup(
        files.map(ObservationSource.class::cast),
        files.map(FileSource::clock).orElseGet(() -> injector.getInstance(Clock.class)),
        initial.members(),
        settings.spinup().orElse(0L),
        1,
        () -> initial.draw(random.fork("ensemble")),
        settings.events().isPresent()
            && new RunStart(injector.getInstance(PipelineTables.class)).continuesARun());
  }

  private static boolean isStepped(ScopedInjector injector) {
    return injector.getInstance(PipelineModule.Stepping.class).byProgram();
  }

  private static Randomness randomness(PipelineSettings settings, RepeatKey key) {
    Randomness random = Randomness.seeded(settings.seed()).fork(key.number());
    return key.groupHash().map(hash -> random.fork("group").fork(hash)).orElse(random);
  }

  @Provides
  @OncePerScope
  Experiment experiment(
      CheckedPipeline pipeline,
      Simulators simulators,
      PipelineSettings settings,
      Held held,
      PipelineInputs inputs,
      ModelModule.Sensors sensors,
      InitialEnsemble initial,
      Method method,
      RunSetup setup,
      RepeatKey key,
      Host host,
      Memory memory,
      Instances instances,
      ScopedInjector injector) {

    Dynamics dynamics = held.dynamics;
    List<Fingerprint> fingerprints = new ArrayList<>(inputs.fingerprints());
    fingerprints.addAll(dynamics.events().fingerprints());
    initial.fingerprint().ifPresent(fingerprints::add);
    if (dynamics.model() instanceof TiledModel tiled) {
      fingerprints.add(tiled.fingerprint());
    }
    pipeline.pluginFiles().forEach((path, file) -> fingerprints.add(host.fingerprint(path, file)));
    Assimilation.Options options =
        new Assimilation.Options(
            settings.gate().orElse(Double.POSITIVE_INFINITY),
            // A program asks for the oldest state too, which a run would have written and let go.
            settings.lag() + (isStepped(injector) && settings.lag() > 0 ? 1 : 0),
            // The few rows that are held of a state in files are no state to regress on.
            !settings.hasFirstDefaults() && !(dynamics.model() instanceof TiledModel),
            initial.sampling().noise(),
            settings.coordinates(),
            method
                .scheme
                .filter(Scheme::needsHistory)
                .map(any -> HistoryBuilder.histories(injector, simulators.another)));
    Randomness random = randomness(settings, key);
    return new Experiment(
        settings,
        dynamics,
        inputs,
        sensors.all(),
        method.scheme,
        method.windows.map(filters -> new WindowStep(dynamics, filters, options, random)),
        setup,
        options,
        random,
        fingerprints,
        memory,
        instances);
  }
}
