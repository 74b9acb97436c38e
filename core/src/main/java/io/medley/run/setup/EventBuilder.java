package io.medley.run.setup;

import io.medley.api.model.Model;
import io.medley.api.model.Parameter;
import io.medley.api.model.StateSpace;
import io.medley.api.plugin.SettingException;
import io.medley.api.plugin.Suggestions;
import io.medley.config.error.BadInputException;
import io.medley.config.error.Warnings;
import io.medley.config.pipeline.EventSettings;
import io.medley.config.pipeline.PipelineSettings;
import io.medley.config.schema.Builder;
import io.medley.config.schema.Expressions;
import io.medley.config.yaml.Node;
import io.medley.io.cell.Cells;
import io.medley.io.table.Row;
import io.medley.io.table.Series;
import io.medley.io.table.TableQuery;
import io.medley.model.dynamics.ModelProbe;
import io.medley.model.forcing.Event;
import io.medley.model.forcing.EventCells;
import io.medley.model.forcing.EventTiming;
import io.medley.model.forcing.Events;
import io.medley.model.forcing.PipelineInputs;
import io.medley.model.forcing.UsedInputs;
import io.medley.model.observation.Sensor;
import io.medley.model.time.Clock;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Builds a pipeline's events for one model.
 *
 * @param builder one that can inject the state space
 */
public record EventBuilder(
    PipelineTables tables,
    Clock clock,
    PipelineInputs inputs,
    StateSpace space,
    Builder builder,
    Warnings warnings) {

  public Events build(Model model, Inflows inflows) {
    List<Event> events =
        tables.events().stream()
            .map(entry -> entry.placing(() -> event(entry, model, inflows)))
            .toList();
    new StudyColumns(tables, warnings).checkEvents(events);
    return new Events(events);
  }

  /** Refuses an event that follows a value which no sensor reads. */
  public static void requireObservedValues(
      PipelineSettings settings, List<Sensor> sensors, Events events) {
    for (int k = 0; k < events.all().size(); k++) {
      if (events.all().get(k).timing() instanceof EventTiming.AfterObservation after
          && after.value().isPresent()) {
        List<String> names = sensors.stream().flatMap(sensor -> sensor.names().stream()).toList();
        if (!names.contains(after.value().get())) {
          throw settings
              .events()
              .orElseThrow()
              .get(k)
              .refusal("of", "is not observed. Observed: " + Suggestions.list(names));
        }
      }
    }
  }

  private Event event(PipelineTables.Entry<EventSettings> entry, Model model, Inflows inflows) {
    EventSettings settings = entry.settings();
    Node node = entry.part().node();
    Optional<TableQuery> query = entry.file().map(file -> tables.query(settings, file, List.of()));
    UsedInputs used = inputs.view();
    EventCells cells =
        new EventCells(query.map(table -> columns(settings, table)).orElse(Map.of()), used);
    Optional<Event.Change> set = change("set", node, cells);
    Optional<Event.Change> add = change("add", node, cells);
    if (settings.over().isPresent()) {
      requireInflow(settings.add().orElseThrow(), inflows);
    }
    int needed = cells.usedColumns().size();
    EventSchedule schedule = new EventSchedule(this, settings, node, cells);
    query.ifPresent(table -> cells.fill(read(table.withColumns(cells.usedColumns()), needed)));
    EventTiming timing =
        settings.after().isPresent() ? afterObservation(settings) : schedule.timing();
    if (timing instanceof EventTiming.Estimated && !ModelProbe.isRepeatable(model)) {
      throw new SettingException(
          "", "its times depend on an estimate, and this model cannot move each member by itself");
    }
    return new Event(
        label(settings), timing, set, add, used, cells, entry.file(), settings.order());
  }

  private Optional<Event.Change> change(String key, Node event, EventCells cells) {
    if (!(event.child(key).orElse(null) instanceof Node.Mapping values)
        || values.entries().isEmpty()) {
      return Optional.empty();
    }
    int[] targets = space.variables().rowsOf(key, List.copyOf(values.entries().keySet()));
    return Optional.of(new Event.Change(targets, Expressions.compile(values, cells, builder)));
  }

  private void requireInflow(Map<String, String> amounts, Inflows inflows) {
    if (!inflows.areTaken(amounts.keySet())) {
      throw new SettingException(
          "over",
          "needs a model that takes a rate of inflow, as equations with \"derivatives\" does");
    }
    Set<String> names =
        Expressions.withDefinitions(
            Expressions.namesIn(String.join(" + ", amounts.values())),
            space.variables().definitions());
    if (names.stream().anyMatch(space.variables().names()::contains)) {
      throw new SettingException(
          "add", "an amount that is added \"over\" a duration cannot use the variables");
    }
  }

  private static String label(EventSettings settings) {
    return Stream.concat(
                settings.set().orElse(Map.of()).entrySet().stream()
                    .map(each -> each.getKey() + " = " + each.getValue()),
                settings.add().orElse(Map.of()).entrySet().stream()
                    .map(each -> each.getKey() + " + " + each.getValue()))
            .collect(Collectors.joining(", "))
        + settings.over().map(duration -> " over " + duration).orElse("");
  }

  /** Returns the column that each name stands for. */
  private Map<String, String> columns(EventSettings settings, TableQuery query) {
    Map<String, String> columns = new LinkedHashMap<>();
    List<String> header = tables.tables().header(query);
    header.forEach(column -> columns.put(column, column));
    columns.putAll(settings.columns().orElse(Map.of()));
    Set<String> words =
        Expressions.namesIn(
            Stream.of(
                    settings.set().orElse(Map.of()).values().stream(),
                    settings.add().orElse(Map.of()).values().stream(),
                    settings.at().orElse(List.of()).stream(),
                    Stream.of(settings.every(), settings.repeat(), settings.over())
                        .flatMap(Optional::stream))
                .flatMap(texts -> texts)
                .collect(Collectors.joining(" + ")));
    Predicate<String> isModels =
        name ->
            space.variables().names().contains(name)
                || space.parameters().stream().map(Parameter::name).anyMatch(name::equals);
    // A name that means nothing else matches a column in any spelling.
    List<String> open = new ArrayList<>(words);
    open.removeIf(isModels);
    open.removeAll(inputs.view().names());
    open.removeAll(space.variables().definitions().keySet());
    open.removeAll(List.of("t", "pi", "not"));
    for (String word : open) {
      if (header.stream().map(Cells::fold).anyMatch(Cells.fold(word)::equals)) {
        columns.putIfAbsent(word, word);
      }
    }
    words.stream()
        .filter(isModels.and(columns::containsKey))
        .filter(name -> !settings.columns().orElse(Map.of()).containsValue(name))
        .forEach(
            name ->
                warnings.warn(
                    query.file()
                        + ": in the event, \""
                        + name
                        + "\" is the model's and not the column. To use the column,"
                        + " give it another name under \"columns\""));
    return columns;
  }

  private EventTiming afterObservation(EventSettings settings) {
    if (settings.of().isPresent() && new RunStart(tables).continuesARun()) {
      warnings.warn(
          "ensemble.file does not tell whether "
              + settings.of().get()
              + " was read at the time of its members. The event after it happens as if it was");
    }
    return new EventTiming.AfterObservation(settings.of());
  }

  /**
   * Returns the rows of a table that are events.
   *
   * @param needed how many of the first columns give values. The rest give times, and may be empty
   */
  private List<EventCells.Entry> read(TableQuery query, int needed) {
    Series table = tables.rows(query).orElse(null);
    if (table == null) {
      warnings.note(query.file() + ": some groups have no rows here, and so no such events");
      return List.of();
    }
    clock.requireSameKind(table);
    String names = Suggestions.list(query.columns().subList(0, needed));
    List<EventCells.Entry> rows = new ArrayList<>();
    for (Row row : table) {
      long missing = Arrays.stream(row.values(), 0, needed).filter(Double::isNaN).count();
      if (missing > 0 && missing == needed) {
        warnings.note(query.file() + ": rows without " + names + " are no events");
      } else if (missing > 0) {
        throw refusal(query, row, "needs a value in each of " + names);
      } else {
        double[] values =
            Arrays.stream(row.values()).map(cell -> Double.isNaN(cell) ? 0 : cell).toArray();
        rows.add(new EventCells.Entry(clock.modelTime(row.time()), values, row.line()));
      }
    }
    return rows;
  }

  private static BadInputException refusal(TableQuery query, Row row, String cause) {
    return new BadInputException(
        query.file(), row.line(), "the event at " + row.timeText() + " " + cause);
  }
}
