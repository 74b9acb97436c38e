package io.medley.pipeline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.medley.testing.Cli;
import io.medley.testing.Results;
import java.nio.file.Path;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** On linear-Gaussian problems the Kalman filter is exact, and every filter must tend to it. */
class ExactAnswersIT {
  private static final DMatrixRMaj F =
      new DMatrixRMaj(new double[][] {{0.9, 0.3, 0}, {-0.3, 0.9, 0.1}, {0, 0, 0.8}});
  private static final DMatrixRMaj Q =
      new DMatrixRMaj(new double[][] {{0.5, 0.2, 0}, {0.2, 0.4, 0.1}, {0, 0.1, 0.3}});
  private static final DMatrixRMaj H = new DMatrixRMaj(new double[][] {{1, 0, 1}, {0, 1, -0.5}});
  private static final DMatrixRMaj R = new DMatrixRMaj(new double[][] {{1, 0.6}, {0.6, 2}});
  private static final String LINEAR =
      """
      model:
        type: linear
        variables: [a, b, c]
        transition: [[0.9, 0.3, 0], [-0.3, 0.9, 0.1], [0, 0, 0.8]]
        noise: {covariance: [[0.5, 0.2, 0], [0.2, 0.4, 0.1], [0, 0.1, 0.3]]}
      observations:
        operator: {type: linear, matrix: [[1, 0, 1], [0, 1, -0.5]]}
        error: {type: gaussian, covariance: [[1, 0.6], [0.6, 2]]}
      twin: {interval: 1, cycles: 30}
      ensemble: {mean: 0, variance: 1}
      """;

  @TempDir Path scratch;

  /** RMS errors, of the mean in posterior deviations and of the deviation relative to itself. */
  private record Gap(double mean, double sd, double logLikelihood) {}

  @ParameterizedTest
  @ValueSource(
      strings = {
        "enkf",
        "etkf",
        "{type: sir, rejuvenation: 0}",
        "{type: engmf, preserve-variance: true}"
      })
  void convergesToTheKalmanFilter(String filter) {
    String random = "ensemble.exact-moments=false";
    Gap few = gap(Cli.run(scratch, LINEAR, "filter=" + filter, "ensemble.size=200", random));
    Gap many = gap(Cli.run(scratch, LINEAR, "filter=" + filter, "ensemble.size=20000", random));

    assertThat(many.mean).isLessThan(0.03).isLessThan(few.mean / 3);
    assertThat(many.sd).isLessThan(0.015).isLessThan(few.sd / 3);
    assertThat(many.logLikelihood).isCloseTo(0, within(0.3));
  }

  @Test
  void sevenMembersWithExactMomentsAreTheKalmanFilter() {
    Gap gap = gap(Cli.run(scratch, LINEAR, "ensemble.size=7"));

    assertThat(List.of(gap.mean, gap.sd, Math.abs(gap.logLikelihood)))
        .allMatch(each -> each < 1e-6);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "etkf",
        "auto",
        "{type: engmf, covariance: bandwidth, preserve-variance: true, adapt: {}}"
      })
  void matchesTheExactNile(String filter) {
    Results exact = new Results(Cli.sharedData("nile_exact_kalman.csv").getParent());
    double[] mean = exact.numbers("nile_exact_kalman.csv", "filtered_mean");
    double[] variance = exact.numbers("nile_exact_kalman.csv", "filtered_var");
    Results results = Cli.run(scratch, Cli.example("nile.yaml"), "filter=" + filter);
    double[] level = results.estimates("level");
    double squares = 0;
    for (int year = 0; year < 100; year++) {
      squares += Math.pow(level[year] - mean[year], 2) / variance[year];
    }

    assertThat(Math.sqrt(squares / 100)).isLessThan(0.1);
    assertThat(results.score("log_likelihood")).isCloseTo(-641.52, within(1.0));
  }

  private static Gap gap(Results results) {
    double[][] y = {
      results.numbers("observations.csv", "y1"), results.numbers("observations.csv", "y2")
    };
    DMatrixRMaj x = new DMatrixRMaj(3, 1);
    DMatrixRMaj p = CommonOps_DDRM.identity(3);
    double[] sums = {0, 0, -results.score("log_likelihood")};
    for (int k = 0; k < 30; k++) {
      x = times(F, x);
      p = plus(times(times(F, p), transposed(F)), 1, Q);
      DMatrixRMaj innovation =
          plus(new DMatrixRMaj(new double[] {y[0][k], y[1][k]}), -1, times(H, x));
      DMatrixRMaj precision = plus(times(times(H, p), transposed(H)), 1, R);
      CommonOps_DDRM.invert(precision);
      double distance = times(transposed(innovation), times(precision, innovation)).get(0);
      sums[2] += (Math.log(CommonOps_DDRM.det(precision)) - distance) / 2 - Math.log(2 * Math.PI);
      DMatrixRMaj gain = times(times(p, transposed(H)), precision);
      x = plus(x, 1, times(gain, innovation));
      p = plus(p, -1, times(gain, times(H, p)));
      for (int i = 0; i < 3; i++) {
        String name = "abc".substring(i, i + 1);
        sums[0] += Math.pow(results.estimates(name)[k] - x.get(i), 2) / p.get(i, i);
        sums[1] += Math.pow(results.estimates(name + "_sd")[k] / Math.sqrt(p.get(i, i)) - 1, 2);
      }
    }
    return new Gap(Math.sqrt(sums[0] / 90), Math.sqrt(sums[1] / 90), sums[2]);
  }

  private static DMatrixRMaj times(DMatrixRMaj a, DMatrixRMaj b) {
    return CommonOps_DDRM.mult(a, b, null);
  }

  private static DMatrixRMaj transposed(DMatrixRMaj a) {
    return CommonOps_DDRM.transpose(a, null);
  }

  private static DMatrixRMaj plus(DMatrixRMaj a, double factor, DMatrixRMaj b) {
    return CommonOps_DDRM.add(a, factor, b, null);
  }
}
