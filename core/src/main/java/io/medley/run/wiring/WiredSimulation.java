package io.medley.run.wiring;

import io.medley.api.math.Ensemble;
import io.medley.api.math.Randomness;
import io.medley.api.model.StateSpace;
import io.medley.api.result.Estimate;
import io.medley.config.error.Warnings;
import io.medley.config.pipeline.FitSettings;
import io.medley.config.pipeline.PipelineSettings;
import io.medley.config.schema.Instances;
import io.medley.config.schema.ScopedInjector;
import io.medley.inference.filtering.Memory;
import io.medley.inference.likelihood.FineCurves;
import io.medley.inference.likelihood.GridForecast;
import io.medley.inference.likelihood.Simulator;
import io.medley.model.dynamics.Moments;
import io.medley.model.dynamics.NoiseSampling;
import io.medley.model.prior.Priors;
import io.medley.model.time.Clock;
import io.medley.model.time.Grid;
import io.medley.results.folder.RepeatKey;
import io.medley.results.folder.RepeatTables;
import io.medley.results.tables.EstimateTable;
import io.medley.results.tables.ResultColumns;
import io.medley.run.launch.Workspace;
import io.medley.run.setup.CurveChoice;
import io.medley.run.setup.InitialEnsemble;
import io.medley.run.setup.PipelineTables;
import io.medley.run.setup.RunStart;
import io.medley.run.setup.SimulatedStart;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * A model with its priors, its grid and its table, ready to run once.
 *
 * @param knowsItsStart whether the pipeline or a table gives the initial time
 */
public record WiredSimulation(
    Simulator simulator,
    SimulatedStart start,
    boolean knowsItsStart,
    Grid grid,
    ResultColumns columns,
    RepeatTables tables,
    EstimateTable trajectory,
    Optional<FineCurves> curves,
    Workspace workspace,
    Instances instances)
    implements AutoCloseable {
  private static final int DEFAULT_DRAWS = 2000;

  /** Takes an injector that has a model and an initial ensemble, and what builds another model. */
  static WiredSimulation of(ScopedInjector injector, Supplier<Simulator> models) {
    PipelineSettings settings = injector.getInstance(PipelineSettings.class);
    PipelineTables read = injector.getInstance(PipelineTables.class);
    Instances instances = injector.getInstance(Instances.class);
    InitialEnsemble initial = injector.getInstance(InitialEnsemble.class);
    Clock clock = injector.getInstance(Clock.class);
    Simulator simulator = SimulatorBuilder.simulator(injector, List.of());
    StateSpace space = simulator.dynamics().space();
    boolean sized = settings.ensemble().node().child("size").isPresent();
    int draws =
        settings
            .fit()
            .flatMap(FitSettings::draws)
            .orElse(
                sized || !initial.isDrawn() || simulator.startsProcess()
                    ? initial.members()
                    : DEFAULT_DRAWS);
    injector.getInstance(Memory.class).claimEnsemble(space.dimension(), draws);
    ResultColumns columns =
        ResultColumns.ofRun(
            settings.output(), space, List.of(), OutputBuilder.derived(injector, space), false);
    RepeatTables tables = new RepeatTables(injector.getInstance(RepeatKey.class), clock.isDated());
    Warnings warnings = injector.getInstance(Host.class).warnings();
    Grid grid = OutputBuilder.times(injector, clock, columns);
    double[] times = grid.times();
    FineCurves.Span span = new FineCurves.Span(clock, times[times.length - 1], times.length, 0, 0);
    return new WiredSimulation(
        simulator,
        new SimulatedStart(
            simulator.dynamics(),
            initial,
            new Priors(instances.estimates()),
            draws,
            new RunStart(read).continuesARun()),
        read.hasObservations() || settings.ensemble().node().child("time").isPresent(),
        grid,
        columns,
        tables,
        new EstimateTable(tables, EstimateTable.TRAJECTORY, columns, warnings),
        CurveChoice.suits(read, simulator.dynamics(), List.of())
            ? OutputBuilder.curves(injector, tables, columns, span, models)
            : Optional.empty(),
        injector.getInstance(Workspace.class),
        instances);
  }

  /** Runs the members through the grid, and tells whether the model got to its end. */
  public boolean run(
      Ensemble members, Randomness random, Consumer<Estimate> output, Consumer<String> doubts) {
    return run(members, forecast(random, output, doubts));
  }

  /** Does the same, and writes the tables. */
  public boolean write(
      Ensemble members, Randomness random, Consumer<Estimate> written, Consumer<String> doubts) {
    Consumer<Estimate> write = trajectory::write;
    GridForecast forecast = forecast(random, write.andThen(written), doubts);
    curves.ifPresent(forecast::showSteps);
    return run(members, forecast);
  }

  private GridForecast forecast(
      Randomness random, Consumer<Estimate> output, Consumer<String> doubts) {
    return new GridForecast(grid, () -> simulator, NoiseSampling.RANDOM, random, output, doubts);
  }

  private boolean run(Ensemble members, GridForecast forecast) {
    BitSet due = start.continuesARun() ? simulator.dynamics().events().dueAfterAll() : new BitSet();
    return forecast.finish(Moments.estimate(grid.stamp(0), members, 0), due);
  }

  @Override
  public void close() {
    try (instances) {
      tables.close();
    }
  }
}
