package io.medley.config.schema;

import com.google.common.collect.ImmutableMap;
import io.medley.config.yaml.Node;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A decimal number: 010 is ten, and 1e3 is a whole number. A real one may be an expression. */
record NumberShape(Kind kind, Limits limits) implements Shape {
  private static final int LONGEST = 100;

  enum Kind {
    INT,
    LONG,
    REAL
  }

  @Override
  public Node check(Node given, Checker checker) {
    if (kind == Kind.REAL && EstimateShape.isMeant(given) && checker.allowsUnknownAt(given)) {
      return checker.unknown(EstimateShape.check(given, checker), limits);
    }
    return kind == Kind.REAL && given instanceof Node.Scalar text && Expressions.mayBeOne(text)
        ? new ExpressionCheck(limits, checker).asNumber(text)
        : checkNumber(given, checker);
  }

  // Text copied from a paper has a true minus sign.
  static String normalised(String text) {
    return text.replace('\u2212', '-').replace("_", "").strip();
  }

  private Node checkNumber(Node given, Checker checker) {
    if (!(given instanceof Node.Scalar scalar) || scalar.text().length() > LONGEST) {
      return checker.expected(given, "a " + noun());
    }
    String text = normalised(scalar.text());
    try {
      double value = parse(text).doubleValue();
      Optional<String> fault = limits.fault(value);
      if (fault.isPresent()) {
        return checker.refuse(given, text + fault.get());
      }
      return new Node.Scalar(text, false, given.place());
    } catch (NumberFormatException notANumber) {
      return checker.expected(
          given, "a " + noun() + (text.contains(",") ? " without commas (1234.5)" : ""));
    } catch (ArithmeticException notWhole) {
      return checker.expected(
          given, "a whole number up to " + (kind == Kind.INT ? Integer.MAX_VALUE : Long.MAX_VALUE));
    }
  }

  @Override
  public Object build(Node checked, Builder builder) {
    if (checked instanceof Node.Scalar number && number.formula().isEmpty()) {
      return parse(number.text());
    }
    double value = builder.valueOf(UnknownNumber.formulaOf(checked));
    if (checked instanceof Node.Scalar text && limits.fault(value).isPresent()) {
      throw Part.refusal(checked, "", text.text() + " = " + value + limits.fault(value).get());
    }
    return value;
  }

  private Number parse(String text) {
    BigDecimal exact = new BigDecimal(text);
    return switch (kind) {
      case INT -> (Number) exact.intValueExact();
      case LONG -> (Number) exact.longValueExact();
      case REAL -> (Number) Double.parseDouble(text);
    };
  }

  private String noun() {
    return kind == Kind.REAL ? "number" : "whole number";
  }

  @Override
  public String summary() {
    return (noun() + " " + limits.words()).strip();
  }

  @Override
  public Map<String, ?> schema() {
    if (kind != Kind.REAL) {
      return limits.addTo(Map.of("type", "integer"));
    }
    // An expression may stand for it, and in many places an estimate.
    List<String> types = List.of("number", "string", "object");
    return limits.addTo(
        ImmutableMap.of(
            "type",
            types,
            "pattern",
            "[^-+.,0-9eE]|[0-9][-+]|^[eE]",
            "required",
            List.of(EstimateShape.KEY)));
  }
}
