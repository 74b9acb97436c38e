package io.medley.fields;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.medley.testing.Cli;
import io.medley.testing.Results;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class WindowIT {
  /** Linear and without noise, with an input, a kick, a total, an unknown and two sensors. */
  private static final String SWING =
      """
      parameters: {push: {estimate: {mean: 0, sd: 1}}}
      model:
        type: equations
        derivatives: {x: v, v: -x + push + wind, total: x}
        tolerance: 1e-11
      inputs: {file: wind.csv, columns: [wind]}
      events:
        - {at: [1.5, 5], add: {v: 1}}
        - {after: observation, of: total, set: {total: 0}}
      observations:
        - {file: x.csv, operator: {type: select, variables: [x]}, error: {type: gaussian, variance: 0.1}}
        - {file: total.csv, operator: {type: select, variables: [total]}, error: {type: gaussian, variance: 0.2}}
      ensemble: {time: 0, mean: 0, variance: 1, size: 12}
      forecast: {steps: 1}
      convergence: {budget: 0}
      """;

  private static final String READINGS = "t,x\n0,0.3\n0.5,0.8\n1.5,0.2\n2,1\n6.5,-1\n7,\n";

  private static final String RING =
      """
      model: {type: lorenz96}
      observations: {operator: identity, error: {type: gaussian, variance: 1}}
      twin: {interval: 0.05, cycles: 402, spinup: 100}
      ensemble: {size: 15}
      window: 0.2
      """;

  @TempDir Path folder;

  @BeforeEach
  void write() {
    Cli.write(folder.resolve("wind.csv"), "t,wind\n0,0\n0.7,1\n3,-1\n20,0\n");
    Cli.write(folder.resolve("x.csv"), READINGS + "8,0.4\n");
    Cli.write(folder.resolve("total.csv"), "t,total\n1,0.5\n2,0.9\n7.5,2\n");
  }

  private Cli.Exit call(String pipeline, String out, String... options) {
    Path file = Cli.write(folder.resolve("p.yaml"), pipeline);
    return Cli.call(
        Stream.concat(Stream.of("run", file, "--out", folder.resolve(out)), Stream.of(options))
            .toArray());
  }

  private Results run(String pipeline, String out, String... options) {
    call(pipeline, out, options).expect(0);
    return new Results(folder.resolve(out));
  }

  @ParameterizedTest
  @ValueSource(strings = {"auto", "etkf"})
  void aLinearModelGivesTheAnalysesOneByOne(String filter) {
    Results single = run(SWING, "single", "--set=filter=" + filter, "--set=smoother.lag=9");
    Results windows =
        run(SWING, "windows", "--set=filter=" + filter, "--set=smoother.lag=9", "--set=window=2");
    assertThat(windows.estimates("time")).containsExactly(2, 4, 6, 8);
    for (String column : List.of("x", "v_sd", "total", "push", "push_sd")) {
      for (String file : List.of("estimates.csv", "smoothed.csv")) {
        double[] each = single.numbers(file, column);
        double[] own = windows.numbers(file, column);
        assertThat(new double[] {own[0], own[3]})
            .containsExactly(new double[] {each[4], each[8]}, within(1e-6));
      }
      assertThat(windows.numbers("forecast.csv", column))
          .containsExactly(single.numbers("forecast.csv", column), within(1e-6));
    }
    assertThat(windows.score("log_likelihood"))
        .isCloseTo(single.score("log_likelihood"), within(1e-6));
    for (String file : List.of("observations.csv", "predicted.csv")) {
      assertThat(windows.cells(file, "time").subList(0, 9))
          .isEqualTo(single.cells(file, "time").subList(0, 9));
    }
    // The last window's fit has seen all the readings, as the smoother has.
    assertThat(windows.numbers("observations.csv", "x_fit")[6])
        .isCloseTo(single.numbers("smoothed.csv", "x")[5], within(1e-6));
  }

  @Test
  void theLastWindowIsOpenToAppendedRowsAndALearningFilterResumes() {
    String pipeline = SWING + "window: 2\nfilter: {type: etkf, adapt: {}, recover: true}\ngate: 30";
    Cli.write(folder.resolve("x.csv"), READINGS);
    assertThat(run(pipeline, "out").estimates("time")).containsExactly(2, 4, 6, 8);
    Cli.write(
        folder.resolve("x.csv"), READINGS + "7.2,999\n8.1,1\n8.2,1\n8.3,1\n8.4,1\n8.5,1\n10,0\n");
    Results resumed = run(pipeline, "out", "--resume");
    Results whole = run(pipeline, "whole");
    whole.tables().forEach(file -> assertThat(resumed.text(file)).isEqualTo(whole.text(file)));
    assertThat(whole.numbers("rejected.csv", "time")).containsExactly(7.2);

    Cli.write(folder.resolve("x.csv"), READINGS.replace("0.5,", "0.6,"));
    assertThat(call(pipeline, "out", "--resume").expect(2).err()).contains("has changed");
  }

  @Test
  void theDefaultFollowsAChaoticTwin() {
    Results results = run(RING, "out");
    assertThat(results.score("rmse")).isLessThan(0.3);
    assertThat(results.score("coverage")).isGreaterThan(0.8);
    assertThat(results.estimates("time")).hasSize(101);
  }

  @Test
  void theCheckOfConvergenceCountsAWindowsPredictions() {
    StringBuilder many = new StringBuilder("t,x\n");
    IntStream.rangeClosed(1, 250).forEach(k -> many.append(k / 100.0).append(",0\n"));
    Cli.write(folder.resolve("x.csv"), many.toString());
    Results results =
        run(SWING, "out", "--set=window=8", "--set=filter=enkf", "--set=convergence.budget=1e7");
    assertThat(results.text("summary.json")).contains("too large");
  }

  @Test
  void whatCannotWorkIsRefused() {
    assertThat(call(RING, "a", "--set=window=0.07").expect(2).err()).contains("twin.interval");
    assertThat(call(RING, "b", "--set=filter=ienks").expect(2).err())
        .contains("runs the model itself");
    Cli.write(folder.resolve("truth.csv"), "t,x\n2,1\n");
    assertThat(call(SWING, "e", "--set=window=3", "--set=truth.file=truth.csv").expect(2).err())
        .contains("no window ends at a time of the truth");
    assertThat(call(SWING, "c", "--set=window=1e-9").expect(2).err()).contains("over a million");
    assertThat(
            call(SWING, "d", "--set=window=2", "--set=output.grid={every: 1, until: 3}")
                .expect(2)
                .err())
        .contains("no event can follow");
  }
}
