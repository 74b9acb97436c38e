package io.medley.plugins.errors;

import io.medley.api.observation.Readings;
import jakarta.inject.Inject;

/** y is Poisson with the mean H(x): a negative binomial with no dispersion. */
final class PoissonError extends NegativeBinomialError {
  @Inject
  PoissonError(Readings readings) {
    super(new NegativeBinomialError.Settings(new double[] {0}), readings);
  }
}
