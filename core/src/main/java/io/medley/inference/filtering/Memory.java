package io.medley.inference.filtering;

import io.medley.api.plugin.MemoryBudget;
import io.medley.api.plugin.SettingException;
import java.util.Locale;

/** Adds up what one repeat needs, and refuses what the heap cannot hold. */
public final class Memory implements MemoryBudget {
  /**
   * The state, the predictions, a filter's work and its result. A model's stages take their turn.
   */
  private static final int COPIES = 7;

  /** No run does with fewer: the state and a model's stages, or a plain filter's work. */
  private static final int MIN_COPIES = 4;

  private static final int DERIVATIVE_COPIES = 5;
  private static final int MAX_MIXTURE_VARIABLES = 20;
  private static final int ARRAY_OVERHEAD = 24;
  private static final double BYTES_PER_TIME = 500;

  private final double limit;
  private double claimed;

  /** The part of that which some filters can do without. */
  private double spare;

  public Memory(double limit) {
    this.limit = limit;
  }

  /** Returns the bytes that repeats may share. */
  public static double available() {
    return 0.9 * Runtime.getRuntime().maxMemory();
  }

  /** Returns what it takes to analyse so many rows. */
  public static double ofRows(double rows, int members) {
    return COPIES * rows * (Double.BYTES * (double) members + ARRAY_OVERHEAD);
  }

  public void claimEnsemble(double rows, int members) {
    spare += ofRows(rows, members) * (COPIES - MIN_COPIES) / COPIES;
    claim(
        ofRows(rows, members),
        "the ensemble has "
            + members
            + " members of "
            + (long) rows
            + " values: use fewer members, a smaller model or a shorter lag");
  }

  /** Claims a fit's draws, and its record of observation times. */
  public void claimDraws(int draws, int rows, long times) {
    claim(
        2.0 * COPIES * Double.BYTES * rows * draws + BYTES_PER_TIME * times,
        "the fit has "
            + draws
            + " draws of "
            + rows
            + " values, and "
            + times
            + " times: use fewer");
  }

  /** Claims the predictions of the values that repeated rows add to one time. */
  public void claimRepeatedValues(int values, int repeated, int dimension, int members) {
    // A mixture filter, which suits few variables, also holds the derivative in each.
    double copies = COPIES + DERIVATIVE_COPIES * Math.min(dimension, MAX_MIXTURE_VARIABLES);
    claim(
        copies * repeated * (Double.BYTES * (double) members + ARRAY_OVERHEAD),
        "one time has "
            + values
            + " values, to be predicted by "
            + members
            + " members: use fewer members, or average the rows of a time");
  }

  @Override
  public void claim(double bytes, String advice) {
    claimed += bytes;
    if (claimed - spare > limit) {
      throw new SettingException(
          "",
          "this needs about "
              + spell(claimed)
              + " of memory, and Java's heap has room for "
              + spell(limit)
              + " ("
              + advice
              + "). To allow more, set JAVA_OPTS=-Xmx"
              + (long) Math.ceil(1.25e-9 * claimed)
              + "g");
    }
  }

  public double claimed() {
    return claimed;
  }

  private static String spell(double bytes) {
    return bytes < 1e9
        ? Math.round(bytes / 1e6) + " MB"
        : String.format(Locale.ROOT, "%,.1f GB", bytes / 1e9);
  }
}
