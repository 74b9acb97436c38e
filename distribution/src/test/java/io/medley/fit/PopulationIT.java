package io.medley.fit;

import static io.medley.fit.Fits.assertPosterior;
import static org.assertj.core.api.Assertions.assertThat;

import io.medley.testing.Cli;
import io.medley.testing.Results;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.numbers.gamma.Erfc;
import org.apache.commons.numbers.gamma.LogGamma;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Groups that share unknowns, against posteriors from a grid and from Stan. */
@Tag("slow")
class PopulationIT {
  private static final String LEVELS =
      """
      by: site
      parameters:
        mu: {estimate: {type: normal, mean: 0, sd: 2}, shared: true}
        omega: {estimate: {type: normal, mean: 0, sd: 1}, lower: 0, shared: true}
        level: {estimate: {type: normal, mean: mu, sd: omega}}
      model: {type: equations, map: {x: x}}
      observations:
        file: sites.csv
        time: t
        operator: {type: equations, values: {y: level}}
        error: {type: gaussian, sd: 1}
      ensemble: {mean: 0, variance: 0}
      """;

  @TempDir Path scratch;

  /** Weights on a grid of two shared unknowns, the second of which is positive. */
  private record Grid(double firstLimit, double secondLimit, DoubleBinaryOperator logDensity) {
    private static final int CELLS = 400;

    double mean(DoubleBinaryOperator of) {
      double peak =
          cells().mapToDouble(at -> logDensity.applyAsDouble(at[0], at[1])).max().orElseThrow();
      double[] sums = new double[2];
      cells()
          .forEach(
              at -> {
                double weight = Math.exp(logDensity.applyAsDouble(at[0], at[1]) - peak);
                sums[0] += weight;
                sums[1] += weight * of.applyAsDouble(at[0], at[1]);
              });
      return sums[1] / sums[0];
    }

    private Stream<double[]> cells() {
      return IntStream.range(0, CELLS * CELLS)
          .mapToObj(
              k ->
                  new double[] {
                    firstLimit * ((k % CELLS + 0.5) * 2 / CELLS - 1),
                    secondLimit * (Math.floorDiv(k, CELLS) + 0.5) / CELLS
                  });
    }

    /** Takes an unknown's mean and variance, given the two. */
    void assertIn(
        Results results,
        String pointer,
        DoubleBinaryOperator centre,
        DoubleBinaryOperator variance) {
      double mean = mean(centre);
      double total =
          mean(
              (a, b) ->
                  Math.pow(centre.applyAsDouble(a, b) - mean, 2) + variance.applyAsDouble(a, b));
      assertPosterior(results, pointer, mean, Math.sqrt(total));
    }

    void assertShared(Results results, String first, String second) {
      assertIn(results, "posterior/" + first, (a, b) -> a, (a, b) -> 0);
      assertIn(results, "posterior/" + second, (a, b) -> b, (a, b) -> 0);
      assertThat(results.check("chains", "passed"))
          .as(results.check("chains", "finding"))
          .isEqualTo("true");
    }
  }

  private static double logNormal(double x, double variance) {
    return -x * x / variance / 2 - Math.log(variance) / 2;
  }

  /** Writes one reading for each site, with its number as a covariate. */
  private void write(double[] readings) {
    StringBuilder text = new StringBuilder("site,t,y,dose\n");
    IntStream.range(0, readings.length)
        .forEach(g -> text.append("s" + g + ",0," + readings[g] + "," + g + "\n"));
    Cli.write(scratch.resolve("sites.csv"), text.toString());
  }

  private double[] draw(int sites, double mean, double sd) {
    SplittableRandom random = new SplittableRandom(sites);
    return IntStream.range(0, sites)
        .mapToDouble(any -> mean + sd * random.nextGaussian())
        .toArray();
  }

  private Results fit(String... overrides) {
    return new Fits(scratch).fit(LEVELS, overrides);
  }

  // The groups differ by nothing at all, by about the error, and by far more than it.
  @ParameterizedTest
  @CsvSource({"30, 0, 1", "8, 1, 1", "8, 1, 0.001"})
  void singleReadingsOfLevels(int sites, double omega, double error) {
    double[] y = draw(sites, 1, Math.hypot(omega, error));
    write(y);
    Results results = fit("observations.error.sd=" + error);
    double noise = error * error;
    Grid exact =
        new Grid(
            5,
            4,
            (mu, sd) ->
                logNormal(mu, 4)
                    + logNormal(sd, 1)
                    + Arrays.stream(y).map(each -> logNormal(each - mu, sd * sd + noise)).sum());
    exact.assertShared(results, "mu", "omega");
    exact.assertIn(
        results,
        "groups/s3/posterior/level",
        (mu, sd) -> (mu * noise + y[3] * sd * sd) / (sd * sd + noise),
        (mu, sd) -> sd * sd * noise / (sd * sd + noise));
  }

  // Moves of one coordinate at a time take thousands of sweeps to cross the funnel of such a fit.
  @ParameterizedTest
  @CsvSource({"10", "40"})
  void theSweepsDoNotGrowWhereTheGroupsMayNotDiffer(int sites) {
    write(draw(sites, 1, 0.8));
    assertThat(fit("output.report=false").text("summary.json"))
        .containsPattern("After 1?\\d\\d sweeps");
  }

  // Given the groups, the slope is fixed a hundred times more sharply than without them.
  @Test
  void aSharedSlopeOnACovariateEntersTheModel() {
    double[] y = draw(10, 0, 0.5);
    Arrays.setAll(y, g -> y[g] + 0.3 * g);
    write(y);
    Results results =
        fit(
            "parameters.level.estimate.mean=0",
            "inputs={file: sites.csv, time: t, columns: dose}",
            "observations.operator.values.y=level + mu*dose",
            "observations.error.sd=0.005");
    new Grid(
            1,
            3,
            (mu, sd) ->
                logNormal(mu, 4)
                    + logNormal(sd, 1)
                    + IntStream.range(0, y.length)
                        .mapToDouble(g -> logNormal(y[g] - mu * g, sd * sd + 25e-6))
                        .sum())
        .assertShared(results, "mu", "omega");
  }

  @Test
  void countsWithAGammaPrior() {
    double[] y = {0, 3, 1, 12, 5, 0, 7, 2};
    write(y);
    Results results =
        fit(
            "parameters.omega.estimate={type: lognormal, median: 2, sigma: 0.4}",
            "parameters.level.estimate={type: gamma, shape: omega, mean: omega*exp(mu)}",
            "observations.error={type: poisson}");
    DoubleBinaryOperator negativeBinomials =
        (mu, shape) ->
            Arrays.stream(y)
                .map(
                    n ->
                        LogGamma.value(n + shape)
                            - LogGamma.value(shape)
                            + n * mu
                            - (n + shape) * Math.log1p(Math.exp(mu)))
                .sum();
    new Grid(
            4,
            8,
            (mu, shape) ->
                logNormal(mu, 4)
                    + logNormal(Math.log(shape / 2), 0.16)
                    - Math.log(shape)
                    + negativeBinomials.applyAsDouble(mu, shape))
        .assertShared(results, "mu", "omega");
  }

  @Test
  void censoredReadings() {
    double[] y = draw(6, 1, 1.5);
    write(y);
    Cli.write(
        scratch.resolve("sites.csv"),
        read(scratch.resolve("sites.csv")) + "low,0,<0,0\nlower,0,<-1,0\n");
    DoubleBinaryOperator below =
        (gap, variance) -> Math.log(Erfc.value(-gap / Math.sqrt(2 * variance)));
    new Grid(
            5,
            4,
            (mu, sd) ->
                logNormal(mu, 4)
                    + logNormal(sd, 1)
                    + below.applyAsDouble(-mu, sd * sd + 1)
                    + below.applyAsDouble(-1 - mu, sd * sd + 1)
                    + Arrays.stream(y).map(each -> logNormal(each - mu, sd * sd + 1)).sum())
        .assertShared(fit(), "mu", "omega");
  }

  @Test
  void aLinearModelWithNoiseHasAKalmanFilterInEachGroup() {
    double[] y = draw(4, 1, 2);
    write(y);
    Results results =
        fit(
            "model.noise.variance=2",
            "ensemble.time=-1",
            "observations.operator.values.y=level + x");
    new Grid(
            6,
            4,
            (mu, sd) ->
                logNormal(mu, 4)
                    + logNormal(sd, 1)
                    + Arrays.stream(y).map(each -> logNormal(each - mu, sd * sd + 3)).sum())
        .assertShared(results, "mu", "omega");
  }

  @Test
  void experimentsThatShareEverythingHaveAnEvidence() {
    write(new double[] {1, 2, 4});
    Results results =
        fit("parameters.level=0", "parameters.omega=1", "observations.operator.values.y=mu");
    assertPosterior(results, "posterior/mu", 7 / 3.25, Math.sqrt(1 / 3.25));
    Fits.assertEvidence(
        results, "", -1.5 * Math.log(2 * Math.PI) - Math.log(13) / 2 - (21 - 49 / 3.25) / 2);
  }

  @Test
  void anySamplerFitsAPopulation() {
    double[] y = {0.5, 3, -1};
    write(y);
    Results results = fit("fit.method=tempering");
    Grid exact =
        new Grid(
            6,
            4,
            (mu, sd) ->
                logNormal(mu, 4)
                    + logNormal(sd, 1)
                    + Arrays.stream(y).map(each -> logNormal(each - mu, sd * sd + 1)).sum());
    exact.assertIn(results, "posterior/mu", (mu, sd) -> mu, (mu, sd) -> 0);
    exact.assertIn(results, "posterior/omega", (mu, sd) -> sd, (mu, sd) -> 0);
  }

  @ParameterizedTest
  @CsvSource({"auto", "gibbs"})
  void aPriorMayUseAnotherEstimateWithoutGroups(String method) {
    write(new double[] {3});
    Results results =
        fit("by=null", "parameters.mu.shared=null", "parameters.omega=1", "fit.method=" + method);
    assertPosterior(results, "posterior/mu", 2, Math.sqrt(4 / 3.0));
    assertPosterior(results, "posterior/level", 2.5, Math.sqrt(5 / 6.0));
  }

  @Test
  void everyGroupsRowsAreTheSameJointDrawsOnAnyThreads() {
    write(draw(3, 1, 1));
    Fits fits = new Fits(scratch);
    List<Results> both = List.of(new Results(fits.fresh()), new Results(fits.fresh()));
    for (int k = 0; k < 2; k++) {
      fits.call("fit", fits.file(LEVELS), both.get(k).folder(), List.of("--threads", "" + (k + 1)))
          .expect(0);
    }
    assertThat(both.get(0).text("posterior.csv")).isEqualTo(both.get(1).text("posterior.csv"));
    double[] mu = both.get(0).numbers("posterior.csv", "mu");
    assertThat(Arrays.copyOf(mu, 2000)).isEqualTo(Arrays.copyOfRange(mu, 4000, 6000));
  }

  @Test
  void aKilledFitResumesAndANewGroupStartsItAgain() throws IOException, InterruptedException {
    write(draw(4, 1, 1));
    Fits fits = new Fits(scratch);
    Path out = fits.fresh();
    Path pipeline = fits.file(LEVELS + "checkpoint: {seconds: 0.05}\n");
    Process killed =
        Cli.child("fit", pipeline, "--out", out, "--set", "output.report=false")
            .redirectError(scratch.resolve("err").toFile())
            .start();
    while (killed.isAlive() && !Files.exists(out.resolve("checkpoint/repeat-1.bin"))) {
      Thread.sleep(10);
    }
    assertThat(killed.destroyForcibly().waitFor()).isNotZero();
    for (int sites : new int[] {4, 5}) {
      Cli.write(
          scratch.resolve("sites.csv"),
          read(scratch.resolve("sites.csv")) + (sites == 5 ? "new,0,2,0\n" : ""));
      fits.call("fit", pipeline, out, List.of("--resume")).expect(0);
      assertThat(new Results(out).text("posterior.csv"))
          .isEqualTo(fits.fit(pipeline).text("posterior.csv"))
          .hasLineCount(1 + 2000 * sites);
    }
  }

  private static String read(Path file) {
    return new Results(file.getParent()).text(file.getFileName().toString());
  }

  @Test
  void tooFewSweepsAreDoubted() {
    Results results =
        new Fits(scratch)
            .fit(
                Cli.example("population.yaml"),
                "fit={method: gibbs, sweeps: 20}",
                "output.report=false");
    assertThat(results.check("chains", "advice")).contains("Raise fit.sweeps");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "run | seed=1 | given.yaml:3 | medley fit",
        "fit | by=null | given.yaml:3 | no groups to share it",
        "fit | parameters.mu.estimate.mean=level | parameters | depends on itself",
        "fit | parameters.mu.shared=false | given.yaml:5 | only shared estimates",
        "fit | sweep.seed=[1, 2] | given.yaml:3 | a sweep takes each group by itself",
        "fit | parameters.level.estimate.sd=mu + 1 | parameters.level | must be above 0"
      })
  void badInputIsNamed(String command, String change, String place, String cause) {
    write(draw(3, 1, 1));
    Cli.Exit exit = new Fits(scratch).call(command, LEVELS, change);
    assertThat(exit.status()).isNotZero();
    assertThat(exit.err()).contains(place, cause).doesNotContain("\tat ");
  }

  @Test
  void theophyllineMatchesStan() {
    String file = Cli.sharedData("as-found/theophylline.csv").toString();
    Results results =
        new Fits(scratch)
            .fit(
                Cli.example("population.yaml"), "events.file=" + file, "observations.file=" + file);
    assertPosterior(results, "posterior/typical_ka", 1.61, 0.33);
    assertPosterior(results, "posterior/typical_cl", 0.0401, 0.0038);
    assertPosterior(results, "posterior/typical_v", 0.459, 0.025);
    assertPosterior(results, "posterior/omega_ka", 0.688, 0.154);
    assertPosterior(results, "posterior/omega_cl", 0.305, 0.084);
    assertPosterior(results, "posterior/omega_v", 0.160, 0.049);
    assertPosterior(results, "posterior/variance", 0.493, 0.071);
    assertPosterior(results, "groups/1/posterior/ka", 1.79, 0.25);
    assertPosterior(results, "groups/1/posterior/cl", 0.0214, 0.0025);
    assertThat(results.summary("verdict/passed")).isEqualTo("true");
  }
}
