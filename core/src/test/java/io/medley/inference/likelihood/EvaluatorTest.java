package io.medley.inference.likelihood;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.medley.algebra.Columns;
import io.medley.algebra.Matrices;
import io.medley.algebra.Vectors;
import io.medley.api.math.Ensemble;
import io.medley.api.math.Randomness;
import io.medley.api.math.Rows;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each way to the likelihood, against a textbook Kalman filter. */
class EvaluatorTest {
  private static final Randomness RANDOM = Randomness.seeded(1);
  private static final double[][] PUSHES = {{-1, 0.3, 0.8, 4}};

  private static double[] exact(Oscillator model) {
    return Arrays.stream(PUSHES[0]).map(model::logLikelihood).toArray();
  }

  @ParameterizedTest
  @CsvSource({
    "TRAJECTORIES, 0, 0.1",
    "STEADY_KALMAN, 0.4, 0",
    "KALMAN, 0.4, 0.1",
    "GAUSSIAN_APPROXIMATION, 0.4, 0.1"
  })
  void isExactWholeAndByReading(Likelihood.Kind kind, double noise, double drift) {
    Oscillator model = new Oscillator(noise, drift, 0);
    Likelihood likelihood =
        new Likelihood(kind, kind == Likelihood.Kind.GAUSSIAN_APPROXIMATION ? 40 : 0);

    assertThat(model.evaluator().logLikelihoods(likelihood, PUSHES, RANDOM))
        .containsExactly(exact(model), within(1e-8));
    double[][] terms = model.evaluator().byReading(likelihood, PUSHES, RANDOM);
    for (int j = 0; j < PUSHES[0].length; j++) {
      assertThat(Matrices.column(terms, j))
          .containsExactly(model.terms(PUSHES[0][j]), within(1e-8));
    }
  }

  @Test
  void theParticlesLikelihoodIsUnbiasedThoughItsLogIsNot() {
    Oscillator model = new Oscillator(0.4, 0.1, 0);
    double[][] copies = {Vectors.filled(20_000, 0.5)};
    double[] logs =
        model
            .evaluator()
            .logLikelihoods(new Likelihood(Likelihood.Kind.PARTICLES, 20), copies, RANDOM);
    Vectors.shift(logs, -model.logLikelihood(0.5));

    Ensemble ratios = Ensemble.of(new double[][] {Arrays.stream(logs).map(Math::exp).toArray()});
    double standardError = Math.sqrt(ratios.variance(0) / logs.length);
    assertThat(standardError).isLessThan(0.01);
    assertThat(ratios.mean(0)).isCloseTo(1, within(4 * standardError));
    assertThat(Rows.mean(logs)).isLessThan(-0.1);
  }

  @Test
  void drawsThatShareRowsKeepTheirOwnLikelihoods() {
    Oscillator model = new Oscillator(0.4, 0.1, 0);
    double[][] draws = {{0.5, Double.NaN, 0.2, 0.9, 0.5}};
    double[] logs =
        model
            .evaluator()
            .logLikelihoods(
                new Likelihood(Likelihood.Kind.PARTICLES, 200), Columns.repeat(draws, 41), RANDOM);

    for (int k : new int[] {0, 2, 3, 4}) {
      double[] own = Arrays.copyOfRange(logs, 41 * k, 41 * (k + 1));
      assertThat(Rows.normaliseLogs(own) - Math.log(41))
          .isCloseTo(model.logLikelihood(draws[0][k]), within(0.3));
    }
    assertThat(logs[41]).isNaN();
  }

  @Test
  void theResidualsAndTheirNormaliserMakeUpTheLikelihood() {
    Oscillator model = new Oscillator(0, 0.1, 0);
    List<double[]> rows = new ArrayList<>();
    double normaliser = model.evaluator().residuals(PUSHES, RANDOM, rows::add);

    assertThat(rows).as("one for each value that is present").hasSize(8);
    double[] logs = new double[PUSHES[0].length];
    Arrays.setAll(
        logs, j -> normaliser - rows.stream().mapToDouble(row -> row[j] * row[j]).sum() / 2);
    assertThat(logs).containsExactly(exact(model), within(1e-8));
  }

  @Test
  void aDrawThatTheModelRefusesCostsTheOthersNothing() {
    Oscillator model = new Oscillator(0, 0, 0);
    Evaluator evaluator = model.evaluator();
    double[] logs =
        evaluator.logLikelihoods(
            Likelihood.of(Likelihood.Kind.TRAJECTORIES), new double[][] {{1, 200, 2}}, RANDOM);

    assertThat(logs[0]).isCloseTo(model.logLikelihood(1), within(1e-8));
    assertThat(logs[1]).isNaN();
    assertThat(logs[2]).isCloseTo(model.logLikelihood(2), within(1e-8));
    assertThat(evaluator.failure()).isEqualTo("pushed too hard");
  }

  @Test
  void aSlightNonlinearityIsFound() {
    assertThat(new Oscillator(0.4, 0.1, 0).evaluator().isLinear(new double[] {0.5})).isTrue();
    assertThat(new Oscillator(0.4, 0.1, 1e-3).evaluator().isLinear(new double[] {0.5})).isFalse();
  }

  @Test
  void aLaterReadingSmoothsTheEarlierState() {
    // x ~ N(1, 4), x' = 2 + x / 2 + N(0, 1), y = x' + N(0, 2): y has the variance 4, and the
    // covariance 2 with x.
    GaussianBelief belief = new GaussianBelief(new double[] {1}, new double[][] {{4}}, 1);
    belief.remember();
    belief.advance(new LinearMap(new double[][] {{0.5}}, new double[] {2}, new double[][] {{1}}));

    assertThat(belief.update(new double[] {1}, 6.5, 2))
        .isCloseTo(-Math.log(8 * Math.PI) / 2 - 2, within(1e-12));
    assertThat(
            new double[] {
              belief.mean(0)[0],
              belief.covariance(0)[0][0],
              belief.mean(1)[0],
              belief.covariance(1)[0][0]
            })
        .containsExactly(new double[] {4.5, 1, 3, 3}, within(1e-12));
  }
}
