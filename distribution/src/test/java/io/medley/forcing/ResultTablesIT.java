package io.medley.forcing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.medley.testing.Cli;
import io.medley.testing.Results;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ResultTablesIT {
  private static final double Z95 = 1.6448536269514722;
  private static final String WALK =
      """
      model: {type: equations, map: {x: x}, noise: {variance: 1}}
      observations: {file: y.csv, error: {type: gaussian, variance: 4}}
      ensemble: {size: 20000, time: 0, mean: 10, variance: 3}
      filter: etkf
      forecast: {steps: 1}
      output: {quantiles: [0.05, 0.5, 0.975]}
      """;

  @TempDir Path scratch;

  private Job walk() {
    return new Job(scratch, WALK).with("y.csv", "t,x", "1,14");
  }

  @Test
  void predictionsComeBeforeTheirReadingAndIncludeItsError() {
    // Forecast 10 +- 2; analysis 12 with variance 2.
    Results results = walk().run();
    assertThat(results.text("predicted.csv")).startsWith("repeat,time,x,x_sd,x_q05,x_q50,x_q975\n");
    assertThat(results.numbers("predicted.csv", "x"))
        .containsExactly(new double[] {10, 12}, within(0.05));
    assertThat(results.numbers("predicted.csv", "x_sd"))
        .containsExactly(new double[] {Math.sqrt(8), Math.sqrt(7)}, within(0.03));
    assertThat(results.numbers("predicted.csv", "x_q05")[0])
        .isCloseTo(10 - Z95 * Math.sqrt(8), within(0.08));
    assertThat(results.estimates("x_q975")[0]).isCloseTo(12 + 1.96 * Math.sqrt(2), within(0.08));
  }

  @Test
  void aLognormalAndAMixtureErrorGiveTheirClosedForms() {
    String[] certain = {"model.noise=null", "ensemble.variance=0", "ensemble.size=4", "filter=sir"};
    Results lognormal =
        walk().run(with(certain, "observations.error={type: lognormal, sigma: 1.5}"));
    assertThat(lognormal.numbers("predicted.csv", "x")[0])
        .isCloseTo(10 * Math.exp(1.125), withinPercentage(1e-6));
    assertThat(lognormal.numbers("predicted.csv", "x_sd")[0])
        .isCloseTo(10 * Math.sqrt(Math.exp(2.25) * Math.expm1(2.25)), withinPercentage(1e-6));
    assertThat(lognormal.numbers("predicted.csv", "x_q05")[0])
        .isCloseTo(10 * Math.exp(-1.5 * Z95), withinPercentage(1e-5));

    // A tenth of the mass lies far below, so the 5% point is that component's median.
    Results mixture =
        walk()
            .run(
                with(
                    certain,
                    "observations.error={type: mixture, components: [{weight: 9, variance: 1}, {weight: 1, mean: -100, variance: 1}]}"));
    assertThat(mixture.numbers("predicted.csv", "x")[0]).isCloseTo(0, within(1e-9));
    assertThat(mixture.numbers("predicted.csv", "x_q05")[0]).isCloseTo(-90, within(1e-6));
  }

  private static String[] with(String[] settings, String more) {
    return Stream.concat(Stream.of(settings), Stream.of(more)).toArray(String[]::new);
  }

  @Test
  void aRowsOwnDeviationIsItsErrorAndAForecastHasNone() {
    Results results =
        walk()
            .with("y.csv", "t,x,s", "1,14,3")
            .run("observations.error=null", "observations.sd-columns={x: s}");
    assertThat(results.numbers("predicted.csv", "x_sd")[0]).isCloseTo(Math.sqrt(13), within(0.03));
    assertThat(results.cells("predicted.csv", "x_sd").get(1)).isEmpty();
  }

  @Test
  void derivedValuesAreComputedMemberByMember() {
    Results results =
        walk()
            .run(
                "parameters={k: {estimate: {mean: 2, sd: 1}}, two: 2}",
                "smoother.lag=1",
                "output.derived={square: x^two, high: x > 12, double_k: 2*k}");
    assertThat(results.estimates("square")[0]).isCloseTo(144 + 2, within(1.0));
    assertThat(results.numbers("forecast.csv", "high")[0]).isCloseTo(0.5, within(0.02));
    assertThat(results.numbers("smoothed.csv", "square")).isEqualTo(results.estimates("square"));
    assertThat(results.score("posterior/double_k/q95")).isCloseTo(4 + 2 * Z95, within(0.1));
    assertThat(results.text("summary.json")).doesNotContain("\"square\" : {", "\"high\" : {");
    assertThat(walk().refusal("output.derived={x: 1}")).contains("output.derived", "two columns");
  }

  @Test
  void aFixedParameterStandsForANumberAndASweepVariesIt() {
    String[] named = {
      "parameters={r: 4, m: 10}", "observations.error.variance=r", "ensemble.mean={x: m}"
    };
    assertThat(walk().run(named).text("estimates.csv"))
        .isEqualTo(walk().run().text("estimates.csv"));
    Results sweep = walk().run(with(named, "sweep={parameters.r: [4, 12]}"));
    assertThat(sweep.numbers("results.csv", "spread"))
        .containsExactly(new double[] {Math.sqrt(2), Math.sqrt(3)}, within(0.03));
    assertThat(walk().refusal(with(named, "parameters.r=-1")))
        .contains("observations.error.variance", "out of range");
  }

  @ParameterizedTest
  @CsvSource({"etkf", "'{type: sir, threshold: 0.01}'"})
  void theLastMembersStartAnotherRun(String filter) throws IOException {
    Results first = walk().run("output.members=true", "filter=" + filter);
    Files.copy(first.folder().resolve("members.csv"), scratch.resolve("start.csv"));
    Results second = walk().with("y.csv", "t,x", "1,").run("ensemble={file: start.csv, time: 1}");
    assertThat(second.estimates("x")[0]).isCloseTo(first.estimates("x")[0], within(0.03));
    assertThat(second.estimates("x_sd")[0]).isCloseTo(first.estimates("x_sd")[0], within(0.03));
  }

  @Test
  void bodyWeightsInATableOfMembersArePassedOver() {
    Job job = walk().with("y.csv", "t,x", "1,");
    job.with("e.csv", "repeat,time,x,weight", "1,1,1,70", "1,1,3,90");
    assertThat(job.run("ensemble={file: e.csv}").estimates("x")).containsExactly(2);
  }

  @Test
  void unixTimeKeepsMilliseconds() {
    Results results =
        walk()
            .with("y.csv", "t,x", "2024-05-01T12:00:00.123,14")
            .run("ensemble.time=null", "observations.time-unit=seconds", "forecast=null");
    assertThat(results.cells("estimates.csv", "unix_time")).containsExactly("1714564800.123");
  }

  @Test
  void resumingRefusesAChangedEnsembleFile() {
    Job job = walk().with("e.csv", "x", "-0.1", "0", "0.1");
    job.resume("ensemble={file: e.csv}").expect(0);
    job.with("e.csv", "x", "0.9", "1", "1.1");
    assertThat(job.resume("ensemble={file: e.csv}").expect(2).err())
        .contains("e.csv", "has changed");
  }

  @Test
  void resumingRefusesATableThatWasSavedAgainAndTouchesNothing() {
    Job job = walk();
    job.resume("ensemble.size=20").expect(0);
    String resaved = job.resumed().text("estimates.csv").replace("\n", "\r\n");
    String forecast = job.resumed().text("forecast.csv");
    Cli.write(job.resumed().folder().resolve("estimates.csv"), resaved);
    job.with("y.csv", "t,x", "1,14", "2,15");
    assertThat(job.resume("ensemble.size=20").expect(2).err())
        .contains("estimates.csv", "saved again");
    assertThat(job.resumed().text("estimates.csv")).isEqualTo(resaved);
    assertThat(job.resumed().text("forecast.csv")).isEqualTo(forecast);
  }
}
