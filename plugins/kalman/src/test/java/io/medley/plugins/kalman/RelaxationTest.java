package io.medley.plugins.kalman;

import static io.medley.plugins.kalman.Cases.RANDOM;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.medley.api.filter.Filter;
import io.medley.api.filter.Problem;
import io.medley.api.math.Ensemble;
import io.medley.api.math.Rows;
import io.medley.api.observation.Observation;
import io.medley.api.plugin.SettingException;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class RelaxationTest {
  private static final int VARIABLES = 20;
  private static final Problem PROBLEM = Cases.ring(VARIABLES, 1, 7);
  private static final Ensemble FORECAST = Ensemble.of(Cases.correlated(VARIABLES + 1, 7, 4));
  private static final Observation READINGS =
      Cases.observation(VARIABLES, Cases.independent(5, 0.5));
  private static final Optional<Relaxation> SPREAD =
      Optional.of(new Relaxation(Optional.of(0.9), Optional.empty(), Optional.empty()));
  private static final Optional<Relaxation> PERTURBATIONS =
      Optional.of(new Relaxation(Optional.empty(), Optional.of(0.3), Optional.empty()));

  private static Ensemble analyse(Filter filter) {
    return filter.analyse(FORECAST, READINGS, RANDOM).ensemble();
  }

  @Test
  void theDeviationIsAMeanOfTheInflatedForecastsAndTheAnalysis() {
    Ensemble plain = analyse(Cases.letkf(PROBLEM, 2, 1.1, false));
    Filter filter = Cases.letkf(PROBLEM, 2, 1.1, SPREAD, false);
    Ensemble relaxed = analyse(filter);
    assertThat(Cases.means(relaxed)).containsExactly(Cases.means(plain), within(1e-12));
    for (int i = 0; i < VARIABLES; i++) {
      double expected =
          0.9 * 1.1 * Math.sqrt(FORECAST.variance(i)) + 0.1 * Math.sqrt(plain.variance(i));
      assertThat(Math.sqrt(relaxed.variance(i))).isCloseTo(expected, within(1e-12));
    }
    assertThat(relaxed.rows()[VARIABLES]).containsExactly(plain.rows()[VARIABLES], within(1e-12));
    assertThat(filter.reach()).hasValue(4);
  }

  @Test
  void eachAnomalyIsAMeanOfTheTwoEvenBeforeARotation() {
    Ensemble plain = analyse(Cases.etkf(PROBLEM, 1, false));
    Ensemble relaxed = analyse(Cases.etkf(PROBLEM, 1, PERTURBATIONS, false));
    Ensemble rotated = analyse(Cases.etkf(PROBLEM, 1, PERTURBATIONS, true));
    for (int i = 0; i < VARIABLES; i++) {
      double before = FORECAST.rows()[i][2] - FORECAST.mean(i);
      double after = plain.rows()[i][2] - plain.mean(i);
      assertThat(relaxed.rows()[i][2])
          .isCloseTo(plain.mean(i) + 0.3 * before + 0.7 * after, within(1e-12));
    }
    assertThat(Cases.covariance(rotated)[3])
        .containsExactly(Cases.covariance(relaxed)[3], within(1e-12));
    assertThat(Math.abs(rotated.rows()[0][0] - relaxed.rows()[0][0])).isGreaterThan(1e-3);
  }

  @Test
  void whatHasNothingToDoWithTheReadingsRegainsItsChanceLoss() {
    int variables = 2000;
    Problem problem = Cases.ring(variables, 0, 10);
    Ensemble forecast = Ensemble.of(Rows.normal(variables, 10, RANDOM.generator()));
    Observation readings = Cases.observation(variables, Cases.independent(4, 0.3));
    Optional<Relaxation> chance =
        Optional.of(new Relaxation(Optional.of(0.0), Optional.empty(), Optional.of(1.0)));
    ToDoubleFunction<Filter> kept =
        filter -> {
          Ensemble after = filter.analyse(forecast, readings, RANDOM).ensemble();
          return IntStream.range(20, variables - 20)
              .mapToDouble(i -> Math.sqrt(after.variance(i) / forecast.variance(i)))
              .average()
              .orElseThrow();
        };

    assertThat(kept.applyAsDouble(Cases.etkf(problem, 1, false))).isLessThan(0.86);
    assertThat(kept.applyAsDouble(Cases.etkf(problem, 1, chance, false))).isBetween(0.94, 1.0);
    assertThat(kept.applyAsDouble(Cases.letkf(problem, 1e6, 1, chance, false)))
        .isBetween(0.94, 1.0);
    assertThat(kept.applyAsDouble(Cases.letkf(problem, 3, 1, chance, false)))
        .isCloseTo(1, within(1e-12));
  }

  @Test
  void takesOneOfItsTwoForms() {
    assertThatThrownBy(() -> new Relaxation(Optional.of(0.5), Optional.of(0.5), Optional.empty()))
        .isInstanceOf(SettingException.class);
    assertThatThrownBy(() -> new Relaxation(Optional.empty(), Optional.empty(), Optional.empty()))
        .isInstanceOf(SettingException.class);
  }
}
