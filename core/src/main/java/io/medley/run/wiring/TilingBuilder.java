package io.medley.run.wiring;

import io.medley.api.model.Geometry;
import io.medley.api.model.Parameter;
import io.medley.api.model.StateSpace;
import io.medley.api.model.Variables;
import io.medley.api.observation.Stencil;
import io.medley.config.error.BadInputException;
import io.medley.config.pipeline.CheckedPipeline;
import io.medley.config.pipeline.Coordinates;
import io.medley.config.pipeline.EventSettings;
import io.medley.config.pipeline.PipelineSettings;
import io.medley.config.schema.Builder;
import io.medley.config.schema.Expressions;
import io.medley.config.schema.ScopedInjector;
import io.medley.config.yaml.Node;
import io.medley.inference.filtering.Memory;
import io.medley.inference.offline.AnalysisInputs;
import io.medley.inference.offline.BlockAnalyser;
import io.medley.inference.offline.Tiles;
import io.medley.io.field.MemberFiles;
import io.medley.io.storage.Snapshot;
import io.medley.model.dynamics.Dynamics;
import io.medley.model.forcing.Events;
import io.medley.model.forcing.PipelineInputs;
import io.medley.model.observation.FileSource;
import io.medley.model.observation.Sensor;
import io.medley.model.transform.UnconstrainedSpace;
import io.medley.results.folder.RepeatKey;
import io.medley.run.coupling.FilesModel;
import io.medley.run.coupling.HeldPoints;
import io.medley.run.coupling.TiledModel;
import io.medley.run.setup.PipelineNames;
import io.medley.run.setup.PipelineTables;
import io.medley.run.setup.SensorBuilder;
import io.medley.run.tiles.SharedCycle;
import io.medley.run.tiles.TiledAnalyser;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;

/**
 * Decides whether a run leaves its state in the members' files, and builds what it then needs.
 *
 * @param injector the assimilation's
 */
record TilingBuilder(ScopedInjector injector) {
  /** The settings that act on the whole state, or show it. */
  private static final List<String> FOR_WHOLE_STATES = List.of("twin", "observers", "output.grid");

  /**
   * Tells whether a run cycles a program's fields. A state that is smaller than the ensemble takes
   * no room and needs no localization, and earlier releases kept every state in the checkpoint.
   */
  private boolean cyclesFields() {
    PipelineSettings settings = injector.getInstance(PipelineSettings.class);
    Dynamics whole = injector.getInstance(Dynamics.class);
    return whole.model() instanceof FilesModel
        && settings.fit().isEmpty()
        && settings.defaults().isEmpty()
        && (settings.twin().isPresent() || readings(injector).isPresent())
        && whole.space().dimension() >= members(injector).size();
  }

  private static Optional<FileSource> readings(ScopedInjector injector) {
    return injector.getInstance(AssimilationModule.READINGS);
  }

  private static MemberFiles members(ScopedInjector injector) {
    return injector.getInstance(PipelineModule.MEMBERS).orElseThrow();
  }

  /** Returns the dynamics of the rows that the run holds. */
  Dynamics held() {
    Dynamics whole = injector.getInstance(Dynamics.class);
    if (!cyclesFields()) {
      return whole;
    }
    MemberFiles members = members(injector);
    Host host = injector.getInstance(Host.class);
    int lag = injector.getInstance(PipelineSettings.class).lag();
    Optional<String> obstacle = obstacle();
    if (obstacle.isPresent()) {
      new Memory(host.memory())
          .claim(
              Memory.ofRows((1.0 + lag) * whole.space().dimension(), members.size()),
              "the whole ensemble is held, because " + obstacle.get());
      return whole;
    }
    Memory memory = injector.getInstance(Memory.class);
    double bytes = Tiles.bytesOf(members, lag);
    memory.claim(bytes, "one tile of the state");
    TiledAnalyser analyser =
        new TiledAnalyser(
            analyser(injector),
            host.workers(),
            () -> 1 + (int) Math.max(0, (Memory.available() - memory.claimed()) / bytes),
            host::remote);
    HeldPoints held = HeldPoints.of(members, whole.space().variables(), namedRows(whole));
    StateSpace space = new StateSpace(held.variables(), whole.space().parameters());
    Events events = ModelModule.eventsOf(space, injector);
    return new Dynamics(
        new TiledModel(whole, held, events, analyser, host.workers()),
        space,
        new UnconstrainedSpace(space),
        whole.inputs(),
        events,
        whole.derived());
  }

  private static BlockAnalyser analyser(ScopedInjector injector) {
    return BlockAnalyser.of(
        members(injector),
        new WindowBuilder(injector)::builder,
        injector.getInstance(PipelineSettings.class).seed());
  }

  /** Returns the rows that the tables, the truth, the events and the derived values name. */
  private int[] namedRows(Dynamics whole) {
    PipelineSettings.Output output = injector.getInstance(PipelineSettings.class).output();
    Variables variables = whole.space().variables();
    List<String> names = new ArrayList<>(output.variables().orElse(List.of()));
    whole.space().estimated().forEach(parameter -> names.removeIf(parameter.name()::equals));
    List<String> expressions = new ArrayList<>(output.derived().orElse(Map.of()).values());
    for (PipelineTables.Entry<EventSettings> event :
        injector.getInstance(PipelineTables.class).events()) {
      for (Optional<Map<String, String>> change :
          List.of(event.settings().set(), event.settings().add())) {
        names.addAll(change.orElse(Map.of()).keySet());
        expressions.addAll(change.orElse(Map.of()).values());
      }
    }
    Expressions.namesIn(String.join(" + ", expressions)).stream()
        .filter(variables.names()::contains)
        .forEach(names::add);
    return IntStream.concat(
            Arrays.stream(variables.rowsOf("output.variables", names)),
            readings(injector).orElseThrow().truthRows())
        .toArray();
  }

  /** Says why the fields cannot be analysed in tiles, if so. */
  private Optional<String> obstacle() {
    PipelineSettings settings = injector.getInstance(PipelineSettings.class);

    Node pipeline = injector.getInstance(CheckedPipeline.class).root().node();
    for (String key : FOR_WHOLE_STATES) {
      if (pipeline.find(key).isPresent()) {
        return Optional.of("of \"" + key + "\"");
      }
    }
    if (settings.coordinates() != Coordinates.ADAPTIVE) {
      return Optional.of("of \"coordinates\"");
    }
    RepeatKey key = injector.getInstance(RepeatKey.class);
    if (key.sweepCase().isEmpty()
        && (key.group().isPresent() || settings.repeats() > 1)
        && settings.output().variables().isEmpty()) {
      return Optional.of(
          "the tables of several repeats or groups have every point, unless output.variables names some");
    }
    if (!readsStations()) {
      return Optional.of(
          "some sensor is no table of stations with an error of fixed size, or follows an event by the order of its rows");
    }
    return hasReach(settings)
        ? Optional.empty()
        : Optional.of(
            "only auto, and etkf or letkf with no more than radii, inflation and relaxation, work tile by tile");
  }

  /** Its pass over the readings also counts their times, which spares the one that would. */
  private boolean readsStations() {
    List<Sensor> sensors = injector.getInstance(ModelModule.Sensors.class).all();
    AtomicBoolean all =
        new AtomicBoolean(
            sensors.stream()
                .allMatch(
                    each ->
                        each.differsByRow() && each.errorSize().isEmpty() && !each.hasClutter()));
    readings(injector)
        .orElseThrow()
        .preview(
            (from, to, rows) ->
                all.compareAndSet(
                    true, rows.stream().allMatch(row -> row.operator() instanceof Stencil)),
            true);
    return all.get();
  }

  private boolean hasReach(PipelineSettings settings) {
    Optional<Geometry> places =
        new AnalysisInputs(
                members(injector), injector.getInstance(ModelModule.Sensors.class).all(), List.of())
            .examplePlaces();
    if (WindowBuilder.isLeftToMedley(settings)) {
      return places.isPresent();
    }
    try {
      return analyser(injector).reach(WindowBuilder.written(settings), places).isPresent();
    } catch (BadInputException | IllegalArgumentException noFilterOfTiles) {
      // If its settings are at fault, building it for the whole state says so.
      return false;
    }
  }

  /**
   * Returns the tiles of a cycle, for a task on another machine. It takes the repeat's injector.
   */
  static Tiles restore(ScopedInjector repeat, Snapshot shared) {
    PipelineSettings settings = repeat.getInstance(PipelineSettings.class);
    MemberFiles members = members(repeat);
    List<Parameter> parameters =
        List.copyOf(repeat.getInstance(PipelineNames.class).parameters().values());
    StateSpace space = new StateSpace(Variables.of(members.fields()), parameters);
    Builder builder = repeat.getInstance(Builder.class).with(StateSpace.class, space);
    SensorBuilder sensors = new SensorBuilder(builder, new PipelineInputs(Map.of()), space);
    settings.observations().forEach(sensor -> sensors.add(builder.build(sensor)));
    SharedCycle cycle = SharedCycle.restore(shared, sensors.sensors());
    return new Tiles(
        members.in(cycle.files()),
        cycle.readings(),
        analyser(repeat),
        cycle.filter().map(BlockAnalyser.Recipe::of).orElse(WindowBuilder.written(settings)));
  }
}
