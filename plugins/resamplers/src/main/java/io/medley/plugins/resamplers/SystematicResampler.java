package io.medley.plugins.resamplers;

import io.medley.api.filter.Resampler;
import java.util.random.RandomGenerator;

/** Evenly spaced draws with one random offset: each count is within one of its expectation. */
final class SystematicResampler implements Resampler {
  @Override
  public int[] resample(double[] weights, int count, RandomGenerator random) {
    double offset = random.nextDouble();
    double[] levels = new double[count];
    for (int k = 0; k < count; k++) {
      levels[k] = (k + offset) / count;
    }
    return InverseCdf.of(weights, levels);
  }
}
