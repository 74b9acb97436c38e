package io.medley.kalman;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.medley.api.filter.Analysis;
import io.medley.api.filter.Filter;
import io.medley.api.math.Ensemble;
import io.medley.api.math.Randomness;
import io.medley.api.math.Rows;
import io.medley.api.model.Geometry;
import io.medley.api.model.Variables;
import io.medley.mixture.Bench;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The Kalman filters learn with optimizers and priors that other plugins provide. */
class LearningTest {
  private static final Randomness RANDOM = Randomness.seeded(11);
  private static final int SIZE = 24;

  private static Bench bench(double spacing, int members) {
    double[][] places = {IntStream.range(0, SIZE).mapToDouble(i -> i * spacing).toArray()};
    Geometry ring = new Geometry(places, new double[] {SIZE * spacing});
    return new Bench(Variables.numbered("x", SIZE).withGeometry(ring), List.of(), members, true);
  }

  /** Feeds forecasts whose errors are 1.5 times their spread, and returns the last analysis. */
  private static Analysis overconfident(String yaml, double spacing, double unit, int members) {
    Bench bench = bench(spacing, members);
    Filter filter = bench.create(Filter.class, yaml);
    Analysis analysis = null;
    for (int cycle = 0; cycle < 400; cycle++) {
      double[][] rows = Rows.normal(SIZE, members, RANDOM.fork(cycle).generator());
      double[] values = Rows.normal(1, SIZE, RANDOM.fork(-1 - cycle).generator())[0];
      for (int i = 0; i < SIZE; i++) {
        double mean = 10 * Math.sin(cycle + i);
        for (int j = 0; j < members; j++) {
          rows[i][j] = unit * (mean + rows[i][j]);
        }
        values[i] = unit * (mean + 1.5 * values[i]);
      }
      analysis =
          filter.analyse(
              Ensemble.of(rows), bench.observe("identity", 0.01 * unit * unit, values), RANDOM);
    }
    return analysis;
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{type: etkf, adapt: {}}",
        "{type: enkf, adapt: {optimizer: {type: newton, learning-rate: 0.02}}}",
        "{type: etkf, adapt: {optimizer: {type: sgd, learning-rate: 0.005}, priors: {inflation: flat}}}"
      })
  void learnsTheInflationThatMendsTheSpread(String yaml) {
    // The sample's own noise asks for sqrt(N / (N - n)) more.
    assertThat(overconfident(yaml, 1, 1, 200).diagnostics().get("inflation"))
        .isCloseTo(1.6, within(0.12));
  }

  @Test
  void aPriorHoldsTheInflationBack() {
    String yaml = "{type: etkf, adapt: {priors: {inflation: {type: exponential, mean: 0.01}}}}";
    assertThat(overconfident(yaml, 1, 1, 60).diagnostics().get("inflation")).isLessThan(1.1);
  }

  @ParameterizedTest
  @ValueSource(strings = {"letkf", "enkf"})
  void independentVariablesShrinkTheRadius(String type) {
    String yaml = "{type: " + type + ", radius: 4, adapt: {}}";
    assertThat(overconfident(yaml, 1, 1, 10).diagnostics().get("radius")).isLessThan(0.8);
  }

  @Test
  void autoDoesNotDependOnUnits() {
    Analysis plain = overconfident("auto", 1, 1, 10);
    Analysis scaled = overconfident("auto", 1024, 1e-6, 10);
    assertThat(scaled.diagnostics().get("radius") / 1024)
        .isCloseTo(plain.diagnostics().get("radius"), within(1e-6));
    assertThat(scaled.ensemble().mean(3) * 1e6).isCloseTo(plain.ensemble().mean(3), within(1e-6));
  }

  @Test
  void aLearntInflationLeavesAnUninformedVariableBounded() {
    Bench bench = bench(1, 10);
    Filter filter = bench.create(Filter.class, "{type: etkf, inflation: 1.5, adapt: {}}");
    Ensemble start = Ensemble.of(Rows.normal(SIZE, 10, RANDOM.generator()));
    Ensemble members = start;
    for (int cycle = 0; cycle < 50; cycle++) {
      members =
          filter
              .analyse(members, bench.observe("identity", 1e12, new double[SIZE]), RANDOM)
              .ensemble();
    }
    assertThat(members.variance(0)).isCloseTo(start.variance(0), within(1e-6));
  }

  @Test
  void refusesWhatItCannotLearnOrUse() {
    Bench bench = bench(1, 10);
    assertThatThrownBy(
            () -> bench.create(Filter.class, "{type: etkf, adapt: {priors: {radius: flat}}}"))
        .hasMessageContaining("it learns inflation");
    assertThatThrownBy(() -> bench.create(Filter.class, "letkf"))
        .hasMessageContaining("give a \"radius\"");
  }
}
