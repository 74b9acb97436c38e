package io.medley.starter;

import io.medley.api.plugin.ListOrMap;
import io.medley.api.plugin.Suggestions;
import io.medley.config.error.BadInputException;
import io.medley.io.cell.Cells;
import io.medley.io.table.DataTable;
import io.medley.io.table.Row;
import io.medley.io.table.Series;
import io.medley.io.table.TablePreview;
import io.medley.io.table.TableQuery;
import io.medley.io.table.Tables;
import io.medley.starter.TimeSeries.Stretch;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;

/** Finds a table's times, its groups and the series to forecast, where the user has not said. */
final class TableSurvey {
  /** More would make a long pipeline. */
  private static final int MAX_SERIES = 4;

  private static final int MAX_CANDIDATES = 30;
  private static final int MIN_READINGS = 3;
  private static final double MAX_SIZE = 1e100;

  private final Path file;
  private final StarterSettings given;
  private final Tables tables;
  private final TablePreview preview;
  private ListOrMap<String> time;
  private Optional<String> by;

  /** A series, with its group if it is that of one group alone. */
  record Column(String name, Optional<String> group, TimeSeries series) {}

  /**
   * What a table holds.
   *
   * @param others the columns that could be forecast too
   */
  record Contents(
      ListOrMap<String> time,
      TimeAxis axis,
      Optional<String> by,
      List<Column> columns,
      List<String> others) {}

  TableSurvey(Path file, StarterSettings given, Tables tables) {
    this.file = file;
    this.given = given;
    this.tables = tables;
    List<String> named = given.columns().orElse(List.of());
    preview = tables.preview(TableQuery.of(given, file, Optional.empty(), named, given.by()));
    time = given.time().orElseGet(preview::likelyTime);
    by = given.by();
  }

  Contents read() {
    if (given.time().isEmpty() && given.columns().orElse(List.of()).containsAll(time.values())) {
      time = TablePreview.ROW_NUMBER;
    }
    by = by.or(this::findGroups);
    if (given.by().isEmpty() && given.time().isEmpty() && isPartOfTheTime(by)) {
      // Such as a year and its quarters.
      by = Optional.empty();
      time = TablePreview.ROW_NUMBER;
    }
    if (by.isPresent() && !tables.has(query(List.of(), by), by.get())) {
      throw new BadInputException(file, "by: no column is named " + Cells.quote(by.get()));
    }
    List<String> usable = given.columns().orElseGet(this::findColumns);
    List<String> names = given.columns().orElse(usable.stream().limit(MAX_SERIES).toList());
    DataTable table = tables.open(query(names, by));
    TimeAxis axis = TimeAxis.of(groupsOf(table), given.timeUnit());
    // A few groups get a model each, since they may be as unlike as columns are.
    boolean apart =
        given.by().isEmpty()
            && by.isPresent()
            && names.size() * table.groups().size() <= MAX_SERIES;
    List<Column> columns = new ArrayList<>();
    for (int k = 0; k < names.size(); k++) {
      for (Optional<String> group : apart ? namesOf(table) : List.of(Optional.<String>empty())) {
        List<Series> rows = apart ? table.rows(group).stream().toList() : groupsOf(table);
        columns.add(new Column(names.get(k), group, series(rows, k, axis)));
      }
    }
    columns.removeIf(column -> column.group().isPresent() && column.series().size() < MIN_READINGS);
    requireReadings(columns);
    return new Contents(time, axis, by, columns, usable.subList(names.size(), usable.size()));
  }

  private static boolean isPartOfTheTime(Optional<String> label) {
    return label.filter(TablePreview::isTimeName).isPresent();
  }

  /** Returns the first column that is named as an identifier, or tells rows of one time apart. */
  private Optional<String> findGroups() {
    List<Series> all = groupsBy(Optional.empty());
    long rows = all.stream().mapToLong(Series::size).sum();
    long repeats = repeats(all);
    for (String label : candidates(preview.names())) {
      boolean named = TablePreview.isIdentifier(label);
      boolean needed = candidates(preview.numericNames()).equals(List.of(label));
      List<Series> groups = (named || repeats > 0) && !needed ? groupsBy(Optional.of(label)) : all;
      boolean parts = groups.size() <= repeats + 1 && 10 * repeats(groups) <= repeats;
      if (groups.size() > 1 && groups.size() <= rows / MIN_READINGS && (named || parts)) {
        return Optional.of(label);
      }
    }
    return Optional.empty();
  }

  private List<Series> groupsBy(Optional<String> label) {
    return tables.inspect(query(List.of(), label)).map(TableSurvey::groupsOf).orElse(List.of());
  }

  private static long repeats(List<Series> groups) {
    return groups.stream()
        .flatMapToDouble(rows -> TimeAxis.gaps(rows, time -> time))
        .filter(gap -> gap == 0)
        .count();
  }

  private boolean isMeasured(String name) {
    return !TablePreview.isTimeName(name)
        && !TablePreview.isIdentifier(name)
        && !preview.hasCompactDates(name);
  }

  /** Returns the columns of numbers that vary, or else all that have numbers. */
  private List<String> findColumns() {
    List<String> numeric = new ArrayList<>(candidates(preview.numericNames()));
    // The result tables need these names for columns of their own.
    numeric.removeAll(List.of("group", "repeat", "time"));
    numeric.removeAll(preview.names().stream().map(name -> name + "_sd").toList());
    List<String> filled = new ArrayList<>();
    List<String> varying = new ArrayList<>();
    Optional<DataTable> all = tables.inspect(query(numeric, by));
    for (String name : numeric) {
      Optional<DataTable> table = all.or(() -> tables.inspect(query(List.of(name), by)));
      int place = all.isPresent() ? numeric.indexOf(name) : 0;
      Optional<TimeSeries> series =
          table.map(TableSurvey::groupsOf).map(rows -> series(rows, place, TimeAxis.PLAIN));
      // A column with a faulty cell stays, so that the user hears of it.
      if (series.map(own -> own.size() >= MIN_READINGS).orElseGet(() -> preview.hasValues(name))) {
        filled.add(name);
        if (series.map(TimeSeries::varies).orElse(true) && isMeasured(name)) {
          varying.add(name);
        }
      }
    }
    return varying.isEmpty() ? filled : varying;
  }

  private List<String> candidates(List<String> names) {
    return names.stream()
        .filter(name -> !name.isEmpty() && !time.values().contains(name))
        .filter(name -> !by.equals(Optional.of(name)))
        .filter(name -> given.where().filter(where -> where.containsKey(name)).isEmpty())
        .limit(MAX_CANDIDATES)
        .toList();
  }

  private void requireReadings(List<Column> columns) {
    if (columns.isEmpty()) {
      throw new BadInputException(
          file,
          "no column beside the time has three numbers or more. The columns are: "
              + Suggestions.list(preview.names().stream().map(Cells::printable).toList()));
    }
    for (Column column : columns) {
      String name = "the column " + Cells.quote(column.name());
      if (column.series().size() < MIN_READINGS) {
        throw new BadInputException(file, name + " has fewer than three numbers");
      }
      double size = column.series().values().map(Math::abs).max().orElseThrow();
      if (size > MAX_SIZE || (size > 0 && size < 1 / MAX_SIZE)) {
        throw new BadInputException(
            file, name + " has numbers beyond 1e100 or below 1e-100; give it another unit");
      }
    }
  }

  private TableQuery query(List<String> columns, Optional<String> groups) {
    boolean dates = given.timeUnit().isPresent() || preview.hasCompactDates(time.values().get(0));
    TableQuery.Timing timing =
        new TableQuery.Timing(
            Optional.of(time), dates, false, false, Optional.empty(), Optional.empty());
    return TableQuery.of(given, file, Optional.of(timing), columns, groups)
        .withObserved(columns.size());
  }

  private static List<Optional<String>> namesOf(DataTable table) {
    return table.groups().isEmpty()
        ? List.of(Optional.empty())
        : table.groups().stream().map(Optional::of).toList();
  }

  private static List<Series> groupsOf(DataTable table) {
    return namesOf(table).stream().flatMap(group -> table.rows(group).stream()).toList();
  }

  private static TimeSeries series(List<Series> groups, int place, TimeAxis axis) {
    List<Stretch> stretches = new ArrayList<>();
    for (Series rows : groups) {
      DoubleStream.Builder times = DoubleStream.builder();
      DoubleStream.Builder values = DoubleStream.builder();
      for (Row row : rows) {
        if (!Double.isNaN(row.values()[place])) {
          times.add(axis.steps(row.time()));
          values.add(row.values()[place]);
        }
      }
      stretches.add(new Stretch(times.build().toArray(), values.build().toArray()));
    }
    return new TimeSeries(stretches.stream().filter(each -> each.size() > 0).toList());
  }
}
