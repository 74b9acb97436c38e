package io.medley.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.medley.config.pipeline.Pipeline;
import io.medley.config.plugin.Catalog;
import io.medley.io.text.TextFormat;
import io.medley.mixture.MixturePlugin;
import io.medley.run.execution.Progress;
import io.medley.run.execution.Run;
import io.medley.testing.Cli;
import io.medley.testing.Results;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Tempering from the optima, and what it shares with maximum likelihood. */
class MultistartIT {
  @TempDir Path scratch;

  /** Two narrow modes of unequal mass, at -2 and 2, in a prior that is 1,000 times as wide. */
  @Test
  void autoTempersACostlyModelFromItsOptima() {
    Results results =
        new Fits(scratch)
            .with(4, 8)
            .fit(
                """
                parameters: {a: {estimate: {type: normal, mean: 1, sd: 2}}}
                model: {type: equations, derivatives: {y: a^2}}
                observations: {file: data.csv, error: {type: gaussian, sd: 0.02}}
                ensemble: {time: 0, mean: 0, variance: 0}
                convergence: {budget: 1e5}
                """);
    assertThat(results.summary("method")).isEqualTo("multistart");
    assertThat(
            Arrays.stream(results.numbers("posterior.csv", "a")).filter(a -> a > 0).count()
                / 2000.0)
        .isCloseTo(1 / (1 + Math.exp(-1)), within(0.04));
    // Laplace's formula is exact here. The likelihood has the deviation 0.02 / (4 sqrt 5) in a.
    double priors = (Math.exp(-1 / 8.0) + Math.exp(-9 / 8.0)) / 2;
    Fits.assertEvidence(results, "", Math.log(priors / (4 * Math.sqrt(5) * 2 * Math.PI * 0.02)));
  }

  /** The prior gives the mode at -2 the share 1 / (1 + exp(8)). */
  @Test
  void saysWhatItLeavesOut() {
    Results results =
        new Fits(scratch)
            .with(4, 8)
            .fit(
                """
                parameters: {a: {estimate: {type: normal, mean: 2, sd: 1}}}
                model: {type: equations, derivatives: {y: a^2}}
                observations: {file: data.csv, error: {type: gaussian, sd: 0.02}}
                ensemble: {time: 0, mean: 0, variance: 0}
                fit: {method: multistart, starts: 200, draws: 200}
                """);
    assertThat(results.summary("verdict/text"))
        .containsPattern("about 0.03[2-5]% of the posterior");
    assertThat(results.score("posterior/a/sd")).isCloseTo(0.02 / 4 / Math.sqrt(5), within(4e-4));
  }

  /** Fast decay makes outliers of the first readings. Quadrature gives that shoulder 9.3%. */
  @Test
  void reachesAShoulderThatTheCurvatureAtTheTopDoesNotShow() {
    Results results =
        new Fits(scratch)
            .with(1.5, 0.9, 0.1, 0.3, -0.1, 0.1, 0, -0.2)
            .fit(
                """
                parameters:
                  a: {estimate: loguniform, lower: 0.01, upper: 100}
                  b: {estimate: loguniform, lower: 0.1, upper: 100}
                model: {type: equations, derivatives: {y: -a*y, p: 0, q: 0, r: 0, s: 0, u: 0, v: 0}}
                observations:
                  file: data.csv
                  operator: {type: select, variables: [y]}
                  error: {type: student, degrees: 1, scale: 0.15}
                ensemble:
                  time: 0
                  mean: {y: b, p: 0, q: 0, r: 0, s: 0, u: 0, v: 0}
                  variance: {y: 0, p: 1, q: 1, r: 1, s: 1, u: 1, v: 1}
                fit: {method: multistart}
                repeats: 4
                output: {pointwise: false}
                """);
    double[] rates = results.numbers("posterior.csv", "a");
    assertThat(Arrays.stream(rates).filter(a -> a > 3).count() / (double) rates.length)
        .isCloseTo(0.093, within(0.06));
  }

  @ParameterizedTest
  @CsvSource({"maximum-likelihood, profiling", "multistart, tempering at"})
  void reportsItsStageAndResumesFromThere(String method, String stage) {
    Fits fits = new Fits(scratch).with(Fits.LINE_READINGS);
    String[] settings = {
      "fit={method: " + method + ", starts: 10, draws: 200}", "model.derivatives.y=slope*sin(y)"
    };
    Path out = fits.fresh();
    Path pipeline = fits.file(Fits.LINE);
    List<String> seen = new ArrayList<>();
    try (Catalog catalog =
            Catalog.load(
                List.of(new MixturePlugin(), new TextFormat.Offering()),
                List.of(Cli.HOME.resolve("plugins")));
        Run run =
            Run.open(
                Pipeline.read(pipeline, List.of(settings), catalog).forFit(),
                new Run.Options(Optional.of(out), Run.Mode.FRESH, 1, false))) {
      run.compute(
          run.plan().jobs(),
          new Progress() {
            @Override
            public void advance(double cost) {}

            @Override
            public void follow(Supplier<String> status) {
              seen.add(status.get());
              if (status.get().startsWith(stage)) {
                run.stop();
              }
            }
          });
      assertThat(run.finish()).isEmpty();
    }
    assertThat(seen)
        .anyMatch(line -> line.startsWith("climbing from 10 starts, best log-likelihood -"));
    fits.call("fit", pipeline, out, List.of("--resume"), settings).expect(0);
    Results whole = fits.fit(pipeline, settings);
    for (String table : whole.tables()) {
      assertThat(new Results(out).text(table)).as(table).isEqualTo(whole.text(table));
    }
  }
}
