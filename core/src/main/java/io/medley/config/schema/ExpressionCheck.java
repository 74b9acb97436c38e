package io.medley.config.schema;

import io.medley.config.error.BadInputException;
import io.medley.config.yaml.Formula;
import io.medley.config.yaml.Node;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/**
 * Checks an expression in place of a number. Its text stays, so that a sweep can vary its names.
 */
record ExpressionCheck(Limits limits, Checker checker) {
  private static final Pattern ERROR = Pattern.compile("observations(\\.[0-9]+)?\\.error\\..*");

  /** Checks one for a plain number, whose owner a fit builds anew for each value. */
  Node asNumber(Node.Scalar given) {
    Formula formula;
    try {
      formula = checker.formulas().read(given);
    } catch (BadInputException e) {
      return mayVary(given) ? varying(given) : refuse(given, e);
    }
    if (formula.unknowns().isEmpty()) {
      double value = formula.at(name -> 0);
      return limits
          .fault(value)
          .map(fault -> checker.refuse(given, given.text() + " = " + value + fault))
          .orElse(given.meaning(formula));
    }
    if (checker.isInPrior(given)) {
      return given.meaning(formula);
    }
    List<String> names = new ArrayList<>(formula.unknowns().keySet());
    if (!checker.allowsUnknownAt(given)) {
      String cure =
          given.place().path().matches("parameters\\.[^.]+")
              ? ". Move it under the model's \"parameters\", where it may use estimates"
              : "";
      return checker.refuse(
          given,
          "this takes a number or a fixed parameter, and " + names.get(0) + " varies" + cure);
    }
    // A twin fixes its truth's numbers before the model, and so its parameters, are built.
    names.removeAll(checker.names().shared().keySet());
    if (names.isEmpty() || given.place().path().startsWith("ensemble.")) {
      return checker.unknown(given.meaning(formula), limits);
    }
    return mayVary(given)
        ? varying(given)
        : checker.refuse(
            given,
            "to use the estimate "
                + names.get(0)
                + " here, move it to the top-level \"parameters\"");
  }

  /** Checks one for a model's parameter, which may have a value for each member. */
  Node asParameter(Node.Scalar given) {
    try {
      Formula formula = checker.formulas().read(given);
      return formula.unknowns().isEmpty() ? asNumber(given) : given.meaning(formula);
    } catch (BadInputException e) {
      return refuse(given, e);
    }
  }

  private boolean isOfAnError(Node given) {
    return checker.names().pipeline().isPresent()
        && checker.allowsUnknownAt(given)
        && ERROR.matcher(given.place().path()).matches();
  }

  private boolean mayVary(Node given) {
    return limits.deviationPower() > 0 && isOfAnError(given);
  }

  /** Only the sensor knows all names, so it reports any fault. */
  private Node varying(Node.Scalar given) {
    return given.meaning(new Formula.VaryingSize(limits.deviationPower()));
  }

  private Node refuse(Node.Scalar given, BadInputException refusal) {
    if (given.text().equals(EstimateShape.KEY)) {
      return checker.refuse(given, EstimateShape.NEEDS_A_PRIOR);
    }
    String cause = refusal.faults().get(0).cause().replace(given.place().path() + ": ", "");
    String advice =
        isOfAnError(given)
            ? ". Only an error's size, such as \"sd\", may use more than the parameters"
            : checker.isInPrior(given)
                    && Expressions.namesIn(given.text()).stream()
                        .anyMatch(checker.names().inputs()::contains)
                ? ". Let a covariate act in the model, as in \"definitions\""
                : "";
    return checker.refuse(
        given, Checker.mismatch(given, "a number") + ". As an expression: " + cause + advice);
  }
}
