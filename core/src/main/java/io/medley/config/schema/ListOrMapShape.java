package io.medley.config.schema;

import io.medley.api.plugin.ListOrMap;
import io.medley.config.yaml.Node;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** One value, a list of them, or values by name. None of these is empty. */
record ListOrMapShape(Shape value) implements Shape {
  @Override
  public Node check(Node given, Checker checker) {
    if (!(value instanceof TextShape) && checker.allowsUnknownAt(given) && namesAPrior(given)) {
      return EstimateShape.refuseBarePrior(given, checker);
    }
    if (given instanceof Node.Mapping mapping && !isEstimate(given)) {
      return mapping.entries().isEmpty()
          ? checker.refuse(given, "the mapping is empty")
          : new MapShape(value).check(given, checker);
    }
    return given instanceof Node.Sequence sequence && sequence.items().isEmpty()
        ? checker.refuse(given, "the list is empty")
        : new ListShape(value).check(given, checker);
  }

  @Override
  public Object build(Node checked, Builder builder) {
    if (!(checked instanceof Node.Mapping mapping) || isEstimate(checked)) {
      return ListOrMap.of(new ListShape(value).build(checked, builder));
    }
    List<Object> values = new ArrayList<>();
    for (Node entry : mapping.entries().values()) {
      values.add(Shapes.build(value, entry, builder));
    }
    return new ListOrMap<>(List.copyOf(values), List.copyOf(mapping.entries().keySet()));
  }

  // Variables may be called "type" or "mean" too, so only the plainest case is told apart.
  private static boolean namesAPrior(Node node) {
    return node.child("type").orElse(null) instanceof Node.Scalar type
        && type.text().matches("(log)?(normal|uniform)");
  }

  private boolean isEstimate(Node node) {
    return !(value instanceof TextShape) && EstimateShape.isOne(node);
  }

  @Override
  public String summary() {
    return "one, a list or by name: " + value.summary();
  }

  @Override
  public Map<String, ?> schema() {
    return Shapes.either(new ListShape(value).schema(), new MapShape(value).schema());
  }
}
