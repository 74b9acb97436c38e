package io.medley.run.wiring;

import io.medley.api.fit.Maximiser;
import io.medley.api.result.ResultFiles;
import io.medley.config.pipeline.PipelineSettings;
import io.medley.config.schema.ScopedInjector;
import io.medley.model.observation.Sensor;
import io.medley.model.time.Clock;
import io.medley.results.folder.RepeatTables;
import io.medley.results.tables.DiscardedTable;
import io.medley.results.tables.FitTables;
import io.medley.results.tables.PointwiseTable;
import io.medley.results.tables.ResultColumns;
import io.medley.run.setup.Experiment;
import io.medley.run.setup.FitSetup;
import io.medley.run.setup.ObservationFiles;
import io.medley.run.setup.PipelineTables;
import java.util.List;

/** Declares the tables that only a fit writes. */
final class FitTablesBuilder {
  /** With 2,000 draws, so many observed values fill 100 MB of pointwise.csv. */
  private static final int MAX_POINTWISE_VALUES = 1000;

  private FitTablesBuilder() {}

  /** Takes the observers' injector. */
  static FitTables tables(FitSetup fit, ScopedInjector injector) {
    RepeatTables tables = injector.getInstance(RepeatTables.class);
    ResultFiles discarded = (name, columns) -> new DiscardedTable();
    boolean written = tables.key().sweepCase().isEmpty();
    ResultFiles timed = written ? tables : discarded;
    Experiment experiment = fit.experiment();
    Clock clock = experiment.setup().clock();
    boolean maximises = fit.method().sampler() instanceof Maximiser;
    return new FitTables(
        timed,
        written ? tables::untimedTable : discarded,
        injector.getInstance(ResultColumns.class),
        fit.initialUnknowns(),
        clock.stamp(clock.start()),
        new PointwiseTable(
            maximises ? discarded : timed,
            written && !maximises && isPointwise(experiment, injector)
                ? experiment.sensors()
                : List.of(),
            experiment.dynamics().model().isStochastic()),
        maximises);
  }

  /** The answer is the same in every group and repeat, as their tables are joined. */
  private static boolean isPointwise(Experiment experiment, ScopedInjector injector) {
    PipelineSettings settings = experiment.settings();
    List<Sensor> sensors = experiment.sensors();
    long values =
        settings.twin().isPresent()
            ? experiment.source().size() * sensors.stream().mapToInt(Sensor::size).sum()
            : ObservationFiles.countValues(injector.getInstance(PipelineTables.class), sensors);
    return settings
        .output()
        .pointwise()
        .orElse(values * settings.repeats() <= MAX_POINTWISE_VALUES);
  }
}
