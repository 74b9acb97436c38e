package io.medley.contract;

import io.medley.api.math.Randomness;
import java.util.List;
import java.util.function.Consumer;

/** What extensions of one kind promise. {@link Examination} adds what all kinds do. */
interface Contract<T> {
  /** The root of every random number in the tests, so that a verdict never varies. */
  Randomness RANDOM = Randomness.seeded(1);

  /** A test that gets a new instance and throws a {@link Breach}. */
  record Promise<T>(String text, Consumer<T> test) {}

  Class<T> point();

  List<Promise<T>> promises();

  /**
   * Uses the extension as a run does in one cycle, on inputs that depend on the cycle alone.
   *
   * @param inputs is shown every array that the extension must leave alone
   * @return all that the extension answered
   */
  double[][] exercise(T extension, int cycle, WatchedArrays inputs);
}
