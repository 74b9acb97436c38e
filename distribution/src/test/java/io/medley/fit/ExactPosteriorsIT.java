package io.medley.fit;

import static io.medley.fit.Fits.assertEvidence;
import static io.medley.fit.Fits.assertPosterior;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.medley.testing.Cli;
import io.medley.testing.Results;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Fits whose answers the tests work out themselves. */
class ExactPosteriorsIT {
  private static final double[] SERIES = {0.9, 2.1, 1.2, 2.9, 3.4, 1.8, 2.6, 0.7, 1.5, 2.2};

  /** A level that is pulled towards an unknown offset, so that all is jointly Gaussian. */
  private static final String NOISY =
      """
      parameters: {c: {estimate: {type: normal, mean: 0, sd: 2}}}
      model: {type: equations, map: {y: 0.5*y + c}, noise: {variance: 0.5}}
      observations: {file: data.csv, error: {type: gaussian, variance: 0.4}}
      ensemble: {time: 0, mean: 0, variance: 1}
      smoother: {lag: 3}
      forecast: {steps: 1}
      """;

  @TempDir Path scratch;

  static IntStream seeds() {
    return Fits.seeds();
  }

  /** Independent normal unknowns of mean zero, of which each reading is a linear function. */
  private record Regression(double[] sds, double[][] design, double variance, double[] readings) {
    private double covariance(double[] first, double[] second) {
      return IntStream.range(0, sds.length)
          .mapToDouble(k -> first[k] * second[k] * sds[k] * sds[k])
          .sum();
    }

    private DMatrixRMaj covarianceOfReadings() {
      DMatrixRMaj all = new DMatrixRMaj(design.length, design.length);
      for (int i = 0; i < design.length; i++) {
        for (int k = 0; k < design.length; k++) {
          all.set(i, k, covariance(design[i], design[k]) + (i == k ? variance : 0));
        }
      }
      return all;
    }

    /** Returns a' C^-1 b, for the covariance C of the readings. */
    private double form(double[] a, double[] b) {
      DMatrixRMaj solved = new DMatrixRMaj(b.length, 1);
      assertThat(CommonOps_DDRM.solve(covarianceOfReadings(), new DMatrixRMaj(b), solved)).isTrue();
      return CommonOps_DDRM.dot(new DMatrixRMaj(a), solved);
    }

    /** Returns the posterior mean and deviation of a combination of the unknowns. */
    double[] posterior(double... weights) {
      double[] cross = Arrays.stream(design).mapToDouble(row -> covariance(row, weights)).toArray();
      return new double[] {
        form(cross, readings), Math.sqrt(covariance(weights, weights) - form(cross, cross))
      };
    }

    double logEvidence() {
      double logVolume =
          Math.log(CommonOps_DDRM.det(covarianceOfReadings()))
              + readings.length * Math.log(2 * Math.PI);
      return -(form(readings, readings) + logVolume) / 2;
    }
  }

  private static Regression line() {
    double[][] design = new double[Fits.LINE_READINGS.length][];
    Arrays.setAll(design, k -> new double[] {1, k + 1});
    return new Regression(
        new double[] {3, 2},
        design,
        0.25,
        Arrays.stream(Fits.LINE_READINGS).map(y -> y - 1).toArray());
  }

  @ParameterizedTest
  @CsvSource({"tempering, 2000", "es-mda, 10", "es-mda, 100", "es-mda, 2000"})
  void aLine(String method, int draws) {
    Results results =
        new Fits(scratch)
            .with(Fits.LINE_READINGS)
            .fit(Fits.LINE, "fit.method=" + method, "fit.draws=" + draws, "forecast.steps=4");
    double[] start = line().posterior(1, 0);
    double[] slope = line().posterior(0, 1);
    assertPosterior(results, "posterior/initial.y", start[0] + 1, start[1]);
    assertPosterior(results, "posterior/slope", slope[0], slope[1]);
    assertEvidence(results, "", line().logEvidence());
    if (method.equals("es-mda")) {
      assertThat(results.score("posterior/slope/mean")).isCloseTo(slope[0], within(1e-6));
      assertThat(results.score("posterior/slope/sd")).isCloseTo(slope[1], within(1e-6));
      assertThat(results.score("log_evidence")).isCloseTo(line().logEvidence(), within(1e-6));
    }
    double[] ahead = line().posterior(1, 10);
    assertRow(results, "forecast.csv", 3, ahead[0] + 1, ahead[1]);
    if (draws > 100) {
      assertRow(results, "predicted.csv", 9, ahead[0] + 1, Math.hypot(ahead[1], 0.5));
    }
  }

  private static void assertRow(Results results, String file, int row, double mean, double sd) {
    assertThat(results.numbers(file, "y")[row]).as(file).isCloseTo(mean, within(0.15 * sd));
    assertThat(results.numbers(file, "y_sd")[row]).as(file).isCloseTo(sd, withinPercentage(10));
  }

  /** Returns the weights with which the offset, the start and each noise make up a state. */
  private static double[] state(int time) {
    double[] weights = new double[SERIES.length + 3];
    weights[0] = 2 * (1 - Math.pow(0.5, time));
    for (int noise = 0; noise <= time; noise++) {
      weights[1 + noise] = Math.pow(0.5, time - noise);
    }
    return weights;
  }

  @ParameterizedTest
  @CsvSource({"fit.draws=2000, Kalman filter gave the exact", "fit.particles=40, 40 particles"})
  void aModelWithNoise(String setting, String finding) {
    Results results = new Fits(scratch).with(SERIES).fit(NOISY, setting);
    Regression exact = noisyRegression();
    double[] offset = exact.posterior(Arrays.copyOf(new double[] {1}, SERIES.length + 3));
    assertPosterior(results, "posterior/c", offset[0], offset[1]);
    assertEvidence(results, "", exact.logEvidence());
    assertThat(results.summary("verdict/checks/2/finding")).contains(finding);
    assertRow(
        results, "estimates.csv", 9, exact.posterior(state(10))[0], exact.posterior(state(10))[1]);
    assertRow(
        results, "smoothed.csv", 6, exact.posterior(state(7))[0], exact.posterior(state(7))[1]);
    assertRow(
        results, "smoothed.csv", 7, exact.posterior(state(8))[0], exact.posterior(state(8))[1]);
    assertRow(
        results, "forecast.csv", 0, exact.posterior(state(11))[0], exact.posterior(state(11))[1]);
  }

  @ParameterizedTest
  @CsvSource({"fit.draws=2000, tempering", "fit.particles=40, importance"})
  void statesAreSmoothedOverTheWholeRecord(String setting, String method) {
    Results results = new Fits(scratch).with(SERIES).fit(NOISY, "smoother=null", setting);
    assertThat(results.summary("choice/settings")).contains(method);
    for (int row = 0; row < SERIES.length; row++) {
      double[] exact = noisyRegression().posterior(state(row + 1));
      assertThat(results.numbers("smoothed.csv", "y")[row])
          .isCloseTo(exact[0], within(0.2 * exact[1]));
      assertThat(results.numbers("smoothed.csv", "y_sd")[row])
          .isCloseTo(exact[1], within(0.15 * exact[1]));
    }
  }

  private static Regression noisyRegression() {
    double[] sds = new double[SERIES.length + 3];
    Arrays.fill(sds, Math.sqrt(0.5));
    sds[0] = 2;
    sds[1] = 1;
    double[][] design =
        IntStream.rangeClosed(1, 10).mapToObj(ExactPosteriorsIT::state).toArray(double[][]::new);
    return new Regression(sds, design, 0.4, SERIES);
  }

  private static String constant(String prior, String reading, String error) {
    return """
        parameters: {a: %s}
        model: {type: equations, map: {x: x}}
        observations: {file: data.csv, operator: {type: equations, values: {y: "%s"}}, error: %s}
        ensemble: {mean: 0, variance: 0}
        """
        .formatted(prior, reading, error);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void twoEqualModesAreBothKept(int seed) {
    String pipeline =
        """
        parameters:
          a: {estimate: {type: normal, mean: 0, sd: 2}}
          b: {estimate: {type: normal, mean: 0, sd: 2}}
        model: {type: equations, map: {x: x}}
        observations:
          file: data.csv
          operator: {type: equations, values: {y: a^2 + a*b*t}}
          error: {type: gaussian, variance: 0.01}
        ensemble: {mean: 0, variance: 0}
        """;
    Results results = new Fits(scratch).with(6.1, 7.9, 10.05, 12).fit(pipeline, "seed=" + seed);
    double[] draws = results.numbers("posterior.csv", "a");
    double share = Arrays.stream(draws).filter(a -> a > 0).count() / (double) draws.length;
    System.out.print(Fits.THOROUGH ? "share of one mode: " + share + "\n" : "");
    assertThat(share).isBetween(0.4, 0.6);
    assertThat(Arrays.stream(draws).map(Math::abs).min().orElseThrow()).isGreaterThan(1.8);
    assertThat(results.summary("verdict/passed")).isEqualTo("true");
  }

  /** Gamma(3, rate 1.5) and 21 counts in 5 readings give Gamma(24, rate 6.5). */
  /** In logits that is a long tail, which moves outwards in each of many steps. */
  @Test
  void anUnknownThatIsPressedAgainstItsBoundGetsThere() {
    Cli.write(scratch.resolve("row.csv"), "t,y,p,q,r,s,u,v\n1,1.5,1,2,3,4,5,6\n");
    Results results =
        new Fits(scratch)
            .fit(
                """
                parameters: {a: {estimate: uniform, lower: 0, upper: 1}}
                model: {type: equations, derivatives: {y: a, p: 0, q: 0, r: 0, s: 0, u: 0, v: 0}}
                observations: {file: row.csv, error: {type: gaussian, sd: 0.05}}
                ensemble: {time: 0, mean: 0, variance: {y: 0, p: 25, q: 25, r: 25, s: 25, u: 25, v: 25}}
                """);
    double[] draws = results.numbers("posterior.csv", "a");
    // 1 - Phi(-10.02) / Phi(-10)
    assertThat(Arrays.stream(draws).filter(a -> a > 0.999).count() / (double) draws.length)
        .isCloseTo(0.183, within(0.05));
  }

  @Test
  void countsUnderAGammaPrior() {
    Results results =
        new Fits(scratch)
            .with(3, 0, 7, 5, 6)
            .fit(constant("{estimate: {type: gamma, shape: 3, mean: 2}}", "a", "poisson"));
    assertPosterior(results, "posterior/a", 24 / 6.5, Math.sqrt(24) / 6.5);
    double logFactorial23 = IntStream.rangeClosed(1, 23).mapToDouble(Math::log).sum();
    assertEvidence(
        results,
        "",
        logFactorial23
            - 24 * Math.log(6.5)
            + Math.log(1.5 * 1.5 * 1.5 / 2 / (6.0 * 5040 * 120 * 720)));
  }

  /** Every draw above 1 blows up before the reading, which says nothing else. */
  @Test
  void drawsThatBlowUpAreImpossibleAndAreReported() {
    String pipeline =
        """
        parameters: {a: {estimate: uniform, lower: 0, upper: 4}}
        model: {type: equations, derivatives: {x: a*x^2}}
        observations: {file: data.csv, operator: {type: equations, values: {y: 0*x}}, error: {type: gaussian, variance: 1}}
        ensemble: {time: 0, mean: 1, variance: 0}
        """;
    Results results = new Fits(scratch).with(0).fit(pipeline, "fit.draws=1000");
    assertPosterior(results, "posterior/a", 0.5, Math.sqrt(1.0 / 12));
    assertThat(results.score("log_evidence"))
        .isCloseTo(Math.log(0.25 / Math.sqrt(2 * Math.PI)), within(0.15));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "{estimate: {type: normal, mean: 0, sd: 1}, lower: 0}        | 0.79788 | 0.60281",
        "{estimate: {type: lognormal, median: 2, sigma: 0.25}}       | 2.06349 | 0.52404",
        "{estimate: {type: uniform, lower: 1, upper: 4}, upper: 3}   | 2       | 0.57735",
        "{estimate: {type: exponential, mean: 2}, lower: 1}          | 3       | 2",
        "{estimate: {type: student, degrees: 10, mean: 3, scale: 2}} | 3       | 2.23607",
        "{estimate: {mean: 0.3, sd: 0.1}, lower: 0, upper: 1}        | 0.3     | 0.1"
      })
  void whatTheDataIgnoreKeepsItsPrior(String prior, double mean, double sd) {
    Fits fits = new Fits(scratch).with(0);
    String pipeline = constant(prior, "0*a", "{type: gaussian, variance: 1}");
    Results results = fits.fit(pipeline);
    assertPosterior(results, "posterior/a", mean, sd);
    assertThat(results.list("findings"))
        .singleElement()
        .asString()
        .contains("next to nothing about a");
    assertPosterior(
        Cli.run(scratch, pipeline, "ensemble.size=2000", "filter=etkf", "output.report=false"),
        "posterior/a",
        mean,
        sd);
  }

  @Test
  void aKnownProductIsCalledConfounded() {
    String prior = "{estimate: {type: lognormal, median: 1, sigma: 1}}";
    Results results =
        new Fits(scratch)
            .with(2, 2.1, 1.9)
            .fit(constant(prior + ", b: " + prior, "a*b", "{type: gaussian, variance: 0.01}"));
    assertThat(results.list("findings"))
        .singleElement()
        .asString()
        .startsWith("a and b are confounded");
  }

  @Test
  void esMdaRecoversTheParametersOfTheRiver() {
    List<String> overrides =
        new ArrayList<>(
            List.of(
                "model.noise=null",
                "observations.file=null",
                "observations.time=null",
                "forecast=null",
                "observations.error.sigma=0.1",
                "ensemble.size=100",
                "fit.method=es-mda"));
    Map<String, Double> truths =
        new TreeMap<>(
            Map.of(
                "melting",
                2.22,
                "evaporating",
                3.91,
                "capacity",
                256.0,
                "shape",
                2.32,
                "k_fast",
                0.546,
                "k_slow",
                0.016,
                "k_river",
                0.195));
    truths.forEach(
        (name, value) ->
            overrides.add(
                "parameters.%s={estimate: {type: lognormal, median: %s, sigma: 0.5}, upper: %s}"
                    .formatted(name, 0.7 * value, name.startsWith("k_") ? 1 : 1e4)));
    overrides.add(
        "twin={interval: 1, cycles: 700, model: {parameters: %s}}"
            .formatted(truths.toString().replace("=", ": ")));
    Results results =
        new Fits(scratch).fit(Cli.example("river.yaml"), overrides.toArray(String[]::new));
    truths.forEach(
        (name, value) -> {
          double sd = results.score("posterior/" + name + "/sd");
          assertThat(results.score("posterior/" + name + "/mean"))
              .as(name)
              .isCloseTo(value, within(3 * sd));
          assertThat(sd).as(name).isLessThan(0.15 * value);
        });
    assertThat(results.summary("verdict/checks/0/passed")).isEqualTo("true");
  }
}
