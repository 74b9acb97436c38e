package io.medley.mixture;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.medley.api.filter.Filter;
import io.medley.api.math.Ensemble;
import io.medley.api.math.Randomness;
import io.medley.api.math.Rows;
import io.medley.api.model.Model;
import io.medley.api.model.ParameterRows;
import io.medley.api.observation.Observation;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The paper's experiments, one repeat each, against the scores of an independent implementation.
 */
class TwinExperimentsTest {
  private record Twin(String model, String operator, double variance, double interval, int cycles) {
    double rmse(int members, String settings) {
      Model dynamics = new Bench(1, 1).create(Model.class, model);
      int size = dynamics.variables().size();
      Bench bench = new Bench(dynamics.variables(), List.of(), members);
      Filter filter = bench.engmf(settings);
      Observation sensor = bench.observe(operator, variance, new double[size == 3 ? 1 : size]);
      Randomness random = Randomness.seeded(1);
      Ensemble truth = Bench.normal(size, 1, 2);
      dynamics.advance(truth.rows(), new ParameterRows(1, Map.of()), 0, 20, random);
      Ensemble ensemble = truth.select(new int[members]);
      for (int i = 0; i < size; i++) {
        Rows.addScaled(ensemble.rows()[i], 1, Bench.normal(1, members, 3 + i).rows()[0]);
      }
      int spinup = cycles / 11;
      double squares = 0;
      for (int cycle = 0; cycle < cycles; cycle++) {
        dynamics.advance(truth.rows(), new ParameterRows(1, Map.of()), 0, interval, random);
        dynamics.advance(
            ensemble.rows(), new ParameterRows(members, Map.of()), 0, interval, random);
        double[] values = sensor.error().draw(random.fork("error").fork(cycle).generator());
        Rows.addScaled(values, 1, Rows.transpose(sensor.predict(truth))[0]);
        Observation observation = new Observation(0, values, sensor.operator(), sensor.error());
        ensemble = filter.analyse(ensemble, observation, random.fork(cycle)).ensemble();
        for (int i = 0; cycle >= spinup && i < size; i++) {
          squares += Math.pow(ensemble.mean(i) - truth.mean(i), 2);
        }
      }
      return Math.sqrt(squares / size / (cycles - spinup));
    }
  }

  private static final Twin LORENZ63 =
      new Twin(
          "{type: lorenz63, step: 0.02}",
          "{type: distance, from: [8.485, 8.485, 27]}",
          1,
          0.5,
          5500);
  private static final Twin LORENZ96 =
      new Twin("lorenz96", "{type: power, exponent: 5}", 0.25, 0.2, 1100);

  @Test
  void onLorenz63AdaptationBeatsSilvermansRule() {
    assertThat(LORENZ63.rmse(50, "covariance: bandwidth")).isCloseTo(4.38, withinPercentage(10));
    assertThat(LORENZ63.rmse(50, "adapt: {optimizer: newton, iterations: 5}"))
        .isCloseTo(3.71, withinPercentage(10));
  }

  @Test
  void onLorenz63NeighboursWithHeavyTailsBeatBoth() {
    assertThat(LORENZ63.rmse(50, "covariance: neighbours, tails: heavy, match-moments: true"))
        .isLessThan(3.4);
  }

  @ParameterizedTest
  @ValueSource(strings = {"shrinkage", "localization"})
  void onLorenz96TenMembersKeepTheTrackOnlyWithAdaptation(String covariance) {
    String adapt = ", adapt: {optimizer: {type: newton, learning-rate: 0.01}, samples: 100}";
    assertThat(LORENZ96.rmse(10, "covariance: " + covariance)).isGreaterThan(2);
    assertThat(LORENZ96.rmse(10, "covariance: " + covariance + adapt)).isLessThan(0.9);
  }
}
