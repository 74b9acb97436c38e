package io.medley.run.wiring;

import io.medley.api.math.Randomness;
import io.medley.api.model.Model;
import io.medley.api.model.StateSpace;
import io.medley.api.plugin.Workers;
import io.medley.config.pipeline.PipelineSettings;
import io.medley.config.schema.Instances;
import io.medley.config.schema.ScopedInjector;
import io.medley.inference.filtering.Histories;
import io.medley.inference.fit.RecordHistories;
import io.medley.inference.likelihood.Evaluator;
import io.medley.inference.likelihood.ObservedRecord;
import io.medley.inference.likelihood.Simulator;
import io.medley.inference.likelihood.Unknowns;
import io.medley.model.dynamics.Dynamics;
import io.medley.model.dynamics.ModelProbe;
import io.medley.model.observation.FileSource;
import io.medley.model.prior.Priors;
import io.medley.run.setup.InitialEnsemble;
import io.medley.run.setup.RunSetup;
import java.util.Optional;
import java.util.function.Supplier;

/** Builds the record for a scheme that runs the model again from its start. */
final class HistoryBuilder {
  private HistoryBuilder() {}

  /** Says why a run's record cannot be run again, if so. It takes the assimilation's injector. */
  static Optional<String> obstacle(ScopedInjector injector) {
    PipelineSettings settings = injector.getInstance(PipelineSettings.class);
    Model model = injector.getInstance(Dynamics.class).model();
    if (model.isStochastic()) {
      return Optional.of("the model has noise");
    }
    if (!ModelProbe.isRepeatable(model)) {
      return Optional.of("the model is another program, or keeps a memory");
    }
    if (injector.getInstance(AssimilationModule.READINGS).isEmpty()) {
      return Optional.of("the readings do not come from files");
    }
    if (settings.hasWindows()) {
      return Optional.of("the readings are taken in windows");
    }
    if (settings.hasClutter()) {
      return Optional.of("the readings come with clutter");
    }
    if (settings.gate().isPresent()) {
      return Optional.of("the readings pass a \"gate\"");
    }
    if (!injector.getInstance(InitialEnsemble.class).isDrawn()) {
      return Optional.of("the members come from a file");
    }
    return unknowns(injector) == 0 ? Optional.of("nothing is uncertain") : Optional.empty();
  }

  static int unknowns(ScopedInjector injector) {
    return injector.getInstance(StateSpace.class).estimated().size()
        + injector.getInstance(InitialEnsemble.class).uncertainVariables().length;
  }

  static Histories histories(ScopedInjector injector, Supplier<Simulator> simulators) {
    RunSetup setup = injector.getInstance(RunSetup.class);
    Dynamics dynamics = injector.getInstance(Dynamics.class);
    InitialEnsemble initial = injector.getInstance(InitialEnsemble.class);
    Priors priors = new Priors(injector.getInstance(Instances.class).estimates());
    FileSource files = injector.getInstance(AssimilationModule.READINGS).orElseThrow();
    Workers workers = injector.getInstance(Host.class).workers();
    return new RecordHistories(
        () ->
            new Evaluator(
                new Unknowns(dynamics.space(), priors, initial.state(setup.initial().get()), true),
                ObservedRecord.read(
                    files.fromStart(),
                    setup.clock().start(),
                    setup.followsReading(),
                    dynamics.events()),
                simulators,
                workers,
                Randomness.seeded(0)),
        SimulatorBuilder.simulator(injector));
  }
}
