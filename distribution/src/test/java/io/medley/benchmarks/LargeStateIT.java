package io.medley.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;

import io.medley.testing.Cli;
import io.medley.testing.Results;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("slow")
class LargeStateIT {
  @TempDir Path scratch;

  @Test
  void aTightHeapGivesTheSameEstimatesAsAnAmpleOne() throws Exception {
    assertThat(estimatesWith("-Xmx120m")).hasLineCount(4).isEqualTo(estimatesWith("-Xmx2g"));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void manyShortSeriesRaiseNoFalseAlarm(int seed) {
    Results results =
        Cli.run(
            scratch,
            Cli.example("large.yaml"),
            "model.size=20000",
            "twin.cycles=12",
            "twin.spinup=2",
            "seed=" + seed);
    assertThat(results.text("summary.json")).contains("says nothing about the next");
  }

  private String estimatesWith(String heap) throws Exception {
    Path out = scratch.resolve("with" + heap);
    ProcessBuilder command =
        Cli.child(
            "run",
            Cli.example("large.yaml"),
            "--out",
            out,
            "--set=twin.cycles=3",
            "--set=twin.spinup=0");
    command.environment().put("JAVA_OPTS", heap);
    Cli.await(command).expect(0);
    return new Results(out).text("estimates.csv");
  }
}
