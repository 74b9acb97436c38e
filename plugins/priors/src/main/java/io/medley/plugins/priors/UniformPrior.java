package io.medley.plugins.priors;

import io.medley.api.model.Bounds;
import io.medley.api.plugin.SettingException;
import io.medley.api.tuning.ParameterPrior;
import jakarta.inject.Inject;
import java.util.Optional;
import org.apache.commons.statistics.distribution.UniformContinuousDistribution;

/** A constant density between two limits. */
final class UniformPrior implements ParameterPrior {
  private final Bounds own;

  @Inject
  UniformPrior(Bounds settings) {
    own = settings;
  }

  @Override
  public LogDensity at(double value, double typical) {
    boolean inside = value >= own.lower().orElse(value) && value <= own.upper().orElse(value);
    return new LogDensity(inside ? 0 : Double.NEGATIVE_INFINITY, 0, 0);
  }

  @Override
  public Optional<Distribution> distribution(Bounds bounds) {
    Optional<Double> lower = own.lower().or(bounds::lower);
    Optional<Double> upper = own.upper().or(bounds::upper);
    if (lower.isEmpty() || upper.isEmpty() || lower.get() >= upper.get()) {
      throw new SettingException("", "a constant density needs \"lower\" and, above it, \"upper\"");
    }
    return LibraryDistribution.of(UniformContinuousDistribution.of(lower.get(), upper.get()));
  }
}
