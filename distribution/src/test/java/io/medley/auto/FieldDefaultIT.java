package io.medley.auto;

import static org.assertj.core.api.Assertions.assertThat;

import io.medley.testing.Cli;
import io.medley.testing.Python;
import io.medley.testing.Results;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A short form of {@code .ci/figures fields}. */
@Tag("slow")
class FieldDefaultIT {
  @TempDir Path scratch;

  @ParameterizedTest
  @CsvSource({"0.4, 0.05, 5, 3.5, 1.02", "0.1, 0.1, 3, 3.5, 1.1"})
  void aGridEndsNearATunedLetkf(
      double diffusion, double interval, int every, double radius, double inflation) {
    List<String> problem =
        List.of(
            "model.parameters.D=" + diffusion,
            "twin.interval=" + interval,
            "observations.operator.every=" + every,
            "repeats=4");
    String letkf =
        "{type: letkf, taper: gaspari-cohn, radius: %s, inflation: %s}"
            .formatted(radius, inflation);
    double tuned = grid(problem, letkf).score("rmse");
    Results auto = grid(problem, "auto");

    assertThat(auto.score("rmse")).isLessThan(1.1 * tuned);
    assertThat(auto.score("coverage")).isGreaterThan(0.75);
  }

  private Results grid(List<String> problem, String filter) {
    return Cli.run(
        scratch,
        Cli.example("grid.yaml"),
        Stream.concat(problem.stream(), Stream.of("filter=" + filter)).toArray(String[]::new));
  }

  @Test
  void aLoneStationCannotTestTheRadiusAndTheVerdictSaysSo() {
    Results results =
        grid(List.of("observations.operator.every=144", "twin.cycles=20", "twin.spinup=0"), "auto");

    assertThat(results.summary("verdict/text")).contains("radius is untested");
    assertThat(Arrays.stream(results.numbers("diagnostics.csv", "inflation")).max()).hasValue(1);
  }

  @Test
  void theShallowWaterProgramResumesWithWhatItHasLearnt() throws IOException {
    List<String> rows = Files.readAllLines(Cli.example("shallow-water/readings.csv"));
    water("whole", rows.subList(0, 25), "--force");
    water("parts", rows.subList(0, 13), "--force");
    Results parts = water("parts", rows.subList(0, 25), "--resume");

    assertThat(parts.numbers("diagnostics.csv", "radius")).hasSize(2);
    assertThat(scratch.resolve("parts/analysis.nc"))
        .hasSameBinaryContentAs(scratch.resolve("whole/analysis.nc"));
  }

  private Results water(String out, List<String> rows, String mode) throws IOException {
    Path readings = Files.write(scratch.resolve("readings.csv"), rows);
    Cli.call(
            "run",
            Cli.example("shallow-water/cycle.yaml"),
            "--allow-external",
            mode,
            "--out",
            scratch.resolve(out),
            "--set",
            "observations.file=" + readings,
            "--set",
            "ensemble.size=3",
            "--set",
            "model.command.1=" + Python.program())
        .expect(0);
    return new Results(scratch.resolve(out));
  }
}
