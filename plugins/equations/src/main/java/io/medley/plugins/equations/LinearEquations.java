package io.medley.plugins.equations;

import io.medley.algebra.Columns;
import io.medley.algebra.Matrices;
import io.medley.algebra.Vectors;
import io.medley.api.model.Parameter;
import io.medley.api.model.ParameterRows;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;

/**
 * Solves x' = A x + b by the matrix exponential, with scaling and squaring. Each member has its own
 * A and b, so each entry of a matrix is a row of members. A matrix [A b] stands for an affine map.
 */
final class LinearEquations {
  /** The cost grows with the cube of the variables, and soon passes an integrator's. */
  private static final int MAX_VARIABLES = 4;

  private static final double MAX_SCALED_NORM = 1.0 / 8;

  /** Each squaring doubles the rounding error. */
  private static final int MAX_SQUARINGS = 20;

  /** The terms of the series beyond the first that reaches the end of a chain of variables. */
  private static final int TERMS = 7;

  private final RightHandSide coefficients;
  private final int size;
  private final boolean[] fed;

  private double[][] zeros = {{}};
  private double[][] generator = {};
  private double[][] map = {};
  private double[][] product = {};

  private LinearEquations(RightHandSide coefficients, int size) {
    this.coefficients = coefficients;
    this.size = size;
    fed = new boolean[size * (size + 1)];
  }

  /** Returns none unless the derivatives are few, linear in the variables and free of the time. */
  static Optional<LinearEquations> of(Graph graph, int[] derivatives, List<Parameter> varying) {
    int size = derivatives.length;
    if (size > MAX_VARIABLES || !graph.areLinear(derivatives, size)) {
      return Optional.empty();
    }
    IntStream.Builder entries = IntStream.builder();
    for (int derivative : derivatives) {
      SortedMap<Integer, Integer> gradient = new Derivatives(graph).of(derivative);
      IntStream.range(0, size)
          .forEach(k -> entries.add(gradient.getOrDefault(k, graph.constant(0))));
      entries.add(derivative);
    }
    RightHandSide coefficients = new RightHandSide(graph, entries.build().toArray(), varying);
    return Optional.of(new LinearEquations(coefficients, size))
        .filter(any -> !coefficients.readsTime());
  }

  /**
   * Moves the members in place.
   *
   * @param integrator moves those whose rates are too fast for this
   */
  void advance(
      double[][] state,
      ParameterRows parameters,
      double duration,
      BiConsumer<double[][], ParameterRows> integrator) {
    int members = state[0].length;
    if (zeros[0].length != members) {
      zeros = Matrices.zeros(size, members);
      generator = Matrices.zeros(size * (size + 1), members);
      map = Matrices.copy(generator);
      product = Matrices.copy(generator);
    }
    coefficients.evaluate(0, zeros, parameters, generator);
    int[] squarings = scale(duration);
    int[] stiff = IntStream.range(0, members).filter(j -> squarings[j] < 0).toArray();
    double[][] apart = Columns.select(state, stiff);
    findFed();
    exponentiate(squarings);
    apply(state);
    if (stiff.length > 0) {
      integrator.accept(apart, parameters.select(stiff));
      IntStream.range(0, stiff.length)
          .forEach(k -> Columns.set(state, stiff[k], Matrices.column(apart, k)));
    }
  }

  /** Scales each member's generator down, and returns how often to square, or -1 if too often. */
  private int[] scale(double duration) {
    double[] factors = new double[zeros[0].length];
    for (int i = 0; i < size; i++) {
      for (int k = 0; k < size; k++) {
        double[] entry = generator[at(i, k)];
        for (int j = 0; j < factors.length; j++) {
          factors[j] += Math.abs(entry[j]);
        }
      }
    }
    int[] squarings = new int[factors.length];
    for (int j = 0; j < factors.length; j++) {
      int needed = Math.max(0, 1 + Math.getExponent(factors[j] * duration / MAX_SCALED_NORM));
      squarings[j] = needed > MAX_SQUARINGS ? -1 : needed;
      factors[j] = needed > MAX_SQUARINGS ? 0 : duration / (1 << needed);
    }
    for (double[] entry : generator) {
      Vectors.multiply(entry, entry, factors);
    }
    return squarings;
  }

  /**
   * Marks the entries of the exponential that are not zero for all members: those of a variable
   * that another feeds, directly or not (Warshall 1962). Chains of compartments have few.
   */
  private void findFed() {
    for (int e = 0; e < fed.length; e++) {
      fed[e] = e % (size + 2) == 0 || !isZero(generator[e]);
    }
    for (int via = 0; via < size; via++) {
      for (int i = 0; i < size; i++) {
        for (int k = 0; k <= size; k++) {
          fed[at(i, k)] |= fed[at(i, via)] && fed[at(via, k)];
        }
      }
    }
  }

  private static boolean isZero(double[] row) {
    for (double value : row) {
      if (value != 0) {
        return false;
      }
    }
    return true;
  }

  private void exponentiate(int[] squarings) {
    // Horner's rule: M = I + X M / k
    for (double[] entry : map) {
      Arrays.fill(entry, 0);
    }
    addIdentity();
    for (int k = size - 1 + TERMS; k > 0; k--) {
      compose(generator);
      for (int e = 0; e < map.length; e++) {
        if (fed[e]) {
          setScaled(map[e], 1.0 / k, product[e]);
        }
      }
      addIdentity();
    }
    double[] squares = new double[squarings.length];
    for (int round = Arrays.stream(squarings).max().orElse(0); round > 0; round--) {
      compose(map);
      for (int j = 0; j < squares.length; j++) {
        squares[j] = Math.min(1, Math.max(0, squarings[j] - round + 1));
      }
      for (int e = 0; e < map.length; e++) {
        if (fed[e]) {
          copyWhere(map[e], product[e], squares);
        }
      }
    }
  }

  private void addIdentity() {
    for (int i = 0; i < size; i++) {
      Vectors.shift(map[at(i, i)], 1);
    }
  }

  /** Fills in the product of an affine map and the present one. */
  private void compose(double[][] outer) {
    for (int i = 0; i < size; i++) {
      for (int column = 0; column <= size; column++) {
        if (!fed[at(i, column)]) {
          continue;
        }
        double[] sum = product[at(i, column)];
        Vectors.multiply(sum, outer[at(i, i)], map[at(i, column)]);
        for (int k = 0; k < size; k++) {
          if (k != i && fed[at(i, k)] && fed[at(k, column)]) {
            Vectors.addProduct(sum, outer[at(i, k)], map[at(k, column)]);
          }
        }
        if (column == size) {
          Vectors.addScaled(sum, 1, outer[at(i, size)]);
        }
      }
    }
  }

  private void apply(double[][] state) {
    for (int i = 0; i < size; i++) {
      for (int k = 0; k < size; k++) {
        Vectors.addProduct(map[at(i, size)], map[at(i, k)], state[k]);
      }
    }
    for (int i = 0; i < size; i++) {
      System.arraycopy(map[at(i, size)], 0, state[i], 0, state[i].length);
    }
  }

  private int at(int row, int column) {
    return row * (size + 1) + column;
  }

  private static void setScaled(double[] target, double factor, double[] source) {
    for (int j = 0; j < target.length; j++) {
      target[j] = factor * source[j];
    }
  }

  /** Takes a mask of ones and zeros, since the JIT does not vectorise a branch. */
  private static void copyWhere(double[] target, double[] source, double[] mask) {
    for (int j = 0; j < target.length; j++) {
      target[j] = mask[j] * source[j] + (1 - mask[j]) * target[j];
    }
  }
}
