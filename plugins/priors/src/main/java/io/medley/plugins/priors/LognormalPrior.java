package io.medley.plugins.priors;

import io.medley.api.model.Bounds;
import io.medley.api.plugin.Setting;
import io.medley.api.tuning.ParameterPrior;
import jakarta.inject.Inject;
import java.util.Optional;
import org.apache.commons.statistics.distribution.LogNormalDistribution;

/** The density of a parameter whose logarithm is Gaussian. */
final class LognormalPrior implements ParameterPrior {
  record Settings(
      @Setting(doc = "Median of the parameter", above = 0) double median,
      @Setting(doc = "Standard deviation of its logarithm", above = 0) double sigma) {}

  private final LogNormalDistribution lognormal;

  @Inject
  LognormalPrior(Settings settings) {
    lognormal = LogNormalDistribution.of(Math.log(settings.median), settings.sigma);
  }

  @Override
  public LogDensity at(double value, double typical) {
    double precision = 1 / (lognormal.getSigma() * lognormal.getSigma());
    double pull = 1 + (Math.log(value) - lognormal.getMu()) * precision;
    return new LogDensity(
        lognormal.logDensity(value), -pull / value, (pull - precision) / (value * value));
  }

  @Override
  public Optional<Distribution> distribution(Bounds bounds) {
    return LibraryDistribution.of(lognormal);
  }
}
