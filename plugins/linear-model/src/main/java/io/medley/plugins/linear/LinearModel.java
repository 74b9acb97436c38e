package io.medley.plugins.linear;

import io.medley.algebra.Columns;
import io.medley.algebra.Matrices;
import io.medley.api.math.Covariance;
import io.medley.api.math.Randomness;
import io.medley.api.math.Rows;
import io.medley.api.math.Spread;
import io.medley.api.model.Bounds;
import io.medley.api.model.Model;
import io.medley.api.model.OdeModel;
import io.medley.api.model.Parameter;
import io.medley.api.model.ParameterRows;
import io.medley.api.model.Placement;
import io.medley.api.model.Variables;
import io.medley.api.plugin.Setting;
import io.medley.api.plugin.SettingException;
import jakarta.inject.Inject;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;

/** x(t + 1) = A x(t) + b + w, with w from N(0, Q). */
final class LinearModel implements Model {
  record Settings(
      @Setting(doc = "Names of the variables") List<String> variables,
      @Setting(doc = "Matrix applied once per unit of time; other gaps take its principal power")
          List<List<Parameter>> transition,
      @Setting(doc = "Added once per unit of time, a number for each variable")
          Optional<List<Parameter>> offset,
      @Setting(doc = "Noise added once per unit of time") Optional<Spread> noise,
      @Setting(doc = "Bounds, by variable", defaultValue = "{}") Map<String, Bounds> bounds,
      @Setting(doc = "Where the variables lie, for localization") Optional<Placement> geometry) {}

  // Up to here, stepping whole rows beats raising each member's own matrix to a power.
  private static final int MAX_UNIT_STEPS = 64;

  private final Variables variables;
  private final List<List<Parameter>> transition;
  private final List<Parameter> offset;
  private final Optional<Covariance> noise;
  private final List<Parameter> varying;
  private final boolean shared;
  private final boolean bounded;
  // The flow for the values that the varying parameters had last.
  private double[] flowValues = {};
  private @Nullable Flow flow;
  private boolean crossesFractions;

  @Inject
  LinearModel(Settings settings) {
    Variables named = Variables.named(settings.variables()).withBounds(settings.bounds());
    variables = settings.geometry().isPresent() ? settings.geometry().get().place(named) : named;
    int size = variables.size();
    transition = settings.transition();
    if (transition.size() != size || transition.stream().anyMatch(row -> row.size() != size)) {
      throw new SettingException(
          "transition",
          "must be " + size + " x " + size + ": a row and a column for each variable");
    }
    offset = settings.offset().orElse(List.of());
    if (settings.offset().isPresent() && offset.size() != size) {
      throw new SettingException(
          "offset", "has " + offset.size() + " numbers for " + size + " variables");
    }
    noise = settings.noise().map(spread -> spread.resolve("noise", size));
    varying =
        Stream.concat(transition.stream().flatMap(List::stream), offset.stream())
            .filter(Parameter::isEstimated)
            .toList();
    // A parameter without a value follows an input, which is the same for every member.
    shared = varying.stream().allMatch(parameter -> Double.isNaN(parameter.value()));
    bounded = variables.bounds().stream().anyMatch(Bounds::isLimited);
  }

  @Override
  public Variables variables() {
    return variables;
  }

  @Override
  public boolean isStochastic() {
    return noise.isPresent();
  }

  @Override
  public boolean isLinear() {
    return shared && !bounded;
  }

  @Override
  public void checkInterval(double from, double to) {
    double gap = gap(from, to);
    if (bounded) {
      OdeModel.steps(from, to, 1);
    }
    // Whether a part of a unit can be crossed seldom depends on its length, so one is tried.
    if (varying.isEmpty() && gap != Math.floor(gap) && !crossesFractions) {
      flow(new ParameterRows(1, Map.of()), 0).prepare(gap);
      crossesFractions = true;
    }
  }

  // Times like 0.1 and 1.1 are one unit apart, whatever their rounding.
  private static double gap(double from, double to) {
    double whole = Math.rint(to - from);
    double rounding = 16 * Math.ulp(Math.max(Math.abs(from), Math.abs(to)));
    return Math.abs(to - from - whole) <= rounding ? whole : to - from;
  }

  @Override
  public void advance(
      double[][] state, ParameterRows parameters, double from, double to, Randomness random) {
    double gap = gap(from, to);
    RandomGenerator generator = random.generator();
    if (!bounded && !parameters.isChanging()) {
      cross(state, parameters, gap, generator);
      return;
    }
    // Bounds and interpolated inputs act in each unit, as they do in a map.
    OdeModel.steps(from, to, 1);
    for (int k = 0; k < gap; k++) {
      double part = Math.min(1, gap - k);
      cross(state, parameters.at(from + k + part / 2), part, generator);
      variables.reflect(state);
    }
  }

  private void cross(
      double[][] state, ParameterRows parameters, double gap, RandomGenerator random) {
    if (shared) {
      flow(parameters, 0).advance(state, gap, random);
    } else if (gap == Math.floor(gap) && gap <= MAX_UNIT_STEPS) {
      for (int k = 0; k < gap; k++) {
        stepRows(state, parameters, random);
      }
    } else {
      for (int j = 0; j < state[0].length; j++) {
        advanceMember(state, j, parameters, gap, random);
      }
    }
  }

  private void stepRows(double[][] state, ParameterRows parameters, RandomGenerator random) {
    int members = state[0].length;
    double[][] next =
        noise.isPresent() ? noise.get().draw(members, random) : new double[state.length][members];
    for (int i = 0; i < state.length; i++) {
      for (int k = 0; k < state.length; k++) {
        Rows.addProduct(next[i], parameters.row(transition.get(i).get(k)), state[k]);
      }
      if (!offset.isEmpty()) {
        Rows.addScaled(next[i], 1, parameters.row(offset.get(i)));
      }
    }
    Matrices.set(state, next);
  }

  private void advanceMember(
      double[][] state, int member, ParameterRows parameters, double gap, RandomGenerator random) {
    double[][] column = Columns.slice(state, member, member + 1);
    flow(parameters, member).advance(column, gap, random);
    Columns.set(state, member, Matrices.column(column, 0));
  }

  private Flow flow(ParameterRows parameters, int member) {
    double[] values = new double[varying.size()];
    for (int k = 0; k < values.length; k++) {
      values[k] = parameters.row(varying.get(k))[member];
    }
    if (flow == null || !Arrays.equals(values, flowValues)) {
      flow = newFlow(each -> each.isEstimated() ? parameters.row(each)[member] : each.value());
      flowValues = values;
    }
    return flow;
  }

  private Flow newFlow(ToDoubleFunction<Parameter> value) {
    int size = variables.size();
    DMatrixRMaj a = new DMatrixRMaj(size, size);
    DMatrixRMaj b = new DMatrixRMaj(size, 1);
    DMatrixRMaj q = new DMatrixRMaj(size, size);
    for (int i = 0; i < size; i++) {
      b.set(i, offset.isEmpty() ? 0 : value.applyAsDouble(offset.get(i)));
      for (int k = 0; k < size; k++) {
        a.set(i, k, value.applyAsDouble(transition.get(i).get(k)));
        q.set(i, k, noise.isPresent() ? noise.get().get(i, k) : 0);
      }
    }
    return new Flow(new Step(a, b, q), noise.isPresent());
  }
}
