package io.medley.plugins.priors;

import io.medley.api.model.Bounds;
import io.medley.api.plugin.Setting;
import io.medley.api.tuning.ParameterPrior;
import jakarta.inject.Inject;
import java.util.Optional;
import org.apache.commons.statistics.distribution.TDistribution;

/** Student's t, whose heavy tails let the data overrule it. */
final class StudentPrior implements ParameterPrior {
  record Settings(
      @Setting(doc = "Degrees of freedom; 1 is Cauchy's density", defaultValue = "4", min = 1)
          double degrees,
      @Setting(doc = "Centre, before any cut-off", defaultValue = "0") double mean,
      @Setting(doc = "Width, which is the standard deviation for many degrees", above = 0)
          double scale) {}

  private final Settings settings;
  private final Distribution student;

  @Inject
  StudentPrior(Settings settings) {
    this.settings = settings;
    student =
        new LibraryDistribution(TDistribution.of(settings.degrees), settings.mean, settings.scale);
  }

  @Override
  public LogDensity at(double value, double typical) {
    double gap = value - settings.mean;
    double width = settings.degrees * settings.scale * settings.scale + gap * gap;
    double weight = (settings.degrees + 1) / width;
    return new LogDensity(
        student.logDensity(value), -weight * gap, weight * (2 * gap * gap / width - 1));
  }

  @Override
  public Optional<Distribution> distribution(Bounds bounds) {
    return Optional.of(student);
  }
}
