package io.medley.plugins.errors;

import io.medley.api.math.Covariance;
import io.medley.api.math.GaussianMixture;
import io.medley.api.observation.ErrorDensity;
import io.medley.api.observation.ObservationError;
import java.util.Arrays;
import java.util.Optional;

/** An error that is its own density. */
abstract class ExactError implements ObservationError, ErrorDensity {
  private final int size;

  ExactError(int size) {
    this.size = size;
  }

  /** Returns the scale that a row's own deviation replaces. */
  double scale(int value) {
    return 1;
  }

  @Override
  public final GaussianMixture distribution() {
    double[] variances = new double[size];
    Arrays.setAll(variances, i -> scale(i) * scale(i));
    return GaussianMixture.of(Covariance.diagonal(variances));
  }

  @Override
  public final Optional<ErrorDensity> density() {
    return Optional.of(this);
  }
}
