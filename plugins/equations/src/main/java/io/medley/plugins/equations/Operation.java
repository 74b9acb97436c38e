package io.medley.plugins.equations;

import io.medley.algebra.RowFunctions;
import io.medley.algebra.Vectors;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Everything that an expression can do. One that takes a single operand ignores the second. */
enum Operation {
  CONSTANT(0),
  /** A variable or an estimated parameter: a value for each member. */
  ROW(0),
  /** A known series, which members at the same time share. */
  INPUT(0),
  TIME(0),
  ADD(0),
  SUBTRACT(0),
  MULTIPLY(0),
  DIVIDE(0),
  LESS(0),
  LESS_OR_EQUAL(0),
  EQUAL(0),
  /** The second operand where the first is not zero; elsewhere zero, whatever the second is. */
  WHEN(0),
  /** Its operand, or zero if that is no number. */
  OR_ZERO(0),
  SIN(1),
  COS(1),
  TAN(1),
  ASIN(1),
  ACOS(1),
  ATAN(1),
  SINH(1),
  COSH(1),
  TANH(1),
  EXP(1),
  LOG(1),
  LOG10(1),
  SQRT(1),
  ABS(1),
  SIGN(1),
  STEP(1),
  FLOOR(1),
  CEIL(1),
  POW(2),
  ATAN2(2),
  HYPOT(2),
  MOD(2),
  MIN(2),
  MAX(2);

  /** How many arguments it takes when called by name; zero if it is no function. */
  final int arguments;

  Operation(int arguments) {
    this.arguments = arguments;
  }

  static List<String> functionNames() {
    List<String> names = new ArrayList<>();
    for (Operation operation : values()) {
      if (operation.arguments > 0) {
        names.add(operation.name().toLowerCase(Locale.ROOT));
      }
    }
    return names;
  }

  boolean isLeaf() {
    return this == CONSTANT || this == ROW || this == INPUT || this == TIME;
  }

  double apply(double a, double b) {
    return switch (this) {
      case CONSTANT, ROW, INPUT, TIME -> a;
      case ADD -> a + b;
      case SUBTRACT -> a - b;
      case MULTIPLY -> a * b;
      case DIVIDE -> a / b;
      case LESS -> less(a, b);
      case LESS_OR_EQUAL -> a <= b ? 1 : a > b ? 0 : Double.NaN;
      case EQUAL -> equal(a, b);
      case WHEN -> when(a, b);
      case OR_ZERO -> Double.isNaN(a) ? 0 : a;
      case SIN -> Math.sin(a);
      case COS -> Math.cos(a);
      case TAN -> Math.tan(a);
      case ASIN -> Math.asin(a);
      case ACOS -> Math.acos(a);
      case ATAN -> Math.atan(a);
      case SINH -> Math.sinh(a);
      case COSH -> Math.cosh(a);
      case TANH -> Math.tanh(a);
      case EXP -> Math.exp(a);
      case LOG -> Math.log(a);
      case LOG10 -> Math.log10(a);
      case SQRT -> Math.sqrt(a);
      case ABS -> Math.abs(a);
      case SIGN -> Math.signum(a);
      case STEP -> Math.min(1, Math.signum(a) + 1);
      case FLOOR -> Math.floor(a);
      case CEIL -> Math.ceil(a);
      case POW -> Math.pow(a, b);
      case ATAN2 -> Math.atan2(a, b);
      case HYPOT -> Math.hypot(a, b);
      case MOD -> a - b * Math.floor(a / b);
      case MIN -> Math.min(a, b);
      case MAX -> Math.max(a, b);
    };
  }

  /** Applies it to whole rows. Cheap operations have their own loops, which the JIT vectorises. */
  void apply(double[] a, double[] b, double[] result) {
    switch (this) {
      case ADD -> add(a, b, result);
      case SUBTRACT -> subtract(a, b, result);
      case MULTIPLY -> Vectors.multiply(result, a, b);
      case DIVIDE -> divide(a, b, result);
      case MIN -> least(a, b, result);
      case MAX -> greatest(a, b, result);
      case LESS -> less(a, b, result);
      case EQUAL -> equal(a, b, result);
      case WHEN -> when(a, b, result);
      case EXP -> RowFunctions.exp(a, result);
      default -> applyEach(a, b, result);
    }
  }

  private void applyEach(double[] a, double[] b, double[] result) {
    for (int j = 0; j < result.length; j++) {
      result[j] = apply(a[j], b[j]);
    }
  }

  private static void add(double[] a, double[] b, double[] result) {
    for (int j = 0; j < result.length; j++) {
      result[j] = a[j] + b[j];
    }
  }

  private static void subtract(double[] a, double[] b, double[] result) {
    for (int j = 0; j < result.length; j++) {
      result[j] = a[j] - b[j];
    }
  }

  private static void divide(double[] a, double[] b, double[] result) {
    for (int j = 0; j < result.length; j++) {
      result[j] = a[j] / b[j];
    }
  }

  private static void least(double[] a, double[] b, double[] result) {
    for (int j = 0; j < result.length; j++) {
      result[j] = Math.min(a[j], b[j]);
    }
  }

  private static void greatest(double[] a, double[] b, double[] result) {
    for (int j = 0; j < result.length; j++) {
      result[j] = Math.max(a[j], b[j]);
    }
  }

  private static double less(double a, double b) {
    return a < b ? 1 : a >= b ? 0 : Double.NaN;
  }

  private static void less(double[] a, double[] b, double[] result) {
    for (int j = 0; j < result.length; j++) {
      result[j] = less(a[j], b[j]);
    }
  }

  private static double equal(double a, double b) {
    return a == b ? 1 : a < b || a > b ? 0 : Double.NaN;
  }

  private static void equal(double[] a, double[] b, double[] result) {
    for (int j = 0; j < result.length; j++) {
      result[j] = equal(a[j], b[j]);
    }
  }

  private static double when(double a, double b) {
    return a == 0 ? 0 : Double.isNaN(a) ? a : b;
  }

  private static void when(double[] a, double[] b, double[] result) {
    for (int j = 0; j < result.length; j++) {
      result[j] = when(a[j], b[j]);
    }
  }
}
