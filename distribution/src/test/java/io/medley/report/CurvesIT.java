package io.medley.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.medley.api.math.Randomness;
import io.medley.api.model.Model;
import io.medley.api.model.ParameterRows;
import io.medley.api.model.Variables;
import io.medley.api.plugin.Extension;
import io.medley.api.plugin.Plugin;
import io.medley.embed.Medley;
import io.medley.testing.Cli;
import io.medley.testing.Results;
import jakarta.inject.Inject;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Checks the tables that are written for the report alone against closed forms. */
class CurvesIT {
  private static final String CURVES = "report-curves.csv";

  private static final String WALK =
      """
      model: {type: equations, derivatives: {x: 0}, noise: {variance: 1}}
      observations: {file: data.csv, error: {type: gaussian, variance: 4}}
      ensemble: {size: 1000, time: 0, mean: 0, variance: 4}
      filter: etkf
      """;

  @TempDir Path folder;

  private static double max(double[] values) {
    return Arrays.stream(values).max().orElseThrow();
  }

  @ParameterizedTest
  @ValueSource(strings = {"run", "fit", "simulate"})
  void aDoseReachesItsPeakBetweenTheReadings(String command) {
    Cli.write(folder.resolve("data.csv"), "t,level\n20,2.9\n96,0.1\n");
    Path pipeline =
        Cli.write(
            folder.resolve("dose.yaml"),
            """
            parameters: {volume: {estimate: {type: lognormal, median: 10, sigma: 0.0001}}}
            model: {type: equations, derivatives: {gut: -2*gut, body: 2*gut - 0.1*body}}
            events: {at: 0.3, add: {gut: 200}}
            observations:
              file: data.csv
              operator: {type: equations, values: {level: body/volume}}
              error: {type: gaussian, variance: 0.01}
            ensemble: {size: 100, time: 0, mean: 0, variance: 0}
            """);
    Cli.call(command, pipeline, "--out", folder.resolve("out")).expect(0);
    Results results = new Results(folder.resolve("out"));

    double peak = 200 * Math.pow(2 / 0.1, -0.1 / (2 - 0.1));
    assertThat(max(results.numbers(CURVES, "estimate.gut"))).isCloseTo(200, within(0.01));
    assertThat(max(results.numbers(CURVES, "estimate.body"))).isBetween(0.99 * peak, peak + 0.01);
    if (!command.equals("simulate")) {
      assertThat(max(results.numbers(CURVES, "predicted.level")))
          .isCloseTo(peak / 10, withinPercentage(1));
    }
  }

  @Test
  void theBandsOfARandomWalkAreTheKalmanFiltersAndNoOtherResultChanges() {
    Cli.write(folder.resolve("data.csv"), "t,x\n0,2\n10,0\n");
    Results results = Cli.run(folder, WALK);

    double[] times = results.numbers(CURVES, "time");
    assertThat(times).hasSizeGreaterThan(150).startsWith(0).endsWith(10);
    for (String role : List.of("estimate", "predicted")) {
      double[] low = results.numbers(CURVES, role + "_low.x");
      double[] high = results.numbers(CURVES, role + "_high.x");
      for (int k = 0; k < times.length; k++) {
        // The first reading leaves a mean of 1 and a variance of 2.
        double sd = Math.sqrt(2 + times[k] + (role.equals("predicted") ? 4 : 0));
        // A 5% quantile of 500 draws has a standard error of 0.095 deviations.
        assertThat(low[k]).isCloseTo(1 - 1.645 * sd, within(0.35 * sd));
        assertThat(high[k]).isCloseTo(1 + 1.645 * sd, within(0.35 * sd));
      }
    }
    Results plain = Cli.run(folder, WALK, "output.report=false");
    assertThat(plain.folder().resolve(CURVES)).doesNotExist();
    plain.tables().forEach(table -> assertThat(results.text(table)).isEqualTo(plain.text(table)));
  }

  @Test
  void denseReadingsGetCurvesOnlyInTheirGapAndAMapGetsNone() {
    Folders.csv(folder.resolve("data.csv"), "t,x", 200, i -> (i < 100 ? i : i + 30) + ",0");
    assertThat(Cli.run(folder, WALK, "ensemble.size=20").numbers(CURVES, "time"))
        .hasSizeGreaterThan(20)
        .startsWith(99)
        .endsWith(130);
    String map = WALK.replace("derivatives: {x: 0}", "map: {x: x}");
    assertThat(Cli.run(folder, map, "ensemble.size=20").folder().resolve(CURVES)).doesNotExist();
  }

  @Test
  void onlyTheGroupsThatHavePanelsGetCurves() {
    Folders.csv(folder.resolve("data.csv"), "t,site,x", 30, i -> "1,s" + i + ",0");
    assertThat(
            Cli.run(folder, WALK, "by=site", "ensemble.size=10").cells(CURVES, "group").stream()
                .distinct())
        .hasSize(24)
        .startsWith("s0")
        .endsWith("s23");
  }

  /** Halves its state whatever the interval is, and does not say that it is discrete. */
  public static final class Halving implements Model {
    public record Settings() {}

    @Inject
    public Halving() {}

    @Override
    public Variables variables() {
      return Variables.named(List.of("x"));
    }

    @Override
    public void advance(
        double[][] state, ParameterRows parameters, double from, double to, Randomness random) {
      Arrays.setAll(state[0], j -> state[0][j] / 2);
    }
  }

  @Test
  void aMapThatPassesForContinuousIsNotAppliedManyTimesOver() {
    Cli.write(folder.resolve("data.csv"), "t,x\n1,1\n2,0.5\n");
    Path pipeline = Cli.write(folder.resolve("p.yaml"), WALK);
    Plugin plugin =
        () -> List.of(new Extension("halving", "A map.", Halving.Settings.class, Halving.class));
    try (Medley medley = Medley.open(List.of(plugin), Cli.HOME.resolve("plugins"))) {
      medley.run(pipeline, folder.resolve("out"), "model=halving");
    }
    assertThat(new Results(folder.resolve("out")).text(CURVES)).hasLineCount(1);
  }
}
