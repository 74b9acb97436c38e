package io.medley.plugins.kalman.local;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A row as a key of a map. A DoubleBuffer will not do, since its hash drops all fractions. */
record RowKey(double[] row) {
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof RowKey key && Arrays.equals(row, key.row);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(row);
  }
}
