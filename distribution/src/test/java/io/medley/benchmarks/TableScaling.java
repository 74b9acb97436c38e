package io.medley.benchmarks;

import io.medley.config.error.Warnings;
import io.medley.config.pipeline.FileFormat;
import io.medley.config.plugin.Catalog;
import io.medley.config.schema.Builder;
import io.medley.config.schema.Instances;
import io.medley.io.table.DataTable;
import io.medley.io.table.Row;
import io.medley.io.table.TableQuery;
import io.medley.io.table.Tables;
import java.io.IOException;
import java.io.PrintWriter;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Prints how the CPU time of reading a table, and of visiting every row of every series, grows with
 * its rows, groups and queries. Run it with -Xmx256m.
 */
public final class TableScaling {
  private static final int SERIES = 3000;
  private static final int TIMES = 1000;

  private TableScaling() {}

  public static void main(String[] arguments) throws IOException {
    Path file = Files.createTempFile("table", ".csv");
    try {
      List<TableQuery> whole = List.of(query(file, Map.of(), List.of("x"), Optional.empty()));
      List<TableQuery> grouped = List.of(query(file, Map.of(), List.of("x"), Optional.of("g")));
      // Warms the JIT, which would else be charged to the smaller tables.
      longTable(file, 500, 1000, grouped);
      compare(
          "1,000,000 rows to 100,000",
          longTable(file, 100_000, 1, whole),
          longTable(file, 1_000_000, 1, whole));
      compare(
          "10,000 groups to 1,000",
          longTable(file, 50, 1000, grouped),
          longTable(file, 50, 10_000, grouped));

      List<String> names = IntStream.range(0, SERIES).mapToObj(k -> "s" + k).toList();
      write(file, "t," + String.join(",", names), TIMES, t -> t + ("," + value(t)).repeat(SERIES));
      double oneQuery = seconds(List.of(query(file, Map.of(), names, Optional.empty())));
      compare(
          "3,000 queries of one column to one query of 3,000",
          oneQuery,
          seconds(names.stream().map(name -> whole.get(0).withColumns(List.of(name))).toList()));
      List<TableQuery> selections =
          names.stream()
              .map(name -> query(file, Map.of("g", List.of(name)), List.of("x"), Optional.empty()))
              .toList();
      compare(
          "3,000 values of where to one query of the same long table",
          longTable(file, TIMES / 3, SERIES, grouped),
          seconds(selections));
    } finally {
      Files.delete(file);
    }
  }

  private static void compare(String what, double before, double after) {
    System.out.printf(
        Locale.ROOT, "%s: %.2f s / %.2f s = %.1f%n", what, after, before, after / before);
  }

  private static TableQuery query(
      Path file, Map<String, List<String>> where, List<String> columns, Optional<String> by) {
    TableQuery.Timing timing =
        new TableQuery.Timing(
            Optional.empty(), false, false, false, Optional.empty(), Optional.empty());
    return new TableQuery(file, FileFormat.DETECT, Optional.of(timing), where, columns, 0, by);
  }

  // The groups take turns, which scatters each over the whole file.
  private static double longTable(Path file, int times, int groups, List<TableQuery> queries)
      throws IOException {
    write(
        file,
        "t,g,x",
        times * groups,
        i -> (1_000_000 + i / groups) + ",s" + i % groups + "," + value(i));
    return seconds(queries);
  }

  private static double value(int row) {
    return (1000 + row * 37L % 8999) / 100.0;
  }

  private static void write(Path file, String header, int rows, IntFunction<String> row)
      throws IOException {
    Stream<String> lines = Stream.concat(Stream.of(header), IntStream.range(0, rows).mapToObj(row));
    try (PrintWriter text = new PrintWriter(Files.newBufferedWriter(file))) {
      lines.forEach(text::println);
    }
  }

  // The least of three tries.
  private static double seconds(List<TableQuery> queries) {
    long least = Long.MAX_VALUE;
    for (int i = 0; i < 3; i++) {
      long start = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
      visitSideBySide(queries);
      least =
          Math.min(least, ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() - start);
    }
    return least / 1e9;
  }

  private static void visitSideBySide(List<TableQuery> queries) {
    Builder builder = new Builder(Catalog.load(List.of(), List.of()), false, new Instances());
    try (Tables tables = new Tables(builder, new Warnings())) {
      tables.expect(queries);
      List<Iterator<Row>> all = new ArrayList<>();
      for (TableQuery query : queries) {
        DataTable table = tables.open(query);
        for (String group : table.groups().isEmpty() ? List.of("") : table.groups()) {
          all.add(table.rows(Optional.of(group)).orElseThrow().iterator());
        }
      }
      while (all.get(0).hasNext()) {
        all.forEach(Iterator::next);
      }
    }
  }
}
