package io.medley.config.schema;

import io.medley.api.model.Parameter;
import io.medley.config.yaml.Formula;
import io.medley.config.yaml.Node;
import io.medley.config.yaml.Place;
import java.util.Map;

/**
 * A setting that takes a plain number, and depends on an estimate. Whatever has the setting must be
 * built anew for each value of it.
 */
public final class UnknownNumber {
  private static final String TWIN = "twin.";

  private final Node checked;
  private final Limits limits;

  /** Takes an estimate, or an expression of estimated parameters. */
  UnknownNumber(Node checked, Limits limits) {
    this.checked = checked;
    this.limits = limits;
  }

  public Formula formula() {
    return formulaOf(checked);
  }

  /** An estimate that is written in place is named by its path. */
  static Formula formulaOf(Node checked) {
    if (checked instanceof Node.Scalar expression) {
      return expression.formula().orElseThrow();
    }
    String path = checked.place().path();
    return new Formula.Unknown(
        path.startsWith(TWIN) ? path.substring(TWIN.length()) : path, checked);
  }

  /** Returns the power of it that is an error's deviation; 0 unless it is such a size. */
  public double deviationPower() {
    return limits.deviationPower();
  }

  public Place place() {
    return checked.place();
  }

  /** Tells whether it stands at or below a dotted path. */
  public boolean isBelow(String path) {
    return (place().path() + ".").startsWith(path + ".");
  }

  /**
   * Adds an estimate that is written in place to the known ones.
   *
   * @throws BadInputException if its prior reaches values that the setting does not allow
   */
  public void define(Map<String, Parameter> known, Builder builder) {
    if (!(formula() instanceof Formula.Unknown alone)) {
      // The range of an expression is checked for each draw.
      return;
    }
    Parameter parameter = known.get(alone.name());
    if (parameter == null) {
      parameter = EstimateShape.build(alone.name(), alone.estimate(), builder);
    }
    if (checked instanceof Node.Mapping) {
      known.put(alone.name(), parameter);
    }
    double lower = parameter.bounds().lower().orElse(Double.NEGATIVE_INFINITY);
    double upper = parameter.bounds().upper().orElse(Double.POSITIVE_INFINITY);
    double least = Math.max(limits.min(), limits.above());
    double greatest = Math.min(limits.max(), limits.below());
    if (lower < least || upper > greatest) {
      String side = lower < least ? "lower" : "upper";
      throw Part.refusal(
          checked,
          "",
          "this must be "
              + limits.words()
              + ", and its prior reaches further. Give the estimate a \""
              + side
              + "\" bound, or a prior such as lognormal");
    }
  }
}
