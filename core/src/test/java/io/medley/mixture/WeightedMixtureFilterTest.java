package io.medley.mixture;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.medley.api.filter.Analysis;
import io.medley.api.filter.Filter;
import io.medley.api.math.Ensemble;
import io.medley.api.math.Randomness;
import io.medley.api.math.Rows;
import java.util.Arrays;
import org.junit.jupiter.api.Test;

class WeightedMixtureFilterTest {
  private static final double[] MEMBERS = {-1, 0, 2};
  private static final double[] WEIGHTS = {0.5, 0.25, 0.25};

  private static Analysis analyse(double resampleBelow) {
    Bench bench = new Bench(1, 3);
    return bench
        .create(Filter.class, "{type: agmf, resample-below: " + resampleBelow + "}")
        .analyse(
            Ensemble.of(new double[][] {MEMBERS}).withWeights(WEIGHTS),
            bench.observe("identity", 1, -2),
            Randomness.seeded(1));
  }

  @Test
  void keepsTheKernelsMeansWithBlendedWeights() {
    // The weighted variance is 1.5 / (1 - 0.375).
    double kernel = Math.pow(4.0 / 9, 0.4) * 2.4;
    double[] means = new double[3];
    double[] weights = new double[3];
    Arrays.setAll(means, j -> MEMBERS[j] + kernel / (kernel + 1) * (-2 - MEMBERS[j]));
    Arrays.setAll(
        weights, j -> Math.log(WEIGHTS[j]) - Math.pow(-2 - MEMBERS[j], 2) / (2 * kernel + 2));
    double logLikelihood = Rows.normaliseLogs(weights) - Math.log(2 * Math.PI * (kernel + 1)) / 2;
    double alpha = 1 / (3 * Rows.dot(weights, weights));
    Arrays.setAll(weights, j -> alpha * weights[j] + (1 - alpha) / 3);

    Analysis analysis = analyse(0.1);
    assertThat(analysis.ensemble().rows()[0]).containsExactly(means, within(1e-12));
    assertThat(analysis.ensemble().weights()).containsExactly(weights, within(1e-12));
    assertThat(analysis.logLikelihood()).isCloseTo(logLikelihood, within(1e-12));
    assertThat(analysis.effectiveSize()).isCloseTo(3 * alpha, within(1e-12));
  }

  @Test
  void drawsEqualMembersWhenTheEffectiveSizeIsLow() {
    assertThat(analyse(0.9).ensemble().isWeighted()).isFalse();
  }
}
