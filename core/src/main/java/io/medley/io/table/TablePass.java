package io.medley.io.table;

import io.medley.api.observation.Censoring;
import io.medley.config.error.Warnings;
import io.medley.io.cell.BadCell;
import io.medley.io.cell.NumberReader;
import io.medley.io.text.Header;
import io.medley.io.text.OpenTable;
import io.medley.io.text.TableFaults;
import io.medley.io.text.TableLine;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One pass over a file, which turns its cells into rows of numbers for all queries that differ only
 * in their rows and columns. An ambiguous cell may be settled by a later one, so a file that has
 * such a cell gets a second pass.
 */
final class TablePass {
  private static final int MAX_GROUPS = 250_000;

  private final OpenTable table;
  private final Header header;
  private final TableFaults faults;
  private final NumberReader numbers;
  private final RowParser parser;
  private final WhereIndex where;
  private final OptionalInt by;
  private final TimeColumnChooser timeChoice;
  private final Optional<TimeReader> times;
  // The columns of times and of values.
  private final List<Integer> keys = new ArrayList<>();
  private final List<Integer> labels = new ArrayList<>();
  private final Map<TableQuery, DataTable> tables = new HashMap<>();
  private final Map<SortedRows, SeriesClock> clocks = new LinkedHashMap<>();
  private final Map<SortedRows, Long> counts = new HashMap<>();
  private final RowStore store = new RowStore();
  private List<Selection> matching = List.of();
  private long rows;
  private int groups;

  /** Reads and checks the whole file. The caller closes the store. */
  static TablePass read(TableFile file, List<TableQuery> queries, Warnings warnings)
      throws IOException {
    TablePass earlier = null;
    while (true) {
      TableFaults faults = new TableFaults(queries.get(0).file(), warnings);
      try (OpenTable table = file.open(queries, faults)) {
        TablePass pass = new TablePass(table, queries, file.hasUtcDates(), earlier, faults);
        try {
          if (pass.readRows()) {
            FillValueDetector.warnOfOddColumns(pass.where.selections(), pass.header, faults);
            pass.warnOfRepeatedTimes(file, queries);
            boolean stations =
                queries.get(0).timing().filter(TableQuery.Timing::stations).isPresent();
            ClockWarnings.warn(
                pass.clocks.values(),
                stations || ClockWarnings.mayHaveBlocks(pass.header, pass.labels),
                faults);
            pass.clocks.clear();
            return pass;
          }
        } catch (IOException | RuntimeException e) {
          pass.store.close();
          throw e;
        }
        pass.store.close();
        earlier = pass;
      }
    }
  }

  private TablePass(
      OpenTable table,
      List<TableQuery> queries,
      boolean utc,
      @Nullable TablePass earlier,
      TableFaults faults) {
    this.table = table;
    this.faults = faults;
    TableQuery first = queries.get(0);
    header = table.header();
    boolean allowsGaps = first.timing().isPresent() || first.observed() > 0;
    numbers =
        earlier != null
            ? earlier.numbers
            : new NumberReader(
                first.format().decimalMark(), first.format().missing(), table.delimiter());
    parser = new RowParser(table, numbers, allowsGaps, earlier != null, faults);
    where = new WhereIndex(header);
    by =
        first.by().filter(header::has).stream()
            .mapToInt(name -> header.find(name, faults))
            .findAny();
    Set<Integer> values = new LinkedHashSet<>();
    Map<TableQuery, Selection> selections = new HashMap<>();
    Map<TableQuery, int[]> places = new HashMap<>();
    for (TableQuery query : queries) {
      Selection selection = where.select(query.where(), faults);
      int[] columns =
          query.columns().stream().mapToInt(name -> header.find(name, faults)).toArray();
      Arrays.stream(columns).forEach(values::add);
      selections.put(query, selection);
      int[] own = new int[columns.length];
      Arrays.setAll(own, k -> selection.include(columns[k], k < query.observed()));
      places.put(query, own);
    }
    if (first.timing().flatMap(TableQuery.Timing::columns).isEmpty()) {
      faults.throwIfAny();
    }
    timeChoice = new TimeColumnChooser(table, values, by, faults);
    times =
        earlier != null
            ? earlier.times
            : first
                .timing()
                .map(any -> new TimeReader(first, numbers, timeChoice, table, utc, faults));
    times.ifPresent(reader -> keys.addAll(reader.columns()));
    keys.addAll(values);
    labels.addAll(where.columns());
    by.ifPresent(labels::add);
    where.build();
    selections.forEach(
        (query, selection) ->
            tables.put(
                query,
                new DataTable(
                    first.file(), selection, Objects.requireNonNull(places.get(query)), times)));
  }

  /** Returns false if a cell was ambiguous, so that the file must be read again. */
  private boolean readRows() throws IOException {
    table.use(keys, labels);
    Predicate<TableLine> keep =
        line -> {
          matching = where.match(line);
          return !matching.isEmpty();
        };
    for (TableLine line = table.next(keep); line != null; line = table.next(keep)) {
      boolean kept = false;
      for (Selection selection : matching) {
        kept |= add(line, selection);
      }
      rows += kept ? 1 : 0;
    }
    if (parser.isUndecided()) {
      return false;
    }
    faults.throwIfAny();
    store.finish();
    where.check(faults);
    where.selections().forEach(selection -> selection.finish(faults));
    return true;
  }

  private boolean add(TableLine line, Selection selection) throws IOException {
    List<Censoring> limits = new ArrayList<>(0);
    double[] values = parser.values(line, selection, limits);
    Row row =
        times.isEmpty() || times.get().countsRows()
            ? new Row(0, "", values, line.number())
            : parser.timed(line, times.get(), values);
    if (row == null || parser.isUndecided()) {
      return false;
    }
    String name = by.isPresent() ? line.cell(by.getAsInt()) : Selection.WHOLE;
    if (by.isPresent() && name.isEmpty()) {
      String cause =
          "gives this row no group for \"by\"; fill it in, or choose rows with \"where\"";
      parser.report(line, List.of(by.getAsInt()), new BadCell(cause));
      return false;
    }
    SortedRows group = selection.groups().get(name);
    if (group == null) {
      if (++groups > MAX_GROUPS) {
        throw faults.fatal(line.number(), "the file has more than the limit of 250,000 groups");
      }
      group = new SortedRows();
      selection.groups().put(name, group);
    }
    if (times.isPresent() && times.get().countsRows()) {
      long number = counts.merge(group, 1L, Long::sum);
      row = new Row(number, Long.toString(number), values, line.number());
    } else if (times.isPresent()) {
      try {
        row = clocks.computeIfAbsent(group, any -> new SeriesClock()).next(row, line, times.get());
      } catch (BadCell skipped) {
        parser.report(line, times.get().columns(), skipped);
        return false;
      }
    }
    store.add(group, limits.isEmpty() ? row : row.withLimits(limits));
    return true;
  }

  // Only the series with the most repeats is examined, which takes one more pass at most.
  private void warnOfRepeatedTimes(TableFile file, List<TableQuery> queries) throws IOException {
    Set<Integer> used = new HashSet<>(keys);
    List<Integer> unused =
        IntStream.range(0, header.names().size()).filter(c -> !used.contains(c)).boxed().toList();
    boolean expected = queries.get(0).timing().map(TableQuery.Timing::stations).orElse(true);
    if (expected || unused.isEmpty() || queries.get(0).format().transpose().isPresent()) {
      return;
    }
    Optional<RepeatedTimes> worst =
        RepeatedTimes.worstOf(where.selections(), queries.get(0).timing().orElseThrow().ordered());
    if (worst.isEmpty()) {
      return;
    }
    RepeatedTimes repeated = worst.get();
    List<Integer> time = times.get().columns();
    Optional<TimeColumns> split = timeChoice.splitDate();
    if (time.size() == 1 && split.isPresent() && split.get().columns().contains(time.get(0))) {
      timeChoice.warnOfPart(time.get(0), split.get());
      return;
    }
    List<Integer> candidates = new ArrayList<>(unused);
    candidates.removeAll(where.columnsOf(repeated.selection()));
    by.ifPresent(column -> candidates.remove(Integer.valueOf(column)));
    if (candidates.isEmpty()) {
      return;
    }
    try (OpenTable again = file.open(queries, faults)) {
      again.use(keys, labels);
      Predicate<TableLine> ofSeries =
          line ->
              where.match(line).contains(repeated.selection())
                  && (by.isEmpty() || line.cell(by.getAsInt()).equals(repeated.group()));
      repeated.warning(again, candidates, ofSeries).ifPresent(message -> faults.warn(0, message));
    }
  }

  Map<TableQuery, DataTable> tables() {
    return tables;
  }

  Header header() {
    return header;
  }

  RowStore store() {
    return store;
  }

  TableSummary summary() {
    return new TableSummary(rows, where.selections(), times);
  }
}
