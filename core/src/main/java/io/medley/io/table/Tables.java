package io.medley.io.table;

import io.medley.config.error.BadInputException;
import io.medley.config.error.Warnings;
import io.medley.config.schema.Builder;
import io.medley.config.text.Text;
import io.medley.io.cell.Cells;
import io.medley.io.cell.DateReader;
import io.medley.io.text.Header;
import io.medley.io.text.OpenTable;
import io.medley.io.text.TableFaults;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;

/** The tables of one run. Each is read once, so every repeat sees the same rows while it grows. */
public final class Tables implements AutoCloseable {
  private final Builder builder;
  private final Warnings warnings;
  // By what they have in common: the query without its rows and columns.
  private final Map<TableQuery, Set<TableQuery>> expected = new HashMap<>();
  private final Map<TableQuery, DataTable> opened = new HashMap<>();
  private final Map<TableQuery, BadInputException> refused = new HashMap<>();
  private final Map<TableQuery, Optional<DataTable>> inspected = new HashMap<>();
  private final Map<TableQuery, Header> headers = new HashMap<>();
  private final Map<Path, TableSummary> summaries = new LinkedHashMap<>();
  private final List<RowStore> stores = new ArrayList<>();
  private Optional<String> withOffset = Optional.empty();
  private Optional<String> withoutOffset = Optional.empty();

  /** Takes the builder of format plugins, and the sink for warnings about the files. */
  public Tables(Builder builder, Warnings warnings) {
    this.builder = builder;
    this.warnings = warnings;
  }

  /**
   * Says which queries will follow, so that those of one file can share a pass over it. If that
   * pass finds a fault, all of its queries are refused.
   */
  public synchronized void expect(List<TableQuery> queries) {
    for (TableQuery query : queries) {
      if (!opened.containsKey(query) && !refused.containsKey(query)) {
        expected.computeIfAbsent(common(query), key -> new LinkedHashSet<>()).add(query);
      }
    }
  }

  private static TableQuery common(TableQuery query) {
    return new TableQuery(
        query.file(), query.format(), query.timing(), Map.of(), List.of(), 0, query.by());
  }

  /** Reads and checks a whole table, which must have at least one row. */
  public synchronized DataTable open(TableQuery query) {
    if (!opened.containsKey(query) && !refused.containsKey(query)) {
      expect(List.of(query));
      List<TableQuery> sharing = List.copyOf(expected.remove(common(query)));
      try {
        read(sharing);
      } catch (BadInputException refusal) {
        sharing.forEach(each -> refused.put(each, refusal));
      }
    }
    DataTable table = opened.get(query);
    if (table == null) {
      throw Objects.requireNonNull(refused.get(query));
    }
    return table;
  }

  /**
   * Reads a table for a check, so without any warning; nothing if it has a fault, as when a column
   * holds text.
   */
  public synchronized Optional<DataTable> inspect(TableQuery query) {
    return inspected.computeIfAbsent(
        query,
        any -> {
          try {
            TableFile source = new TableFile(query.file(), query.format(), builder);
            TablePass pass = TablePass.read(source, List.of(query), Warnings.silent());
            stores.add(pass.store());
            return Optional.ofNullable(pass.tables().get(query));
          } catch (BadInputException | IOException unreadable) {
            return Optional.empty();
          }
        });
  }

  private void read(List<TableQuery> queries) {
    Path file = queries.get(0).file();
    try {
      TableFile source = new TableFile(file, queries.get(0).format(), builder);
      TablePass pass = TablePass.read(source, queries, warnings);
      stores.add(pass.store());
      opened.putAll(pass.tables());
      queries.forEach(query -> headers.putIfAbsent(query, pass.header()));
      summaries.merge(file, pass.summary(), TableSummary::fuller);
      pass.summary()
          .someDate()
          .filter(any -> queries.get(0).timing().flatMap(TableQuery.Timing::zone).isEmpty())
          .ifPresent(date -> compareZones(file.toString(), date));
    } catch (IOException e) {
      throw Text.unreadable(file, e);
    }
  }

  /**
   * Warns once some dates have an offset and others have none, for those are likely local too.
   *
   * @param source the file or the setting that has the date
   */
  public synchronized void compareZones(String source, String date) {
    if (DateReader.isOffsetFromUtc(date)) {
      withOffset = withOffset.or(() -> Optional.of(Cells.printable(date) + " in " + source));
    } else if (DateReader.lacksOffset(date)) {
      withoutOffset = withoutOffset.or(() -> Optional.of(source));
    }
    if (withOffset.isPresent() && withoutOffset.isPresent()) {
      warnings.warn(
          withoutOffset.get()
              + ": its times have no offset and are taken as UTC, unlike "
              + withOffset.get()
              + ". If they are local times, add their offset, or set time-zone");
    }
  }

  /** Reads a group's rows of a table without a time, as {@code [column][row]}. */
  public double[][] readColumns(TableQuery query, Optional<String> group) {
    int width = query.columns().size();
    if (width == 0) {
      return new double[0][];
    }
    Series rows = open(query).rows(group).orElse(null);
    if (rows == null) {
      throw new BadInputException(
          query.file(), "no row is of the group " + Cells.quote(group.orElse("")));
    }
    if (rows.size() * width * Double.BYTES > Runtime.getRuntime().maxMemory() / 2) {
      throw new BadInputException(
          query.file(), "its " + rows.size() + " rows do not fit in memory");
    }
    double[][] table = new double[width][(int) rows.size()];
    int index = 0;
    for (Row row : rows) {
      for (int column = 0; column < width; column++) {
        table[column][index] = row.values()[column];
      }
      index++;
    }
    return table;
  }

  /** Returns the names of a table's columns. */
  public List<String> header(TableQuery query) {
    return headerOf(query).names();
  }

  public boolean has(TableQuery query, String column) {
    return headerOf(query).has(column);
  }

  /** Returns those of the query's columns that the table has. */
  public List<String> present(TableQuery query) {
    return present(query, query.columns());
  }

  /** Returns those of some names that the table has a column for. */
  public List<String> present(TableQuery query, List<String> names) {
    return headerOf(query).present(names);
  }

  private synchronized Header headerOf(TableQuery query) {
    // The names that a query wants help to find the header, so another's may be the wrong line.
    Header known = headers.getOrDefault(query, headers.get(common(query)));
    if (known != null
        && (headers.containsKey(query) || query.columns().stream().anyMatch(known::has))) {
      return known;
    }
    try (OpenTable table =
        new TableFile(query.file(), query.format(), builder)
            .open(List.of(query), new TableFaults(query.file(), warnings))) {
      headers.put(query, table.header());
      headers.putIfAbsent(common(query), table.header());
      return table.header();
    } catch (IOException e) {
      throw Text.unreadable(query.file(), e);
    }
  }

  /** Returns the header and the first rows of a table. */
  public TablePreview preview(TableQuery query) {
    try (OpenTable table =
        new TableFile(query.file(), query.format(), builder)
            .open(List.of(query), new TableFaults(query.file(), warnings))) {
      return new TablePreview(table);
    } catch (IOException e) {
      throw Text.unreadable(query.file(), e);
    }
  }

  /** Returns a line for each file read: its rows, first and last time, usual step and groups. */
  public synchronized List<String> describe() {
    List<String> lines = new ArrayList<>();
    summaries.forEach((file, summary) -> lines.add(file + ": " + summary.describe()));
    return lines;
  }

  @Override
  public synchronized void close() {
    stores.forEach(RowStore::close);
  }
}
