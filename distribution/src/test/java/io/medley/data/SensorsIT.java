package io.medley.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.medley.testing.Cli;
import io.medley.testing.Results;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Errors, angles, dates, the gate, and truth and ensemble files, on a state that stands still. */
class SensorsIT {
  private static final String STILL =
      """
      model: {type: equations, derivatives: {x: 0}, step: 1}
      observations: {file: data.csv, error: {type: gaussian, variance: 4}}
      ensemble: {size: 5000, mean: 10, variance: 4}
      filter: etkf
      output: {report: false}
      """;

  @TempDir Path scratch;

  private Results run(String data, String... overrides) {
    Cli.write(scratch.resolve("data.csv"), data);
    return Cli.run(scratch, STILL, overrides);
  }

  @ParameterizedTest
  @MethodSource(Filters.GLOBAL)
  void theLognormalLikelihoodIsADensityOfTheReadingItself(String filter) {
    Results results =
        run(
            "time,x\n0,13\n",
            "model.bounds={x: {lower: 0}}",
            "observations.error={type: lognormal, sigma: 0.3}",
            "filter=" + filter);
    // A lognormal prior of mean 10 and variance 4, times a lognormal error, is lognormal.
    double prior = Math.log1p(4.0 / 100);
    double total = prior + 0.3 * 0.3;
    double gap = Math.log(13) - (Math.log(10) - prior / 2);
    assertThat(results.score("log_likelihood"))
        .isCloseTo(
            -Math.log(13) - (Math.log(2 * Math.PI * total) + gap * gap / total) / 2, within(0.05));
  }

  @ParameterizedTest
  @MethodSource(Filters.GLOBAL)
  void degrees359And1AreTwoApart(String filter) {
    Results wrapped =
        run(
            "time,x\n0,1\n",
            "ensemble.mean=359",
            "observations.periods={x: 360}",
            "filter=" + filter);
    double plain =
        run("time,x\n0,361\n", "ensemble.mean=359", "filter=" + filter).estimates("x")[0];
    assertThat(wrapped.estimates("x")[0]).isCloseTo(plain, within(0.1));
    assertThat(wrapped.numbers("observations.csv", "x_fit")[0]).isCloseTo(plain - 360, within(0.1));
  }

  @Test
  void validateRefusesTooManyCombinationsOfMixtureErrors() {
    Cli.write(scratch.resolve("data.csv"), "time,x\n0,10\n" + "7,10\n".repeat(13));
    Path pipeline = Cli.write(scratch.resolve("given.yaml"), STILL);
    String mixture =
        "observations.error={type: mixture, components:"
            + " [{weight: 0.9, variance: 1}, {weight: 0.1, variance: 100}]}";
    assertThat(Cli.call("validate", pipeline, "--set", mixture).expect(2).err())
        .contains("at the time 7", "4096 combinations");
  }

  @Test
  void theGateSeesABearingThatPointsTheOtherWay() {
    Results results = run("time,x\n0,190\n", "observations.periods={x: 360}", "gate=4");
    assertThat(Math.abs(results.numbers("rejected.csv", "innovation")[0]))
        .isCloseTo(180 / Math.sqrt(8), withinPercentage(3));
    assertThat(results.estimates("x")[0]).isCloseTo(10, within(0.1));
  }

  @Test
  void aRejectedValueIsReportedAndCountsAsMissing() {
    String[] both = {"model.derivatives={x: 0, y: 0}", "gate=4"};
    Results gated = run("time,x,y\n1,11,9\n2,99,12\n3,-50,70\n4,10,10\n", both);
    Results clean = run("time,x,y\n1,11,9\n2,,12\n3,,\n4,10,10\n", both);
    assertThat(gated.text("estimates.csv")).isEqualTo(clean.text("estimates.csv"));
    assertThat(gated.cells("rejected.csv", "time")).containsExactly("2", "3", "3");
    assertThat(gated.cells("rejected.csv", "name")).containsExactly("x", "x", "y");
    assertThat(gated.numbers("rejected.csv", "value")).containsExactly(99, -50, 70);
    assertThat(gated.score("rejected")).isEqualTo(3);
  }

  @Test
  void aColumnWithoutValuesRunsWithAWarning() throws Exception {
    Cli.write(scratch.resolve("data.csv"), "time,x\n1,\n2,NA\n");
    Path pipeline = Cli.write(scratch.resolve("still.yaml"), STILL);
    assertThat(Cli.await(Cli.child("validate", pipeline)).expect(0).err())
        .contains("column \"x\" has no values");
  }

  @Test
  void oneColumnOfDeviationsMayServeTwoValuesWithoutAnError() {
    Results results =
        run(
            "time,x,y,sd\n0,14,6,2\n",
            "model.derivatives={x: 0, y: 0}",
            "observations={file: data.csv, sd-columns: {x: sd, y: sd}}");
    assertThat(results.estimates("x")[0]).isCloseTo(12, within(0.1));
    assertThat(results.estimates("y")[0]).isCloseTo(8, within(0.1));
  }

  @Test
  void datesKeepTheirSpellingAndNoiseGrowsWithTheGap() {
    Results results =
        run(
            "day,x\n27.02.2024,\n28.02.2024,\n08.03.2024,\n",
            "observations.time-unit=days",
            "model.noise.variance=1",
            "model.derivatives.x=2",
            "ensemble.time=2024-02-22",
            "forecast={steps: 2, interval: 17}");
    assertThat(results.cells("estimates.csv", "time"))
        .containsExactly("27.02.2024", "28.02.2024", "08.03.2024");
    assertThat(results.cells("forecast.csv", "time")).containsExactly("25.03.2024", "11.04.2024");
    assertThat(results.estimates("x")).containsExactly(new double[] {20, 22, 40}, within(0.2));
    assertThat(results.estimates("x_sd"))
        .containsExactly(new double[] {3, Math.sqrt(10), Math.sqrt(19)}, within(0.15));
    assertThat(results.numbers("forecast.csv", "x_sd")[0]).isCloseTo(6, within(0.2));
  }

  @Test
  void aTruthFileScoresTheTimesAndVariablesThatItHas() {
    Cli.write(scratch.resolve("known.csv"), "time,real\n1,13\n1.5,500\n3,6\n4,\n");
    Results results =
        run(
            "time,x,y\n1,,\n2,,\n3,,\n4,,\n",
            "model.derivatives={x: 0, y: 0}",
            "ensemble.variance=0",
            "truth={file: known.csv, columns: {y: real}}");
    assertThat(results.score("rmse")).isCloseTo(Math.sqrt((9 + 16) / 2.0), within(1e-9));
    assertThat(results.score("rmse_time_mean")).isCloseTo(3.5, within(1e-9));
  }

  @Test
  void anEnsembleFileGivesTheMembersAndTheParametersThatItHas() {
    Cli.write(scratch.resolve("members.csv"), "Rate,X\n1,2\n2,4\n3,6\n");
    Results results =
        run(
            "time,x\n2,\n",
            "model.derivatives.x=rate",
            "model.parameters={rate: {estimate: {mean: 50, sd: 1}}}",
            "ensemble={file: members.csv, time: 0}");
    assertThat(results.summary("members")).isEqualTo("3");
    assertThat(results.estimates("x")).containsExactly(8);
    assertThat(results.estimates("x_sd")).containsExactly(4);
    assertThat(results.estimates("rate")).containsExactly(2);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          1,5,1          | ensemble.time=2                | data.csv:2 | before the initial time
          2020-01-01,5,1 | seed=1                         | time-unit  | the times are dates
          1,5,0          | observations.sd-columns.x=sd   | data.csv:2 | must be above 0
          1,5,1          | observations.sd-columns.z=sd   | sd-columns | is not observed here
          1,5,1          | observations.periods.z=360     | periods.z  | is not observed here
          1,0,1          | observations.error={type: lognormal, sigma: 1} | data.csv:2 | impossible
          1,5,1          | truth={file: data.csv, time: x, columns: {x: sd}} | data.csv | none of its
          1,5,1          | model.bounds.x.upper=9         | mean       | outside its bounds
          1,5,1          | model.bounds.x={lower: 9, upper: 11} | variance | cannot have that
          1,5,1          | ensemble={file: data.csv}      | file       | has 1 members
          1,5,1          | ensemble.size=100000000        | memory     | JAVA_OPTS
          """)
  void badInputIsRefusedWithItsPlaceAndCause(String row, String set, String place, String cause) {
    Cli.write(scratch.resolve("data.csv"), "time,x,sd\n" + row + "\n");
    Path pipeline = Cli.write(scratch.resolve("still.yaml"), STILL + "smoother: {lag: 1000}");
    assertThat(
            Cli.call("validate", pipeline, "--set", "ensemble.size=5", "--set", set)
                .expect(2)
                .err())
        .contains(place, cause);
  }

  @Test
  void aForecastThatALognormalErrorCannotGiveStopsTheRun() {
    Cli.write(scratch.resolve("one.csv"), "t,x\n0,1\n");
    Path pipeline =
        Cli.write(
            scratch.resolve("negative.yaml"),
            """
        model: {type: equations, map: {x: x}}
        observations: {file: one.csv, error: {type: lognormal, sigma: 0.2}}
        ensemble: {mean: 1, variance: 1}
        """);
    assertThat(Cli.call("run", pipeline, "--out", scratch.resolve("out")).expect(1).err())
        .contains("a member predicts x = -");
  }
}
