package io.medley.fit;

import static org.assertj.core.api.Assertions.assertThat;

import io.medley.testing.Cli;
import io.medley.testing.Results;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;

/** Populations that are drawn from the priors must lie in 90% of the 90% intervals. */
class PopulationCalibrationIT {
  private static final int POPULATIONS = 120;
  private static final int SUBJECTS = 6;

  @TempDir Path scratch;

  @Test
  void theExampleHoldsASeededPopulation() {
    assertThat(Cli.example("data/population.csv")).content().endsWith(new Patients(2, 12).table);
  }

  @Test
  @EnabledIfSystemProperty(named = "medley.figures", matches = "true", disabledReason = "a study")
  void theIntervalsHoldTheTruth() {
    Map<String, Integer> held = new LinkedHashMap<>();
    int converged = 0;
    for (int seed = 1000; seed < 1000 + POPULATIONS; seed++) {
      Patients patients = new Patients(seed, SUBJECTS);
      Path file = Cli.write(scratch.resolve("patients.csv"), patients.table);
      Results results =
          new Fits(scratch)
              .fit(
                  Cli.example("population.yaml"),
                  "events.file=" + file,
                  "observations.file=" + file);
      patients.truth.forEach(
          (pointer, truth) ->
              held.merge(
                  pointer,
                  results.score(pointer + "/q05") < truth && truth < results.score(pointer + "/q95")
                      ? 1
                      : 0,
                  Integer::sum));
      converged += results.check("chains", "passed").equals("true") ? 1 : 0;
    }
    double share =
        held.values().stream().mapToInt(count -> count).average().orElseThrow() / POPULATIONS;
    System.out.printf(
        "%d of %d converged; coverage %.3f: %s%n", converged, POPULATIONS, share, held);
    assertThat(share).isBetween(0.85, 0.95);
  }
}
