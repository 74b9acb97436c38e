package io.medley.plugins.equations;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.assertj.core.api.Assertions.within;

import io.medley.api.model.NamedParameters;
import io.medley.api.plugin.SettingException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleBinaryOperator;
import net.jqwik.api.Assume;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.Size;
import net.jqwik.api.constraints.StringLength;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ExpressionTest {
  private Scope scope = scope("x", "y");

  private static Scope scope(String... variables) {
    Graph graph = new Graph();
    return new Scope(
        graph, new ModelNames(graph, List.of(variables), Map.of(), NamedParameters.NONE));
  }

  private int parse(String text) {
    return Parser.parse("key", text, scope);
  }

  private double evaluate(int node, double x, double y) {
    return new Program(scope.graph(), new int[] {node})
        .evaluate(0.5, new double[][] {{1, x}, {1, y}})[0][1];
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      -x^2 | -9
      2^x^2 | 512
      y**-1 | 0.5
      x - y - 1 | 0
      12 / x / y | 2
      1e-1 + .5 + 2. + 1E+1 | 12.6
      min(x, 7, y) + max(x, 7, y) | 9
      mod(-x, y) + step(0) + step(-1) | 2
      x * sin(pi * t) + ln(1) | 3
      x − y × 2 | -1
      (x < 3) + 2*(x <= 3) + 4*(x > y) + 8*(y >= x) + 16*(x == 3) + 32*(x != 3) | 22
      1 < y < x | 1
      1 < x < y | 0
      5 > x > y >= 2 | 1
      x + 1 > 2*y - 1 | 1
      x and y | 1
      x > 9 and y > 9 or x == 3 | 1
      not x > 9 and not not y | 1
      y < 0 and log(-y) > 1 | 0
      y > 0 or log(-y) > 1 | 1
      if(x > y, x, sqrt(-x)) + if(x < y, 1/(x - 3), 10) | 13
      if(0 > 0, 1/0, x) + if(x > y, 1, 1/0) | 4
      """)
  void followsTheUsualRules(String text, double expected) {
    assertThat(evaluate(parse(text), 3, 2)).isCloseTo(expected, within(1e-12));
  }

  @Property(tries = 1000, seed = "1")
  void aPrintedExpressionParsesBackToItsMeaning(@ForAll long seed) {
    Formula formula = Formula.random(new Random(seed), 4, 0.731, -1.277);
    assertThat(evaluate(parse(formula.text()), 0.731, -1.277))
        .as(formula.text())
        .isCloseTo(formula.value().applyAsDouble(0.731, -1.277), within(1e-9));
  }

  @Property(tries = 1000, seed = "1", maxDiscardRatio = 1)
  void derivativesMatchDifferences(@ForAll long seed, @ForAll boolean inX) {
    double x = 0.731;
    double y = -1.277;
    Formula formula = Formula.random(new Random(seed), 3, x, y);
    DoubleBinaryOperator f = formula.value();
    double dx = inX ? 1e-7 : 0;
    double dy = 1e-7 - dx;
    double ahead = (f.applyAsDouble(x + dx, y + dy) - f.applyAsDouble(x, y)) / 1e-7;
    double behind = (f.applyAsDouble(x, y) - f.applyAsDouble(x - dx, y - dy)) / 1e-7;
    Assume.that(Math.abs(ahead - behind) < 1e-3);
    Map<Integer, Integer> slopes = new Derivatives(scope.graph()).of(parse(formula.text()));
    int slope = slopes.getOrDefault(inX ? 0 : 1, scope.graph().constant(0));
    assertThat(evaluate(slope, x, y))
        .as(formula.text())
        .isCloseTo((ahead + behind) / 2, within(1e-5 * (1 + Math.abs(ahead))));
  }

  @Test
  void theWordsOfLogicAreNotReserved() {
    scope = scope("not", "and");
    assertThat(evaluate(parse("not - and"), 5, 2)).isEqualTo(3);
    scope = scope("if", "or");
    assertThat(evaluate(parse("if(if > or or or > 9, if, or)"), 5, 2)).isEqualTo(5);
  }

  @Test
  void aConditionThatIsNoNumberIsNotTakenForFalse() {
    assertThat(evaluate(parse("if(sqrt(x) > 1, 1, 2)"), -1, 0)).isNaN();
  }

  @Test
  void aBranchNotTakenLeavesTheSlopeAlone() {
    int node = parse("y*x + if(x > 0, y*sqrt(x) + log(x), x^2)");
    int slope = new Derivatives(scope.graph()).of(node).get(0);
    assertThat(evaluate(slope, -3, 2)).isEqualTo(2 - 6);
    assertThat(evaluate(slope, 0, 2)).isEqualTo(2);
    assertThat(evaluate(slope, 4, 2)).isEqualTo(2 + 0.5 + 0.25);
  }

  @Property(tries = 2000, seed = "1")
  void aConditionThatAnEnclosureCallsConstantIsSo(@ForAll long seed) {
    Random random = new Random(seed);
    Formula formula = Formula.random(random, 3, 0.731, -1.277);
    double level = formula.value().applyAsDouble(0.731, -1.277) + random.nextGaussian() / 10;
    int condition = parse("(" + formula.text() + ") < " + level);
    double reach = Math.exp(random.nextDouble(-5, 2));
    double[] low = {0.731 - reach, -1.277 - reach};
    double[] high = {0.731 + reach, -1.277 + reach};
    Enclosure enclosure = new Enclosure(scope.graph(), condition);
    enclosure.evaluate(0, 0, low, high);
    Assume.that(enclosure.isConstant());
    for (int k = 0; k < 20; k++) {
      double x = random.nextDouble(low[0], high[0]);
      double value = evaluate(condition, x, random.nextDouble(low[1], high[1]));
      assertThat(Double.isNaN(value) || value == enclosure.value()).as(formula.text()).isTrue();
    }
  }

  @Property(tries = 500, seed = "1")
  void randomBytesGiveAMessage(@ForAll @Size(max = 50) byte[] bytes) {
    parsesOrExplains(new String(bytes, StandardCharsets.UTF_8));
  }

  @Property(tries = 2000, seed = "1")
  void randomSignsGiveAMessage(
      @ForAll
          @StringLength(max = 8)
          @Chars({'x', 'e', '0', '9', '.', '(', ')', '*', '^', '-', '/', ',', ' '})
          String text) {
    parsesOrExplains(text);
  }

  private void parsesOrExplains(String text) {
    Throwable thrown = catchThrowable(() -> evaluate(parse(text), 1, 2));
    if (thrown != null) {
      assertThat(thrown).isInstanceOf(SettingException.class).hasMessageContaining("at character");
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      x + Y | unknown name "Y" at character 5 of "x + Y". Did you mean "y"?
      sqr(x) | Did you mean "sqrt"?
      2x | To multiply, write "*"
      x(y + 1) | To multiply, write x*(...)
      e^x | write exp(1)
      atan2(y | expected ")" but found the end
      atan2(y) | takes 2 arguments, not 1
      x + | found the end at character 4
      x + 1/0 | Infinity at character 6
      x = 1 | write "=="
      x && y | Write "and" or "or"
      if(x, 1) | takes 3 arguments, not 2
      if(1, 1/0, 2) | Infinity at character 1
      x.getClass() | found "." at character 2
      """)
  void errorsSayWhereAndWhy(String text, String message) {
    assertThatThrownBy(() -> parse(text))
        .isInstanceOf(SettingException.class)
        .hasMessageContaining(message);
  }

  @Test
  void sizeAndDepthHaveLimits() {
    assertThat(evaluate(parse("x" + "+x".repeat(4999)), 1, 0)).isEqualTo(5000);
    assertThat(evaluate(parse("(".repeat(100) + "x" + ")".repeat(100)), 4, 0)).isEqualTo(4);
    assertThatThrownBy(() -> parse("x" + "+x".repeat(5000)))
        .hasMessageContaining("10000 characters");
    for (String nesting : List.of("(", "-", "x^", "sin(")) {
      assertThatThrownBy(() -> parse(nesting.repeat(2000))).hasMessageContaining("100 deep");
    }
    assertThatThrownBy(
            () -> {
              for (int k = 1; k < 100; k++) {
                parse(k + "+x".repeat(4000));
              }
            })
        .hasMessageContaining("200000 operations");
  }
}
