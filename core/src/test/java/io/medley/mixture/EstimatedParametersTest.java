package io.medley.mixture;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.medley.api.filter.Analysis;
import io.medley.api.filter.Filter;
import io.medley.api.kernel.Kernel;
import io.medley.api.kernel.KernelCovariance;
import io.medley.api.math.Ensemble;
import io.medley.api.math.Randomness;
import io.medley.api.math.Rows;
import io.medley.api.model.Bounds;
import io.medley.api.model.Parameter;
import io.medley.api.observation.Observation;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Estimated parameters are never inflated and never tapered. */
class EstimatedParametersTest {
  private static final List<Parameter> ONE = List.of(new Parameter("gain", 0, 1, Bounds.NONE));

  @ParameterizedTest
  @ValueSource(
      strings = {
        "engmf",
        "agmf",
        "{type: agmf, resample-below: 0}",
        "{type: engmf, covariance: localization}",
        "{type: engmf, covariance: {type: shrinkage, target: identity}, adapt: {samples: 20}}",
        "{type: engmf, covariance: neighbours, tails: heavy}"
      })
  void anUninformedParameterKeepsItsPrior(String yaml) {
    // The kernels alone would multiply its variance by ten or more.
    Bench bench = new Bench(Bench.ring(1), ONE, 4000);
    Filter filter = bench.create(Filter.class, yaml);
    Observation observation = bench.observe("identity", 2, 0.5);
    Ensemble ensemble = Bench.normal(2, 4000, 100);
    for (int cycle = 0; cycle < 40; cycle++) {
      ensemble.rows()[0] = Bench.normal(1, 4000, cycle).rows()[0];
      ensemble = filter.analyse(ensemble, observation, Randomness.seeded(1).fork(cycle)).ensemble();
    }
    assertThat(ensemble.mean(1)).isCloseTo(0, within(0.25));
    assertThat(Math.sqrt(ensemble.variance(1))).isCloseTo(1, within(0.15));
  }

  @Test
  void theWideKernelsOfALostTrackLeaveAParameterAlone() {
    Bench bench = new Bench(Bench.ring(1), ONE, 4000);
    Ensemble forecast = Bench.normal(2, 4000, 1);
    Rows.scale(forecast.rows()[0], 0.01);
    Analysis analysis =
        bench
            .engmf("tails: heavy")
            .analyse(forecast, bench.observe("identity", 1e-4, 0.2), Randomness.seeded(1));
    assertThat(analysis.notes()).isNotEmpty();
    assertThat(analysis.ensemble().variance(1)).isLessThan(1.2);
  }

  @Test
  void localizationLeavesAParametersCovariancesWhole() {
    // With ones in the parameter's row of the taper, so few members would give no covariance.
    Ensemble forecast = Bench.normal(41, 4, 1);
    Kernel kernel =
        new Bench(Bench.ring(40), ONE, 4)
            .create(KernelCovariance.class, "localization")
            .fit(forecast)
            .at(new double[] {1, 2})
            .orElseThrow();
    double[][] unit = new double[41][1];
    unit[40][0] = 1;
    double[][] sample = Rows.gram(forecast.covarianceRoot());
    assertThat(Rows.transpose(kernel.times(new int[1], unit))[0])
        .containsExactly(sample[40], within(1e-12));
    assertThat(kernel.variances()[7]).isCloseTo(sample[7][7], within(1e-12));
  }
}
