package io.medley.plugins.equations;

import io.medley.plugins.equations.Graph.Node;
import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;

/**
 * Finds where expressions switch. A condition is a node with whole values that changes at just
 * those places: {@code floor(t/24)} for {@code mod(t, 24)}.
 */
final class Conditions {
  private final Graph graph;
  private final int[] needed;
  private final BitSet readsState = new BitSet();
  private final BitSet readsTime = new BitSet();

  /**
   * Examines some expressions.
   *
   * @param variables how many of the first rows are the state
   * @param inputs the rows that follow an input
   */
  Conditions(Graph graph, int[] expressions, int variables, BitSet inputs) {
    this.graph = graph;
    needed = graph.neededBy(expressions);
    for (int n : needed) {
      Node node = graph.node(n);
      boolean row = node.operation() == Operation.ROW;
      if (node.operation().isLeaf()) {
        readsState.set(n, row && node.left() < variables);
        readsTime.set(n, node.operation() == Operation.TIME || (row && inputs.get(node.left())));
      } else {
        readsState.set(n, readsState.get(node.left()) || readsState.get(node.right()));
        readsTime.set(n, readsTime.get(node.left()) || readsTime.get(node.right()));
      }
    }
  }

  /**
   * Returns the conditions that depend on time and not on the state, inner ones first.
   *
   * @param landmarks whether to add the places where a brief but continuous pulse may lie
   */
  List<Integer> inTime(boolean landmarks) {
    Set<Integer> found = new LinkedHashSet<>();
    for (int n : needed) {
      Node node = graph.node(n);
      if (node.operation() == Operation.WHEN ? isTimed(node.left()) : isTimed(n)) {
        jump(n).ifPresent(found::add);
        if (landmarks) {
          landmark(node).ifPresent(found::add);
        }
      }
    }
    return List.copyOf(found);
  }

  private boolean isTimed(int n) {
    return readsTime.get(n) && !readsState.get(n);
  }

  /**
   * Returns a node that changes whenever the state crosses a jump or a pole, and one that does so
   * at a corner, unless there is neither.
   */
  Optional<int[]> regime() {
    Set<Integer> jumps = new LinkedHashSet<>();
    Set<Integer> poles = new LinkedHashSet<>();
    Set<Integer> corners = new LinkedHashSet<>();
    for (int n : needed) {
      if (readsState.get(n)) {
        switch (graph.node(n).operation()) {
          case ABS, MIN, MAX -> landmark(graph.node(n)).ifPresent(corners::add);
          // Such as the pole of S/(K + S) just below zero, beyond which the rate looks harmless.
          case DIVIDE -> {
            if (readsState.get(graph.node(n).right())) {
              poles.add(sign(graph.node(n).right()).orElseThrow());
            }
          }
          // An equality of the state holds only for an instant, unless the state rests there.
          case EQUAL, WHEN -> {}
          default -> jump(n).ifPresent(jumps::add);
        }
      }
    }
    // abs(x - 2) < 0.01 is the same on both sides of its zone, but the sign of x - 2 is not.
    for (int n : graph.neededBy(jumps.stream().mapToInt(Integer::intValue).toArray())) {
      if (readsState.get(n)) {
        landmark(graph.node(n)).ifPresent(jumps::add);
      }
    }
    jumps.addAll(poles);
    return jumps.isEmpty() && corners.isEmpty()
        ? Optional.empty()
        : Optional.of(new int[] {signature(jumps), signature(corners)});
  }

  private int signature(Set<Integer> conditions) {
    int sum = graph.constant(0);
    int count = 0;
    for (int condition : conditions) {
      // With these weights no two changes cancel.
      int weighed = graph.times(graph.constant(2 + StrictMath.sin(++count)), condition);
      sum = graph.plus(sum, graph.apply(Operation.OR_ZERO, weighed));
    }
    return sum;
  }

  private OptionalInt jump(int n) {
    Node node = graph.node(n);
    int a = node.left();
    int b = node.right();
    return switch (node.operation()) {
      case STEP, SIGN, FLOOR, CEIL, LESS, LESS_OR_EQUAL, EQUAL -> OptionalInt.of(n);
      case MOD -> OptionalInt.of(graph.apply(Operation.FLOOR, graph.over(a, b)));
      case WHEN -> OptionalInt.of(graph.not(a));
      default -> OptionalInt.empty();
    };
  }

  // The corner of a triangle, the centre of a bell, the middle of a ramp or the crest of a wave.
  private OptionalInt landmark(Node node) {
    int a = node.left();
    int b = node.right();
    return switch (node.operation()) {
      case MIN, MAX -> OptionalInt.of(graph.apply(Operation.LESS, a, b));
      case ABS, EXP, TANH, COSH, ATAN, POW -> sign(a);
      case MULTIPLY -> a == b ? sign(a) : OptionalInt.empty();
      case SIN, COS ->
          OptionalInt.of(graph.apply(Operation.FLOOR, graph.over(a, graph.constant(Math.PI / 2))));
      default -> OptionalInt.empty();
    };
  }

  private OptionalInt sign(int a) {
    return OptionalInt.of(graph.apply(Operation.LESS, a, graph.constant(0)));
  }
}
