package io.medley.mixture;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.medley.api.kernel.Kernel;
import io.medley.api.kernel.KernelCovariance;
import io.medley.api.kernel.KernelFamily;
import io.medley.api.math.Covariance;
import io.medley.api.math.Ensemble;
import io.medley.api.math.GaussianMixture;
import io.medley.api.math.Randomness;
import io.medley.api.math.Rows;
import io.medley.api.observation.Jacobian;
import io.medley.api.plugin.Workers;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Each kernel's tuned parts agree with the plain formulas for its matrix B_j. */
class KernelContractTest {
  private static final int SIZE = 9;

  /** A covariance on a weighted forecast. Four members take shrinkage's low-rank path. */
  private record Case(String yaml, int members) {
    Ensemble forecast() {
      double[] weights = Bench.normal(1, members, 2).rows()[0];
      Rows.normaliseLogs(weights);
      return Bench.normal(SIZE, members, 1).withWeights(weights);
    }

    KernelFamily family() {
      return new Bench(SIZE, members).create(KernelCovariance.class, yaml).fit(forecast());
    }

    double[] theta() {
      return Arrays.copyOf(new double[] {0.7, 0.6}, family().heuristic().length);
    }

    Kernel kernel() {
      return family().at(theta()).orElseThrow();
    }

    double[][] matrix(int member) {
      double[][] identity = new double[SIZE][SIZE];
      for (int i = 0; i < SIZE; i++) {
        identity[i][i] = 1;
      }
      return kernel().times(copies(member, SIZE), identity);
    }
  }

  static Stream<Case> cases() {
    return Stream.of(
        new Case("bandwidth", 30),
        new Case("neighbours", 30),
        new Case("shrinkage", 30),
        new Case("shrinkage", 4),
        new Case("{type: shrinkage, target: identity}", 4),
        new Case("{type: localization, radius: 1}", 4),
        new Case("{type: localization, radius: 2, taper: gaspari-cohn}", 4));
  }

  private static int[] copies(int member, int count) {
    int[] members = new int[count];
    Arrays.fill(members, member);
    return members;
  }

  private static double[] logDensity(
      double[][] matrix, double[][] centres, int member, double[][] points) {
    double[][] symmetric = Rows.copy(matrix);
    for (int i = 0; i < matrix.length; i++) {
      Rows.addScaled(symmetric[i], 1, Rows.transpose(matrix)[i]);
      Rows.scale(symmetric[i], 0.5);
    }
    GaussianMixture.Component gaussian =
        new GaussianMixture.Component(1, Rows.transpose(centres)[member], Covariance.of(symmetric));
    return new GaussianMixture(List.of(gaussian)).logDensity(points);
  }

  @ParameterizedTest
  @MethodSource("cases")
  void theMixturesDensityAndItsDerivatives(Case given) {
    // Enough points for two tiles.
    double[][] points = Bench.normal(SIZE, 601, 3).rows();
    Ensemble forecast = given.forecast();
    double[][] logs = new double[given.members][];
    Arrays.setAll(logs, j -> logDensity(given.matrix(j), forecast.rows(), j, points));
    double plain = 0;
    for (double[] terms : Rows.transpose(logs)) {
      Arrays.setAll(terms, j -> terms[j] + Math.log(forecast.weights()[j]));
      plain += Rows.normaliseLogs(terms) / 601;
    }
    MixtureDensity density = new MixtureDensity(given.family(), forecast.weights(), Workers.SERIAL);
    LogDensityDerivatives tuned = density.meanLog(given.theta(), points, 2);
    assertThat(tuned.value()).isCloseTo(plain, within(1e-9));

    for (int a = 0; a < given.theta().length; a++) {
      double[] theta = given.theta();
      theta[a] += 1e-5;
      LogDensityDerivatives above = density.meanLog(theta, points, 1);
      theta[a] -= 2e-5;
      LogDensityDerivatives below = density.meanLog(theta, points, 1);
      assertThat(tuned.gradient()[a])
          .isCloseTo((above.value() - below.value()) / 2e-5, within(1e-5));
      for (int b = 0; b < theta.length; b++) {
        assertThat(tuned.hessian()[a][b])
            .isCloseTo((above.gradient()[b] - below.gradient()[b]) / 2e-5, within(1e-5));
      }
    }
  }

  @ParameterizedTest
  @MethodSource("cases")
  void drawsAndVariances(Case given) {
    double[][] draws = given.kernel().draw(copies(2, 40_000), Randomness.seeded(1));
    double[][] matrix = given.matrix(2);
    double[] variances = new double[SIZE];
    for (int i = 0; i < SIZE; i++) {
      for (int k = 0; k < SIZE; k++) {
        double scale = Math.sqrt(matrix[i][i] * matrix[k][k]);
        assertThat(Rows.dot(draws[i], draws[k]) / 40_000)
            .isCloseTo(matrix[i][k], within(0.03 * scale));
      }
    }
    for (int j = 0; j < given.members; j++) {
      double[][] own = given.matrix(j);
      for (int i = 0; i < SIZE; i++) {
        variances[i] += given.forecast().weights()[j] * own[i][i];
      }
    }
    assertThat(given.kernel().variances()).containsExactly(variances, within(1e-12));
  }

  @ParameterizedTest
  @MethodSource("cases")
  void likelihoodsUnderEveryKindOfJacobianAndError(Case given) {
    double[][] innovations = Bench.normal(3, given.members, 4).rows();
    Covariance full = Covariance.of(new double[][] {{1, 0.3, 0}, {0.3, 1, 0.2}, {0, 0.2, 0.5}});
    for (int distinct : new int[] {1, given.members}) {
      double[][][] entries = new double[3][][];
      Arrays.setAll(entries, a -> Bench.normal(SIZE, distinct, 5 + a).rows());
      Jacobian selection =
          new Jacobian.Selection(new int[] {4, 1, 4}, Bench.normal(3, distinct, 9).rows());
      for (Jacobian jacobian : List.of(new Jacobian.Dense(entries), selection)) {
        for (Covariance error : List.of(full, Covariance.diagonal(1, 2, 0.5))) {
          double[][] operator = new double[3][SIZE];
          for (int a = 0; a < 3; a++) {
            for (int i = 0; i < SIZE; i++) {
              operator[a][i] = jacobian.get(a, i, 2 % distinct);
            }
          }
          double[][] total =
              Rows.product(operator, Rows.transpose(Rows.product(operator, given.matrix(2))));
          for (int entry = 0; entry < 9; entry++) {
            total[entry / 3][entry % 3] += error.get(entry / 3, entry % 3);
          }
          assertThat(given.kernel().gain(jacobian, error).logDensity(innovations)[2])
              .isCloseTo(logDensity(total, new double[3][1], 0, innovations)[2], within(1e-9));
        }
      }
    }
  }
}
