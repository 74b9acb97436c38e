package io.medley.run.wiring;

import com.google.common.collect.Maps;
import com.google.inject.AbstractModule;
import com.google.inject.Provides;
import io.medley.api.model.Inputs;
import io.medley.api.model.Model;
import io.medley.api.model.NamedParameters;
import io.medley.api.model.Parameter;
import io.medley.api.model.StateSpace;
import io.medley.api.model.Variables;
import io.medley.config.error.BadInputException;
import io.medley.config.pipeline.CheckedPipeline;
import io.medley.config.pipeline.PipelineSettings;
import io.medley.config.pipeline.SensorSettings;
import io.medley.config.schema.Builder;
import io.medley.config.schema.OncePerScope;
import io.medley.config.schema.Part;
import io.medley.config.schema.ScopedInjector;
import io.medley.config.yaml.Node;
import io.medley.io.field.MemberFiles;
import io.medley.model.dynamics.Dynamics;
import io.medley.model.forcing.Events;
import io.medley.model.forcing.PipelineInputs;
import io.medley.model.forcing.UsedInputs;
import io.medley.model.observation.Sensor;
import io.medley.model.time.Clock;
import io.medley.model.transform.UnconstrainedSpace;
import io.medley.run.setup.EventBuilder;
import io.medley.run.setup.Inflows;
import io.medley.run.setup.PipelineNames;
import io.medley.run.setup.PipelineTables;
import io.medley.run.setup.SensorBuilder;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * One model, with its events and the sensors that read it. A twin's truth has a second of these, so
 * that nothing it holds can reach the filter. All but models may take the {@link StateSpace}.
 */
final class ModelModule extends AbstractModule {
  static final ScopedInjector.Layer LAYER =
      RepeatModule.LAYER.child(new ModelModule(), Source.class);

  /**
   * Which model is built.
   *
   * @param pinned a twin's true values of the plain numbers that are unknown
   */
  record Source(Part<Model> part, boolean isTruth, Map<String, Double> pinned) {}

  /** A model, and the builder that can make it again. */
  record BuiltModel(
      Model model, StateSpace space, UsedInputs inputs, Builder builder, Inflows inflows) {}

  record Sensors(List<Sensor> all) {}

  /** Returns an injector with a new copy of the pipeline's own model. */
  static ScopedInjector below(ScopedInjector repeat) {
    Part<Model> part = repeat.getInstance(PipelineSettings.class).model();
    return repeat.child(LAYER, new Source(part, false, Map.of()));
  }

  @Provides
  @OncePerScope
  BuiltModel model(
      Source source,
      CheckedPipeline pipeline,
      PipelineSettings settings,
      PipelineNames shared,
      PipelineInputs inputs,
      Optional<MemberFiles> members,
      Builder builder) {
    Part<PipelineSettings> root = pipeline.root();
    Part<Model> part = source.part;
    UsedInputs used = inputs.view();
    Map<String, Parameter> parameters = new LinkedHashMap<>(shared.parameters());
    source.pinned.forEach((name, value) -> parameters.put(name, Parameter.fixed(name, value)));
    PipelineNames names = new PipelineNames(parameters, used);
    Inflows inflows = new Inflows(names, settings.events().orElse(List.of()));
    Builder own =
        builder.naming(names).with(NamedParameters.class, inflows).with(Inputs.class, used);
    Model model = own.build(part);
    Variables given = withDerived(part.placing(model::variables), own.derived(), names);
    Variables variables =
        members.isPresent() ? root.placing(() -> members.get().lay(given)) : given;
    StateSpace space =
        root.placing(() -> names.spaceOf(variables, own.parameters(), source.isTruth));
    return new BuiltModel(model, space, used, own, inflows);
  }

  /** Operators and events know a derived parameter as one more of the model's definitions. */
  private static Variables withDerived(
      Variables variables, Map<String, Node.Scalar> derived, PipelineNames names) {
    Map<String, String> definitions = new LinkedHashMap<>(variables.definitions());
    derived.forEach(
        (name, expression) -> {
          if (names.names().contains(name)) {
            throw new BadInputException(
                expression.place().fault("\"" + name + "\" is also a top-level name; rename one"));
          }
          definitions.put(name, "(" + expression.text() + ")");
        });
    return derived.isEmpty() ? variables : variables.withDefinitions(definitions);
  }

  @Provides
  StateSpace space(BuiltModel built) {
    return built.space;
  }

  @Provides
  @OncePerScope
  Dynamics dynamics(BuiltModel built, Events events) {
    return new Dynamics(
        built.model,
        built.space,
        new UnconstrainedSpace(built.space),
        built.inputs,
        events,
        Maps.transformValues(built.builder.derived(), text -> text.formula().orElseThrow()));
  }

  @Provides
  @OncePerScope
  Events events(BuiltModel built, ScopedInjector injector) {
    return eventsOf(built.space, injector);
  }

  /** Builds the events for the model's state, or for a part that has all that they name. */
  static Events eventsOf(StateSpace space, ScopedInjector injector) {
    PipelineSettings settings = injector.getInstance(PipelineSettings.class);
    BuiltModel built = injector.getInstance(BuiltModel.class);
    if (settings.events().isEmpty()) {
      return new Events(List.of());
    }
    return new EventBuilder(
            injector.getInstance(PipelineTables.class),
            injector.getInstance(Clock.class),
            injector.getInstance(PipelineInputs.class),
            space,
            injector.getInstance(Builder.class).within(injector).with(StateSpace.class, space),
            injector.getInstance(Host.class).warnings())
        .build(built.model, built.inflows);
  }

  @Provides
  @OncePerScope
  Sensors sensors(
      Source source,
      PipelineSettings settings,
      PipelineInputs inputs,
      Builder builder,
      ScopedInjector injector) {
    SensorBuilder sensors =
        new SensorBuilder(
            builder.within(injector).pinning(source.pinned),
            inputs,
            injector.getInstance(StateSpace.class));
    FaultCollector faults = new FaultCollector(List.of());
    for (Part<SensorSettings> sensor : settings.observations()) {
      if (settings.fit().isPresent() && sensor.node().child("clutter").isPresent()) {
        throw sensor.refusal("clutter", "only \"medley run\" and a tracker take false echoes");
      }
      faults.attempt(sensor, () -> sensors.add(builder.build(sensor)));
    }
    faults.throwIfAny();
    return new Sensors(sensors.sensors());
  }
}
