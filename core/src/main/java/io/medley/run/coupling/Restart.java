package io.medley.run.coupling;

import com.google.common.hash.Hashing;
import io.medley.io.storage.Fingerprint;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Identifies a member's restart file, which also holds what the analysis does not change.
 *
 * @param key a hash of all inputs of the run, so a resumed one finds it again
 * @param attempt from 1; or 0 for the member's initial file
 */
record Restart(int member, long key, int attempt) {
  static final int NUMBERS = 3;

  /** So many bits fit a checkpoint's numbers exactly. */
  private static final long KEY_MASK = (1L << 52) - 1;

  /** Takes a hash of the file, or 0 if each run's key has the state itself. */
  static Restart initial(int member, long hash) {
    return new Restart(member, hash & KEY_MASK, 0);
  }

  /** Returns the first attempt at a run that starts from this one. */
  Restart followedBy(int runner, double[] state, Map<String, String> values) {
    long hash = Fingerprint.mix(Fingerprint.mix(key, member), state);
    long all =
        Hashing.sha256()
            .hashString(hash + " " + new TreeMap<>(values), StandardCharsets.UTF_8)
            .asLong();
    return new Restart(runner, all & KEY_MASK, 1);
  }

  Restart again() {
    return new Restart(member, key, attempt + 1);
  }

  String name() {
    return "member-" + (member + 1) + "-" + Long.toHexString(key) + "-" + attempt;
  }

  static double[] save(List<Restart> all) {
    return all.stream()
        .flatMapToDouble(each -> DoubleStream.of(each.member, (double) each.key, each.attempt))
        .toArray();
  }

  static List<Restart> restore(double[] saved) {
    return IntStream.iterate(0, k -> k < saved.length, k -> k + NUMBERS)
        .mapToObj(k -> new Restart((int) saved[k], (long) saved[k + 1], (int) saved[k + 2]))
        .toList();
  }
}
