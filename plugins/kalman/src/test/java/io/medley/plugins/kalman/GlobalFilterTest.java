package io.medley.plugins.kalman;

import static io.medley.plugins.kalman.Cases.RANDOM;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.medley.api.filter.Analysis;
import io.medley.api.filter.Filter;
import io.medley.api.filter.Problem;
import io.medley.api.math.Covariance;
import io.medley.api.math.Ensemble;
import io.medley.api.math.GaussianMixture;
import io.medley.api.math.GaussianMixture.Component;
import io.medley.api.math.Rows;
import io.medley.api.observation.Observation;
import io.medley.api.plugin.Workers;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GlobalFilterTest {
  private static void assertMatches(Analysis analysis, Textbook exact, double tolerance) {
    assertThat(Cases.means(analysis.ensemble())).containsExactly(exact.mean(), within(1e-8));
    double[][] covariance = Cases.covariance(analysis.ensemble());
    for (int i = 0; i < covariance.length; i++) {
      assertThat(covariance[i]).containsExactly(exact.covariance()[i], within(tolerance));
    }
  }

  @Property(tries = 80, seed = "1")
  void etkfIsTheKalmanUpdateOfTheSample(
      @ForAll @IntRange(min = 2, max = 30) int members,
      @ForAll @IntRange(min = 1, max = 20) int observed,
      @ForAll boolean rotate) {
    int n = observed + 2;
    // The second half of the rows is a smoother's past.
    Ensemble forecast = Ensemble.of(Cases.correlated(2 * n, members, 1), n);
    double[][] before = Rows.copy(forecast.rows());
    Observation observation = Cases.observation(n, Cases.correlatedError(observed));
    Analysis analysis =
        Cases.etkf(Cases.ring(n, 0, members), 1, rotate).analyse(forecast, observation, RANDOM);
    Textbook exact = Textbook.of(forecast, observation);
    assertMatches(analysis, exact, 1e-8);
    assertThat(analysis.logLikelihood()).isCloseTo(exact.logLikelihood(), within(1e-8));
    assertThat(forecast.rows()).isDeepEqualTo(before);
  }

  @ParameterizedTest
  @CsvSource({"30, 3, 1", "8, 12, 1", "8, 12, 1e-5", "30, 3, 1e-8"})
  void etkfUsesTheSymmetricRoot(int members, int observed, double variance) {
    Ensemble forecast = Ensemble.of(Cases.correlated(14, members, 2));
    Observation observation = Cases.observation(14, Cases.independent(observed, variance));
    Ensemble analysis =
        Cases.etkf(Cases.ring(14, 0, members), 1, false)
            .analyse(forecast, observation, RANDOM)
            .ensemble();
    double[] precisions = new double[observed];
    Arrays.fill(precisions, 1 / variance);
    assertThat(analysis.rows()[13])
        .containsExactly(
            Textbook.transformed(forecast, 13, observation.values(), precisions), within(1e-6));
  }

  @Test
  void enkfHasTheExactMeanAndTendsToTheExactCovariance() {
    Ensemble forecast = Ensemble.of(Cases.correlated(5, 40_000, 3));
    Observation observation = Cases.observation(5, Cases.correlatedError(3));
    Analysis analysis =
        Cases.enkf(Cases.ring(5, 0, 40_000), Optional.empty())
            .analyse(forecast, observation, RANDOM);
    assertMatches(analysis, Textbook.of(forecast, observation), 0.01);
  }

  @Test
  void stepsChangeNothingForALinearOperator() {
    Ensemble forecast = Ensemble.of(Cases.correlated(6, 9, 4));
    Observation observation = Cases.observation(6, Cases.correlatedError(4));
    Filter filter =
        new Etkf(
            new Etkf.Settings(
                1, Optional.empty(), false, Optional.empty(), false, 0, true, 3, false, true),
            Cases.ring(6, 0, 9),
            Workers.SERIAL);
    Analysis analysis = filter.analyse(forecast, observation, RANDOM);
    Textbook exact = Textbook.of(forecast, observation);
    assertMatches(analysis, exact, 1e-8);
    assertThat(analysis.logLikelihood()).isCloseTo(exact.logLikelihood(), within(1e-8));
  }

  @Test
  void aMixtureErrorCountsByItsMoments() {
    GaussianMixture error =
        new GaussianMixture(
            List.of(
                new Component(0.7, new double[] {0.5, 0}, Covariance.diagonal(1, 2)),
                new Component(0.3, new double[] {-2, 1}, Covariance.diagonal(4, 1))));
    Ensemble forecast = Ensemble.of(Cases.correlated(3, 10, 5));
    Observation observation = Cases.observation(3, error);
    Analysis analysis =
        Cases.etkf(Cases.ring(3, 0, 10), 1, false).analyse(forecast, observation, RANDOM);
    assertMatches(analysis, Textbook.of(forecast, observation), 1e-8);
  }

  @Test
  void inflatesNeitherParametersNorThePast() {
    Ensemble forecast = Ensemble.of(Cases.correlated(6, 12, 6), 3);
    Observation useless = Cases.observation(2, Cases.independent(2, 1e14));
    Ensemble analysis =
        Cases.etkf(Cases.ring(2, 1, 12), 2, true).analyse(forecast, useless, RANDOM).ensemble();
    for (int row = 0; row < 6; row++) {
      assertThat(analysis.variance(row) / forecast.variance(row))
          .isCloseTo(row < 2 ? 4 : 1, within(1e-9));
    }
  }

  @ParameterizedTest
  @CsvSource({"3, 1e-12", "2000, 1e-12", "2000, 1e4"})
  void aVaguePriorKeepsItsDigitsAndAConstantStaysConstant(int members, double variance) {
    double[][] rows = Cases.correlated(3, members, 7);
    Rows.scale(rows[0], Math.sqrt(1e7));
    rows[1] = rows[0].clone();
    Arrays.fill(rows[2], 0.1);
    Ensemble forecast = Ensemble.of(rows);
    Observation twice =
        new Observation(
            0, new double[] {5, 5, 9}, Cases.first(3, 3), Cases.independent(3, variance));
    Ensemble analysis =
        Cases.etkf(Cases.ring(3, 0, members), 1, true).analyse(forecast, twice, RANDOM).ensemble();
    double expected = 1 / (1 / forecast.variance(0) + 2 / variance);
    assertThat(analysis.variance(0) / expected).isCloseTo(1, within(1e-3));
    assertThat(analysis.mean(0))
        .isCloseTo(
            expected * (forecast.mean(0) / forecast.variance(0) + 10 / variance),
            within(0.01 * Math.sqrt(expected)));
    assertThat(analysis.rows()[2]).containsOnly(0.1);
  }

  @Test
  void aRotationFavoursNoMember() {
    Problem problem = Cases.ring(4, 0, 4);
    Ensemble forecast = Ensemble.of(Cases.correlated(4, 4, 8));
    Observation observation = Cases.observation(4, Cases.independent(4, 1));
    Filter filter = Cases.etkf(problem, 1, true);
    double[] average = new double[4];
    for (int draw = 0; draw < 4000; draw++) {
      Ensemble analysis = filter.analyse(forecast, observation, RANDOM.fork(draw)).ensemble();
      Rows.addScaled(average, 1 / 4000.0 / Math.sqrt(analysis.variance(0)), analysis.anomalies(0));
    }
    assertThat(average).containsExactly(new double[4], within(0.05));
  }

  @Test
  void namesTheCauseOfAPredictionThatIsNotFinite() {
    double[][] rows = Cases.correlated(2, 5, 9);
    rows[0][3] = Double.NaN;
    Filter filter = Cases.etkf(Cases.ring(2, 0, 5), 1, false);
    Observation observation = Cases.observation(2, Cases.independent(2, 1));
    assertThatThrownBy(() -> filter.analyse(Ensemble.of(rows), observation, RANDOM))
        .hasMessageContaining("not finite");
  }
}
