package io.medley.run.wiring;

import com.google.inject.AbstractModule;
import com.google.inject.Injector;
import com.google.inject.Key;
import com.google.inject.Provider;
import com.google.inject.Provides;
import io.medley.api.filter.Problem;
import io.medley.api.filter.Scheme;
import io.medley.api.math.Randomness;
import io.medley.config.pipeline.CheckedPipeline;
import io.medley.config.pipeline.PipelineSettings;
import io.medley.config.schema.Builder;
import io.medley.config.schema.Instances;
import io.medley.inference.filtering.Assimilation;
import io.medley.inference.filtering.FilterProblem;
import io.medley.inference.filtering.Memory;
import io.medley.inference.likelihood.Simulator;
import io.medley.inference.window.WindowStep;
import io.medley.io.field.MemberFiles;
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
import jakarta.inject.Singleton;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * What assimilates on a model: the initial ensemble, the scheme and the source of observations. A
 * filter and its parts may take the {@link Problem}.
 */
final class AssimilationModule extends AbstractModule {
  private final CheckedPipeline pipeline;
  private final Injector repeat;
  private final boolean steppedByProgram;
  private final Supplier<Simulator> simulators;

  /** The dynamics of the rows in memory: the whole state, unless that stays in files. */
  record Held(Dynamics dynamics) {}

  /** One of the two ways to analyse, or neither in a fit. */
  record Method(Optional<Scheme> scheme, Optional<WindowStep.Filters> windows) {}

  /** Takes the repeat's own injector, in which a twin's truth gets its model. */
  AssimilationModule(
      CheckedPipeline pipeline,
      Injector repeat,
      boolean steppedByProgram,
      Supplier<Simulator> simulators) {
    this.simulators = simulators;
    this.pipeline = pipeline;
    this.repeat = repeat;
    this.steppedByProgram = steppedByProgram;
  }

  @Provides
  @Singleton
  Held held(Injector injector) {
    return new Held(new TilingBuilder(injector).held());
  }

  @Provides
  @Singleton
  InitialEnsemble initial(
      PipelineSettings settings,
      Held held,
      Provider<Optional<FileSource>> files,
      Builder builder,
      Memory memory,
      Host host,
      RepeatKey key) {
    Dynamics dynamics = held.dynamics;
    ModelProbe probe =
        new ModelProbe(
            dynamics,
            () ->
                repeat
                    .createChildInjector(new ModelModule(pipeline.root(), settings.model()))
                    .getInstance(ModelModule.BuiltModel.class)
                    .model(),
            () -> firstInterval(settings, files.get()));
    return new InitialEnsemble(
        builder.build(settings.ensemble()),
        dynamics,
        probe,
        new InitialEnsemble.Unknowns(
            new PriorDraws(new Priors(builder.estimates()), settings.hasFirstDefaults()),
            new EstimatedStart(pipeline.unknowns(), dynamics.space())),
        settings,
        memory,
        repeat.getInstance(new Key<Optional<MemberFiles>>() {}),
        host.tables(),
        key.group());
  }

  private Interval firstInterval(PipelineSettings settings, Optional<FileSource> files) {
    Clock clock = files.map(FileSource::clock).orElseGet(() -> repeat.getInstance(Clock.class));
    double start = clock.start();
    if (settings.twin().isPresent()) {
      double interval = repeat.getInstance(Builder.class).build(settings.twin().get()).interval();
      return Interval.of(start, start + interval);
    }
    return files.flatMap(FileSource::firstInterval).orElse(Interval.of(start, start + 1));
  }

  @Provides
  @Singleton
  Optional<FileSource> files(
      PipelineSettings settings, Dynamics dynamics, ModelModule.Sensors sensors, Host host) {
    return steppedByProgram || settings.twin().isPresent()
        ? Optional.empty()
        : Optional.of(
            ObservationFiles.open(
                settings,
                repeat.getInstance(PipelineTables.class),
                dynamics,
                sensors.all(),
                host.warnings()));
  }

  @Provides
  @Singleton
  Problem problem(
      PipelineSettings settings,
      Held held,
      ModelModule.Sensors sensors,
      InitialEnsemble initial,
      Provider<Optional<FileSource>> files) {
    return FilterProblem.of(
        held.dynamics,
        sensors.all(),
        initial.sampling(),
        settings.coordinates(),
        sensor -> files.get().map(own -> own.rowsPerTime(sensor)).orElse(1),
        settings.hasWindows() ? timesPerWindow(settings, files.get()) : 1);
  }

  private double timesPerWindow(PipelineSettings settings, Optional<FileSource> files) {
    double window = settings.window().orElseThrow();
    Interval first = firstInterval(settings, files);
    return Math.max(
        1,
        files
            .map(own -> own.size() * Math.min(1, window / (own.lastTime() - own.clock().start())))
            .orElse(window / (first.to() - first.from())));
  }

  @Provides
  @Singleton
  Method method(PipelineSettings settings, Builder builder, Injector injector) {
    if (settings.fit().isPresent()) {
      return new Method(Optional.empty(), Optional.empty());
    }
    Optional<WindowStep.Filters> windows =
        steppedByProgram ? Optional.empty() : new WindowBuilder(injector).filters();
    return new Method(
        windows.isPresent()
            ? Optional.empty()
            : Optional.of(SchemeBuilder.scheme(settings, builder, injector)),
        windows);
  }

  @Provides
  @Singleton
  RunSetup setup(
      PipelineSettings settings,
      Dynamics dynamics,
      ModelModule.Sensors sensors,
      Optional<FileSource> files,
      InitialEnsemble initial,
      Held held,
      RepeatKey key) {
    EventBuilder.requireObservedValues(settings, sensors.all(), dynamics.events());
    RunSetup setup =
        setupByTime(
            settings,
            dynamics,
            sensors,
            files.map(own -> own.fromStart(held.dynamics.space())),
            initial,
            key);
    return settings.hasWindows() && !steppedByProgram
        ? WindowBuilder.inWindows(setup, settings, dynamics)
        : setup;
  }

  private RunSetup setupByTime(
      PipelineSettings settings,
      Dynamics dynamics,
      ModelModule.Sensors sensors,
      Optional<FileSource> files,
      InitialEnsemble initial,
      RepeatKey key) {
    Randomness random = randomness(settings, key);
    if (settings.twin().isPresent()) {
      return new TwinBuilder(pipeline, repeat)
          .setup(settings, dynamics.space(), sensors.all(), initial, random);
    }

    return new RunSetup(
        files.map(ObservationSource.class::cast),
        files.map(FileSource::clock).orElseGet(() -> repeat.getInstance(Clock.class)),
        initial.members(),
        settings.spinup().orElse(0L),
        1,
        () -> initial.draw(random.fork("ensemble")),
        settings.events().isPresent()
            && new RunStart(repeat.getInstance(PipelineTables.class)).continuesARun());
  }

  private static Randomness randomness(PipelineSettings settings, RepeatKey key) {
    Randomness random = Randomness.seeded(settings.seed()).fork(key.number());
    return key.groupHash().map(hash -> random.fork("group").fork(hash)).orElse(random);
  }

  @Provides
  @Singleton
  Experiment experiment(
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
      Injector injector) {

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
            settings.lag() + (steppedByProgram && settings.lag() > 0 ? 1 : 0),
            // The few rows that are held of a state in files are no state to regress on.
            !settings.hasFirstDefaults() && !(dynamics.model() instanceof TiledModel),
            initial.sampling().noise(),
            settings.coordinates(),
            method
                .scheme
                .filter(Scheme::needsHistory)
                .map(any -> HistoryBuilder.histories(injector, simulators)));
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
