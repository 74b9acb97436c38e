package io.medley.mixture;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.medley.api.filter.Analysis;
import io.medley.api.filter.Filter;
import io.medley.api.math.Covariance;
import io.medley.api.math.Ensemble;
import io.medley.api.math.GaussianMixture;
import io.medley.api.math.Randomness;
import io.medley.api.math.Rows;
import io.medley.api.observation.Observation;
import io.medley.api.observation.ObservationOperator;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** With preserved variance the filter tends to Kalman's, and its past rows to his smoother. */
class LinearGaussianTest {
  private static final double[][] TRANSITION = {{0.9, 0.3, 0}, {-0.2, 0.8, 0.1}, {0, 0.3, 0.7}};
  private static final double[][] NOISE = {{0.3, 0.1, 0}, {0.1, 0.3, 0.1}, {0, 0.1, 0.3}};
  private static final double[][] ERROR = {{0.8, 0.3}, {0.3, 0.6}};
  private static final double[][] OPERATOR = {{1, 0, 0.5}, {0, 1, 0}};
  private static final double[][] VALUES = {{0.5, -0.4}, {1.4, 0.3}, {0.2, 0.9}, {1.1, -0.2}};

  /** The exact Gaussian of all states so far, the newest first. */
  private static final class Kalman {
    double[][] mean = new double[3][1];
    double[][] covariance = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}};
    double logLikelihood;

    void forecast() {
      int size = mean.length;
      double[][] step = new double[size + 3][];
      for (int i = 0; i < step.length; i++) {
        step[i] = i < 3 ? Arrays.copyOf(TRANSITION[i], size) : new double[size];
        if (i >= 3) {
          step[i][i - 3] = 1;
        }
      }
      mean = Rows.product(step, mean);
      covariance = Rows.product(step, Rows.transpose(Rows.product(step, covariance)));
      add(covariance, 1, NOISE);
    }

    void analyse(double[] values) {
      double[][] crossed = Rows.product(OPERATOR, covariance);
      double[][] total = Rows.product(OPERATOR, Rows.transpose(crossed));
      add(total, 1, ERROR);
      DMatrixRMaj inverse = new DMatrixRMaj(total);
      CommonOps_DDRM.invert(inverse);
      double[][] innovation = {{values[0]}, {values[1]}};
      add(innovation, -1, Rows.product(OPERATOR, mean));
      logLikelihood += GaussianMixture.of(Covariance.of(total)).logDensity(innovation)[0];
      double[][] gain = Rows.product(Rows.transpose(crossed), inverse.get2DData());
      add(mean, 1, Rows.product(gain, innovation));
      add(covariance, -1, Rows.product(gain, crossed));
    }
  }

  private static void add(double[][] target, double factor, double[][] corner) {
    for (int i = 0; i < corner.length; i++) {
      for (int k = 0; k < corner[i].length; k++) {
        target[i][k] += factor * corner[i][k];
      }
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "covariance: bandwidth",
        "covariance: shrinkage",
        "covariance: {type: shrinkage, target: identity}",
        "covariance: {type: localization, radius: 0.5}",
        "covariance: neighbours, tails: heavy, match-moments: true"
      })
  void filterAndSmootherMatchKalmans(String settings) {
    int members = 30_000;
    Bench bench = new Bench(3, members);
    Filter filter = bench.engmf("preserve-variance: true, " + settings);
    ObservationOperator operator =
        bench.create(
            ObservationOperator.class,
            "{type: linear, matrix: " + Arrays.deepToString(OPERATOR) + "}");
    GaussianMixture error = GaussianMixture.of(Covariance.of(ERROR));
    RandomGenerator noise = Randomness.seeded(2).generator();
    Kalman exact = new Kalman();
    Ensemble ensemble = Bench.normal(3, members, 1);
    double logLikelihood = 0;
    for (int cycle = 0; cycle < VALUES.length; cycle++) {
      double[][] past = ensemble.rows();
      double[][] rows = Arrays.copyOf(Rows.product(TRANSITION, past), past.length + 3);
      System.arraycopy(past, 0, rows, 3, past.length);
      add(rows, 1, Covariance.of(NOISE).draw(members, noise));
      Observation observation = new Observation(0, VALUES[cycle], operator, error);
      Analysis analysis =
          filter.analyse(Ensemble.of(rows, 3), observation, Randomness.seeded(3).fork(cycle));
      ensemble = analysis.ensemble();
      logLikelihood += analysis.logLikelihood();
      exact.forecast();
      exact.analyse(VALUES[cycle]);
    }
    assertThat(logLikelihood).isCloseTo(exact.logLikelihood, within(0.06));
    for (int i = 0; i < exact.mean.length; i++) {
      double variance = exact.covariance[i][i];
      assertThat(ensemble.mean(i)).isCloseTo(exact.mean[i][0], within(0.06 * Math.sqrt(variance)));
      assertThat(ensemble.variance(i) / variance).isCloseTo(1, within(0.08));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"adapt: {}", "covariance: neighbours, tails: heavy, match-moments: true"})
  void theNileMatchesTheExactFilter(String settings) throws IOException {
    Path data = Path.of(System.getProperty("medley.root"), "../shared/data");
    assumeTrue(
        Files.exists(data.resolve("nile_exact_kalman.csv")), "the Nile data is not in ../shared");
    List<String> flows = Files.readAllLines(data.resolve("nile.csv"));
    List<String> exact = Files.readAllLines(data.resolve("nile_exact_kalman.csv"));
    Bench bench = new Bench(1, 2000);
    Filter filter = bench.engmf("preserve-variance: true, " + settings);
    Observation gauge = bench.observe("identity", 15099, 0);
    RandomGenerator noise = Randomness.seeded(1).generator();
    double[] levels = new double[2000];
    Arrays.fill(levels, 1120);
    double squares = 0;
    double logLikelihood = 0;
    for (int year = 1; year <= 100; year++) {
      Rows.addScaled(levels, Math.sqrt(year == 1 ? 1e7 : 1469.1), Rows.normal(1, 2000, noise)[0]);
      gauge.values()[0] = cell(flows.get(year), 1);
      Analysis analysis =
          filter.analyse(
              Ensemble.of(new double[][] {levels}), gauge, Randomness.seeded(2).fork(year));
      levels = analysis.ensemble().rows()[0];
      squares +=
          Math.pow(Rows.mean(levels) - cell(exact.get(year), 3), 2) / cell(exact.get(year), 4);
      logLikelihood += analysis.logLikelihood();
    }
    assertThat(Math.sqrt(squares / 100)).isLessThan(0.1);
    assertThat(logLikelihood).isCloseTo(-641.52, within(1.0));
  }

  private static double cell(String line, int column) {
    return Double.parseDouble(line.split(",")[column]);
  }
}
