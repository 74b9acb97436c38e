package io.medley.cli.terminal;

import static io.medley.cli.terminal.ResultPrinter.round;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.primitives.Doubles;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import io.medley.config.pipeline.PipelineSettings;
import io.medley.diagnostics.score.Outcomes;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A small run's last state and its forecast, from the ends of its result tables. */
record LastEstimates(Path folder, Outcomes outcomes) {
  private static final int MAX_VALUES = 12;
  private static final int BYTES_READ = 1 << 16;

  void addTo(TextTable table, PipelineSettings settings) {
    List<Line> lines = new ArrayList<>(read("estimates.csv", List.of(1), "at "));
    // The parameters have lines of their own.
    lines.removeIf(line -> outcomes.posterior(line.name).isPresent());
    if (settings.forecast().isPresent()) {
      int steps = settings.forecast().get().steps();
      lines.addAll(
          read("predicted.csv", steps == 1 ? List.of(1) : List.of(steps, 1), "forecast for "));
    }
    lines.forEach(line -> table.add(line.name, line.text));
  }

  private record Line(String name, String text) {}

  /** Takes the rows to show, counted from the table's end. */
  private List<Line> read(String name, List<Integer> fromTheEnd, String when) {
    Path path = folder.resolve(name);
    if (!path.toFile().isFile()) {
      return List.of();
    }
    try (RandomAccessFile file = new RandomAccessFile(path.toFile(), "r")) {
      List<String> header = cells(lines(file, 0).get(0));
      Set<String> columns = new HashSet<>(header);
      List<String> names = header.stream().filter(each -> columns.contains(each + "_sd")).toList();
      if (names.size() > MAX_VALUES) {
        return List.of();
      }
      List<String> rows = lines(file, Math.max(0, file.length() - BYTES_READ));
      List<Line> lines = new ArrayList<>();
      for (String value : names) {
        // The first line is the header, or the rest of a row.
        for (int back : fromTheEnd.stream().filter(each -> each < rows.size()).toList()) {
          Map<String, String> row = byName(header, cells(rows.get(rows.size() - back)));
          describe(value, row)
              .ifPresent(text -> lines.add(new Line(value, text + " " + when + row.get("time"))));
        }
      }
      return lines;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static List<String> lines(RandomAccessFile file, long from) throws IOException {
    byte[] bytes = new byte[(int) Math.min(BYTES_READ, file.length() - from)];
    file.seek(from);
    file.readFully(bytes);
    return new String(bytes, UTF_8).lines().toList();
  }

  private static List<String> cells(String line) throws IOException {
    try (CsvReader<CsvRecord> reader = CsvReader.builder().ofCsvRecord(line)) {
      return reader.iterator().next().getFields();
    }
  }

  private static Map<String, String> byName(List<String> header, List<String> cells) {
    Map<String, String> row = new HashMap<>();
    for (int k = 0; k < Math.min(header.size(), cells.size()); k++) {
      row.put(header.get(k), cells.get(k));
    }
    return row;
  }

  /** Prefers the quantiles, since whoever asks for them expects a skewed distribution. */
  private static Optional<String> describe(String name, Map<String, String> row) {
    double mean = number(row.get(name));
    double sd = number(row.get(name + "_sd"));
    double lower = number(row.get(name + "_q05"));
    double median = number(row.get(name + "_q50"));
    double upper = number(row.get(name + "_q95"));
    if (Double.isFinite(lower + median + upper)) {
      int digits = ResultPrinter.digits(median, upper - lower);
      return Optional.of(
          String.format(
              "%s (90%% from %s to %s)",
              round(median, digits), round(lower, digits), round(upper, digits)));
    }
    return Optional.of(ResultPrinter.cell(mean, sd)).filter(any -> Double.isFinite(mean + sd));
  }

  private static double number(@Nullable String cell) {
    Double value = cell == null ? null : Doubles.tryParse(cell);
    return value == null ? Double.NaN : value;
  }
}
