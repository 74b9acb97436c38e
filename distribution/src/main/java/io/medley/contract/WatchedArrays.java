package io.medley.contract;

import io.medley.api.math.Rows;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Watches arrays that an extension may only read. */
final class WatchedArrays {
  private final List<Watched> watched = new ArrayList<>();

  private record Watched(String name, double[][] rows, double[][] before) {}

  void watch(String name, double[]... rows) {
    watched.add(new Watched(name, rows, Rows.copy(rows)));
  }

  void requireUnchanged() {
    for (Watched input : watched) {
      ContractViolation.throwUnless(
          Arrays.deepEquals(input.rows, input.before),
          "it wrote to " + input.name,
          "the caller still needs those arrays; work on a copy, from clone() or Rows.copy");
    }
  }
}
