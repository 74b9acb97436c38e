package io.medley.run.wiring;

import io.medley.api.model.StateSpace;
import io.medley.api.plugin.SettingException;
import io.medley.api.plugin.Stateful;
import io.medley.api.result.ResultFiles;
import io.medley.config.error.Warnings;
import io.medley.config.pipeline.CheckedPipeline;
import io.medley.config.schema.Builder;
import io.medley.config.schema.Expressions;
import io.medley.config.schema.ScopedInjector;
import io.medley.config.yaml.Node;
import io.medley.inference.likelihood.GridForecast;
import io.medley.inference.likelihood.Simulator;
import io.medley.model.dynamics.Dynamics;
import io.medley.model.forcing.PipelineInputs;
import io.medley.model.forcing.UsedInputs;
import io.medley.model.time.Clock;
import io.medley.model.time.Grid;
import io.medley.results.tables.DerivedValue;
import io.medley.results.tables.EstimateTable;
import io.medley.results.tables.ResultColumns;
import io.medley.run.setup.Experiment;
import io.medley.run.setup.GridTimes;
import io.medley.run.setup.PipelineTables;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/** Builds the derived values and the grid under {@code output}. */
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
  static GridForecast grid(ScopedInjector injector, Supplier<Simulator> models) {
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
