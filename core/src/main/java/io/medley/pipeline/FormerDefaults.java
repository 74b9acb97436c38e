package io.medley.pipeline;

import io.medley.yaml.Node;
import io.medley.yaml.Trees;
import java.util.Map;

/**
 * Defaults that an earlier release filled in and this one does not. A resumed run keeps them, so
 * that it goes on as it began.
 */
final class FormerDefaults {
  private static final Map<String, String> VALUES =
      Map.of("model.step", "0.01", "twin.model.step", "0.01");

  private FormerDefaults() {}

  /** Returns a pipeline with those defaults that its stored form has and it lacks. */
  static Node restore(Node given, Node stored) {
    Node tree = given;
    for (Map.Entry<String, String> former : VALUES.entrySet()) {
      String path = former.getKey();
      String parent = path.substring(0, path.lastIndexOf('.'));
      if (stored.find(path).orElse(null) instanceof Node.Scalar value
          && value.text().equals(former.getValue())
          && given.find(parent).isPresent()
          && given.find(path).filter(node -> !node.isNull()).isEmpty()) {
        tree = Trees.with(tree, path, value.place(), value);
      }
    }
    return tree;
  }
}
