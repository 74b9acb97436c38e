package io.medley.plugins.equations;

import io.medley.api.model.Inputs;
import io.medley.api.model.Parameter;
import io.medley.api.model.StateSpace;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;

/**
 * An operator's names: the variables and parameters, the inputs, and then the model's definitions.
 * An input is fetched, and a definition parsed, only when it is used.
 */
final class OperatorNames implements Names {
  private final Graph graph;
  private final StateSpace space;
  private final Inputs inputs;
  private final Map<String, Integer> shared = new HashMap<>();
  private final Set<String> inputNames;
  private final Map<String, String> definitions;
  // The model's definitions are read apart, so that the operator's own cannot change their meaning.
  private final Scope modelScope;

  OperatorNames(Graph graph, StateSpace space, Inputs inputs) {
    this.graph = graph;
    this.space = space;
    this.inputs = inputs;
    for (Parameter parameter : space.parameters()) {
      if (!parameter.isEstimated()) {
        shared.put(parameter.name(), graph.constant(parameter.value()));
      }
    }
    inputNames = new HashSet<>(inputs.names());
    definitions = space.variables().definitions();
    modelScope = new Scope(graph, this);
    modelScope.reserve(definitions.keySet());
  }

  @Override
  public OptionalInt find(String name) {
    OptionalInt node = pipelines(name);
    if (node.isEmpty()) {
      node = Names.builtIn(name, graph);
    }
    if (node.isEmpty() && definitions.containsKey(name)) {
      parseWithWhatItUses(name);
      return modelScope.find(name);
    }
    return node;
  }

  private OptionalInt pipelines(String name) {
    int row = space.names().indexOf(name);
    if (row >= 0) {
      return OptionalInt.of(graph.row(row));
    }
    if (inputNames.contains(name) && !shared.containsKey(name)) {
      shared.put(name, graph.input(inputs.get(name)));
    }
    Integer node = shared.get(name);
    return node == null ? OptionalInt.empty() : OptionalInt.of(node);
  }

  // With a stack of its own, because definitions may form a chain of thousands.
  private void parseWithWhatItUses(String wanted) {
    Deque<String> pending = new ArrayDeque<>(List.of(wanted));
    Set<String> opened = new HashSet<>();
    while (!pending.isEmpty()) {
      String name = pending.pop();
      if (modelScope.isBound(name)) {
        continue;
      }
      String text = definitions.getOrDefault(name, "");
      OptionalInt alias = pipelines(text);
      if (alias.isPresent()) {
        modelScope.bind(name, alias.getAsInt());
      } else if (opened.add(name)) {
        pending.push(name);
        for (Tokens tokens = new Tokens("", text); !tokens.peek().isEmpty(); ) {
          String token = tokens.take();
          if (definitions.containsKey(token)
              && !tokens.peek().equals("(")
              && !opened.contains(token)) {
            pending.push(token);
          }
        }
      } else {
        modelScope.bind(name, Parser.parse("", text, modelScope));
      }
    }
  }

  @Override
  public List<String> all() {
    List<String> all = new ArrayList<>(space.variables().names());
    space.parameters().forEach(parameter -> all.add(parameter.name()));
    all.addAll(inputs.names());
    all.addAll(definitions.keySet());
    return all;
  }

  @Override
  public boolean isTaken(String name) {
    return space.variables().names().contains(name);
  }
}
