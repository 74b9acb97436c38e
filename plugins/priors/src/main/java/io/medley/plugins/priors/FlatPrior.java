package io.medley.plugins.priors;

import io.medley.api.model.Bounds;
import io.medley.api.tuning.ParameterPrior;
import java.util.Optional;

/** A constant density, which leaves a parameter to the data alone. */
final class FlatPrior implements ParameterPrior {
  @Override
  public LogDensity at(double value, double typical) {
    return new LogDensity(0, 0, 0);
  }

  @Override
  public Optional<Distribution> distribution(Bounds bounds) {
    return new UniformPrior(Bounds.NONE).distribution(bounds);
  }
}
