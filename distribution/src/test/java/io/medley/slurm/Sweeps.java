package io.medley.slurm;

import static org.assertj.core.api.Assertions.assertThat;

import io.medley.testing.Cli;
import io.medley.testing.Results;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;

/** What the tests with a mock and with a real Slurm share. */
final class Sweeps {
  /** Would make a file, split or change if a shell or Slurm read it. */
  static final String AWKWARD = "it's \"a\" $(touch pwned) `touch pwned`; %j %%";

  private Sweeps() {}

  /** Writes a sweep of four cases, the last the costliest. */
  static Path write(Path folder) {
    return Cli.write(
        folder.resolve("sweep.yaml"),
        """
        model: lorenz63
        observations: {error: {type: gaussian, variance: 2}}
        twin: {interval: 0.1, cycles: 20}
        repeats: 2
        sweep:
          ensemble.size: [10, 20]
          filter:
            "$(touch pwned) it's %j": enkf
            plain: etkf
        """);
  }

  static void assertSameResults(Path folder, Results local) {
    Results remote = new Results(folder);
    assertThat(remote.cells("results.csv", "rmse")).hasSizeGreaterThan(1).doesNotContain("");
    assertThat(remote.cells("results.csv", "verdict")).doesNotContain("");
    List<String> columns = List.of(local.text("results.csv").lines().findFirst().get().split(","));
    assertThat(remote.text("results.csv")).startsWith(String.join(",", columns));
    for (String column : columns) {
      if (!column.startsWith("seconds")) {
        assertThat(remote.cells("results.csv", column))
            .as(column)
            .isEqualTo(local.cells("results.csv", column));
      }
    }
    assertThat(remote.text("summary.json")).isEqualTo(local.text("summary.json"));
    assertThat(folder.resolve("report.html")).isNotEmptyFile();
  }

  static void awaitText(Path file, String text) throws Exception {
    await(() -> Files.exists(file) && Files.readString(file).contains(text));
  }

  static void await(Callable<Boolean> condition) throws Exception {
    for (int tries = 0; !condition.call(); tries++) {
      assertThat(tries).as("tries").isLessThan(2400);
      Thread.sleep(50);
    }
  }
}
