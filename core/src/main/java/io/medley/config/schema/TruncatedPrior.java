package io.medley.config.schema;

import io.medley.api.model.Bounds;
import io.medley.api.model.Parameter;
import io.medley.api.plugin.SettingException;
import io.medley.api.tuning.ParameterPrior;
import java.util.Optional;
import org.apache.commons.numbers.gamma.Erfc;

/** A prior plugin's distribution, truncated at an estimate's bounds. */
public final class TruncatedPrior {
  /** With less than this within the bounds, probabilities near 1 are too coarse to draw from. */
  private static final double MIN_MASS = 1e-9;

  private final ParameterPrior.Distribution whole;
  private final double lower;
  private final double upper;
  private final double below;
  private final double mass;
  private final double logMass;

  /** Throws a {@link SettingException} if the bounds leave next to nothing of it. */
  TruncatedPrior(ParameterPrior.Distribution whole, Bounds bounds) {
    this.whole = whole;
    double least = whole.quantile(0);
    double greatest = whole.quantile(1);
    lower = Math.max(bounds.lower().orElse(Double.NEGATIVE_INFINITY), least);
    upper = Math.min(bounds.upper().orElse(Double.POSITIVE_INFINITY), greatest);
    below = cdf(lower, least, greatest);
    mass = cdf(upper, least, greatest) - below;
    if (!(mass > MIN_MASS)) {
      throw new SettingException("", "this prior has next to no weight within the bounds");
    }
    logMass = Math.log(mass);
  }

  private double cdf(double value, double least, double greatest) {
    return value <= least ? 0 : value >= greatest ? 1 : whole.cumulative(value);
  }

  Bounds bounds() {
    return new Bounds(
        Optional.of(lower).filter(Double::isFinite), Optional.of(upper).filter(Double::isFinite));
  }

  /** Returns the parameter as extensions see it, with a centre and a width that always exist. */
  Parameter describe(String name) {
    return new Parameter(name, valueAt(0), (valueAt(1) - valueAt(-1)) / 2, bounds());
  }

  /** Returns the normalised log-density of a value within the bounds. */
  public double logDensity(double value) {
    return whole.logDensity(value) - logMass;
  }

  /** Returns the value that has the same quantile as a standard normal one. */
  public double valueAt(double normal) {
    double probability = below + mass * Erfc.value(-normal / Math.sqrt(2)) / 2;
    double value = whole.quantile(Math.max(Double.MIN_NORMAL, Math.min(probability, 1 - 0x1p-53)));
    // A value on a bound would be infinitely far away in logarithms.
    return Math.max(Math.nextUp(lower), Math.min(value, Math.nextDown(upper)));
  }
}
