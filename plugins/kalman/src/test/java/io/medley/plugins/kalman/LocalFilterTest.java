package io.medley.plugins.kalman;

import static io.medley.plugins.kalman.Cases.RANDOM;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.medley.api.filter.Analysis;
import io.medley.api.filter.Filter;
import io.medley.api.filter.Problem;
import io.medley.api.math.Ensemble;
import io.medley.api.math.Rows;
import io.medley.api.model.Geometry;
import io.medley.api.model.StateSpace;
import io.medley.api.model.Taper;
import io.medley.api.model.Variables;
import io.medley.api.observation.Observation;
import io.medley.api.plugin.SettingException;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LocalFilterTest {
  // Among the members, with a triangle in one part and in several; among the values, for a few and
  // for a vague reading; too sharp for the series; too many of both to batch.
  @ParameterizedTest
  @CsvSource({
    "150, 7, 90, 4, 1",
    "90, 30, 90, 12, 20",
    "40, 50, 12, 3, 0.5",
    "150, 20, 150, 4, 1e8",
    "30, 8, 20, 2, 1e-6",
    "150, 140, 150, 40, 1"
  })
  void letkfIsAnEtkfForEachVariable(
      int n, int members, int observed, double radius, double variance) {
    Ensemble forecast = Ensemble.of(Cases.correlated(2 * n, members, 1), n);
    Observation observation = Cases.observation(n, Cases.independent(observed, variance));
    Ensemble analysis =
        Cases.letkf(Cases.ring(n, 0, members), radius, 1, false)
            .analyse(forecast, observation, RANDOM)
            .ensemble();
    Geometry ring = Geometry.ring(n);
    for (int row = 0; row < 2 * n; row += 1 + members / 5) {
      int place = row % n;
      double[] precisions = new double[observed];
      Arrays.setAll(
          precisions,
          o -> Taper.GASPARI_COHN.weight(ring.distance(place, ring, o) / radius) / variance);
      assertThat(analysis.rows()[row])
          .containsExactly(
              Textbook.transformed(forecast, row, observation.values(), precisions), within(1e-7));
    }
  }

  @ParameterizedTest
  @CsvSource({"1", "1e-2", "1e-6"})
  void aRegulatedGainIsTheKalmanGainTimesTheTaper(double variance) {
    Ensemble forecast = Ensemble.of(Cases.correlated(30, 10, 4));
    Observation observation = Cases.observation(30, Cases.independent(1, variance));
    Ensemble analysis =
        Cases.letkf(Cases.ring(30, 0, 10), 4, true, 1, Optional.empty(), false)
            .analyse(forecast, observation, RANDOM)
            .ensemble();
    double[] covariances = Cases.covariance(forecast)[0];
    double pull = (observation.values()[0] - forecast.mean(0)) / (covariances[0] + variance);
    for (int i = 0; i < 10; i++) {
      assertThat(analysis.mean(i) - forecast.mean(i))
          .isCloseTo(Taper.GASPARI_COHN.weight(i / 4.0) * covariances[i] * pull, within(1e-8));
    }
  }

  @ParameterizedTest
  @CsvSource({"6", "40"})
  void aVastRadiusGivesTheGlobalFilters(int members) {
    Problem problem = Cases.ring(12, 0, members);
    Ensemble forecast = Ensemble.of(Cases.correlated(12, members, 2));
    Observation observation = Cases.observation(12, Cases.correlatedError(9));
    List<List<Filter>> pairs =
        List.of(
            List.of(Cases.letkf(problem, 1e7, 1.1, false), Cases.etkf(problem, 1.1, false)),
            List.of(Cases.enkf(problem, Optional.of(1e7)), Cases.enkf(problem, Optional.empty())));
    for (List<Filter> pair : pairs) {
      Analysis local = pair.get(0).analyse(forecast, observation, RANDOM);
      Analysis global = pair.get(1).analyse(forecast, observation, RANDOM);
      assertThat(local.ensemble().rows()[10])
          .containsExactly(global.ensemble().rows()[10], within(1e-8));
      assertThat(local.logLikelihood()).isCloseTo(global.logLikelihood(), within(1e-8));
    }
  }

  @Test
  void aRotationKeepsMeanAndCovariance() {
    Problem problem = Cases.ring(20, 1, 7);
    Ensemble forecast = Ensemble.of(Cases.correlated(42, 7, 3), 21);
    Observation observation = Cases.observation(20, Cases.independent(20, 1));
    Ensemble plain =
        Cases.letkf(problem, 3, 1, false).analyse(forecast, observation, RANDOM).ensemble();
    Ensemble rotated =
        Cases.letkf(problem, 3, 1, true).analyse(forecast, observation, RANDOM).ensemble();
    assertThat(Cases.means(rotated)).containsExactly(Cases.means(plain), within(1e-10));
    assertThat(Cases.covariance(rotated)[20])
        .containsExactly(Cases.covariance(plain)[20], within(1e-10));
    assertThat(Math.abs(rotated.rows()[0][0] - plain.rows()[0][0])).isGreaterThan(1e-3);
  }

  @Test
  void anUninformedParameterKeepsItsPriorWhileAnotherIsLearnt() {
    int n = 60;
    Filter filter = Cases.letkf(Cases.ring(n, 2, 20), 3, 1, false);
    Observation reading =
        new Observation(0, new double[n], Cases.first(n, n), Cases.independent(n, 1));
    double[][] rows = Rows.normal(n + 2, 20, RANDOM.generator());
    Ensemble start = Ensemble.of(Rows.copy(rows));
    for (int cycle = 0; cycle < 300; cycle++) {
      // Every variable is the first parameter, whose truth is 1, plus noise.
      double[][] noise = Rows.normal(n, 21, RANDOM.fork(cycle).generator());
      for (int i = 0; i < n; i++) {
        rows[i] = Arrays.copyOf(noise[i], 20);
        Rows.addScaled(rows[i], 1, rows[n]);
        reading.values()[i] = 1 + Math.sqrt(2) * noise[i][20];
      }
      rows = filter.analyse(Ensemble.of(rows), reading, RANDOM).ensemble().rows();
    }
    Ensemble end = Ensemble.of(rows);
    assertThat(end.mean(n)).isCloseTo(1, within(0.1));
    assertThat(end.variance(n)).isLessThan(0.05);
    assertThat(end.mean(n + 1)).isCloseTo(start.mean(n + 1), within(0.2));
    assertThat(end.variance(n + 1) / start.variance(n + 1)).isBetween(0.85, 1.0001);
  }

  @Test
  void refusesAModelWithoutGeometry() {
    Problem flat =
        new Problem(
            new StateSpace(Variables.numbered("x", 3), List.of()), 5, 3, false, true, false);
    assertThatThrownBy(() -> Cases.letkf(flat, 2, 1, false))
        .isInstanceOf(SettingException.class)
        .hasMessageContaining("geometry");
  }
}
