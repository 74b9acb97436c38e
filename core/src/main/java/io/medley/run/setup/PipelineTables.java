package io.medley.run.setup;

import io.medley.api.table.Calendar;
import io.medley.config.pipeline.EventSettings;
import io.medley.config.pipeline.InputSettings;
import io.medley.config.pipeline.PipelineSettings;
import io.medley.config.pipeline.SensorSettings;
import io.medley.config.pipeline.TableSettings;
import io.medley.config.pipeline.TimeUnit;
import io.medley.config.schema.Builder;
import io.medley.config.schema.Part;
import io.medley.io.table.Series;
import io.medley.io.table.TableQuery;
import io.medley.io.table.Tables;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** A pipeline's tables as one of its groups sees them. */
public final class PipelineTables {
  private final PipelineSettings settings;
  private final Tables tables;
  private final Optional<String> group;
  private final List<Entry<SensorSettings>> sensors;
  private final List<Entry<InputSettings>> inputs;
  private final List<Entry<EventSettings>> events;
  private final Optional<TimeUnit> unit;
  private final Builder builder;

  /** Settings that may name a table, and where they were written. */
  public record Entry<T extends TableSettings>(Part<T> part, T settings, Optional<Path> file) {
    /** Runs a step, and reports a faulty setting at its place in the pipeline. */
    <R> R placing(Supplier<R> step) {
      return part.placing(step);
    }
  }

  public PipelineTables(
      PipelineSettings settings, Builder builder, Tables tables, Optional<String> group) {
    this.settings = settings;
    this.tables = tables;
    this.group = group;
    this.builder = builder;
    sensors = entries(settings.observations(), builder, SensorSettings::file);
    inputs = entries(settings.inputs().orElse(List.of()), builder, InputSettings::file);
    events = entries(settings.events().orElse(List.of()), builder, EventSettings::file);
    unit = all().flatMap(entry -> entry.settings.timeUnit().stream()).findFirst();
    for (Entry<?> entry : all().toList()) {
      if (entry.settings.timeUnit().isPresent() && !entry.settings.timeUnit().equals(unit)) {
        throw entry.part.refusal(
            "time-unit", "differs from an earlier table's; the model has one unit of time");
      }
    }
  }

  private static <T extends TableSettings> List<Entry<T>> entries(
      List<Part<T>> parts, Builder builder, Function<T, Optional<Path>> file) {
    List<Entry<T>> entries = new ArrayList<>();
    for (Part<T> part : parts) {
      T built = builder.build(part);
      entries.add(new Entry<>(part, built, file.apply(built)));
    }
    return entries;
  }

  Stream<Entry<?>> all() {
    return Stream.<List<? extends Entry<?>>>of(sensors, inputs, events).flatMap(List::stream);
  }

  public List<Entry<SensorSettings>> sensors() {
    return sensors;
  }

  /** Tells whether some sensor has a file. */
  public boolean hasObservations() {
    return sensors.stream().anyMatch(sensor -> sensor.file.isPresent());
  }

  public List<Entry<InputSettings>> inputs() {
    return inputs;
  }

  public List<Entry<EventSettings>> events() {
    return events;
  }

  PipelineSettings settings() {
    return settings;
  }

  Builder builder() {
    return builder;
  }

  Optional<TimeUnit> unit() {
    return unit;
  }

  Tables tables() {
    return tables;
  }

  Optional<String> group() {
    return group;
  }

  TableQuery query(TableSettings table, Path file, List<String> columns) {
    boolean ordered =
        events.stream()
            .filter(event -> event.file.equals(Optional.of(file)))
            .anyMatch(
                event -> event.settings.order().equals(Optional.of(EventSettings.Order.ROWS)));
    TableQuery.Timing timing =
        new TableQuery.Timing(
            table.time(),
            unit.isPresent(),
            table.hasManyRowsAtATime(),
            ordered,
            settings.zone(),
            settings.calendar().flatMap(Calendar::named));
    return TableQuery.of(table, file, Optional.of(timing), columns, settings.by());
  }

  /** Returns the group's rows of a table, if it has any. */
  Optional<Series> rows(TableQuery query) {
    return tables.open(query).rows(group);
  }

  /** Asks for the observations' times, or if no file has those, for the inputs' and the events'. */
  List<TableQuery> timeQueries() {
    List<TableQuery> queries = new ArrayList<>();
    for (Entry<SensorSettings> sensor : sensors) {
      List<String> columns = sensor.settings.columns().orElse(List.of());
      sensor.file.ifPresent(
          file -> queries.add(query(sensor.settings, file, columns).withObserved(columns.size())));
    }
    if (queries.isEmpty()) {
      for (Entry<InputSettings> input : inputs) {
        List<String> columns = input.settings.columns().values();
        input.file.ifPresent(file -> queries.add(query(input.settings, file, columns)));
      }
      for (Entry<EventSettings> event : events) {
        event.file.ifPresent(file -> queries.add(query(event.settings, file, List.of())));
      }
    }
    tables.expect(queries);
    return queries.stream().distinct().toList();
  }
}
