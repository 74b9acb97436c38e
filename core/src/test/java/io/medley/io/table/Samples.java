package io.medley.io.table;

import io.medley.api.plugin.ListOrMap;
import io.medley.api.plugin.Setting;
import io.medley.api.table.Calendar;
import io.medley.config.error.BadInputException;
import io.medley.config.error.Warnings;
import io.medley.config.pipeline.FileFormat;
import io.medley.config.plugin.Catalog;
import io.medley.config.schema.Builder;
import io.medley.config.schema.Checker;
import io.medley.config.schema.Instances;
import io.medley.config.schema.Part;
import io.medley.config.yaml.Place;
import io.medley.config.yaml.YamlReader;
import io.medley.io.text.TextFormat;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.function.Function;

/** Opens text as a data file, by default with the columns t and x. In the text, ~ ends a line. */
final class Samples {
  private static final Catalog TEXT = Catalog.load(List.of(new TextFormat.Offering()), List.of());

  /** The keys of a table in a pipeline. */
  record Keys(
      @Setting(doc = "As in a pipeline") Optional<FileFormat> format,
      @Setting(doc = "As in a pipeline") Optional<ListOrMap<String>> time,
      @Setting(doc = "As in a pipeline", defaultValue = "{}") Map<String, List<String>> where,
      @Setting(doc = "As in a pipeline", defaultValue = "[x]") List<String> columns,
      @Setting(doc = "As in a pipeline") Optional<String> by,
      @Setting(doc = "Whether time-unit is set", defaultValue = "false") boolean dates,
      @Setting(doc = "Whether the rows have times", defaultValue = "true") boolean timed) {}

  private Samples() {}

  static Builder builder(Catalog catalog) {
    return new Builder(catalog, false, new Instances());
  }

  static Tables tables(Warnings warnings) {
    return new Tables(builder(TEXT), warnings);
  }

  static TableQuery query(Path file, String yaml) {
    return query(file, yaml, TEXT);
  }

  static TableQuery query(Path file, String yaml, Catalog catalog) {
    Checker checker = new Checker(catalog, Path.of(""));
    Part<Keys> part = checker.check(Keys.class, YamlReader.fragment(yaml, Place.of("keys")));
    if (!checker.faults().isEmpty()) {
      throw new BadInputException(checker.faults());
    }
    Keys keys = builder(catalog).build(part);
    return new TableQuery(
        file,
        keys.format().orElse(FileFormat.DETECT),
        keys.timed()
            ? Optional.of(
                new TableQuery.Timing(
                    keys.time(), keys.dates(), false, false, Optional.empty(), Optional.empty()))
            : Optional.empty(),
        keys.where(),
        keys.columns(),
        0,
        keys.by());
  }

  static Series rows(TableQuery query) {
    try (Tables tables = tables(new Warnings())) {
      return tables.open(query).rows(Optional.empty()).orElseThrow();
    }
  }

  static List<String> present(Path file, List<String> columns) {
    return tables(new Warnings()).present(query(file, "{}").withColumns(columns));
  }

  static double[][] readColumns(Path file, List<String> columns) {
    return tables(new Warnings())
        .readColumns(query(file, "{timed: false}").withColumns(columns), Optional.empty());
  }

  static Series open(String text, FileFormat format, boolean dates) {
    return open(bytes(text), format, dates);
  }

  static Series open(byte[] bytes, FileFormat format, boolean dates) {
    return open(bytes, format, dates, Optional.empty());
  }

  static Series open(byte[] bytes, FileFormat format, boolean dates, Optional<Calendar> calendar) {
    Optional<TableQuery.Timing> timing =
        Optional.of(
            new TableQuery.Timing(
                Optional.of(ListOrMap.of(List.of("t"))),
                dates,
                false,
                false,
                Optional.empty(),
                calendar));
    return withFile(
        bytes,
        file ->
            rows(
                new TableQuery(file, format, timing, Map.of(), List.of("x"), 0, Optional.empty())));
  }

  static byte[] bytes(String text) {
    return text.replace('~', '\n').getBytes(StandardCharsets.UTF_8);
  }

  static <T> T withFile(byte[] bytes, Function<Path, T> use) {
    try {
      Path file = Files.write(Files.createTempFile("sample", ".csv"), bytes);
      try {
        return use.apply(file);
      } finally {
        Files.delete(file);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Returns the rows as "time=value", or the message of the refusal. */
  static String read(String text, FileFormat format) {
    try {
      return spell(open(text, format, false));
    } catch (BadInputException e) {
      return e.getMessage();
    }
  }

  static String read(String text) {
    return read(text, FileFormat.DETECT);
  }

  /** Returns each group's rows and then each warning after "!", or the message of the refusal. */
  static String read(String text, String keys) {
    return withFile(bytes(text), file -> read(file, keys, TEXT));
  }

  static String read(Path file, String keys, Catalog catalog) {
    Warnings warnings = new Warnings();
    try (Tables tables = new Tables(builder(catalog), warnings)) {
      DataTable table = tables.open(query(file, "{" + keys + "}", catalog));
      StringJoiner all = new StringJoiner(" ");
      if (table.groups().isEmpty()) {
        all.add(spell(table.rows(Optional.empty()).orElseThrow()));
      }
      for (String group : table.groups()) {
        all.add(group + ": " + spell(table.rows(Optional.of(group)).orElseThrow()));
      }
      warnings.all().forEach(warning -> all.add("! " + warning));
      return all.toString();
    } catch (BadInputException e) {
      return e.getMessage();
    }
  }

  static String spell(Series series) {
    StringJoiner rows = new StringJoiner(" ");
    for (Row row : series) {
      StringJoiner values = new StringJoiner("/", row.timeText() + "=", "");
      Arrays.stream(row.values()).forEach(value -> values.add(Double.toString(value)));
      rows.add(values.toString());
    }
    return rows.toString();
  }

  /** Returns the format with the given keys and values, which alternate. */
  static FileFormat format(String... settings) {
    List<String> all = List.of(settings);
    return new FileFormat(
        FileFormat.DETECT.type(),
        value(all, "delimiter"),
        value(all, "decimal"),
        value(all, "encoding"),
        value(all, "date"),
        value(all, "earliest-year").map(Integer::valueOf),
        value(all, "header-line").map(Integer::valueOf),
        value(all, "missing").map(fills -> List.of(fills.split(" "))).orElse(List.of()),
        Optional.empty(),
        Optional.empty());
  }

  private static Optional<String> value(List<String> settings, String key) {
    int index = settings.indexOf(key);
    return index < 0 ? Optional.empty() : Optional.of(settings.get(index + 1));
  }
}
