package io.medley.run.wiring;

import io.medley.api.observation.ObservationError;
import io.medley.api.observation.Readings;
import io.medley.api.plugin.Stateful;
import io.medley.config.error.BadInputException;
import io.medley.config.pipeline.CheckedPipeline;
import io.medley.config.pipeline.PipelineSettings;
import io.medley.config.pipeline.SensorSettings;
import io.medley.config.schema.Builder;
import io.medley.config.schema.Part;
import io.medley.config.schema.ScopedInjector;
import io.medley.config.schema.UnknownNumber;
import io.medley.inference.likelihood.Simulator;
import io.medley.model.dynamics.Dynamics;
import io.medley.model.observation.Sensor;
import io.medley.run.setup.EstimatedErrors;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Builds what runs a model and its sensors for draws of the unknowns. */
final class SimulatorBuilder {
  private SimulatorBuilder() {}

  /** Returns the simulator of an injector that has a model. */
  static Simulator simulator(ScopedInjector injector) {
    return simulator(injector, injector.getInstance(ModelModule.Sensors.class).all());
  }

  static Simulator simulator(ScopedInjector injector, List<Sensor> sensors) {
    List<UnknownNumber> unknowns = injector.getInstance(CheckedPipeline.class).unknowns();
    PipelineSettings settings = injector.getInstance(PipelineSettings.class);
    ModelModule.BuiltModel built = injector.getInstance(ModelModule.BuiltModel.class);
    Builder builder = injector.getInstance(Builder.class).within(injector);
    Optional<UnknownNumber> inModel =
        unknowns.stream().filter(unknown -> unknown.isBelow("model")).findFirst();
    if (inModel.isPresent()
        && (built.model() instanceof AutoCloseable || built.model() instanceof Stateful)) {
      throw new BadInputException(
          inModel
              .get()
              .place()
              .fault(
                  "this model cannot be built anew for each draw, so only its parameters can be estimated"));
    }
    Dynamics dynamics = injector.getInstance(Dynamics.class);
    Map<Integer, Simulator.EstimatedError> errors = new HashMap<>();
    for (Sensor sensor : sensors) {
      Part<SensorSettings> part = settings.observations().get(sensor.index());
      List<UnknownNumber> below =
          unknowns.stream().filter(unknown -> unknown.isBelow(part.node().place().path())).toList();
      if (!below.isEmpty()) {
        SensorSettings own = builder.build(part);
        Builder forError =
            builder.with(
                Readings.class, new Readings(own.columns().orElse(sensor.operator().names())));
        Part<ObservationError> error = own.error().orElseThrow();
        errors.put(
            sensor.index(),
            new Simulator.EstimatedError(
                values -> forError.pinning(values).build(error),
                EstimatedErrors.factors(sensor, error.node(), below, dynamics.space())));
      }
    }
    return new Simulator(
        dynamics,
        sensors,
        inModel.map(any -> values -> built.builder().pinning(values).build(settings.model())),
        errors);
  }
}
