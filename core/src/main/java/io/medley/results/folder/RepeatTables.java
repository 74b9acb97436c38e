package io.medley.results.folder;

import com.google.common.io.ByteSource;
import com.google.common.io.MoreFiles;
import io.medley.api.plugin.SettingException;
import io.medley.api.result.ResultFiles;
import io.medley.api.result.ResultTable;
import io.medley.io.storage.AppendOnlyFile;
import io.medley.io.storage.Snapshot;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;

/**
 * The tables that one repeat's observers have declared. Nothing is written until they are opened.
 */
public final class RepeatTables implements ResultFiles, AutoCloseable {
  private static final Pattern NAME = Pattern.compile("[A-Za-z0-9_][A-Za-z0-9_-]{0,99}\\.csv");

  private final RepeatKey key;
  private final boolean dated;
  private final Map<String, StreamedTable> tables = new LinkedHashMap<>();

  public RepeatTables(RepeatKey key, boolean dated) {
    this.key = key;
    this.dated = dated;
  }

  @Override
  public ResultTable table(String name, List<String> columns) {
    return declare(name, columns, true);
  }

  /** Declares a table whose rows have no time. */
  public ResultTable untimedTable(String name, List<String> columns) {
    return declare(name, columns, false);
  }

  private ResultTable declare(String name, List<String> columns, boolean timed) {
    if (!NAME.matcher(name).matches()) {
      throw new SettingException(
          "", "a table's name has letters, digits, hyphens and underscores, and then .csv");
    }
    if (name.equalsIgnoreCase(ResultFolder.CASES)
        || tables.keySet().stream().anyMatch(name::equalsIgnoreCase)) {
      throw new SettingException("", "the results already have a table " + name);
    }
    StreamedTable table = new StreamedTable(name, columns, key, timed, timed && dated);
    tables.put(name, table);
    return table;
  }

  public RepeatKey key() {
    return key;
  }

  /** Returns each table's header, by the name of its file. */
  public Map<String, List<String>> headers() {
    Map<String, List<String>> headers = new LinkedHashMap<>();
    tables.forEach((name, table) -> headers.put(name, table.header()));
    return headers;
  }

  /** Opens the files anew, or cuts them back to what a snapshot saw. */
  public void open(Path folder, Optional<Snapshot> saved) {
    open(folder, saved, AppendOnlyFile::new);
  }

  /** Does the same with files that may stay in memory. */
  public void open(Path folder, Optional<Snapshot> saved, AppendOnlyFile.Opener files) {
    tables.values().forEach(table -> table.open(folder, saved, files));
  }

  /**
   * Refuses to continue files that have changed since a snapshot. It writes nothing.
   *
   * @return the tables of which the snapshot knows nothing
   */
  public List<String> verify(Path folder, Snapshot saved) {
    List<String> unknown = new ArrayList<>();
    tables.forEach(
        (name, table) ->
            table
                .markIn(saved)
                .ifPresentOrElse(
                    mark -> AppendOnlyFile.requireText(folder.resolve(name), mark),
                    () -> unknown.add(name)));
    return unknown;
  }

  public void save(Snapshot snapshot, boolean durable) {
    tables.values().forEach(table -> table.save(snapshot, durable));
  }

  @Override
  public void close() {
    tables.values().forEach(StreamedTable::close);
  }

  /**
   * Joins the repeats' tables into those of a folder.
   *
   * @param tables each one's header, by the name of its file
   * @param repeats each gives a table by its name; none if the only repeat writes there itself
   */
  public static void join(
      Path folder, Map<String, List<String>> tables, List<Function<String, ByteSource>> repeats) {
    if (!repeats.isEmpty() && !tables.isEmpty()) {
      new JoinedTables(folder, tables, repeats).write();
    }
  }

  /** Returns what reads the tables in a repeat's folder. */
  public static Function<String, ByteSource> in(Path folder) {
    return name ->
        Files.exists(folder.resolve(name))
            ? MoreFiles.asByteSource(folder.resolve(name))
            : ByteSource.empty();
  }
}
