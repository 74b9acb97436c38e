package io.medley.run.wiring;

import io.medley.api.math.Randomness;
import io.medley.api.model.StateSpace;
import io.medley.api.plugin.SettingException;
import io.medley.api.plugin.Stateful;
import io.medley.api.result.ResultFiles;
import io.medley.config.error.Warnings;
import io.medley.config.pipeline.CheckedPipeline;
import io.medley.config.pipeline.PipelineSettings;
import io.medley.config.schema.Builder;
import io.medley.config.schema.Expressions;
import io.medley.config.schema.ScopedInjector;
import io.medley.config.yaml.Node;
import io.medley.inference.likelihood.BetweenReadings;
import io.medley.inference.likelihood.FineCurves;
import io.medley.inference.likelihood.GridForecast;
import io.medley.inference.likelihood.Simulator;
import io.medley.model.dynamics.Dynamics;
import io.medley.model.forcing.PipelineInputs;
import io.medley.model.forcing.UsedInputs;
import io.medley.model.time.Clock;
import io.medley.model.time.Grid;
import io.medley.results.folder.RepeatKey;
import io.medley.results.tables.CurvesTable;
import io.medley.results.tables.DerivedValue;
import io.medley.results.tables.EstimateTable;
import io.medley.results.tables.ResultColumns;
import io.medley.run.setup.CurveChoice;
import io.medley.run.setup.Experiment;
import io.medley.run.setup.GridTimes;
import io.medley.run.setup.PipelineTables;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/** Builds the derived values and the grid under {@code output}, and the report's curves. */
final class OutputBuilder {
  private OutputBuilder() {}

  /** Takes an injector that has a model, and the rows that a run holds of its state. */
  static List<DerivedValue> derived(ScopedInjector injector, StateSpace space) {
    Node pipeline = injector.getInstance(CheckedPipeline.class).root().node();
    Builder builder =
        injector.getInstance(Builder.class).within(injector).with(StateSpace.class, space);
    List<DerivedValue> derived = new ArrayList<>();
    if (pipeline.find("output.derived").orElse(null) instanceof Node.Mapping all) {
      all.entries()
          .forEach(
              (name, expression) -> {
                UsedInputs used = injector.getInstance(PipelineInputs.class).view();
                Node one = Node.Mapping.empty(all.place()).with(name, expression);
                derived.add(new DerivedValue(name, Expressions.compile(one, used, builder), used));
              });
    }
    return derived;
  }

  static Grid times(ScopedInjector injector, Clock clock, ResultColumns columns) {
    return GridTimes.of(
        injector.getInstance(PipelineTables.class),
        clock,
        injector.getInstance(Dynamics.class),
        columns.derived().stream().map(DerivedValue::inputs).toList());
  }

  /** Takes the observers' injector of a run or a fit. */
  static List<BetweenReadings> between(ScopedInjector injector, Supplier<Simulator> models) {
    Experiment experiment = injector.getInstance(Experiment.class);
    List<BetweenReadings> all = new ArrayList<>();
    experiment.settings().output().grid().ifPresent(any -> all.add(grid(injector, models)));
    if (CurveChoice.suits(
        injector.getInstance(PipelineTables.class), experiment.dynamics(), experiment.sensors())) {
      FineCurves.Span span =
          new FineCurves.Span(
              experiment.setup().clock(),
              experiment.source().lastTime(),
              experiment.source().size(),
              experiment.forecastSteps(),
              experiment.forecastInterval());
      curves(
              injector,
              injector.getInstance(ResultFiles.class),
              injector.getInstance(ResultColumns.class),
              span,
              injector.getInstance(AssimilationModule.Simulators.class).another())
          .ifPresent(all::add);
    }
    return all;
  }

  /** Declares report-curves.csv, and returns what fills it if the report draws this repeat. */
  static Optional<FineCurves> curves(
      ScopedInjector injector,
      ResultFiles files,
      ResultColumns columns,
      FineCurves.Span span,
      Supplier<Simulator> models) {
    Randomness random =
        Randomness.seeded(injector.getInstance(PipelineSettings.class).seed()).fork("curves");
    CurvesTable table = new CurvesTable(files, columns, random.fork("readings"));
    return CurveChoice.isDrawn(
            injector.getInstance(PipelineTables.class), injector.getInstance(RepeatKey.class))
        ? Optional.of(
            new FineCurves(
                span, injector.getInstance(Dynamics.class).events(), models, random, table))
        : Optional.empty();
  }

  private static GridForecast grid(ScopedInjector injector, Supplier<Simulator> models) {
    Experiment experiment = injector.getInstance(Experiment.class);
    if (experiment.dynamics().model() instanceof Stateful) {
      throw new SettingException(
          "output.grid",
          "this model keeps a state of its own, so it cannot also be run between the readings. Use \"forecast\", or \"medley simulate\"");
    }
    ResultColumns columns = injector.getInstance(ResultColumns.class);
    Warnings warnings = injector.getInstance(Host.class).warnings();
    ResultFiles files = injector.getInstance(ResultFiles.class);
    return new GridForecast(
        times(injector, experiment.setup().clock(), columns),
        models,
        experiment.options().noise(),
        experiment.random().fork("grid"),
        new EstimateTable(files, EstimateTable.TRAJECTORY, columns, warnings)::write,
        warnings::warn);
  }
}
