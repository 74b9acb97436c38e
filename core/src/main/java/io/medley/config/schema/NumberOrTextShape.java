package io.medley.config.schema;

import io.medley.config.yaml.Node;
import java.util.Map;
import java.util.regex.Pattern;

/** Text with limits, such as an expression. A plain number is checked and written as any other. */
record NumberOrTextShape(NumberShape number) implements Shape {
  private static final TextShape TEXT = new TextShape(false);
  private static final Pattern NUMBER =
      Pattern.compile("[-+\u2212]?[0-9.][0-9._]*([eE][-+\u2212]?[0-9]+)?");

  @Override
  public Node check(Node given, Checker checker) {
    boolean plain =
        given instanceof Node.Scalar scalar && NUMBER.matcher(scalar.text().strip()).matches();
    return (plain || EstimateShape.isMeant(given) ? number : TEXT).check(given, checker);
  }

  @Override
  public Object build(Node checked, Builder builder) {
    return checked instanceof Node.Mapping
        ? number.build(checked, builder).toString()
        : TEXT.build(checked, builder);
  }

  @Override
  public String summary() {
    return number.summary() + ", or text";
  }

  @Override
  public Map<String, ?> schema() {
    return Shapes.either(number.schema(), Map.of("type", "string"));
  }
}
