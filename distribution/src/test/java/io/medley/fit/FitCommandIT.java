package io.medley.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.medley.config.pipeline.Pipeline;
import io.medley.config.plugin.Catalog;
import io.medley.embed.Medley;
import io.medley.embed.Result;
import io.medley.io.text.TextFormat;
import io.medley.mixture.MixturePlugin;
import io.medley.run.execution.Run;
import io.medley.testing.Cli;
import io.medley.testing.Results;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What surrounds the numbers of a fit: refusals, doubts, threads, resuming and embedding. */
class FitCommandIT {
  private static final String UNKNOWN_ERROR =
      "observations.error.variance={estimate: {type: lognormal, median: 1, sigma: 1}}";
  private static final List<String> TABLES =
      List.of("posterior.csv", "prior.csv", "estimates.csv", "predicted.csv");

  @TempDir Path scratch;
  private Fits fits;

  @BeforeEach
  void writeData() {
    fits = new Fits(scratch).with(Fits.LINE_READINGS);
  }

  @Test
  void theTutorialFindsTheR0ThatMadeItsCounts() throws IOException {
    Path pipeline = Cli.example("outbreak.yaml");
    assertThat(Files.readAllLines(pipeline)).hasSizeLessThan(20);
    Results results = fits.fit(pipeline);
    assertThat(2.5).isBetween(results.score("posterior/R0/q05"), results.score("posterior/R0/q95"));
    assertThat(results.score("posterior/R0/sd")).isLessThan(0.3);
    assertThat(results.cells("forecast.csv", "I_q95")).hasSize(30);
    assertThat(results.summary("forecasts_per_cycle")).isEqualTo("null");
    assertThat(results.summary("verdict/passed")).isEqualTo("true");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "run | " + UNKNOWN_ERROR + " | observations.error.variance: only a fit can estimate this",
        "run | model={type: equations, map: {y: y}, noise: {variance: slope^2}} | slope sets only the size of the noise",
        "fit | observations.error.variance=slope | must be at least 0, and its prior reaches further",
        "fit | parameters.slope.estimate=rayleigh | the prior \"rayleigh\" serves kernels only",
        "fit | parameters.slope.estimate=uniform | needs \"lower\" and, above it, \"upper\"",
        "fit | parameters.slope.estimate=gamma | \"mean\" is missing",
        "fit | parameters.slope.lower=100 | next to no weight within the bounds",
        "fit | model.step=slope | this takes a number or a fixed parameter",
        "fit | fit.method=mcmc | unknown sampler \"mcmc\". Available: es-mda, gibbs, importance, maximum-likelihood, multistart, tempering"
      })
  void refuses(String command, String setting, String cause) {
    assertThat(fits.call(command, Fits.LINE, setting).expect(2).err()).contains(cause);
  }

  /** Release 1.1 had one list of keys for both methods, and took a method in any case. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "{method: ES_MDA} | {method: es-mda}",
        "{method: es-mda, covariance: neighbours, passes: 1} | {method: es-mda, passes: 1}",
        "{method: Tempering, passes: 3} | {method: tempering}",
        "{method: AUTO, passes: 3, covariance: bandwidth} | {method: tempering, covariance: [bandwidth]}"
      })
  void takesTheSpellingsOfEarlierReleases(String former, String plain) {
    assertSameTables(
        fits.fit(Fits.LINE, "fit=" + former, "fit.draws=60"),
        fits.fit(Fits.LINE, "fit=" + plain, "fit.draws=60"));
  }

  @ParameterizedTest
  @CsvSource({"slope - y/2, Kalman filter gave the exact", "slope - y^3/100, particles gave"})
  void onlyALinearStochasticEquationTakesTheKalmanFilter(String derivative, String finding) {
    Results results =
        fits.fit(
            Fits.LINE,
            "model.derivatives.y=" + derivative,
            "model.noise.variance=0.3",
            "fit.draws=60");

    assertThat(results.summary("verdict/checks/2/finding")).contains(finding);
  }

  @Test
  void refusesWhatItCannotFit() {
    assertThat(
            fits.call("fit", Fits.LINE, "parameters.slope=1", "ensemble.variance=0")
                .expect(2)
                .err())
        .contains("nothing to fit");
    assertThat(fits.call("fit", Fits.LINE, UNKNOWN_ERROR, "fit.method=es-mda").expect(2).err())
        .contains("es-mda cannot be used, because an error has an unknown setting");
    assertThat(
            fits.call("fit", Fits.LINE, "model.derivatives.y=sqrt(-1 - slope^2)", "fit.draws=10")
                .expect(1)
                .err())
        .contains("draws from the prior can give these observations");
  }

  @Test
  void validateTakesAPipelineThatOnlyAFitCan() {
    assertThat(Cli.call("validate", fits.file(Fits.LINE), "--set", UNKNOWN_ERROR).expect(0).out())
        .contains("is valid for medley fit");
  }

  @Test
  void runIgnoresTheSettingsOfAFitAndEstimatesAnInitialMean() {
    Results plain = Cli.run(scratch, Fits.LINE, "fit.draws=50", "output.report=false");
    Results shifted =
        Cli.run(
            scratch,
            Fits.LINE,
            "ensemble={time: 0, mean: {estimate: {mean: 1, sd: 3}}, variance: 0}",
            "output.report=false");
    assertThat(plain.summary("kind")).isEqualTo("run");
    assertThat(shifted.estimates("y")).containsExactly(plain.estimates("y"), within(1e-5));
  }

  @Test
  void autoSaysWhichMethodAndWhy() {
    String twin =
        """
        model: {type: lorenz96, size: 40}
        observations: {error: {type: gaussian, variance: 0.01}}
        twin: {interval: 0.05, cycles: 3}
        ensemble: {variance: 0.1, mean: 3}
        """;
    assertThat(fits.call("fit", twin).expect(0).out())
        .contains("there are 40 unknowns, es-mda is used");
    assertThat(fits.call("fit", twin, "fit.draws=20").expect(0).err())
        .contains("20 members cannot span 40 unknowns");
  }

  @Test
  void doubtsDrawsThatCannotMove() {
    String needles =
        "observations.operator={type: equations, values: {y: 4 + 3*sin(1000*slope*t) + 3*cos(900*y)}}";
    assertThat(
            fits.call(
                    "fit", Fits.LINE, needles, "observations.error.variance=1e-4", "fit.draws=200")
                .expect(0)
                .err())
        .contains("The result may be wrong", "halves of the draws disagree");
  }

  @Test
  void doubtsAnErrorThatIsTooSmall() {
    assertThat(
            fits.call("fit", Fits.LINE, "observations.error.variance=0.001", "fit.draws=400")
                .expect(0)
                .err())
        .contains("times as far from the fitted model as it expects");
  }

  @ParameterizedTest
  @ValueSource(strings = {"fit.draws=1100", "fit={draws: 100, particles: 20}"})
  void givesTheSameBytesOnAnyNumberOfThreads(String setting) {
    List<Results> all = new ArrayList<>();
    for (String threads : List.of("1", "3")) {
      Path out = fits.fresh();
      String noise = "model.noise=" + (setting.contains("particles") ? "{variance: 0.1}" : "null");
      fits.call(
              "fit",
              fits.file(Fits.LINE),
              out,
              List.of("--threads", threads),
              UNKNOWN_ERROR,
              setting,
              noise)
          .expect(0);
      all.add(new Results(out));
    }
    assertSameTables(all.get(0), all.get(1));
  }

  private static void assertSameTables(Results first, Results second) {
    TABLES.forEach(table -> assertThat(first.text(table)).as(table).isEqualTo(second.text(table)));
  }

  @ParameterizedTest
  @ValueSource(strings = {"fit={draws: 200}", "fit={method: es-mda}"})
  void resumesAfterAStopAndAfterAppendedRows(String setting) {
    Path out = fits.fresh();
    Path pipeline = fits.file(Fits.LINE);
    try (Catalog catalog =
            Catalog.load(
                List.of(new MixturePlugin(), new TextFormat.Offering()),
                List.of(Cli.HOME.resolve("plugins")));
        Run run =
            Run.open(
                Pipeline.read(pipeline, List.of(setting), catalog).forFit(),
                new Run.Options(Optional.of(out), Run.Mode.FRESH, 1, false))) {
      run.compute(run.plan().jobs(), cost -> run.stop());
      assertThat(run.finish()).isEmpty();
    }
    List<String> resume = List.of("--resume");
    fits.call("fit", pipeline, out, resume, setting).expect(0);
    assertSameTables(new Results(out), fits.fit(pipeline, setting));

    assertThat(fits.call("run", pipeline, out, resume, setting).expect(2).err())
        .contains("cannot resume");
    fits.with(2.4, 3.3, 3.1, 4.6, 4.7, 5.9, 6.1)
        .call("fit", pipeline, out, resume, setting)
        .expect(0);
    assertSameTables(new Results(out), fits.fit(pipeline, setting));
    assertThat(
            fits.with(9, 3.3, 3.1, 4.6, 4.7, 5.9, 6.1)
                .call("fit", pipeline, out, resume, setting)
                .expect(2)
                .err())
        .contains("has changed since it was used");
  }

  @Test
  void aSweepComparesModelsByTheirEvidence() {
    Results results =
        fits.fit(Fits.LINE, "sweep.model.derivatives.y=[slope, 0*slope]", "fit.draws=400");
    double[] evidence = results.numbers("results.csv", "log_evidence");
    assertThat(evidence[0] - evidence[1]).isGreaterThan(8);
  }

  @Test
  void aProgramGetsTheSameFit() {
    Path out = fits.fresh();
    Results command = fits.fit(Fits.LINE, "fit.draws=200");
    try (Medley medley = Medley.open(Cli.HOME.resolve("plugins"))) {
      Result result = medley.fit(fits.file(Fits.LINE), out, "fit.draws=200").get(0);
      assertThat(result.posterior("slope", "q95"))
          .isCloseTo(command.score("posterior/slope/q95"), within(1e-9));
      assertThat(result.score("log_evidence"))
          .isCloseTo(command.score("log_evidence"), within(1e-9));
    }
    assertSameTables(new Results(out), command);
  }
}
