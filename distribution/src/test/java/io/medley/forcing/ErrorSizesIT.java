package io.medley.forcing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.medley.api.math.Ensemble;
import io.medley.api.math.Rows;
import io.medley.testing.Results;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.numbers.gamma.Erfc;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Errors whose size depends on the time, the state or the prediction. */
class ErrorSizesIT {
  private static final String WANDERING =
      """
      model: {type: equations, map: {h: 0.9*h}, noise: {variance: 0.25}}
      observations: {file: data.csv, operator: {type: equations, values: {y: %s}}, error: %s}
      ensemble: {mean: 0, variance: 1}
      output: {quantiles: [0.9]}
      """;
  private static final double[] RETURNS = {
    0.3, -0.2, 1.9, -2.6, 3.4, 0.9, -2.2, 0.4, 0.1, -0.2, 0.15, 0.05
  };

  private Study study;

  @BeforeEach
  void open(@TempDir Path folder) {
    study = new Study(folder);
  }

  /** Checks a run of the wandering state against its filter on a grid. */
  private static void assertFiltered(
      Results results, double[] values, DoubleBinaryOperator logLikelihood, double tolerance) {
    double[] grid = IntStream.rangeClosed(-300, 300).mapToDouble(k -> k / 50.0).toArray();
    double[] weights = Arrays.stream(grid).map(h -> Math.exp(Study.logNormal(h, 1)) / 50).toArray();
    double total = 0;
    for (int k = 0; k < values.length; k++) {
      double[] logs = new double[grid.length];
      for (int i = 0; i < grid.length; i++) {
        logs[i] = Math.log(weights[i]) + logLikelihood.applyAsDouble(values[k], grid[i]);
      }
      total += Rows.normaliseLogs(logs);
      Ensemble exact = Ensemble.of(new double[][] {grid}).withWeights(logs);
      double sd = Math.sqrt(exact.variance(0));
      assertThat(results.estimates("h")[k]).isCloseTo(exact.mean(0), within(tolerance * sd));
      assertThat(results.estimates("h_sd")[k]).isCloseTo(sd, within(tolerance * sd));
      Arrays.setAll(
          weights,
          i ->
              IntStream.range(0, grid.length)
                  .mapToDouble(
                      j -> logs[j] * Math.exp(Study.logNormal(grid[i] - 0.9 * grid[j], 0.5)) / 50)
                  .sum());
    }
    assertThat(results.score("log_likelihood")).isCloseTo(total, within(0.3));
  }

  @Test
  void aParticleFilterFollowsStochasticVolatilityAndAKalmanFilterSaysThatItCannot() {
    String pipeline = WANDERING.formatted("0", "{type: gaussian, variance: exp(h)}");
    Results results = study.series("y", RETURNS).run(pipeline, "filter=sir", "ensemble.size=20000");
    assertFiltered(results, RETURNS, (y, h) -> Study.logNormal(y, Math.exp(h / 2)), 0.1);
    // The variance of the first reading is the mean of exp(h).
    assertThat(results.numbers("predicted.csv", "y_sd")[0]).isCloseTo(Math.exp(0.25), within(0.03));
    assertThat(results.text("notes.csv")).doesNotContain("learns nothing");
    assertThat(study.run(pipeline, "filter=etkf").text("notes.csv"))
        .contains("learns nothing from the size");
    assertThat(study.run(pipeline, "filter=etkf", "window=2").text("notes.csv"))
        .contains("learns nothing from the size");
  }

  @Test
  void theSizeSeesABoundedVariableInItsOwnUnits() {
    Results results =
        study
            .series("y", new double[] {3})
            .run(
                """
            model: {type: equations, map: {v: v}, bounds: {v: {lower: 0}}}
            observations: {file: data.csv, operator: {type: equations, values: {y: 0}}, error: {type: gaussian, variance: v}}
            ensemble: {size: 20000, mean: 1, variance: 1}
            filter: sir
            coordinates: fixed
            """);
    double[] logs = IntStream.rangeClosed(-600, 600).mapToDouble(k -> k / 100.0).toArray();
    double[] weights =
        Arrays.stream(logs)
            .map(
                log ->
                    Study.logNormal(log + Math.log(2) / 2, Math.sqrt(Math.log(2)))
                        + Study.logNormal(3, Math.exp(log / 2)))
            .toArray();
    Rows.normaliseLogs(weights);
    double mean = Rows.dot(Arrays.stream(logs).map(Math::exp).toArray(), weights);
    assertThat(results.estimates("v")[0]).isCloseTo(mean, within(0.15));
  }

  @Test
  void aSizeThatFollowsAnInputKeepsTheKalmanFilterExact() {
    Results results =
        study
            .table("data.csv", "time,x,z,u,own~1,3,1,2,~2,1,1,0.5,~3,2,1,9,1~")
            .run(
                """
            inputs: {file: data.csv, columns: [u]}
            model: {type: equations, map: {x: x, z: z}}
            observations: {file: data.csv, sd-columns: {x: own}, error: {type: gaussian, sd: [u*t, 1]}}
            ensemble: {mean: 0, variance: 4}
            """);
    assertThat(results.estimates("x"))
        .containsExactly(new double[] {1.5, 1.75 / 1.5, 3.75 / 2.5}, within(1e-8));
    assertThat(results.estimates("z")[2]).isCloseTo(3 / 3.25, within(1e-8));
    assertThat(results.numbers("predicted.csv", "x_sd")[0]).isCloseTo(Math.sqrt(8), within(1e-8));
    assertThat(results.cells("notes.csv", "time")).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          {type: gaussian, sd: predicted/10}               | 22.563103 | 2
          {type: lognormal, sigma: 2/predicted}            | 22.734587 | 2.015061
          {type: student, degrees: 4, scale: predicted/10} | 23.066413 | 2.828427
          """)
  void thePredictedReadingHasTheSize(String error, double quantile, double sd) {
    Results results =
        study.series("y", new double[] {21}).run(WANDERING.formatted("20", error), "filter=etkf");
    assertThat(results.numbers("predicted.csv", "y_sd")[0]).isCloseTo(sd, within(1e-5));
    assertThat(results.numbers("predicted.csv", "y_q90")[0]).isCloseTo(quantile, within(1e-5));
  }

  @Test
  void aFitFindsACombinedErrorBesideALimit() {
    Random random = new Random(1);
    double[] values = new double[20];
    Arrays.setAll(values, k -> 50 * Math.exp(-0.3 * (k + 1)));
    Arrays.setAll(
        values, k -> values[k] + Math.hypot(0.4, 0.15 * values[k]) * random.nextGaussian());
    String rows =
        IntStream.range(0, 20)
            .mapToObj(k -> (k + 1) + "," + (values[k] < 0.2 ? "<0.2" : values[k]))
            .collect(Collectors.joining("~", "time,x~", "~"));
    Results results =
        study
            .table("data.csv", rows)
            .assertFit(
                """
            model: {type: equations, derivatives: {x: -0.3*x}}
            observations: {file: data.csv, error: {type: gaussian, sd: "hypot(a, b*predicted)"}}
            ensemble: {time: 0, mean: 50, variance: 0}
            """,
                2,
                1,
                (a, b) ->
                    Study.sum(
                        values,
                        (t, y) -> {
                          double x = 50 * Math.exp(-0.3 * t);
                          double sd = Math.hypot(a, b * x);
                          return y < 0.2
                              ? Math.log(Erfc.value((x - 0.2) / sd / Math.sqrt(2)) / 2)
                              : Study.logNormal(y - x, sd);
                        }));
    assertThat(rows).contains("<");
    assertThat(results.summary("verdict/passed")).isEqualTo("true");
  }

  @Test
  void aFitFindsGarch() {
    study
        .series("y", RETURNS)
        .assertFit(
            """
        inputs: {file: data.csv, columns: {last: y}}
        model: {type: equations, map: {v: 0.2 + a*last^2 + b*v}}
        observations: {file: data.csv, operator: {type: equations, values: {y: 0}}, error: {type: gaussian, variance: v}}
        ensemble: {mean: 1, variance: 0}
        """,
            2,
            1,
            (a, b) -> {
              double variance = 1;
              double sum = 0;
              for (double y : RETURNS) {
                sum += Study.logNormal(y, Math.sqrt(variance));
                variance = 0.2 + a * y * y + b * variance;
              }
              return sum;
            });
  }

  @Test
  void aFitOfANoisyModelKeepsItsKalmanFilterIfTheSizeReadsNoVariable() {
    Results results =
        study
            .series("x", RETURNS)
            .assertFit(
                """
            model: {type: equations, map: {x: 0}, noise: {variance: b}}
            observations: {file: data.csv, error: {type: gaussian, sd: a/t}}
            ensemble: {time: 0, mean: 0, variance: 0}
            """,
                10,
                4,
                (a, b) ->
                    Study.sum(RETURNS, (t, y) -> Study.logNormal(y, Math.sqrt(b + a * a / t / t))));
    assertThat(results.text("summary.json")).contains("a Kalman filter gave the exact likelihood");
  }

  @Test
  void aTwinDrawsItsReadingsWithTheSize() {
    Results results =
        study.run(
            """
            model: {type: equations, map: {x: -x}}
            observations: {error: {type: gaussian, sd: "if(x > 0, 3, 0.1)"}}
            twin: {interval: 1, cycles: 2000}
            ensemble: {size: 5, mean: 5, variance: 0}
            filter: etkf
            """);
    double[] values = results.numbers("observations.csv", "x");
    assertThat(Math.sqrt(Study.sum(values, (t, y) -> t % 2 == 0 ? (y - 5) * (y - 5) : 0) / 1000))
        .isCloseTo(3, within(0.3));
    assertThat(Math.sqrt(Study.sum(values, (t, y) -> t % 2 == 1 ? (y + 5) * (y + 5) : 0) / 1000))
        .isCloseTo(0.1, within(0.01));
  }

  @Test
  void aSizeOfZeroFailsWithItsCure() {
    String pipeline = WANDERING.formatted("0", "{type: gaussian, sd: 0.1*predicted}");
    assertThat(study.series("y", RETURNS).call("run", pipeline).expect(1).err())
        .contains("give it a constant part");
  }
}
