package io.medley.data;

import static org.assertj.core.api.Assertions.assertThat;

import io.medley.testing.Cli;
import io.medley.testing.Results;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Real series against published answers. docs/evidence.md#real-data has the figures. */
@Tag("slow")
class PublishedDataIT {
  private static final String INFLUENZA =
      """
      model:
        type: equations
        derivatives: {S: -beta*S*I/763, I: beta*S*I/763 - gamma*I}
        parameters: {beta: {estimate: {mean: 2, sd: 0.8}, lower: 0}, gamma: 0.5}
        bounds: {S: {lower: 0}, I: {lower: 0}}
        step: 0.05
      observations:
        file: influenza.csv
        time: day
        operator: {type: equations, values: {in_bed: I}}
        error: {type: lognormal, sigma: 0.35}
      ensemble: {size: 2000, time: 0, mean: [762, 1], variance: 0}
      filter: {type: engmf, covariance: bandwidth, preserve-variance: true}
      """;
  private static final String HARE_AND_LYNX =
      """
      model:
        type: equations
        derivatives: {hare: (alpha - beta*lynx)*hare, lynx: (delta*hare - gamma)*lynx}
        parameters:
          alpha: {estimate: {mean: 1, sd: 0.5}, lower: 0}
          beta: {estimate: {mean: 0.05, sd: 0.05}, lower: 0}
          gamma: {estimate: {mean: 1, sd: 0.5}, lower: 0}
          delta: {estimate: {mean: 0.05, sd: 0.05}, lower: 0}
        bounds: {hare: {lower: 0}, lynx: {lower: 0}}
        step: 0.05
      observations: {time: year, error: {type: lognormal, sigma: 0.25}}
      ensemble: {size: 2000, mean: 16, variance: 400}
      """;
  private static final String DRONE =
      """
      model:
        type: linear
        variables: [x, y, vx, vy]
        transition: [[1, 0, 1, 0], [0, 1, 0, 1], [0, 0, 1, 0], [0, 0, 0, 1]]
        noise: {covariance: [[1, 0, 1.5, 0], [0, 1, 0, 1.5], [1.5, 0, 3, 0], [0, 1.5, 0, 3]]}
      observations:
        file: radar.csv
        operator:
          type: equations
          values: {range: "hypot(x - 300, y)", bearing: "atan2(y, x - 300) * 180/pi"}
        error: {type: gaussian, variance: [25, 0.25]}
        periods: {bearing: 360}
      ensemble: {size: 300, mean: 0, variance: [100, 100, 4, 4]}
      truth: {file: radar.csv}
      """;

  @TempDir Path scratch;

  @Test
  void influenzaWithAKnownRecoveryRate() throws IOException {
    Files.copy(Cli.sharedData("influenza_1978.csv"), scratch.resolve("influenza.csv"));
    assertThat(last(Cli.run(scratch, INFLUENZA), "beta")).isBetween(1.6, 2.0);
  }

  @ParameterizedTest
  @MethodSource(Filters.ALL)
  void influenza(String filter) {
    Results results =
        Cli.run(
            scratch,
            INFLUENZA,
            "observations.file=" + Cli.sharedData("influenza_1978.csv"),
            "model.parameters.gamma={estimate: {mean: 0.4, sd: 0.2}, lower: 0}",
            "model.geometry={coordinates: [[0], [0]]}",
            "smoother.lag=3",
            "forecast.steps=20",
            "filter=" + filter);
    assertThat(last(results, "beta")).isBetween(1.6, 2.0);
    assertThat(last(results, "gamma")).isBetween(0.45, 0.7);
    for (String file : List.of("estimates.csv", "smoothed.csv", "forecast.csv")) {
      for (String name : List.of("S", "I")) {
        assertThat(Arrays.stream(results.numbers(file, name)))
            .hasSize(file.equals("forecast.csv") ? 20 : 14)
            .allMatch(count -> count > 0);
      }
    }
  }

  @Test
  void hareAndLynxFallInThePublishedIntervalsFromEitherFile() {
    Results clean =
        Cli.run(scratch, HARE_AND_LYNX, "observations.file=" + Cli.sharedData("hare_lynx.csv"));
    assertThat(last(clean, "alpha")).isBetween(0.47, 0.63);
    assertThat(last(clean, "beta")).isBetween(0.023, 0.033);
    assertThat(last(clean, "gamma")).isBetween(0.69, 0.91);
    assertThat(last(clean, "delta")).isBetween(0.020, 0.029);

    Path found = Cli.sharedData("as-found/hudson-bay-lynx-hare.csv");
    assertThat(Cli.run(scratch, HARE_AND_LYNX, "observations.file=" + found).text("estimates.csv"))
        .isEqualTo(clean.text("estimates.csv"));
  }

  @Test
  void everyEmptyWeekOfCarbonDioxideHasAWiderBand() {
    Results results =
        Cli.run(
            scratch,
            Cli.example("co2.yaml"),
            "observations.file=" + Cli.sharedData("as-found/co2.csv"));
    double[] readings = results.numbers("observations.csv", "co2");
    double[] sds = results.estimates("co2_sd");
    assertThat(sds).hasSize(2284);
    assertThat(Arrays.stream(readings).filter(Double::isNaN)).hasSize(59);
    for (int week = 1, lastRead = 0; week < sds.length; week++) {
      if (Double.isNaN(readings[week])) {
        assertThat(sds[week]).as("week " + week).isGreaterThan(1.1 * sds[lastRead]);
      } else {
        lastRead = week;
      }
    }
    assertThat(results.cells("estimates.csv", "time")).startsWith("19580329").endsWith("20011229");
    assertThat(results.score("innovation_rms")).isBetween(0.9, 1.1);
  }

  @Test
  void theDroneLogLoadsAsFound() {
    String pipeline =
        """
        model: {type: linear, variables: [h, v], transition: [[1, 0], [0, 1]], noise: {variance: 1}}
        observations: {time: time, time-unit: seconds, error: {type: gaussian, variance: 4}}
        ensemble: {size: 20, mean: [700, 0], variance: 100}
        filter: etkf
        """;
    Results found =
        Cli.run(
            scratch,
            pipeline,
            "observations.file=" + Cli.sharedData("as-found/UAV_Rot.csv"),
            "observations.columns=[altitude (m), Vx m/s]");
    Results clean =
        Cli.run(
            scratch,
            pipeline,
            "observations.file=" + Cli.sharedData("uav_gps.csv"),
            "observations.columns=[alt_m, vx_mps]");
    assertThat(found.estimates("h")).hasSize(965).isEqualTo(clean.estimates("h"));
    assertThat(found.estimates("v")).isEqualTo(clean.estimates("v"));
    assertThat(found.cells("estimates.csv", "time")).startsWith("2019-12-09 10:49:35");
  }

  @ParameterizedTest
  @ValueSource(strings = {"auto", "enkf", "{type: engmf, preserve-variance: true}"})
  void theDroneStaysLockedAsItsBearingCrosses180Degrees(String filter) {
    assertThat(writeRadar()).as("crossings").isGreaterThan(10);
    Results results = Cli.run(scratch, DRONE, "filter=" + filter);
    // One reading alone is good to 5 m in range and, at 2 km, to 17 m across.
    assertThat(results.score("rmse")).isLessThan(8);
    assertThat(Arrays.stream(results.numbers("diagnostics.csv", "rmse")))
        .hasSameSizeAs(results.cells("estimates.csv", "time"))
        .allMatch(m -> m < 35);
    assertThat(results.score("coverage")).isGreaterThan(0.8);
  }

  /** Writes what a radar 300 m east of the take-off sees, and counts its bearing's jumps. */
  private int writeRadar() {
    Results log = new Results(Cli.sharedData("uav_gps.csv").getParent());
    double[] times = log.numbers("uav_gps.csv", "t_s");
    double[] north = log.numbers("uav_gps.csv", "lat_deg");
    double[] east = log.numbers("uav_gps.csv", "lon_deg");
    StringBuilder text = new StringBuilder("time,x,y,range,bearing\n");
    Random random = new Random(1);
    int crossings = 0;
    double before = 180;
    for (int k = 0; k < times.length; k++) {
      double x = (east[k] - east[0]) * 111_320 * Math.cos(Math.toRadians(north[0]));
      double y = (north[k] - north[0]) * 111_320;
      double range = Math.hypot(x - 300, y) + 5 * random.nextGaussian();
      double bearing =
          Math.IEEEremainder(
              Math.toDegrees(Math.atan2(y, x - 300)) + 0.5 * random.nextGaussian(), 360);
      crossings += Math.abs(bearing - before) > 180 ? 1 : 0;
      before = bearing;
      text.append(times[k] + "," + x + "," + y + "," + range + "," + bearing + "\n");
    }
    Cli.write(scratch.resolve("radar.csv"), text.toString());
    return crossings;
  }

  private static double last(Results results, String name) {
    double[] values = results.estimates(name);
    return values[values.length - 1];
  }
}
