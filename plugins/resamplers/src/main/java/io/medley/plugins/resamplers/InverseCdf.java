package io.medley.plugins.resamplers;

/** The inverse of the distribution function of weighted indices. */
final class InverseCdf {
  private InverseCdf() {}

  /** Returns the index at each of some rising levels in [0, 1], in one pass over the weights. */
  static int[] of(double[] weights, double[] levels) {
    // Rounding may leave the total below the last level. That level must not go to a zero weight.
    int last = weights.length - 1;
    while (last > 0 && weights[last] == 0) {
      last--;
    }
    int[] indices = new int[levels.length];
    int index = 0;
    double total = weights[0];
    for (int k = 0; k < levels.length; k++) {
      while (total <= levels[k] && index < last) {
        total += weights[++index];
      }
      indices[k] = index;
    }
    return indices;
  }
}
