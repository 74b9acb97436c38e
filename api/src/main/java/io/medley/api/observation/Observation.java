package io.medley.api.observation;

import io.medley.api.math.Ensemble;
import io.medley.api.math.GaussianMixture;

/**
 * What a filter assimilates: y = H(x) + error, over the values present at one time.
 *
 * <p>The host has already joined the sensors, dropped missing and rejected values, and folded
 * bounds, logarithms and angles into the operator. While the same values are present at the same
 * places, it hands over the same {@link ObservationOperator#locations} object, so a filter may
 * cache what it derives from it.
 *
 * @param time the model time
 * @param values y: at least one, all finite
 * @param operator H, for exactly these values
 * @param error the distribution of y - H(x)
 */
public record Observation(
    double time, double[] values, ObservationOperator operator, GaussianMixture error) {
  /** Returns m, the number of values. */
  public int size() {
    return values.length;
  }

  /** Returns H(x) in new arrays, a row of members for each value. */
  public double[][] predict(Ensemble ensemble) {
    return operator.apply(time, ensemble.state());
  }
}
