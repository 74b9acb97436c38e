package io.medley.plugins.netcdf;

import io.medley.algebra.Vectors;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToLongFunction;

/** A variable's values along some of its dimensions, numbered with the last running fastest. */
record Slice(NetcdfVariable variable, List<NetcdfFile.Extent> free, Packing packing) {
  private static final int CHUNKED = 0;
  private static final double MAX_CACHED_BYTES = 1 << 28;
  private static final long CACHE_SLOTS = 10_007;

  Slice(NetcdfVariable variable, List<NetcdfFile.Extent> free) {
    this(variable, free, new Packing(variable));
  }

  /** Makes room for a whole layer of chunks, so that reading in order unpacks each only once. */
  void cacheChunks() throws IOException {
    int[] storage = new int[1];
    long[] chunk = new long[variable.extents().size() + 1];
    Libnetcdf.call("inq_var_chunking", variable.file(), variable.id(), storage, chunk);
    if (storage[0] == CHUNKED && !free.isEmpty()) {
      double bytes = variable.type().bytes;
      boolean outermost = true;
      for (int d = 0; d < variable.extents().size(); d++) {
        NetcdfFile.Extent extent = variable.extents().get(d);
        boolean across = free.contains(extent) && !outermost;
        bytes *= chunk[d] * (across ? Math.ceil((double) extent.length() / chunk[d]) : 1);
        outermost &= chunk[d] == 1 || !free.contains(extent);
      }
      long room = (long) Math.min(MAX_CACHED_BYTES, 2 * bytes);
      Libnetcdf.call(
          "set_var_chunk_cache", variable.file(), variable.id(), room, CACHE_SLOTS, 0.75f);
    }
  }

  /**
   * Fills an array with values from one on, with NaN where they are missing.
   *
   * @param fixed the index along each other dimension
   * @return how many lie outside the valid range
   */
  int read(ToLongFunction<NetcdfFile.Extent> fixed, long from, double[] values) throws IOException {
    transfer(false, fixed, from, values);
    return packing.unpack(values);
  }

  double[] readAll(ToLongFunction<NetcdfFile.Extent> fixed) throws IOException {
    long size = free.stream().mapToLong(NetcdfFile.Extent::length).reduce(1, (a, b) -> a * b);
    double[] values = new double[Math.toIntExact(size)];
    read(fixed, 0, values);
    return values;
  }

  /** Replaces values except where the array has NaN, and counts those that were out of range. */
  int write(ToLongFunction<NetcdfFile.Extent> fixed, long from, double[] values, boolean exists)
      throws IOException {
    double[] stored = Vectors.filled(values.length, variable.type().fill);
    if (exists && Arrays.stream(values).anyMatch(Double::isNaN)) {
      transfer(false, fixed, from, stored);
    }
    int clipped = packing.pack(values, stored);
    transfer(true, fixed, from, stored);
    return clipped;
  }

  /** The library moves boxes, so a range is cut into the largest that fit. */
  private void transfer(
      boolean writing, ToLongFunction<NetcdfFile.Extent> fixed, long from, double[] numbers)
      throws IOException {
    int rank = variable.extents().size();
    for (int done = 0; done < numbers.length; ) {
      long[] start = new long[rank + 1];
      long[] count = new long[rank + 1];
      long rest = from + done;
      int size = 1;
      boolean growing = true;
      for (int d = rank - 1; d >= 0; d--) {
        NetcdfFile.Extent extent = variable.extents().get(d);
        boolean isFree = free.contains(extent);
        start[d] = isFree ? rest % extent.length() : fixed.applyAsLong(extent);
        rest /= isFree ? extent.length() : 1;
        // Version 4.9.0 misreads several records of a variable with two unlimited dimensions.
        boolean several = isFree && growing && !(extent.unlimited() && d < rank - 1);
        count[d] =
            several ? Math.min(extent.length() - start[d], (numbers.length - done) / size) : 1;
        growing &= !isFree || count[d] == extent.length();
        size *= (int) count[d];
      }
      double[] box = Arrays.copyOfRange(numbers, done, done + size);
      String function = writing ? "put_vara_double" : "get_vara_double";
      Libnetcdf.call(function, variable.file(), variable.id(), start, count, box);
      System.arraycopy(box, 0, numbers, done, size);
      done += size;
    }
  }
}
