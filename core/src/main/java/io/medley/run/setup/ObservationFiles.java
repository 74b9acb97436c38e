package io.medley.run.setup;

import io.medley.api.model.StateSpace;
import io.medley.api.plugin.SettingException;
import io.medley.api.plugin.Suggestions;
import io.medley.config.error.BadInputException;
import io.medley.config.error.Fault;
import io.medley.config.error.Warnings;
import io.medley.config.pipeline.PipelineSettings;
import io.medley.config.pipeline.SensorSettings;
import io.medley.io.cell.Cells;
import io.medley.io.table.DataTable;
import io.medley.io.table.Row;
import io.medley.io.table.Series;
import io.medley.io.table.TableQuery;
import io.medley.io.table.Tables;
import io.medley.io.text.Header;
import io.medley.model.dynamics.Dynamics;
import io.medley.model.observation.FileSource;
import io.medley.model.observation.Sensor;
import io.medley.model.observation.SensorFile;
import io.medley.model.observation.StationRows;
import io.medley.model.observation.TruthFile;
import io.medley.model.time.Clock;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/** Opens a pipeline's observation and truth files. */
public final class ObservationFiles {
  /** So many of the variables' names help to find a truth's header. A field has millions. */
  private static final int MAX_HINTS = 10_000;

  private ObservationFiles() {}

  /** What is read for one sensor: its values, any standard deviations, and its error's columns. */
  private record Request(Sensor sensor, TableQuery query, int[] sdColumns) {}

  public static FileSource open(
      PipelineSettings settings,
      PipelineTables tables,
      Dynamics dynamics,
      List<Sensor> sensors,
      Warnings warnings) {
    StateSpace space = dynamics.space();
    List<Request> requests = sensors.stream().map(sensor -> request(tables, sensor)).toList();
    tables.tables().expect(requests.stream().map(Request::query).toList());

    List<SensorFile> files = new ArrayList<>();
    List<Fault> faults = new ArrayList<>();
    for (Request request : requests) {
      try {
        tables
            .rows(request.query)
            .map(rows -> new SensorFile(request.sensor, rows.file(), rows, request.sdColumns))
            .ifPresent(files::add);
      } catch (BadInputException e) {
        faults.addAll(e.faults());
        if (e.faults().stream().anyMatch(fault -> fault.cause().startsWith(Header.NO_COLUMN))) {
          faults.addAll(adviceOnColumns(tables, request));
        }
      }
    }
    if (!faults.isEmpty()) {
      throw new BadInputException(faults);
    }
    files.forEach(file -> StationRows.check(file, warnings));
    requests.forEach(request -> new StudyColumns(tables, warnings).checkReadings(request.query));
    List<Series> timed = files.stream().map(SensorFile::series).toList();
    Clock clock = new RunStart(tables).clockOf(timed);
    timed.forEach(rows -> requireAfterStart(rows, clock));
    new RunStart(tables).warnOfDefault(clock, space, warnings);
    return new FileSource(
        files,
        settings.truth().map(truth -> openTruth(truth, tables, space, clock)),
        clock,
        dynamics.events(),
        space);
  }

  /** Says where the names of missing columns came from, if the user did not write them. */
  private static List<Fault> adviceOnColumns(PipelineTables tables, Request request) {
    PipelineTables.Entry<SensorSettings> entry = tables.sensors().get(request.sensor.index());
    List<String> wanted = request.query.columns().subList(0, request.query.observed());
    if (entry.settings().columns().isPresent()
        || tables.tables().present(request.query, wanted).containsAll(wanted)) {
      return List.of();
    }
    List<String> header = tables.tables().header(request.query);
    List<String> example =
        header.subList(Math.max(0, header.size() - wanted.size()), header.size());
    String advice =
        "list the file's column for each observed value (%s), as in columns: [%s]"
            .formatted(
                Suggestions.list(wanted),
                Suggestions.list(example.stream().map(Cells::printable).toList()));
    return entry.part().refusal("columns", advice).faults();
  }

  /** Returns how many values the files have room for, in all groups together. */
  public static long countValues(PipelineTables tables, List<Sensor> sensors) {
    long count = 0;
    for (Sensor sensor : sensors) {
      DataTable table = tables.tables().open(request(tables, sensor).query);
      count += sensor.size() * table.rows(Optional.empty()).orElseThrow().size();
    }
    return count;
  }

  private static Request request(PipelineTables tables, Sensor sensor) {
    PipelineTables.Entry<SensorSettings> entry = tables.sensors().get(sensor.index());
    Function<Path, TableQuery> queryOf = file -> tables.query(entry.settings(), file, List.of());
    return entry.placing(() -> request(entry.settings(), sensor, queryOf));
  }

  private static void requireAfterStart(Series rows, Clock clock) {
    Row first = rows.first();
    if (Clock.before(clock.modelTime(first.time()), clock.start())) {
      throw new BadInputException(
          rows.file(),
          first.line(),
          "the observation at "
              + first.timeText()
              + " is before the initial time, ensemble.time = "
              + clock.stamp(clock.start()).label());
    }
  }

  /** Opens the table of one sensor for a single analysis, whose rows need no time. */
  public static SensorFile openUntimed(SensorSettings settings, Sensor sensor, Tables tables) {
    Request request =
        request(
            settings,
            sensor,
            file -> TableQuery.of(settings, file, Optional.empty(), List.of(), Optional.empty()));
    Series rows = tables.open(request.query).rows(Optional.empty()).orElseThrow();
    return new SensorFile(sensor, request.query.file(), rows, request.sdColumns);
  }

  private static Request request(
      SensorSettings settings, Sensor sensor, Function<Path, TableQuery> queryOf) {
    if (settings.file().isEmpty()) {
      throw new SettingException(
          "", "give a \"file\" of observations, or add \"twin\" to simulate them");
    }
    List<String> columns = new ArrayList<>(SensorBuilder.columns(settings, sensor.operator()));
    int[] sdColumns = new int[sensor.size()];
    Arrays.fill(sdColumns, -1);
    for (Map.Entry<String, String> entry : settings.sdColumns().orElse(Map.of()).entrySet()) {
      int value = SensorBuilder.indexOf(entry.getKey(), "sd-columns", settings, sensor.operator());
      sdColumns[value] = columns.size();
      columns.add(entry.getValue());
    }
    columns.addAll(sensor.errorColumns());
    columns.addAll(sensor.operator().columns());
    TableQuery query = queryOf.apply(settings.file().get()).withColumns(columns);
    return new Request(sensor, query.withObserved(sensor.size()), sdColumns);
  }

  private static TruthFile openTruth(
      PipelineSettings.Truth settings, PipelineTables tables, StateSpace space, Clock clock) {
    Map<String, String> columns = new LinkedHashMap<>(settings.columns().orElse(Map.of()));
    List<String> names = space.names();
    TableQuery byName =
        tables.query(settings, settings.file(), names.stream().limit(MAX_HINTS).toList());
    if (columns.isEmpty()) {
      tables.tables().present(byName, names).forEach(name -> columns.put(name, name));
    }
    if (columns.isEmpty()) {
      throw new SettingException(
          "truth.file",
          "has no column named like a variable ("
              + Suggestions.list(names)
              + "); give truth.columns");
    }
    List<String> variables = new ArrayList<>(columns.keySet());
    space.estimated().forEach(parameter -> variables.remove(parameter.name()));
    space.variables().rowsOf("truth.columns", variables);
    int[] rows = columns.keySet().stream().mapToInt(names::indexOf).toArray();
    Optional<Series> found = tables.rows(byName.withColumns(List.copyOf(columns.values())));
    found.ifPresent(clock::requireSameKind);
    return new TruthFile(settings.file(), found, rows, space.dimension());
  }
}
