package io.medley.plugins.priors;

import io.medley.api.model.Bounds;
import io.medley.api.plugin.Setting;
import io.medley.api.tuning.ParameterPrior;
import jakarta.inject.Inject;
import java.util.Optional;
import org.apache.commons.statistics.distribution.NormalDistribution;

/** The Gaussian density. */
final class NormalPrior implements ParameterPrior {
  record Settings(
      @Setting(doc = "Mean, before any cut-off") double mean,
      @Setting(doc = "Standard deviation, before any cut-off", above = 0) double sd) {}

  private final NormalDistribution normal;

  @Inject
  NormalPrior(Settings settings) {
    normal = NormalDistribution.of(settings.mean, settings.sd);
  }

  @Override
  public LogDensity at(double value, double typical) {
    double precision = 1 / normal.getVariance();
    return new LogDensity(
        normal.logDensity(value), (normal.getMean() - value) * precision, -precision);
  }

  @Override
  public Optional<Distribution> distribution(Bounds bounds) {
    return LibraryDistribution.of(normal);
  }
}
