package io.medley.run.wiring;

import com.google.inject.AbstractModule;
import com.google.inject.Provides;
import io.medley.api.filter.Scheme;
import io.medley.api.model.Field;
import io.medley.api.model.Inputs;
import io.medley.api.model.Model;
import io.medley.api.model.StateSpace;
import io.medley.api.plugin.SettingException;
import io.medley.api.plugin.Workers;
import io.medley.api.result.Observer;
import io.medley.api.result.ResultFiles;
import io.medley.config.error.Warnings;
import io.medley.config.pipeline.PipelineSettings;
import io.medley.config.schema.Builder;
import io.medley.config.schema.OncePerScope;
import io.medley.config.schema.Part;
import io.medley.config.schema.ScopedInjector;
import io.medley.diagnostics.score.Scorer;
import io.medley.diagnostics.verdict.SamplingError;
import io.medley.diagnostics.verdict.SelfCheck;
import io.medley.inference.likelihood.Simulator;
import io.medley.io.field.FieldMap;
import io.medley.io.field.MemberFiles;
import io.medley.model.dynamics.Dynamics;
import io.medley.model.dynamics.NoiseSampling;
import io.medley.model.forcing.UsedInputs;
import io.medley.model.observation.Sensor;
import io.medley.model.time.Clock;
import io.medley.results.folder.RepeatKey;
import io.medley.results.folder.RepeatTables;
import io.medley.results.tables.CandidatesTable;
import io.medley.results.tables.DerivedValue;
import io.medley.results.tables.DiagnosticsTable;
import io.medley.results.tables.EllipsesTable;
import io.medley.results.tables.EstimateTables;
import io.medley.results.tables.FieldResults;
import io.medley.results.tables.ForcingTables;
import io.medley.results.tables.MapsTable;
import io.medley.results.tables.MembersTable;
import io.medley.results.tables.NoteTables;
import io.medley.results.tables.ObservationsTable;
import io.medley.results.tables.PredictedTable;
import io.medley.results.tables.ResultColumns;
import io.medley.results.tables.StationsTable;
import io.medley.results.tables.TruthTable;
import io.medley.run.coupling.FilesModel;
import io.medley.run.coupling.TiledModel;
import io.medley.run.launch.Workspace;
import io.medley.run.setup.Experiment;
import io.medley.run.setup.FitSetup;
import io.medley.run.setup.RunSetup;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * What sees a repeat's cycles: the scorer, the bundled tables and the pipeline's own observers. An
 * observer may take {@link ResultFiles}.
 */
final class ObserverModule extends AbstractModule {
  static final ScopedInjector.Layer LAYER =
      AssimilationModule.LAYER.child(new ObserverModule(), Given.class);

  /**
   * What the observers are built for.
   *
   * @param diagnostics the filter's columns, where they must be those of another filter
   * @param models builds the model again, for the grid
   */
  record Given(
      Optional<FitSetup> fit, Optional<List<String>> diagnostics, Supplier<Simulator> models) {}

  @Provides
  @OncePerScope
  RepeatTables tables(RepeatKey key, RunSetup setup) {
    return new RepeatTables(key, setup.clock().isDated());
  }

  @Provides
  ResultFiles files(RepeatTables tables) {
    return tables;
  }

  @Provides
  @OncePerScope
  Scorer scorer(Given given, Experiment experiment, RunSetup setup, Workers workers) {
    boolean hasTruth = setup.source().orElseThrow().hasTruth();
    int members = given.fit.map(own -> own.method().draws()).orElse(setup.members());
    Dynamics held = experiment.dynamics();
    Scorer scorer =
        new Scorer(held.space().variables().size(), members, setup.spinup(), hasTruth, workers);
    if (held.model() instanceof TiledModel tiled) {
      scorer.takeVarianceFrom(tiled.analyser()::variance);
    }
    return scorer;
  }

  @Provides
  @OncePerScope
  ResultColumns columns(Experiment experiment, RepeatKey key, ScopedInjector injector) {
    PipelineSettings.Output output = experiment.settings().output();
    StateSpace space = experiment.dynamics().space();
    List<DerivedValue> derived = OutputBuilder.derived(injector, space);
    return key.sweepCase().isPresent()
        ? ResultColumns.ofSweep(output, space, derived)
        : ResultColumns.ofRun(
            output, space, experiment.sensors(), derived, fieldFiles(injector).isPresent());
  }

  /**
   * Returns the members' files, if this repeat is the only one and so writes its fields as such.
   */
  private static Optional<MemberFiles> fieldFiles(ScopedInjector injector) {
    return injector
        .getInstance(PipelineModule.MEMBERS)
        .filter(any -> injector.getInstance(RepeatKey.class).equals(RepeatKey.ONLY))
        .filter(any -> injector.getInstance(PipelineSettings.class).repeats() == 1);
  }

  private List<Observer> fieldResults(Experiment experiment, ScopedInjector injector) {
    ResultFiles files = injector.getInstance(ResultFiles.class);
    PipelineSettings settings = experiment.settings();
    List<Field> fields = injector.getInstance(StateSpace.class).variables().fields();
    List<Observer> results = new ArrayList<>();
    Model model = injector.getInstance(Dynamics.class).model();
    if (experiment.sensors().stream().anyMatch(Sensor::differsByRow)) {
      results.add(
          named(
              "observations",
              () ->
                  Observers.byTime(
                      new StationsTable(
                          files, fields, experiment.sensors(), settings.output().every()))));
    }
    Optional<MapsTable> maps =
        FieldMap.allOf(fields).isEmpty()
            ? Optional.empty()
            : Optional.of(new MapsTable(files, fields, experiment.source().size()));
    Optional<FieldResults> netcdf =
        fieldFiles(injector)
            .map(
                members ->
                    new FieldResults(
                        members,
                        time ->
                            model instanceof FilesModel program ? program.filesAt(time) : members,
                        settings,
                        experiment.setup().clock(),
                        injector.getInstance(Workspace.class)::declare,
                        injector.getInstance(Workspace.class)::result,
                        injector.getInstance(Host.class).warnings()));
    if (experiment.dynamics().model() instanceof TiledModel tiled) {
      results.add(TiledObservers.ofFields(tiled, maps, netcdf));
    } else {
      maps.ifPresent(results::add);
      netcdf.ifPresent(results::add);
    }
    return results;
  }

  private static SamplingError samplingError(Experiment experiment) {
    if (experiment.filter().filter(Scheme::needsHistory).isPresent()) {
      return SamplingError.NONE;
    }
    return experiment.dynamics().model().isStochastic()
            && experiment.options().noise() == NoiseSampling.RANDOM
        ? SamplingError.WEIGHTS_AND_NOISE
        : SamplingError.WEIGHTS;
  }

  @Provides
  @OncePerScope
  Observers observers(
      Given given,
      Experiment experiment,
      Scorer scorer,
      RepeatKey key,
      Builder builder,
      ScopedInjector injector) {
    Optional<FitSetup> fit = given.fit;
    SelfCheck check =
        new SelfCheck(
            experiment.dynamics().space(),
            experiment.sensors(),
            experiment.setup().spinup(),
            samplingError(experiment));
    experiment.instances().add("verdict", check);
    // A fit makes its own checks.
    List<Observer> observers =
        new ArrayList<>(fit.isPresent() ? List.of(scorer) : List.of(scorer, check));
    if (key.sweepCase().isEmpty()) {
      observers.addAll(bundledTables(given, experiment, scorer, injector));
    }
    UsedInputs own = experiment.inputs().view();
    for (Part<Observer> part : experiment.settings().observers().orElse(List.of())) {
      observers.add(builder.within(injector).with(Inputs.class, own).build(part));
    }
    List<UsedInputs> inputs = new ArrayList<>(List.of(own));
    injector
        .getInstance(ResultColumns.class)
        .derived()
        .forEach(value -> inputs.add(value.inputs()));
    return new Observers(
        observers,
        check,
        inputs,
        fit.map(setup -> named("output.derived", () -> FitTablesBuilder.tables(setup, injector))),
        key.sweepCase().isEmpty() ? OutputBuilder.between(injector, given.models) : List.of());
  }

  private List<Observer> bundledTables(
      Given given, Experiment experiment, Scorer scorer, ScopedInjector injector) {
    Optional<FitSetup> fit = given.fit;
    PipelineSettings settings = experiment.settings();
    ResultFiles files = injector.getInstance(ResultFiles.class);
    ResultColumns columns = injector.getInstance(ResultColumns.class);
    Warnings warnings = injector.getInstance(Host.class).warnings();

    List<Observer> tables = new ArrayList<>();
    String estimated = columns.derived().isEmpty() ? "model" : "output.derived";
    boolean smooths =
        settings.smoother().isPresent() || fit.filter(FitSetup::smoothsWholeRecord).isPresent();
    tables.add(
        named(estimated, () -> new EstimateTables(files, columns, settings, smooths, warnings)));
    if (fit.isEmpty()) {
      List<String> own = given.diagnostics.orElseGet(experiment::diagnostics);
      tables.add(named("filter", () -> new DiagnosticsTable(files, columns, scorer, own)));
    }
    tables.add(
        named("observations", () -> Observers.byTime(new ObservationsTable(files, columns))));
    if (!PredictedTable.fits(columns)) {
      warnings.warn(
          "predicted.csv is left out, since two of its columns would share a name; rename the observed value that ends in _sd");
    } else if (fit.isEmpty()) {
      tables.add(Observers.byTime(new PredictedTable(files, columns)));
    }
    tables.add(new NoteTables(files, settings));
    if (settings.hasClutter()) {
      tables.add(named("observations", () -> new CandidatesTable(files, columns)));
    }
    if (settings.output().report()) {
      EllipsesTable.positionAmong(columns.variables())
          .ifPresent(position -> tables.add(new EllipsesTable(files, columns, position)));
    }
    tables.addAll(fieldResults(experiment, injector));
    if (experiment.source().hasTruth()) {
      tables.add(new TruthTable(files, columns));
    }
    if (settings.output().members()) {
      StateSpace whole = injector.getInstance(StateSpace.class);
      Observer members = named("output.members", () -> new MembersTable(files, whole));
      tables.add(
          experiment.dynamics().model() instanceof TiledModel tiled
              ? TiledObservers.ofLastState(tiled, members)
              : members);
    }
    if (settings.inputs().isPresent() || settings.events().isPresent()) {
      Clock clock = experiment.setup().clock();
      Observer forcing =
          named(
              "inputs",
              () ->
                  new ForcingTables(
                      files, columns, experiment.inputs(), experiment.dynamics(), clock));
      experiment.instances().add("forcing", forcing);
      tables.add(forcing);
    }
    return tables;
  }

  /** Blames a clash of column names on the setting that gives those names. */
  private static <T> T named(String key, Supplier<T> table) {
    try {
      return table.get();
    } catch (SettingException e) {
      throw new SettingException(key, String.valueOf(e.getMessage()));
    }
  }
}
