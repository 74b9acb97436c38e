package io.medley.plugins.equations;

import io.medley.api.model.Parameter;
import io.medley.api.model.ParameterRows;
import io.medley.api.model.RowFunction;
import io.medley.api.model.Variables;
import io.medley.api.model.VaryingNoise;
import io.medley.api.ode.AdaptiveOdeModel;
import io.medley.api.ode.SparseJacobian;
import io.medley.api.ode.Switches;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** x' = f(x, t) + noise. */
final class DifferentialEquations extends AdaptiveOdeModel {
  private final RightHandSide rightSide;
  private final Optional<VaryingNoise> varyingNoise;
  private final Optional<Switches> switches;
  private final Optional<RowFunction> regime;
  private final Supplier<Optional<SparseJacobian>> differentiate;
  private Optional<SparseJacobian> jacobian = Optional.empty();

  DifferentialEquations(
      EquationsModel.Settings settings,
      Variables variables,
      Graph graph,
      int[] derivatives,
      NoiseExpressions noise,
      List<Parameter> varying) {
    super(variables, settings.step(), settings.tolerance().orElse(TOLERANCE), noise.constant());
    rightSide = new RightHandSide(graph, derivatives, varying);
    differentiate = () -> differentiate(graph, derivatives, varying);
    varyingNoise = noise.varying(variables.names(), graph, varying);

    int size = variables.size();
    BitSet inputs = new BitSet();
    for (int k = 0; k < varying.size(); k++) {
      inputs.set(size + k, Double.isNaN(varying.get(k).value()));
    }
    boolean controlled = settings.step().isEmpty();
    int[] all =
        IntStream.concat(Arrays.stream(derivatives), Arrays.stream(noise.nodes())).toArray();
    List<Integer> inTime = new Conditions(graph, all, size, inputs).inTime(controlled);
    switches =
        inTime.isEmpty()
            ? Optional.empty()
            : Optional.of(new TimeSwitches(graph, inTime, size, varying));
    regime =
        controlled
            ? new Conditions(graph, derivatives, size, inputs)
                .regime()
                .map(nodes -> new RightHandSide(graph, nodes, varying))
            : Optional.empty();
  }

  private static Optional<SparseJacobian> differentiate(
      Graph graph, int[] derivatives, List<Parameter> varying) {
    if (ExactJacobian.mayBeTooLarge(graph, derivatives)) {
      return Optional.empty();
    }
    IntStream.Builder rows = IntStream.builder();
    IntStream.Builder columns = IntStream.builder();
    IntStream.Builder nodes = IntStream.builder();
    for (int i = 0; i < derivatives.length; i++) {
      SortedMap<Integer, Integer> gradient = new Derivatives(graph).of(derivatives[i]);
      for (Map.Entry<Integer, Integer> entry : gradient.headMap(derivatives.length).entrySet()) {
        rows.add(i);
        columns.add(entry.getKey());
        nodes.add(entry.getValue());
      }
    }
    return Optional.of(
        new SparseJacobian(
            rows.build().toArray(),
            columns.build().toArray(),
            new RightHandSide(graph, nodes.build().toArray(), varying)));
  }

  @Override
  protected Optional<SparseJacobian> exactJacobian() {
    jacobian = jacobian.or(differentiate);
    return jacobian;
  }

  @Override
  protected void tendency(
      double time, double[][] state, ParameterRows parameters, double[][] rate) {
    rightSide.evaluate(time, state, parameters, rate);
  }

  @Override
  protected void tendency(
      double[] times, double[][] state, ParameterRows parameters, double[][] rate) {
    rightSide.evaluate(times, state, parameters, rate);
  }

  @Override
  protected boolean isAutonomous() {
    return !rightSide.readsTime();
  }

  @Override
  protected Optional<VaryingNoise> varyingNoise() {
    return varyingNoise;
  }

  @Override
  protected Optional<Switches> switches() {
    return switches;
  }

  @Override
  protected Optional<RowFunction> regime() {
    return regime;
  }
}
