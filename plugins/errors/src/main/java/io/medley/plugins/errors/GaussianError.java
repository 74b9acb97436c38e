package io.medley.plugins.errors;

import io.medley.api.math.Covariance;
import io.medley.api.math.GaussianMixture;
import io.medley.api.math.Spread;
import io.medley.api.observation.ObservationError;
import io.medley.api.observation.Readings;
import jakarta.inject.Inject;
import java.util.Optional;

/** y - H(x) is N(0, R). */
final class GaussianError implements ObservationError {
  private final GaussianMixture distribution;

  @Inject
  GaussianError(Spread settings, Readings readings) {
    Covariance covariance = settings.resolve("", readings.names().size());
    if (!covariance.isDiagonal()) {
      requireDefiniteWhereNotZero(covariance);
    }
    distribution = GaussianMixture.of(covariance);
  }

  /** A value may have no error, but a combination of values that have errors may not. */
  private static void requireDefiniteWhereNotZero(Covariance covariance) {
    double[][] matrix = new double[covariance.size()][covariance.size()];
    for (int a = 0; a < matrix.length; a++) {
      for (int b = 0; b < matrix.length; b++) {
        matrix[a][b] = a == b && covariance.get(a, a) == 0 ? 1 : covariance.get(a, b);
      }
    }
    new Spread(Optional.empty(), Optional.of(matrix)).resolveDefinite("", matrix.length);
  }

  @Override
  public GaussianMixture distribution() {
    return distribution;
  }
}
