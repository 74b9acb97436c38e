package io.medley.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.NamedCsvRecord;
import io.medley.testing.Cli;
import io.medley.testing.Python;
import io.medley.testing.Results;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Resumes result folders that a release wrote. Never write them again: they stand for the folders
 * that users already have.
 *
 * <p>Each has a pipeline that is named after its command, such as {@code fit.yaml}, and its results
 * in {@code stored}, with paths made relative and without the report. {@code expected.csv} holds
 * what the release gave on resuming it: the last rows of its tables, and its scores.
 */
class ReleasedFoldersIT {
  private static final Path FIXTURES = Cli.ROOT.resolve("distribution/src/test/resources");

  /** The runs are so short that a chaotic model cannot grow other rounding to this share. */
  private static final double TOLERANCE = 1e-7;

  /**
   * Appended observations replace what a finished run wrote about its end and the time after it.
   */
  private static final List<String> REWRITTEN =
      List.of(
          "forecast.csv",
          "smoothed.csv",
          "predicted.csv",
          "inputs.csv",
          "members.csv",
          "results.csv");

  @TempDir Path scratch;

  static List<String> fixtures() throws IOException {
    try (Stream<Path> folders = Files.walk(FIXTURES, 2)) {
      return folders
          .map(FIXTURES::relativize)
          .filter(folder -> folder.getNameCount() == 2)
          .map(Path::toString)
          .filter(folder -> folder.startsWith("release-"))
          .sorted()
          .toList();
    }
  }

  @ParameterizedTest
  @MethodSource("fixtures")
  void resumesAsTheReleaseDid(String fixture) throws IOException {
    Path copy = copyOf(FIXTURES.resolve(fixture));
    Results results = new Results(copy.resolve("stored"));
    if (Files.exists(copy.resolve("members"))) {
      // That Python brings libnetcdf, which member files need.
      Python.program();
    }
    String command =
        Stream.of("run", "fit", "analyse")
            .filter(name -> Files.exists(copy.resolve(name + ".yaml")))
            .findFirst()
            .orElseThrow();
    boolean finished = Files.exists(results.folder().resolve("summary.json"));
    if (finished) {
      assertReportOpens(results);
    }
    Map<String, List<String>> stored = settledRows(results, finished);

    Cli.call(
            command,
            copy.resolve(command + ".yaml"),
            "--out",
            results.folder(),
            "--resume",
            "--allow-external")
        .expect(0);

    stored.forEach(
        (file, rows) ->
            assertThat(lines(results, file))
                .as(file)
                .startsWith(rows.get(0))
                .containsSubsequence(rows));
    assertExpectedValues(Files.readString(copy.resolve("expected.csv")), results);
    assertReportOpens(results);
  }

  private Path copyOf(Path fixture) throws IOException {
    Path copy = scratch.resolve("copy");
    try (Stream<Path> files = Files.walk(fixture)) {
      for (Path file : files.toList()) {
        Files.copy(file, copy.resolve(fixture.relativize(file)));
      }
    }
    return copy;
  }

  private static Map<String, List<String>> settledRows(Results results, boolean finished)
      throws IOException {
    Map<String, List<String>> rows = new LinkedHashMap<>();
    try (Stream<Path> files = Files.list(results.folder())) {
      files
          .map(file -> file.getFileName().toString())
          .filter(file -> file.endsWith(".csv"))
          .filter(file -> !finished || !REWRITTEN.contains(file))
          .forEach(file -> rows.put(file, lines(results, file)));
    }
    return rows;
  }

  /** The lines with their ends, so that equal lines are equal bytes. */
  private static List<String> lines(Results results, String file) {
    return List.of(results.text(file).split("(?<=\n)"));
  }

  private static void assertExpectedValues(String expected, Results results) {
    List<NamedCsvRecord> values = CsvReader.builder().ofNamedCsvRecord(expected).stream().toList();
    assertThat(values).isNotEmpty();
    Map<String, Integer> lastRows = new LinkedHashMap<>();
    for (NamedCsvRecord value : values) {
      String file = value.getField("file");
      String name = value.getField("name");
      double actual;
      if (file.equals("summary.json")) {
        actual = results.score(name);
      } else {
        int row = Integer.parseInt(value.getField("row"));
        actual = results.numbers(file, name)[row - 1];
        lastRows.put(file, row);
      }
      double wanted = Double.parseDouble(value.getField("value"));
      assertThat(actual)
          .as("%s", value.getFields())
          .isCloseTo(wanted, within(TOLERANCE * Math.max(1, Math.abs(wanted))));
    }
    lastRows.forEach((file, row) -> assertThat(lines(results, file)).as(file).hasSize(row + 1));
  }

  private static void assertReportOpens(Results results) throws IOException {
    Files.deleteIfExists(results.folder().resolve("report.html"));
    Cli.call("report", results.folder()).expect(0);
    assertThat(results.text("report.html"))
        .containsAnyOf("\"curves\":[{", "\"caseCount\":4", "\"caseCount\":2", "\"frames\":[{");
  }
}
