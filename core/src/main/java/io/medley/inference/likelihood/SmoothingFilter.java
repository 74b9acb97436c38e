package io.medley.inference.likelihood;

import io.medley.api.math.Randomness;

/** The filter of a model with noise. */
interface SmoothingFilter extends DrawFilter {
  /**
   * Goes through a record, and returns one random path for each draw, given all of it. The rows are
   * the states of one time after another, with NaN for a draw that the filter has lost.
   */
  double[][] drawPaths(ObservedRecord record, Randomness random);
}
