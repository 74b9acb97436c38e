package io.medley.run.wiring;

import com.google.common.primitives.Doubles;
import io.medley.api.math.Randomness;
import io.medley.api.model.Parameter;
import io.medley.api.model.StateSpace;
import io.medley.api.plugin.SettingException;
import io.medley.config.pipeline.CheckedPipeline;
import io.medley.config.pipeline.PipelineSettings;
import io.medley.config.pipeline.SensorSettings;
import io.medley.config.schema.Builder;
import io.medley.config.schema.Instances;
import io.medley.config.schema.Part;
import io.medley.config.schema.ScopedInjector;
import io.medley.config.schema.UnknownNumber;
import io.medley.config.yaml.Formula;
import io.medley.config.yaml.Node;
import io.medley.model.dynamics.Dynamics;
import io.medley.model.observation.Clutter;
import io.medley.model.observation.Sensor;
import io.medley.model.observation.TwinSource;
import io.medley.model.prior.PriorDraws;
import io.medley.model.prior.Priors;
import io.medley.model.time.Clock;
import io.medley.run.setup.InitialEnsemble;
import io.medley.run.setup.PipelineNames;
import io.medley.run.setup.RunSetup;
import io.medley.run.setup.TrueState;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;

/**
 * Builds the truth of a twin experiment, and the source that observes it.
 *
 * @param repeat the repeat's injector
 */
record TwinBuilder(CheckedPipeline pipeline, ScopedInjector repeat) {
  private static final List<String> KEYS_OF_FILES =
      List.of("file", "time", "time-unit", "where", "format", "sd-columns");

  RunSetup setup(
      PipelineSettings settings,
      StateSpace space,
      List<Sensor> sensors,
      InitialEnsemble initial,
      Randomness random) {
    PipelineSettings.Twin twin =
        repeat.getInstance(Builder.class).build(settings.twin().orElseThrow());
    refuseFilesInTwin(settings);
    for (Sensor sensor : sensors) {
      settings
          .observations()
          .get(sensor.index())
          .placing(
              () -> {
                sensor.clutter().ifPresent(Clutter::requireRegion);
                return sensor;
              });
    }
    if (twin.spinup() >= twin.cycles()) {
      throw new SettingException("twin.spinup", "must be less than cycles, or nothing is scored");
    }
    Map<String, Double> pinned = trueNumbers(random.fork("truth"));
    ScopedInjector truthModel =
        repeat.child(
            ModelModule.LAYER,
            new ModelModule.Source(twin.model().orElse(settings.model()), true, pinned));
    Dynamics dynamics = truthModel.getInstance(Dynamics.class);
    List<Sensor> trueSensors = sensors;
    if (twin.model().isPresent() || !pinned.isEmpty()) {
      requireMatch(dynamics.space().variables().names(), space.variables().names());
      trueSensors = truthModel.getInstance(ModelModule.Sensors.class).all();
    }
    Clock clock = repeat.getInstance(Clock.class);
    TrueState truth = new TrueState(dynamics, space, random.fork("truth"));
    TwinSource.Schedule schedule = new TwinSource.Schedule(clock, twin.interval(), twin.cycles());
    return new RunSetup(
        Optional.of(new TwinSource(truth, trueSensors, schedule, random.fork("observations"))),
        clock,
        initial.members(),
        twin.spinup(),
        twin.interval(),
        () -> initial.drawWith(truth, twin, clock.start(), random.fork("ensemble")),
        false);
  }

  /** Returns the truth's value of each unknown that a model or an error is built with. */
  private Map<String, Double> trueNumbers(Randomness random) {
    Map<String, Parameter> shared = repeat.getInstance(PipelineNames.class).parameters();
    PriorDraws draws =
        new PriorDraws(new Priors(repeat.getInstance(Instances.class).estimates()), false);
    Map<String, Double> values = new HashMap<>();
    for (UnknownNumber unknown : pipeline.unknowns()) {
      if (unknown.isBelow("ensemble") || unknown.isBelow("twin")) {
        continue;
      }
      Optional<Double> own =
          pipeline
              .root()
              .node()
              .find("twin." + unknown.place().path())
              .filter(any -> unknown.formula() instanceof Formula.Unknown)
              .map(
                  node ->
                      node instanceof Node.Scalar number ? Doubles.tryParse(number.text()) : null);
      for (String name : unknown.formula().unknowns().keySet()) {
        Parameter parameter = Objects.requireNonNull(shared.get(name));
        values.putIfAbsent(name, own.orElseGet(() -> draws.draw(parameter, 1, random)[0]));
      }
    }
    return values;
  }

  // Truth and estimate are compared row by row.
  private static void requireMatch(List<String> truths, List<String> filters) {
    if (truths.size() != filters.size()) {
      throw new SettingException("twin.model", "must have as many variables as the filter's model");
    }
    Set<String> known = new HashSet<>(filters);
    for (int row = 0; row < truths.size(); row++) {
      if (known.contains(truths.get(row)) && !truths.get(row).equals(filters.get(row))) {
        throw new SettingException(
            "twin.model",
            "must list its variables in the filter's order: "
                + truths.get(row)
                + " is out of place");
      }
    }
  }

  private static void refuseFilesInTwin(PipelineSettings settings) {
    for (Part<SensorSettings> part : settings.observations()) {
      for (String key : KEYS_OF_FILES) {
        if (part.node().child(key).isPresent()) {
          throw part.refusal(
              key, "a twin experiment makes its own observations; remove this, or \"twin\"");
        }
      }
    }
    if (settings.truth().isPresent()) {
      throw new SettingException("truth", "a twin experiment makes its own truth");
    }
    if (settings.spinup().isPresent()) {
      throw new SettingException("spinup", "in a twin experiment this is twin.spinup");
    }
  }
}
