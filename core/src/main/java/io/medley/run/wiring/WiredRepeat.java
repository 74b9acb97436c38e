package io.medley.run.wiring;

import io.medley.api.result.Observer;
import io.medley.config.pipeline.Interpolation;
import io.medley.diagnostics.score.Scorer;
import io.medley.diagnostics.verdict.SelfCheck;
import io.medley.inference.likelihood.BetweenReadings;
import io.medley.model.forcing.UsedInputs;
import io.medley.results.folder.RepeatTables;
import io.medley.results.folder.RunDescription;
import io.medley.results.tables.FitTables;
import io.medley.results.tables.ResultColumns;
import io.medley.run.launch.Workspace;
import io.medley.run.setup.Experiment;
import io.medley.run.setup.FitSetup;
import io.medley.run.setup.RunSetup;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * An experiment with all that observes it, ready to run once.
 *
 * @param observer stands for all observers, the scorer among them
 * @param bytes the memory that it is expected to need
 */
public record WiredRepeat(
    Experiment experiment,
    Observer observer,
    Scorer scorer,
    SelfCheck selfCheck,
    RepeatTables tables,
    Workspace workspace,
    ResultColumns columns,
    List<UsedInputs> observerInputs,
    double bytes,
    Supplier<Traits> examine,
    Optional<WiredFit> fit,
    List<BetweenReadings> between)
    implements AutoCloseable {

  /** A fit, and the tables that only it writes. */
  public record WiredFit(FitSetup setup, FitTables tables) {}

  /** The folders of a program's runs can be cleared only at a checkpoint, so each step has one. */
  public double secondsBetweenCheckpoints() {
    return workspace.runsPrograms() ? 0 : experiment.settings().checkpoint().seconds();
  }

  public Traits traits() {
    return examine.get();
  }

  public RunDescription describe() {
    RunSetup setup = experiment.setup();
    Map<String, Interpolation> inputs = new LinkedHashMap<>();
    experiment.inputs().all().forEach((name, input) -> inputs.put(name, input.between()));
    Optional<FitSetup> fitting = fit.map(WiredFit::setup);
    return new RunDescription(
        experiment.settings().model().typeName(),
        fitting.isPresent(),
        fitting.map(FitSetup::name).orElse(experiment.settings().filter().typeName()),
        fitting.isPresent() ? fitting.get().choice() : experiment.choice(),
        fitting.map(own -> own.method().draws()).orElse(setup.members()),
        columns,
        inputs,
        setup.clock(),
        setup.spinup(),
        setup.spinup() == 0 ? Double.NaN : experiment.source().timeOf(setup.spinup()),
        tables.headers(),
        workspace.declared());
  }

  @Override
  public void close() {
    try (experiment) {
      tables.close();
    }
  }
}
