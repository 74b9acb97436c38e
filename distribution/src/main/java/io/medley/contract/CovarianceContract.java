package io.medley.contract;

import io.medley.api.filter.Problem;
import io.medley.api.kernel.KernelCovariance;
import io.medley.api.kernel.KernelFamily;
import io.medley.api.math.Ensemble;
import io.medley.api.math.Rows;
import io.medley.api.plugin.SettingException;
import io.medley.api.tuning.Tunable;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;

/** What a kernel covariance promises. */
record CovarianceContract(Problem problem) implements Contract<KernelCovariance> {
  @Override
  public Class<KernelCovariance> point() {
    return KernelCovariance.class;
  }

  @Override
  public List<Promise<KernelCovariance>> promises() {
    return List.of(
        new Promise<>("starts each parameter within its bounds", this::startsWithinBounds),
        ofKernels("has symmetric, positive definite kernels", KernelProbe::isDefinite),
        ofKernels("draws from its kernels", KernelProbe::draws),
        ofKernels("has the Kalman gain of its kernels", KernelProbe::hasGain),
        new Promise<>("has its kernels' log-density and derivatives", this::differentiates),
        new Promise<>("copes with a variable that has no spread", this::copesWithoutSpread));
  }

  @Override
  public double[][] exercise(KernelCovariance covariance, int cycle, WatchedArrays inputs) {
    Ensemble forecast = forecast(cycle);
    inputs.watch("the forecast", forecast.rows());
    inputs.watch("the forecast's weights", forecast.weights());
    KernelFamily family = covariance.fit(forecast);
    double[] theta = family.heuristic().clone();
    inputs.watch("theta", theta);
    return KernelProbe.kernel(family, theta).draw(new int[] {0, 1, 1}, RANDOM.fork(cycle));
  }

  private void startsWithinBounds(KernelCovariance covariance) {
    List<Tunable> parameters = covariance.parameters();
    for (Tunable each : parameters) {
      Breach.unless(
          each.lower() <= each.start()
              && each.start() <= each.upper()
              && Double.isFinite(each.clamp(each.scale().coordinate(each.start()))),
          "it declares " + each,
          "keep lower <= start <= upper, all within the domain of the scale");
    }
    Breach.unless(
        parameters.stream().map(Tunable::name).distinct().count() == parameters.size(),
        "two parameters share a name",
        "rename one");
    ArrayChecks.requireShape(
        "heuristic()",
        new double[][] {covariance.fit(forecast(0)).heuristic()},
        1,
        parameters.size(),
        "give one value for each of parameters()");
  }

  private Promise<KernelCovariance> ofKernels(String text, Consumer<KernelProbe> test) {
    return new Promise<>(text, covariance -> probes(covariance).forEach(test));
  }

  private void differentiates(KernelCovariance covariance) {
    try {
      covariance.requireAdaptable();
    } catch (SettingException refusal) {
      // No filter will ask it for derivatives.
      return;
    }
    List<KernelProbe> probes = probes(covariance);
    probes.forEach(KernelProbe::hasLogDensity);
    probes.get(probes.size() - 1).hasDerivatives(covariance.parameters());
  }

  private void copesWithoutSpread(KernelCovariance covariance) {
    Ensemble forecast = forecast(0);
    Arrays.fill(forecast.rows()[0], 2);
    KernelFamily family = covariance.fit(forecast);
    double[][] draws = KernelProbe.kernel(family, family.heuristic()).draw(new int[] {0}, RANDOM);
    ArrayChecks.requireShape(
        "a draw", draws, forecast.dimension(), 1, "give a row for each variable");
  }

  /** Returns the kernels at the rule of thumb, and at a point within the bounds. */
  private List<KernelProbe> probes(KernelCovariance covariance) {
    Ensemble forecast = forecast(0);
    KernelFamily family = covariance.fit(forecast);
    double[] inside = covariance.parameters().stream().mapToDouble(this::inside).toArray();
    return List.of(
        new KernelProbe(forecast, family, family.heuristic()),
        new KernelProbe(forecast, family, inside));
  }

  // Away from the start, which is often 1, where a missing factor would not show.
  private double inside(Tunable parameter) {
    double start = parameter.scale().coordinate(parameter.start());
    double down = parameter.clamp(start - 0.4) - start;
    double up = parameter.clamp(start + 0.4) - start;
    return parameter.scale().value(start + (down < -0.01 ? down : up) / 2);
  }

  private Ensemble forecast(int cycle) {
    double[][] rows =
        Rows.normal(problem.space().dimension(), problem.members(), RANDOM.fork(cycle).generator());
    for (int i = 1; i < rows.length; i++) {
      Rows.scale(rows[i], 1 + i % 3);
      Rows.addScaled(rows[i], 0.6, rows[i - 1]);
    }
    return Ensemble.of(rows);
  }
}
