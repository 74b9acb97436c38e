package io.medley.cli;

import io.medley.config.plugin.Offer;
import io.medley.io.storage.Disk;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/**
 * Runs a few cycles of typical pipelines. The launcher has Java archive the classes that this
 * loads, which cuts every later start to a fraction.
 */
public final class TrainingRun {
  private static final String TWIN =
      """
      model: {type: lorenz96, size: 8}
      observations: {operator: power, error: {type: gaussian, variance: 1}}
      twin: {interval: 0.05, cycles: 3, spinup: 1, run-in: 2}
      ensemble: {size: 6}
      """;
  private static final String FILES =
      """
      model: {type: equations, derivatives: {x: -k * x}, parameters: {k: {estimate: {mean: 1, sd: 1}, lower: 0}}}
      observations: {file: dates.csv, time-unit: days, error: {type: gaussian, variance: 1}}
      ensemble: {mean: 1, variance: 1}
      forecast: {steps: 1}
      """;
  private static final String FIT =
      """
      parameters: {k: {estimate: {type: normal, mean: 1, sd: 1}, lower: 0}}
      model: {type: equations, derivatives: {x: -k * x}}
      observations:
        file: years.csv
        error: {type: lognormal, sigma: {estimate: {type: lognormal, median: 1, sigma: 1}}}
      ensemble: {mean: 1, variance: 0}
      fit: {draws: 100}
      """;
  private static final String SWEEP =
      """
      sweep:
        model: [lorenz96, {type: linear, variables: [x], transition: [[1]], noise: {variance: 1}, geometry: {ring: true}}]
        filter:
          - enkf
          - {type: etkf, rotate: true}
          - {type: letkf, radius: 2, rotate: true}
          - {type: engmf, covariance: localization, adapt: {samples: 4}}
      cases:
        - {label: A, set: {model: lorenz63, observations.operator: identity, filter: enkf}}
        - {label: B, set: {model: lorenz63, observations.operator: {type: linear, matrix: [[1, 0, 0]]}, filter: etkf}}
      """;

  private TrainingRun() {}

  public static void main(String[] arguments) throws IOException {
    Main.configureLibraries();
    // A start loads all extensions of the jars that it opens, but Java archives only classes that
    // it has linked.
    for (Offer offer : new PluginFolders().kept().offers()) {
      link(offer.extension().type());
      link(offer.extension().settings());
    }
    Path folder = Files.createTempDirectory("medley");
    try {
      Files.writeString(folder.resolve("dates.csv"), "date,x\n2000-01-01,1.5\n2000-01-02,\n");
      Files.writeString(folder.resolve("years.csv"), "# A comment\nyear,x\n2000,1.5\n");
      for (String text :
          List.of(
              TWIN,
              FILES,
              FILES.replace("dates.csv, time-unit: days", "years.csv"),
              FIT,
              TWIN + SWEEP)) {
        Path file = Files.writeString(folder.resolve("given.yaml"), text);
        String command = text.equals(FIT) ? "fit" : "run";
        String out = folder.resolve("out").toString();
        // A plugin that the user has removed only makes the archive smaller.
        Main.execute(
            new PrintWriter(Writer.nullWriter()),
            new PrintWriter(System.err, true, StandardCharsets.UTF_8),
            new String[] {
              command, file.toString(), "--out", out, "--force", "--threads", "2", "--set", "seed=1"
            });
      }
    } finally {
      Disk.delete(folder);
    }
    Main.main(new String[] {"--version"});
  }

  @SuppressWarnings(
      "ReturnValueIgnored") // Asking for its members links a class, and runs none of it.
  private static void link(Class<?> type) {
    type.getDeclaredConstructors();
  }
}
