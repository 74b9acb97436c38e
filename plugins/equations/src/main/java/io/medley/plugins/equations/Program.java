package io.medley.plugins.equations;

import io.medley.algebra.Vectors;
import io.medley.api.model.Input;
import io.medley.plugins.equations.Graph.Node;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;

/** Evaluates some nodes of a graph, for whole rows of members. */
final class Program {
  // An integrator moves between a few widths as members finish.
  private static final int MAX_WIDTHS = 16;

  private final Node[] nodes;
  private final List<Input> inputs;
  private final int[] outputs;

  /** The nodes that the rows given are, and those that depend on the time alone. */
  private final int[] read;

  private final int[] shared;

  /** The other operations, which differ from member to member. */
  private final BasicBlock[] blocks;

  /** All nodes, in the order of their evaluation. */
  private final int[] order;

  private final int[] lastReader;
  private final boolean timed;
  private final Map<Integer, double[][]> rowsByWidth = new HashMap<>();
  private double[][] rows = {};
  private int members = -1;

  Program(Graph graph, int[] outputs) {
    this.outputs = outputs;
    inputs = graph.inputs();
    nodes = new Node[graph.size()];
    lastReader = new int[graph.size()];
    int[] needed = graph.neededBy(outputs);
    int[] same = select(needed, n -> graph.node(n).degree() == 0);
    int[] differing = select(needed, n -> graph.node(n).degree() > 0);
    order = Arrays.copyOf(same, needed.length);
    System.arraycopy(differing, 0, order, same.length, differing.length);
    boolean readsTime = false;
    for (int n : order) {
      nodes[n] = graph.node(n);
      readsTime |= nodes[n].operation() == Operation.TIME;
      if (!nodes[n].operation().isLeaf()) {
        lastReader[nodes[n].left()] = n;
        lastReader[nodes[n].right()] = n;
      }
    }
    timed = readsTime;
    for (int output : outputs) {
      lastReader[output] = Integer.MAX_VALUE;
    }
    read = select(differing, n -> nodes[n].operation().isLeaf());
    shared = select(same, n -> nodes[n].operation() != Operation.CONSTANT);
    List<Instruction> instructions = new ArrayList<>();
    for (int n : select(differing, n -> !nodes[n].operation().isLeaf())) {
      Node node = nodes[n];
      instructions.add(
          new Instruction(node.operation(), node.left(), node.right(), n, lastReader[n]));
    }
    blocks = BasicBlock.cut(instructions);
  }

  private static int[] select(int[] numbers, IntPredicate wanted) {
    return Arrays.stream(numbers).filter(wanted).toArray();
  }

  boolean readsTime() {
    return timed;
  }

  /** Fills a row of results for each output. They must be other arrays than those given. */
  void run(double time, double[][] given, double[][] results) {
    run(time, new double[0], given, results);
  }

  /** Does the same for members that each have their own time. The graph must have no inputs. */
  void run(double[] times, double[][] given, double[][] results) {
    for (int j = 1; timed && j < times.length; j++) {
      if (times[j] != times[0]) {
        run(Double.NaN, times, given, results);
        return;
      }
    }
    run(times[0], given, results);
  }

  private void run(double time, double[] ownTimes, double[][] given, double[][] results) {
    if (members != given[0].length) {
      resize(given[0].length);
    }
    for (int i = 0; i < outputs.length; i++) {
      if (!nodes[outputs[i]].operation().isLeaf()) {
        rows[outputs[i]] = results[i];
      }
    }
    for (int n : read) {
      rows[n] = given[nodes[n].left()];
    }
    for (int n : shared) {
      followTime(nodes[n], time, ownTimes, rows[n]);
    }
    for (BasicBlock block : blocks) {
      block.run(rows);
    }
    for (int i = 0; i < outputs.length; i++) {
      if (rows[outputs[i]] != results[i]) {
        System.arraycopy(rows[outputs[i]], 0, results[i], 0, members);
      }
    }
  }

  private void followTime(Node node, double time, double[] ownTimes, double[] row) {
    Operation operation = node.operation();
    if (operation == Operation.INPUT) {
      Arrays.fill(row, inputs.get(node.left()).at(time));
    } else if (ownTimes.length == 0) {
      Arrays.fill(
          row,
          operation == Operation.TIME
              ? time
              : operation.apply(rows[node.left()][0], rows[node.right()][0]));
    } else if (operation == Operation.TIME) {
      System.arraycopy(ownTimes, 0, row, 0, members);
    } else {
      operation.apply(rows[node.left()], rows[node.right()], row);
    }
  }

  /** Returns the results in new rows. */
  double[][] evaluate(double time, double[][] given) {
    double[][] results = new double[outputs.length][given[0].length];
    run(time, given, results);
    return results;
  }

  private void resize(int width) {
    members = width;
    double[][] known = rowsByWidth.get(width);
    if (known != null) {
      rows = known;
      return;
    }
    if (rowsByWidth.size() == MAX_WIDTHS) {
      rowsByWidth.clear();
    }
    rows = new double[nodes.length][];
    rowsByWidth.put(width, rows);
    allocate();
  }

  // A row is used again after its last reader, which keeps the work in the processor's cache.
  private void allocate() {
    Deque<double[]> free = new ArrayDeque<>();
    for (int n : order) {
      Node node = nodes[n];
      if (!node.operation().isLeaf()) {
        release(node.left(), n, free);
        if (node.right() != node.left()) {
          release(node.right(), n, free);
        }
        if (lastReader[n] != Integer.MAX_VALUE) {
          rows[n] = free.isEmpty() ? new double[members] : free.pop();
        }
      } else if (node.operation() != Operation.ROW) {
        rows[n] = Vectors.filled(members, node.value());
      }
    }
  }

  private void release(int operand, int reader, Deque<double[]> free) {
    if (lastReader[operand] == reader && !nodes[operand].operation().isLeaf()) {
      free.push(rows[operand]);
    }
  }
}
