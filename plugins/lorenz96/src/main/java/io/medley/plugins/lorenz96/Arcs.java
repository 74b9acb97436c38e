package io.medley.plugins.lorenz96;

import io.medley.api.math.Rows;
import java.util.Arrays;
import java.util.function.Consumer;

/**
 * Steps a long ring one arc at a time, with the same result. The stages then stay in the cache, and
 * need no copies of the whole ensemble.
 */
final class Arcs {
  private static final int MAX_LENGTH = 512;

  /** Each of a step's four stages reads two variables behind, and one ahead. */
  private static final int MARGIN = 8;

  private Arcs() {}

  /** Takes what steps a ring in place. An arc is given to it as a ring, whose margins go wrong. */
  static void step(double[][] state, Consumer<double[][]> ring) {
    int size = state.length;
    if (size <= MAX_LENGTH) {
      ring.accept(state);
      return;
    }
    int arcs = 1 + (size - 1) / MAX_LENGTH;
    int length = 1 + (size - 1) / arcs;
    double[][] first = Rows.copy(Arrays.copyOf(state, MARGIN));
    double[][] behind = Rows.copy(Arrays.copyOfRange(state, size - MARGIN, size));
    double[][] arc = new double[MARGIN + length + MARGIN][];
    for (int from = 0; from < size; from += length) {
      System.arraycopy(behind, 0, arc, 0, MARGIN);
      for (int k = 0; k < length + MARGIN; k++) {
        int i = from + k;
        double[] row = i < size ? state[i] : first[(i - size) % MARGIN];
        arc[MARGIN + k] = i < size && k < length ? row : row.clone();
      }
      behind = Rows.copy(Arrays.copyOfRange(arc, length, length + MARGIN));
      ring.accept(arc);
    }
  }
}
