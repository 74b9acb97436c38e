package io.medley.run.setup;

import io.medley.api.filter.Filter;
import io.medley.api.filter.Scheme;
import io.medley.api.math.Ensemble;
import io.medley.api.math.Randomness;
import io.medley.api.model.Model;
import io.medley.api.plugin.Stateful;
import io.medley.config.pipeline.PipelineSettings;
import io.medley.config.schema.Instances;
import io.medley.inference.filtering.Assimilation;
import io.medley.inference.filtering.CycleException;
import io.medley.inference.filtering.CycleStep;
import io.medley.inference.filtering.Histories;
import io.medley.inference.filtering.Memory;
import io.medley.inference.filtering.SchemeStep;
import io.medley.inference.window.WindowStep;
import io.medley.io.storage.Fingerprint;
import io.medley.io.storage.Snapshot;
import io.medley.model.dynamics.Dynamics;
import io.medley.model.forcing.PipelineInputs;
import io.medley.model.observation.ObservationSource;
import io.medley.model.observation.Sensor;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * The parts of one repeat that assimilate, wired but not yet run.
 *
 * @param filter none in a fit, or if there are windows
 * @param windows the step of a run that analyses from stored predictions
 * @param fingerprints of what it reads besides observations and the truth
 */
public record Experiment(
    PipelineSettings settings,
    Dynamics dynamics,
    PipelineInputs inputs,
    List<Sensor> sensors,
    Optional<Scheme> filter,
    Optional<WindowStep> windows,
    RunSetup setup,
    Assimilation.Options options,
    Randomness random,
    List<Fingerprint> fingerprints,
    Memory memory,
    Instances instances)
    implements AutoCloseable {

  /** Draws the initial ensemble. */
  public Assimilation start() {
    try {
      Assimilation assimilation = assimilation(setup.initial().get());
      if (setup.followsReading()) {
        assimilation.followReading();
      }
      return assimilation;
    } catch (RuntimeException | LinkageError e) {
      throw CycleException.at("before cycle 1", e);
    }
  }

  /** Continues from a snapshot that {@link #save} filled. */
  public Assimilation resume(Snapshot snapshot) {
    instances.stateful().forEach((name, extension) -> extension.restore(snapshot.getAll(name)));
    setup.source().ifPresent(source -> source.restore(snapshot));
    inputs.supplied().forEach(input -> input.restore(snapshot));
    Assimilation assimilation =
        assimilation(Assimilation.savedEnsemble(snapshot, dynamics.space().dimension()));
    assimilation.restore(snapshot);
    return assimilation;
  }

  /** Does the same with extensions that have gone on since, and makes sure that they went back. */
  public Assimilation rewind(Snapshot snapshot) {
    // An extension may keep the arrays that it is given, and change them.
    Assimilation assimilation = resume(snapshot.copy());
    instances
        .stateful()
        .forEach(
            (name, extension) -> {
              if (!holds(extension, snapshot.getAll(name))) {
                throw new IllegalStateException(
                    name
                        + " cannot go back in time, so this tracker is of no more use: its restore must replace all that its save returns");
              }
            });
    return assimilation;
  }

  private static boolean holds(Stateful extension, Map<String, double[]> saved) {
    Map<String, double[]> now = extension.save();
    return now.size() == saved.size()
        && saved.entrySet().stream()
            .allMatch(entry -> Arrays.equals(entry.getValue(), now.get(entry.getKey())));
  }

  public void save(Assimilation assimilation, Snapshot snapshot) {
    instances.stateful().forEach((name, extension) -> snapshot.putAll(name, extension.save()));
    setup.source().ifPresent(source -> source.save(snapshot));
    inputs.supplied().forEach(input -> input.save(snapshot));
    assimilation.save(snapshot);
  }

  private Assimilation assimilation(Ensemble ensemble) {

    CycleStep step =
        windows.isPresent() ? windows.get() : new SchemeStep(dynamics, scheme(), options, random);
    return new Assimilation(dynamics, step, setup.clock(), options, ensemble, random);
  }

  /** Returns the filter's columns of the diagnostics. */
  public List<String> diagnostics() {
    return windows.isPresent() ? windows.get().filters().diagnostics() : scheme().diagnostics();
  }

  /** Returns the filter that was chosen for the user. */
  public Optional<Filter.Choice> choice() {
    return windows.isPresent() ? windows.get().filters().choice() : scheme().choice();
  }

  public Scheme scheme() {
    return filter.orElseThrow();
  }

  public ObservationSource source() {
    return setup.source().orElseThrow();
  }

  /** Returns the {@link Model#evaluations} of all its models. */
  public long evaluations() {
    return dynamics.model().evaluations()
        + options.histories().map(Histories::evaluations).orElse(0L);
  }

  public int forecastSteps() {
    return settings.forecast().map(PipelineSettings.Forecast::steps).orElse(0);
  }

  /** Returns the time between the steps of the forecast. */
  public double forecastInterval() {
    return settings
        .forecast()
        .flatMap(PipelineSettings.Forecast::interval)
        .orElse(setup.interval());
  }

  @Override
  public void close() {
    instances.close();
  }
}
