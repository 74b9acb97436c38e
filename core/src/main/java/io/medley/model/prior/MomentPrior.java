package io.medley.model.prior;

import io.medley.algebra.Bracket;
import io.medley.algebra.Quadrature;
import io.medley.model.observation.StandardNormal;
import io.medley.model.transform.Range;
import java.util.function.DoublePredicate;

/**
 * The prior of a given mean and deviation. It is Gaussian, or within bounds Gaussian in the
 * logarithm or the logit.
 */
public final class MomentPrior implements Prior {
  private static final int BISECTIONS = 40;
  private static final Quadrature NORMAL = Quadrature.normal(6, 120);

  private final Range range;

  /** The range whose unconstrained coordinate is Gaussian, with this centre and scale. */
  private final Range link;

  private final double centre;
  private final double scale;

  /** The range must have {@linkplain Range#hasRoomFor room} for these moments. */
  public MomentPrior(Range range, double mean, double sd) {
    this.range = range;
    link = sd > 0 ? range : Range.UNLIMITED;
    if (!link.isLimited()) {
      centre = mean;
      scale = sd;
    } else if (Double.isFinite(range.lower()) && Double.isFinite(range.upper())) {
      // The logit-normal's moments have no closed form, but each rises with one parameter.
      scale = Math.exp(bisect(-30, 3.5, log -> variance(range, mean, Math.exp(log)) < sd * sd));
      centre = centre(range, mean, scale);
    } else {
      double gap = range.gap(mean);
      double variance = Math.log1p(sd * sd / (gap * gap));
      double logMedian = Math.log(gap) - variance / 2;
      centre = Double.isFinite(range.lower()) ? logMedian : -logMedian;
      scale = Math.sqrt(variance);
    }
  }

  /** Returns the centre of the logit-normal that has a given mean and scale. */
  private static double centre(Range range, double mean, double scale) {
    return bisect(-200, 200, centre -> gaps(range, centre, scale, mean).moment(1) < 0);
  }

  private static double variance(Range range, double mean, double scale) {
    return gaps(range, centre(range, mean, scale), scale, mean).moment(2);
  }

  private static Quadrature gaps(Range range, double centre, double scale, double mean) {
    return NORMAL.map(z -> range.value(centre + scale * z) - mean);
  }

  private static double bisect(double low, double high, DoublePredicate belowRoot) {
    return new Bracket(low, high).bisect(belowRoot, BISECTIONS).middle();
  }

  @Override
  public Range range() {
    return range;
  }

  @Override
  public double logDensity(double value) {
    double coordinate = link.coordinate(value);
    double z = (coordinate - centre) / scale;
    return StandardNormal.LOG_PEAK - z * z / 2 - Math.log(scale) - link.logJacobian(coordinate);
  }

  @Override
  public double valueAt(double normal) {
    return link.value(centre + scale * normal);
  }
}
