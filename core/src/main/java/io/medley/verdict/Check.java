package io.medley.verdict;

import java.math.BigDecimal;
import java.math.MathContext;

/**
 * The answer to one question about a run.
 *
 * @param name the question's key in the summary
 * @param finding what was seen, as a sentence
 * @param advice what to try; empty if the run passed
 */
public record Check(String name, String finding, String advice) {
  static Check passed(String name, String finding) {
    return new Check(name, finding, "");
  }

  public boolean isPassed() {
    return advice.isEmpty();
  }

  /** Returns a number with two significant digits or as many as it has before the point. */
  static String round(double value) {
    int digits = Math.max(2, (int) Math.log10(Math.max(1, Math.abs(value))) + 1);
    return Double.isFinite(value)
        ? BigDecimal.valueOf(value).round(new MathContext(digits)).toPlainString()
        : Double.toString(value);
  }
}
