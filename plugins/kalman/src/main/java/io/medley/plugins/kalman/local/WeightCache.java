package io.medley.plugins.kalman.local;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;

/**
 * The taper weights that patches keep between analyses. Equal rows are stored once, so a regular
 * grid needs few. Once the room is used up, further patches compute theirs whenever they are asked.
 */
final class WeightCache {
  private static final int BYTES_BESIDE_A_ROW = 80;

  private final Map<RowKey, double[]> rows = new ConcurrentHashMap<>();
  private final AtomicLong room;

  WeightCache(long bytes) {
    room = new AtomicLong(bytes);
  }

  /** Returns what gives the same weights as the computation, and sooner if there is room. */
  Supplier<double[][]> keep(Supplier<double[][]> computation) {
    if (room.get() <= 0) {
      return computation;
    }
    double[][] weights = computation.get();
    for (int o = 0; o < weights.length; o++) {
      double[] known = rows.putIfAbsent(new RowKey(weights[o]), weights[o]);
      if (known == null) {
        room.addAndGet(-BYTES_BESIDE_A_ROW - (long) Double.BYTES * weights[o].length);
      } else {
        weights[o] = known;
      }
    }
    return () -> weights;
  }
}
