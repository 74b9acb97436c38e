package io.medley.plugins.equations;

import java.util.List;
import java.util.OptionalInt;

/** What the names in expressions stand for, apart from their own definitions. */
interface Names {
  /** Returns a name's node, if it is known. */
  OptionalInt find(String name);

  /** Returns every known name, for advice. */
  List<String> all();

  /** Tells whether a definition may not take this name. */
  boolean isTaken(String name);

  /** Returns the node of {@code t} or {@code pi}. */
  static OptionalInt builtIn(String name, Graph graph) {
    return switch (name) {
      case "t" -> OptionalInt.of(graph.time());
      case "pi" -> OptionalInt.of(graph.constant(Math.PI));
      default -> OptionalInt.empty();
    };
  }
}
