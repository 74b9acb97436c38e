package io.medley.observation;

import io.medley.api.observation.ObservationError.Transform;

/**
 * The values of one reading that are present.
 *
 * @param start the place of the first of them in the joined observation
 * @param centres for each of the sensor's angles, the middle of the turn that predictions fall in
 */
record PresentValues(SensorReading reading, int[] present, int start, double[] centres) {
  Sensor sensor() {
    return reading.sensor();
  }

  /** Copies the values under the error's transform, and returns the log of its Jacobian. */
  double copyValues(double[] joined) {
    Transform transform = sensor().transform().orElse(null);
    double logSlope = 0;
    for (int k = 0; k < present.length; k++) {
      double value = reading.values()[present[k]];
      joined[start + k] = transform == null ? value : transform.apply(value);
      logSlope += transform == null ? 0 : Math.log(transform.slope(value));
    }
    return logSlope;
  }
}
