package io.medley.diagnostics.verdict;

import io.medley.api.result.Check;
import io.medley.api.result.Cycle;
import java.util.Map;
import java.util.Optional;

/** Tests whether the analyses of fields have helped to predict readings that were left out. */
public final class GainCheck {
  /** The diagnostic with a cycle's gain in the log-density of those readings. */
  public static final String DIAGNOSTIC = "left_out_gain";

  private static final String NAME = "gain";

  /** The log of a likelihood ratio that chance seldom gives. */
  private static final double CLEAR = 4;

  /** A loss for each value that stands for an error 2% larger. */
  private static final double HARMLESS = 0.02;

  private final double[] values = {0};
  private final double[] gain = {0};

  void add(Cycle cycle) {
    cycle
        .analysis()
        .map(analysis -> analysis.diagnostics().get(DIAGNOSTIC))
        .ifPresent(
            own -> {
              values[0] += cycle.innovations().length;
              gain[0] += own;
            });
  }

  /** Returns nothing unless the filter has left readings out. */
  Optional<Check> conclude() {
    if (values[0] == 0) {
      return Optional.empty();
    }
    if (gain[0] < -Math.max(CLEAR, HARMLESS * values[0])) {
      return Optional.of(
          Check.failed(
              NAME,
              "The analyses predict readings that were left out worse than the forecasts do.",
              "Check the stations' coordinates and errors, or add members."));
    }
    return Optional.of(
        gain[0] > CLEAR
            ? Check.passed(NAME, "The analyses help to predict readings that were left out.")
            : Check.notMade(
                NAME,
                "The readings of one analysis are too few or too far apart to show that it helps between them, so its radius is untested."));
  }

  Map<String, double[]> arrays() {
    return Map.of("gain/values", values, "gain/sum", gain);
  }
}
