package io.medley.api.model;

import io.medley.api.math.Covariance;
import io.medley.api.math.Randomness;
import io.medley.api.math.Rows;
import io.medley.api.math.Spread;
import java.util.Optional;

/**
 * A model given by its time derivative, integrated by the classical Runge-Kutta method. An interval
 * is cut into the fewest equal steps that are no longer than the given one.
 */
public abstract class OdeModel implements Model {
  private static final int MOST_STEPS = 100_000_000;

  private final Variables variables;
  private final double longestStep;
  private final Optional<Covariance> noise;
  private double[][] stage = {};
  private double[][] rate = {};
  private double[][] sum = {};

  /** Makes a model without noise. */
  protected OdeModel(Variables variables, double step) {
    this(variables, step, Optional.empty());
  }

  /**
   * Makes a model that may add noise after each step.
   *
   * @param noise the setting {@code noise}: a covariance per unit of time
   */
  protected OdeModel(Variables variables, double step, Optional<Spread> noise) {
    this.variables = variables;
    this.longestStep = step;
    this.noise = noise.map(spread -> spread.resolve("noise", variables.size()));
  }

  /**
   * Returns the fewest equal steps between two times that are no longer than the given one.
   *
   * @throws IllegalStateException if that is over 100 million
   */
  public static int steps(double from, double to, double longest) {
    // The tolerance keeps 0.2 / 0.05 at four steps whatever the rounding of the two times.
    double steps = Math.max(1, Math.ceil((to - from) / longest - 1e-6));
    if (steps > MOST_STEPS) {
      throw new IllegalStateException(
          "going from time "
              + from
              + " to "
              + to
              + " in steps of "
              + longest
              + " takes over "
              + MOST_STEPS
              + " of them; check the model's step and the unit of time");
    }
    return (int) steps;
  }

  /** Fills every row of {@code rate} with the derivative at {@code state}, for all members. */
  protected abstract void tendency(
      double time, double[][] state, ParameterRows parameters, double[][] rate);

  /** Returns noise that depends on the state, for a model that was given no constant noise. */
  protected Optional<VaryingNoise> varyingNoise() {
    return Optional.empty();
  }

  @Override
  public void checkInterval(double from, double to) {
    steps(from, to, longestStep);
  }

  @Override
  public final Variables variables() {
    return variables;
  }

  @Override
  public final boolean isStochastic() {
    return noise.isPresent() || varyingNoise().isPresent();
  }

  @Override
  public final void advance(
      double[][] state, ParameterRows parameters, double from, double to, Randomness random) {
    int members = state[0].length;
    if (stage.length == 0 || stage[0].length != members) {
      stage = new double[state.length][members];
      rate = new double[state.length][members];
      sum = new double[state.length][members];
    }
    int steps = steps(from, to, longestStep);
    double step = (to - from) / steps;
    for (int k = 0; k < steps; k++) {
      double time = from + k * step;
      double[][] kicks = {};
      if (varyingNoise().isPresent()) {
        kicks =
            varyingNoise()
                .get()
                .draw(time, state, parameters.at(time), step, random.fork(k).generator());
      }
      rungeKutta(state, parameters, time, step);
      for (int i = 0; i < kicks.length; i++) {
        Rows.addScaled(state[i], 1, kicks[i]);
      }
      if (noise.isPresent()) {
        noise.get().perturb(state, step, random.fork(k).generator());
      }
      variables.reflect(state);
    }
  }

  private void rungeKutta(double[][] state, ParameterRows parameters, double time, double step) {
    tendency(time, state, parameters.at(time), rate);
    accumulate(state, state, step / 6, step / 2);
    tendency(time + step / 2, stage, parameters.at(time + step / 2), rate);
    accumulate(state, sum, step / 3, step / 2);
    tendency(time + step / 2, stage, parameters.at(time + step / 2), rate);
    accumulate(state, sum, step / 3, step);
    tendency(time + step, stage, parameters.at(time + step), rate);
    for (int i = 0; i < state.length; i++) {
      combine(state[i], sum[i], step / 6, rate[i]);
    }
  }

  private void accumulate(double[][] state, double[][] soFar, double weight, double nextStage) {
    for (int i = 0; i < state.length; i++) {
      combine(sum[i], soFar[i], weight, rate[i]);
      combine(stage[i], state[i], nextStage, rate[i]);
    }
  }

  private static void combine(double[] target, double[] base, double factor, double[] slope) {
    for (int j = 0; j < target.length; j++) {
      target[j] = base[j] + factor * slope[j];
    }
  }
}
