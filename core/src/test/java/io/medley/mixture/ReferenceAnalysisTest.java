package io.medley.mixture;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.medley.api.filter.Resampler;
import io.medley.api.kernel.KernelCovariance;
import io.medley.api.kernel.KernelFamily;
import io.medley.api.math.Covariance;
import io.medley.api.math.Ensemble;
import io.medley.api.math.GaussianMixture;
import io.medley.api.math.GaussianMixture.Component;
import io.medley.api.math.Randomness;
import io.medley.api.math.Rows;
import io.medley.api.observation.Observation;
import io.medley.api.observation.ObservationOperator;
import io.medley.api.plugin.Extensions;
import io.medley.api.plugin.Workers;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import org.assertj.core.data.Offset;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Compares one analysis with values computed independently in 40-digit arithmetic. */
class ReferenceAnalysisTest {
  private static final Properties REFERENCE = new Properties();
  private static final Offset<Double> EXACT = within(1e-9);

  private final Bench bench = new Bench(5, 7);
  private final Ensemble forecast = Ensemble.of(points("members"));

  @BeforeAll
  static void read() throws IOException {
    try (InputStream in = Bench.class.getResourceAsStream("one-analysis.properties")) {
      REFERENCE.load(in);
    }
  }

  private static double[] numbers(String key) {
    return Arrays.stream(REFERENCE.getProperty(key).split(" "))
        .mapToDouble(Double::parseDouble)
        .toArray();
  }

  private static double[][] points(String key) {
    double[] numbers = numbers(key);
    double[][] rows = new double[5][numbers.length / 5];
    for (int k = 0; k < numbers.length; k++) {
      rows[k % 5][k / 5] = numbers[k];
    }
    return rows;
  }

  private static double[] flat(double[][] rows) {
    return Arrays.stream(rows).flatMapToDouble(Arrays::stream).toArray();
  }

  private static Component component(double weight, double offset, double variance) {
    double[] mean = {offset, offset, offset, offset, offset};
    return new Component(
        weight, mean, Covariance.diagonal(variance, variance, variance, variance, variance));
  }

  private KernelCovariance covariance(String name) {
    // A radius within which the taper is positive definite on so small a ring.
    String yaml = name.equals("localization") ? "{type: localization, radius: 0.81}" : name;
    return bench.create(KernelCovariance.class, yaml);
  }

  private KernelParameters space(String name) {
    Extensions extensions = bench::create;
    return new KernelParameters(covariance(name), Map.of(), extensions);
  }

  private PosteriorMixture posterior(String name, KernelTails tails) {
    GaussianMixture error =
        new GaussianMixture(List.of(component(0.8, 0, 0.25), component(0.2, 0.5, 2)));
    ObservationOperator power =
        bench.create(ObservationOperator.class, "{type: power, exponent: 5}");
    Observation observation = new Observation(0, numbers("observation"), power, error);
    double[] theta = space(name).values(numbers(name + ".theta"));
    return new MixtureUpdate(forecast, observation, new MixtureUpdate.Shape(5, false, tails))
        .condition(covariance(name).fit(forecast).at(theta).orElseThrow());
  }

  @Test
  void rulesOfThumb() {
    assertThat(covariance("shrinkage").fit(forecast).heuristic())
        .containsExactly(new double[] {numbers("silverman")[0], numbers("rblw")[0]}, EXACT);
  }

  @ParameterizedTest
  @ValueSource(strings = {"bandwidth", "shrinkage", "localization"})
  void posteriorMixture(String name) {
    PosteriorMixture posterior = posterior(name, KernelTails.GAUSSIAN);
    assertThat(posterior.logEvidence()).isCloseTo(numbers(name + ".log_likelihood")[0], EXACT);
    assertThat(flat(Rows.transpose(new double[][] {posterior.weights(0), posterior.weights(1)})))
        .containsExactly(numbers(name + ".weights"), EXACT);
    double[][] means = points(name + ".component_means");
    for (int k = 0; k < 2; k++) {
      double[][] shifts = posterior.updates().get(k).shifts(5);
      for (int i = 0; i < 5; i++) {
        for (int j = 0; j < 7; j++) {
          assertThat(forecast.rows()[i][j] + shifts[i][j]).isCloseTo(means[i][2 * j + k], EXACT);
        }
      }
    }
    assertThat(posterior.mean()).containsExactly(numbers(name + ".posterior_mean"), EXACT);
    assertThat(flat(posterior.covariance(posterior.mean(), 1)))
        .containsExactly(numbers(name + ".posterior_covariance"), EXACT);
  }

  @ParameterizedTest
  @CsvSource({
    "bandwidth, bandwidth, 1e-9",
    "shrinkage, shrinkage, 1e-9",
    "localization, localization, 1e-9",
    "ridge, shrinkage, 1e-6"
  })
  void lossAndItsDerivatives(String name, String reference, double tolerance) {
    KernelParameters space = space(name);
    double[] point = numbers(reference + ".theta");
    KernelFamily kernels = covariance(name).fit(forecast);
    MixtureDensity density = new MixtureDensity(kernels, forecast.weights(), Workers.SERIAL);
    for (int order = 1; order <= 2; order++) {
      LogDensityDerivatives loss =
          space.withPriors(point, density.meanLog(space.values(point), points("samples"), order));
      assertThat(loss.value()).isCloseTo(numbers(reference + ".loss")[0], EXACT);
      assertThat(loss.gradient())
          .containsExactly(numbers(reference + ".gradient"), within(tolerance));
      assertThat(flat(loss.hessian()))
          .containsExactly(
              order == 2 ? numbers(reference + ".hessian") : new double[0], within(tolerance));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "bandwidth, GAUSSIAN",
    "shrinkage, GAUSSIAN",
    "localization, GAUSSIAN",
    "shrinkage, HEAVY"
  })
  void drawsHaveTheMixturesMoments(String name, KernelTails tails) {
    PosteriorMixture posterior = posterior(name, tails);
    Resampler resampler = bench.create(Resampler.class, "multinomial");
    Ensemble draws =
        Ensemble.of(posterior.sample(200_000, resampler, Randomness.seeded(1)).points());
    double[] mean = posterior.mean();
    for (int i = 0; i < 5; i++) {
      assertThat(draws.mean(i)).isCloseTo(mean[i], within(0.01));
    }
    assertThat(flat(Rows.gram(draws.covarianceRoot())))
        .containsExactly(flat(posterior.covariance(mean, 1)), within(0.012));
  }
}
