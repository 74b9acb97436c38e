package io.medley.plugins.priors;

import io.medley.api.model.Bounds;
import io.medley.api.plugin.Setting;
import io.medley.api.tuning.ParameterPrior;
import jakarta.inject.Inject;
import java.util.Optional;
import org.apache.commons.statistics.distribution.ExponentialDistribution;

/** The density of greatest entropy for a positive parameter of known mean. */
final class ExponentialPrior implements ParameterPrior {
  record Settings(
      @Setting(doc = "Mean of the parameter; its rule of thumb if omitted", above = 0)
          Optional<Double> mean) {}

  private final Settings settings;

  @Inject
  ExponentialPrior(Settings settings) {
    this.settings = settings;
  }

  @Override
  public LogDensity at(double value, double typical) {
    double mean = settings.mean.orElse(typical);
    return new LogDensity(-Math.log(mean) - value / mean, -1 / mean, 0);
  }

  @Override
  public Optional<Distribution> distribution(Bounds bounds) {
    return LibraryDistribution.of(ExponentialDistribution.of(GammaPrior.required(settings.mean)));
  }
}
