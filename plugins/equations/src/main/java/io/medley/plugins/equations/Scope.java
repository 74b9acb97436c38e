package io.medley.plugins.equations;

import io.medley.api.plugin.SettingException;
import io.medley.api.plugin.Suggestions;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;

/** The names that expressions may use: their definitions, and then the names around them. */
final class Scope {
  private final Graph graph;
  private final Names outer;
  private final Map<String, Integer> nodes = new LinkedHashMap<>();
  private Set<String> defined = Set.of();

  Scope(Graph graph, Names outer) {
    this.graph = graph;
    this.outer = outer;
  }

  static SettingException taken(String key, String name) {
    return new SettingException(
        key + "." + name, "\"" + name + "\" is already the name of a variable or parameter");
  }

  Graph graph() {
    return graph;
  }

  /** Adds the setting {@code definitions}, each of which may use those before it. */
  void define(Map<String, String> definitions) {
    reserve(definitions.keySet());
    for (Map.Entry<String, String> entry : definitions.entrySet()) {
      String name = entry.getKey();
      if (outer.isTaken(name)) {
        throw taken("definitions", name);
      }
      bind(name, Parser.parse("definitions." + name, entry.getValue(), this));
    }
  }

  /** Keeps names from meaning anything until they are bound. */
  void reserve(Set<String> names) {
    defined = names;
  }

  void bind(String name, int node) {
    nodes.put(name, node);
  }

  boolean isBound(String name) {
    return nodes.containsKey(name);
  }

  /** Returns the node of each expression in the setting with the given key. */
  int[] parse(String key, Map<String, String> expressions) {
    int[] parsed = new int[expressions.size()];
    int count = 0;
    for (Map.Entry<String, String> entry : expressions.entrySet()) {
      parsed[count++] = Parser.parse(key + "." + entry.getKey(), entry.getValue(), this);
    }
    return parsed;
  }

  OptionalInt find(String name) {
    Integer node = nodes.get(name);
    if (node != null) {
      return OptionalInt.of(node);
    }
    return defined.contains(name) ? OptionalInt.empty() : outer.find(name);
  }

  /** Returns advice on a name that {@link #find} does not know, with a leading space. */
  String advice(String name) {
    if (defined.contains(name)) {
      return " A definition can use only those above it.";
    }
    if (name.equals("e")) {
      return " For Euler's number, write exp(1).";
    }
    if (name.equals("if") || Operation.functionNames().contains(name)) {
      return " It is a function: write " + name + "(...).";
    }
    List<String> all = new ArrayList<>(outer.all());
    all.addAll(nodes.keySet());
    all.addAll(List.of("t", "pi"));
    Set<String> known = new LinkedHashSet<>(all);
    return Suggestions.nearest(name, known) + " Known names: " + Suggestions.list(known);
  }
}
