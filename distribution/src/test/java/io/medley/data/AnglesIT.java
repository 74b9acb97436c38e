package io.medley.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.medley.testing.Cli;
import io.medley.testing.Results;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Angles whose forecast has spread around the circle. */
class AnglesIT {
  private static final Path HEADING =
      Cli.ROOT.resolve("distribution/src/test/resources/cases/numbers/angle-stuck/pipeline.yaml");

  @TempDir Path scratch;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "auto",
        "etkf",
        "{type: ienks, inflation: 1, patience: 3}",
        "enkf",
        "{type: letkf, radius: 2}",
        "engmf"
      })
  void aHeadingIsFoundAgainAfterAGap(String filter) {
    Results results =
        Cli.run(
            scratch,
            HEADING,
            "filter=" + filter,
            "model.geometry={ring: true}",
            "output.report=false");
    // The first reading after the gap is 131 +- 3, and the steady Kalman variance is 4.3.
    assertThat(Math.IEEEremainder(results.estimates("h")[5] - 131, 360)).isCloseTo(0, within(1.0));
    assertThat(results.estimates("h_sd")[5]).isCloseTo(3, withinPercentage(20));
    assertThat(results.estimates("h_sd")[204]).isCloseTo(Math.sqrt(4.3), withinPercentage(20));
    assertThat(results.text("notes.csv")).contains("whole turns");
  }

  @ParameterizedTest
  @CsvSource({"h, 1", "'mod(h, 360)', 1", "h*180/pi, 57.29578", "bias - h, -1"})
  void thePosteriorAndTheLikelihoodAreTheWrappedOnes(String expression, double degrees) {
    Cli.write(scratch.resolve("data.csv"), "t,angle\n0,170\n");
    Results results =
        Cli.run(
            scratch,
            """
            model: {type: equations, map: {bias: bias, h: h}}
            observations: {file: data.csv, error: {type: gaussian, variance: 9}, periods: {angle: 360}}
            ensemble: {size: 4000, mean: 0}
            filter: etkf
            output: {report: false}
            """,
            "ensemble.variance=[0.01, " + Math.pow(100 / degrees, 2) + "]",
            "observations.operator={type: equations, values: {angle: \"" + expression + "\"}}");
    assertThat(Math.IEEEremainder(degrees * results.estimates("h")[0] - 170, 360))
        .isCloseTo(0, within(0.5));
    assertThat(Math.abs(degrees) * results.estimates("h_sd")[0]).isCloseTo(3, withinPercentage(5));
    double density =
        (Math.exp(-1.7 * 1.7 / 2) + Math.exp(-1.9 * 1.9 / 2)) / (100 * Math.sqrt(2 * Math.PI));
    assertThat(results.score("log_likelihood")).isCloseTo(Math.log(density), within(0.1));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"auto", "etkf", "{type: ienks, inflation: 1, patience: 3}", "enkf", "engmf"})
  void aBearingIsFoundAgainThoughTheForecastSurroundsTheSensor(String filter) {
    Cli.write(
        scratch.resolve("data.csv"),
        "t,bearing,range\n0,0,30\n2000,130,80\n2001,130,80\n2002,130,80\n2003,130,80\n2004,130,80\n");
    Results results =
        Cli.run(
            scratch,
            """
            model: {type: equations, map: {x: x, y: y}, noise: {variance: 2}}
            observations:
              file: data.csv
              operator: {type: equations, values: {bearing: "atan2(y, x)*180/pi", range: "hypot(x, y)"}}
              error: {type: gaussian, variance: [4, 1]}
              periods: {bearing: 360}
            ensemble: {size: 400, mean: [30, 0], variance: 4}
            output: {report: false}
            """,
            "filter=" + filter);
    double angle = Math.toRadians(130);
    assertThat(results.estimates("x")[3]).isCloseTo(80 * Math.cos(angle), within(2.0));
    assertThat(results.estimates("y")[3]).isCloseTo(80 * Math.sin(angle), within(2.0));
    // The steady Kalman variances are 3.07 across the line of sight and 0.73 along it.
    double sd = Math.hypot(Math.sqrt(3.07) * Math.sin(angle), Math.sqrt(0.73) * Math.cos(angle));
    assertThat(results.estimates("x_sd")[5]).isCloseTo(sd, withinPercentage(25));
  }
}
