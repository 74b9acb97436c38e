package io.medley.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import io.medley.testing.Cli;
import io.medley.testing.Python;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Holds the manual to what it prints. */
@Tag("slow")
class ManualIT {
  private static final List<String> BASES =
      List.of("examples/external", ".", "examples", "examples/ocean");

  /** A part of a pipeline lacks other parts, and some name data or a plugin that does not ship. */
  private static final Pattern EXCUSED =
      Pattern.compile(
          "no such file|\"(model|observations)\" is missing|unknown observer \"exceedance\"");

  @TempDir Path scratch;

  private static List<Path> pages() throws IOException {
    try (Stream<Path> docs = Files.list(Cli.ROOT.resolve("docs"))) {
      return Stream.concat(
              Stream.of(Cli.ROOT.resolve("README.md")),
              docs.filter(page -> page.toString().endsWith(".md")).sorted())
          .toList();
    }
  }

  private static List<String> blocks(Path page, String language) throws IOException {
    return Pattern.compile("(?s)```" + language + "\n(.*?)```")
        .matcher(Files.readString(page))
        .results()
        .map(found -> found.group(1))
        .toList();
  }

  static Stream<Arguments> pipelines() throws IOException {
    List<Arguments> all = new ArrayList<>();
    for (Path page : pages()) {
      blocks(page, "yaml")
          .forEach(
              text ->
                  all.add(
                      Arguments.of(
                          page.getFileName() + ": " + text.lines().findFirst().get(), text)));
    }
    return all.stream();
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource
  void pipelines(String name, String printed) throws IOException {
    boolean sweepsAnAbsentSensor = printed.contains("sweep:") && !printed.contains("observations:");
    String text =
        printed
            + (sweepsAnAbsentSensor ? "observations: {error: {type: lognormal, sigma: 1}}\n" : "");
    Cli.Exit check = null;
    for (String base : BASES) {
      Path pipeline =
          Cli.write(
              copyOf(base).resolve("printed.yaml"),
              text.replace("[python3,", "[" + python(text) + ","));
      check = Cli.call("validate", pipeline);
      if (check.status() == 0) {
        Matcher meant = Pattern.compile("valid for medley (\\w+)").matcher(check.out());
        String command = meant.find() ? meant.group(1) : "run";
        Cli.call(command, pipeline, "--allow-external", "--out", scratch.resolve("out")).expect(0);
        return;
      }
      if (!check.err().contains("no such file")) {
        break;
      }
    }
    assertThat(check.err().lines()).isNotEmpty().allMatch(line -> EXCUSED.matcher(line).find());
    assertThat(name).doesNotStartWith("README");
  }

  private static String python(String text) {
    return text.contains("[python3,") ? Python.program() : "";
  }

  /** Returns a folder with links to all that lies in one of the project's. */
  private Path copyOf(String base) throws IOException {
    Path folder = Files.createTempDirectory(scratch, "base");
    try (Stream<Path> entries = Files.list(Cli.ROOT.resolve(base))) {
      for (Path entry : entries.toList()) {
        Files.createSymbolicLink(folder.resolve(entry.getFileName()), entry.toAbsolutePath());
      }
    }
    return folder;
  }

  @Test
  void thePythonRunsAsPrinted() throws Exception {
    Path folder = copyOf(".");
    Path readme = Cli.ROOT.resolve("README.md");
    Cli.write(folder.resolve("sick.yaml"), blocks(readme, "yaml").get(0));
    String script =
        blocks(readme, "python").get(0)
            + blocks(Cli.ROOT.resolve("docs/python.md"), "python").get(0);
    ProcessBuilder python =
        new ProcessBuilder(Python.program(), "-c", script).directory(folder.toFile());
    python
        .environment()
        .putAll(
            Map.of(
                "PYTHONPATH",
                "distribution/python",
                "MEDLEY_CACHE",
                Cli.HOME.resolve("cache").toString()));
    assertThat(Cli.await(python).expect(0).out()).contains("beta_sd", "-641.52", "R0");
  }
}
