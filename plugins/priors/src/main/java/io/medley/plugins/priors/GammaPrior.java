package io.medley.plugins.priors;

import io.medley.api.model.Bounds;
import io.medley.api.plugin.Setting;
import io.medley.api.plugin.SettingException;
import io.medley.api.tuning.ParameterPrior;
import jakarta.inject.Inject;
import java.util.Optional;
import org.apache.commons.statistics.distribution.GammaDistribution;

/** The gamma density. For a kernel it lacks the constant Gamma(shape), which no optimizer needs. */
final class GammaPrior implements ParameterPrior {
  record Settings(
      @Setting(doc = "Shape: the squared ratio of mean to deviation", defaultValue = "2", above = 0)
          double shape,
      @Setting(doc = "Mean of the parameter; its rule of thumb if omitted", above = 0)
          Optional<Double> mean) {}

  private final Settings settings;

  @Inject
  GammaPrior(Settings settings) {
    this.settings = settings;
  }

  @Override
  public LogDensity at(double value, double typical) {
    double shape = settings.shape;
    double rate = shape / settings.mean.orElse(typical);
    return new LogDensity(
        shape * Math.log(rate) + (shape - 1) * Math.log(value) - rate * value,
        (shape - 1) / value - rate,
        (1 - shape) / (value * value));
  }

  @Override
  public Optional<Distribution> distribution(Bounds bounds) {
    return LibraryDistribution.of(
        GammaDistribution.of(settings.shape, required(settings.mean) / settings.shape));
  }

  /** Returns the mean that an estimate must give, since only a kernel has a rule of thumb. */
  static double required(Optional<Double> mean) {
    return mean.orElseThrow(() -> new SettingException("", "\"mean\" is missing"));
  }
}
