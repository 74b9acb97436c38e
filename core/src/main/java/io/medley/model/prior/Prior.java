package io.medley.model.prior;

import io.medley.model.transform.Range;

/** The distribution of one unknown before the data. */
public interface Prior {
  /** Returns where its values lie. */
  Range range();

  /** Returns the normalised log-density of a value within the range. */
  double logDensity(double value);

  /** Returns the value that has the same quantile as a standard normal one. */
  double valueAt(double normal);

  /** Returns the log-density of a coordinate of unconstrained space. */
  default double logDensityOfPoint(double coordinate) {
    double value = range().value(coordinate);
    return range().surrounds(value)
        ? logDensity(value) + range().logJacobian(coordinate)
        : Double.NEGATIVE_INFINITY;
  }
}
