package io.medley.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.medley.api.math.Ensemble;
import io.medley.embed.Medley;
import io.medley.testing.Cli;
import io.medley.testing.Results;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SimulateIT {
  /** The line of the fit, which jumps at the time 2 and is twice as steep. */
  private static final String SCENARIO =
      """
      parameters: {slope: {estimate: {type: normal, mean: 0, sd: 2}}}
      model: {type: equations, derivatives: {y: 2*slope}}
      events: {at: 2, add: {y: 10}}
      ensemble: {time: 0, mean: 1, variance: 9}
      output: {grid: {every: 1, until: 3}}
      """;

  private static final String POPULATION =
      """
      by: id
      parameters:
        mu: {estimate: {type: normal, mean: 0, sd: 3}, shared: true}
        tau: {estimate: {type: lognormal, median: 1, sigma: 0.3}, shared: true}
        slope: {estimate: {type: normal, mean: mu, sd: tau}}
      model: {type: equations, derivatives: {y: slope}}
      observations: {file: groups.csv, time: t, error: {type: gaussian, variance: 0.25}}
      ensemble: {time: 0, mean: 0, variance: 0}
      output: {grid: {every: 1, until: 1}}
      """;

  @TempDir Path scratch;
  private Fits fits;

  @BeforeEach
  void writeData() {
    fits = new Fits(scratch).with(Fits.LINE_READINGS);
  }

  private Cli.Exit call(String pipeline, Results fit, Path out, String... overrides) {
    List<String> from = List.of("--from", fit.folder().toString());
    return fits.call("simulate", fits.file(pipeline), out, from, overrides);
  }

  private Results simulate(String pipeline, Results fit, String... overrides) {
    Path out = fits.fresh();
    call(pipeline, fit, out, overrides).expect(0);
    return new Results(out);
  }

  private Results simulate(String pipeline, String... overrides) {
    Path out = fits.fresh();
    fits.call("simulate", fits.file(pipeline), out, List.of(), overrides).expect(0);
    return new Results(out);
  }

  private static double last(Results results, String column) {
    double[] values = results.numbers("trajectory.csv", column);
    return values[values.length - 1];
  }

  @Test
  void aScenarioTakesTheDrawsOfAFit() {
    Results fit = fits.fit(Fits.LINE, "fit.draws=200");
    double[] ends = fit.numbers("posterior.csv", "initial.y");
    double[] slopes = fit.numbers("posterior.csv", "slope");
    Arrays.setAll(ends, j -> ends[j] + 6 * slopes[j] + 10);
    Ensemble exact = Ensemble.of(new double[][] {ends});

    Results results = simulate(SCENARIO, fit, "output.report=true");
    assertThat(last(results, "y")).isCloseTo(exact.mean(0), within(1e-8));
    assertThat(last(results, "y_sd")).isCloseTo(Math.sqrt(exact.variance(0)), within(1e-8));
    assertThat(results.summary("verdict/passed")).isEqualTo("true");
    assertThat(results.text("report.html")).contains("\"simulation\"");
    assertThat(results.text("trajectory.csv").lines().findFirst())
        .isEqualTo(fit.text("estimates.csv").lines().findFirst());

    Path out = fits.fresh();
    try (Medley medley = Medley.open(Cli.HOME.resolve("plugins"))) {
      assertThat(medley.simulate(fits.file(SCENARIO), fit.folder(), out).get(0).doubts()).isEmpty();
    }
    assertThat(new Results(out).text("trajectory.csv")).isEqualTo(results.text("trajectory.csv"));
  }

  @Test
  void thePriorsNeedNoData() {
    Results results = simulate(SCENARIO, "observations={file: not-yet.csv}");
    double sd = Math.sqrt(9 + 36 * 4);
    assertThat(last(results, "y")).isCloseTo(11, within(4 * sd / Math.sqrt(2000)));
    assertThat(last(results, "y_sd")).isCloseTo(sd, withinPercentage(6));
    assertThat(simulate(Fits.LINE).numbers("trajectory.csv", "time"))
        .containsExactly(0, 1, 2, 3, 4, 5, 6);
    assertThat(Cli.call("validate", fits.file(SCENARIO)).expect(0).out())
        .contains("valid for medley simulate");
  }

  @Test
  void theToleranceIsTightenedUntilTheAnswerHolds() {
    Results results =
        simulate(
            """
            model: {type: equations, derivatives: {x: v, v: -x*(x*x + v*v)}}
            ensemble: {size: 2, mean: [1, 0], variance: 0}
            output: {grid: {every: 50, until: 200}}
            """);
    assertThat(last(results, "x")).isCloseTo(Math.cos(200), within(1e-6));
  }

  @Test
  void chaosFailsTheCheckAtTheTightestTolerance() {
    Results results =
        simulate(
            """
            model:
              type: equations
              derivatives: {x: 10*(y - x), y: x*(28 - z) - y, z: x*y - 8/3*z}
              tolerance: 1e-12
            ensemble: {size: 2, mean: 1, variance: 0}
            output: {grid: {every: 20, until: 60}}
            """);
    assertThat(results.check("convergence", "advice")).contains("chaotic");
  }

  @Test
  void drawsThatBlowUpFailTheVerdict() {
    String explosive = "model.derivatives.y=slope*y*y";
    assertThat(simulate(SCENARIO, explosive, "fit.draws=20").check("step", "advice"))
        .contains("blown up for some members");
    assertThat(
            fits.call("simulate", SCENARIO, "model.derivatives.y=9 + y*y", "fit.draws=10")
                .expect(1)
                .err())
        .contains("breaks off");
  }

  @Test
  void aPopulationHasItsFittedGroupsAndNewOnes() {
    Cli.write(scratch.resolve("groups.csv"), "id,t,y\na,1,1\nb,1,2\nc,1,4\n");
    Cli.write(scratch.resolve("doses.csv"), "id,t,dose\nb,0,0\nz,0,0\n");
    Results fit = fits.fit(POPULATION);
    Results fitted = simulate(POPULATION, fit, "observations=null");
    assertThat(fitted.cells("trajectory.csv", "group"))
        .containsExactly("a", "a", "b", "b", "c", "c");
    assertThat(last(fitted, "y"))
        .isCloseTo(fit.score("groups/c/posterior/slope/mean"), within(1e-8));

    double variance =
        Math.pow(fit.score("posterior/mu/sd"), 2)
            + Math.pow(fit.score("posterior/tau/sd"), 2)
            + Math.pow(fit.score("posterior/tau/mean"), 2);
    Results named = simulate(POPULATION, fit, "events={file: doses.csv, time: t, add: {y: dose}}");
    assertThat(named.list("new_groups")).containsExactly("z");
    for (Results fresh : List.of(named, simulate(POPULATION, fit, "by=null"))) {
      assertThat(last(fresh, "y")).isCloseTo(fit.score("posterior/mu/mean"), within(0.12));
      assertThat(last(fresh, "y_sd")).isCloseTo(Math.sqrt(variance), withinPercentage(8));
    }
  }

  @Test
  void aFolderThatLacksAnUnknownIsRefused() {
    Results fit = fits.fit(Fits.LINE, "fit.draws=100", "ensemble.variance=0");
    Path out = fits.fresh();
    assertThat(call(SCENARIO.replace("slope", "slop"), fit, out).expect(2).err())
        .contains("posterior.csv:1", "no draws of slop, initial.y", "Did you mean \"slope\"");
    assertThat(out).isEmptyDirectory();
    assertThat(call(SCENARIO, simulate(SCENARIO), out).expect(2).err())
        .contains("has no draws of a posterior");
    assertThat(fits.call("simulate", SCENARIO, "output.grid=null").expect(2).err())
        .contains("output: {grid:");
    // A line through (0, 9) cannot give the readings, and the fit has said so.
    Results doubted =
        fits.fit(Fits.LINE, "fit.draws=100", "ensemble={time: 0, mean: 9, variance: 0}");
    assertThat(simulate(SCENARIO, doubted, "ensemble.variance=0").check("fit", "passed"))
        .isEqualTo("false");
  }
}
