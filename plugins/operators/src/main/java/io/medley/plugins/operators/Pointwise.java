package io.medley.plugins.operators;

import io.medley.algebra.Matrices;
import io.medley.algebra.Vectors;
import io.medley.api.model.Geometry;
import io.medley.api.model.Variables;
import io.medley.api.observation.Jacobian;
import io.medley.api.observation.ObservationOperator;
import io.medley.api.plugin.SettingException;
import java.util.AbstractList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** An operator whose every value reads one variable, and takes that variable's name and place. */
abstract class Pointwise implements ObservationOperator {
  private final Variables variables;
  private final int[] rows;
  private final Optional<Geometry> locations;

  /** Reads the named variables, or one in {@code every}, or else all. */
  Pointwise(Variables variables, Optional<List<String>> named, Optional<Integer> every) {
    if (named.isPresent() && every.isPresent()) {
      throw new SettingException("every", "give either \"variables\" or \"every\", not both");
    }
    this.variables = variables;
    if (named.isPresent()) {
      rows = variables.rowsOf("variables", named.get());
      if (rows.length == 0) {
        throw new SettingException("variables", "name at least one variable");
      }
    } else {
      int stride = every.orElse(1);
      rows = new int[(variables.size() - 1) / stride + 1];
      for (int i = 0; i < rows.length; i++) {
        rows[i] = i * stride;
      }
    }
    Optional<Geometry> geometry = variables.geometry();
    boolean all = named.isEmpty() && rows.length == variables.size();
    locations = all || geometry.isEmpty() ? geometry : Optional.of(geometry.get().select(rows));
  }

  /** Returns the readings of one variable's members, in a new array. */
  double[] read(double[] members) {
    return members.clone();
  }

  /** Returns the derivative of each value in its own variable. */
  double[][] derivatives(double[][] read) {

    double[][] derivatives = new double[read.length][];
    Arrays.fill(derivatives, Vectors.filled(read[0].length, 1));
    return derivatives;
  }

  @Override
  public boolean isLinear() {
    return true;
  }

  @Override
  public final List<String> names() {
    return new AbstractList<>() {
      @Override
      public String get(int value) {
        return variables.names().get(rows[value]);
      }

      @Override
      public int size() {
        return rows.length;
      }
    };
  }

  @Override
  public final double[][] apply(double time, double[][] state) {
    double[][] values = new double[rows.length][];
    for (int i = 0; i < rows.length; i++) {
      values[i] = read(state[rows[i]]);
    }
    return values;
  }

  /** Returns the rows that it reads, shared and not copied. */
  final double[][] rowsOf(double[][] state) {
    return Matrices.select(state, rows);
  }

  @Override
  public final Jacobian jacobian(double time, double[][] state) {
    return new Jacobian.Selection(rows, derivatives(rowsOf(state)));
  }

  @Override
  public final Optional<Geometry> locations() {
    return locations;
  }
}
