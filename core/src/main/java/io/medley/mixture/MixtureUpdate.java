package io.medley.mixture;

import io.medley.api.kernel.Gain;
import io.medley.api.kernel.Kernel;
import io.medley.api.math.Ensemble;
import io.medley.api.math.GaussianMixture;
import io.medley.api.observation.Jacobian;
import io.medley.api.observation.Observation;
import io.medley.api.observation.ObservationOperator;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Bayes' rule for a mixture around one forecast, given one observation. It can be applied with
 * several kernels, and linearises the operator only as often as the kernels' centres change.
 */
final class MixtureUpdate {
  private final Ensemble forecast;
  private final Observation observation;
  private final Shape shape;
  private @Nullable Linearised linearised;

  /**
   * The operator around the kernels' centres.
   *
   * @param innovations y - H(x_j), a row for each value
   * @param jacobian at every centre, or at one if the operator is linear
   */
  private record Linearised(double[][] innovations, Jacobian jacobian) {}

  /**
   * The settings that shape the kernels in the model's variables. The estimated parameters, in the
   * rows after those, always keep their variance and have Gaussian tails.
   */
  record Shape(int variables, boolean preserveVariance, KernelTails tails) {
    /** Returns the first row whose variance the kernels must not increase. */
    int firstPreserved() {
      return preserveVariance ? 0 : variables;
    }
  }

  MixtureUpdate(Ensemble forecast, Observation observation, Shape shape) {
    this.forecast = forecast;
    this.observation = observation;
    this.shape = shape;
  }

  Ensemble forecast() {
    return forecast;
  }

  /** Conditions the mixture of these kernels on the observation. */
  PosteriorMixture condition(Kernel kernel) {
    LiuWestContraction contraction =
        new LiuWestContraction(forecast, kernel, shape.firstPreserved());
    // Without a contraction the centres are the same for every kernel.
    if (linearised == null || shape.firstPreserved() < forecast.dimension()) {
      linearised = linearise(contraction);
    }
    List<KernelUpdate> updates = new ArrayList<>();
    for (KernelTails.Level level : shape.tails.levels(shape.variables)) {
      Jacobian jacobian = contraction.chain(linearised.jacobian, level);
      for (GaussianMixture.Component error : observation.error().components()) {
        Gain gain = CompressedGain.of(kernel, jacobian, error.covariance(), forecast.dimension());
        updates.add(new KernelUpdate(kernel, level, error, gain, linearised.innovations));
      }
    }
    return PosteriorMixture.of(forecast, contraction, updates);
  }

  private Linearised linearise(LiuWestContraction contraction) {
    ObservationOperator operator = observation.operator();
    double[][] centres = contraction.apply(forecast.state());
    double[][] innovations = operator.apply(observation.time(), centres);
    for (int a = 0; a < innovations.length; a++) {
      double value = observation.values()[a];
      double[] row = innovations[a];
      for (int j = 0; j < row.length; j++) {
        row[j] = value - row[j];
      }
    }
    for (int i = 0; operator.isLinear() && i < centres.length; i++) {
      centres[i] = new double[] {centres[i][0]};
    }
    Jacobian jacobian = operator.jacobian(observation.time(), centres);
    return new Linearised(innovations, jacobian);
  }
}
