package io.medley.api.ode;

import io.medley.api.math.Covariance;
import io.medley.api.math.Randomness;
import io.medley.api.math.Spread;
import io.medley.api.model.OdeModel;
import io.medley.api.model.ParameterRows;
import io.medley.api.model.RowFunction;
import io.medley.api.model.Variables;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * An {@link OdeModel} that controls its error unless it is given a step, and turns to a stiff
 * method when that pays. Each member takes its own steps, so the derivative is asked for at a row
 * of times, and no member's result depends on the others'. A member whose solution ends in a
 * singularity becomes NaN. So does, in {@link #advance} but not in {@link #advanceAll}, one that
 * needs thousands of steps and hundreds of times as many as the median member.
 */
public abstract class AdaptiveOdeModel extends OdeModel {
  /** The usual tolerance. */
  public static final double TOLERANCE = 1e-6;

  /** A decayed variable may grow again, so it is followed down to this share of its peak. */
  private static final double DEPTH = 1e-30;

  /** A rough forecast has so many times the tolerance, within a limit. */
  private static final double ROUGHNESS = 1000;

  private static final double MAX_ROUGH_TOLERANCE = 1e-3;

  private final boolean fixed;
  private final double tolerance;
  private final Optional<Covariance> noise;
  private final Set<String> warnings = new LinkedHashSet<>();
  private double[] sharedTime = {};
  private long evaluations;
  // Made at the first forecast, because the subclass is not yet initialised in the constructor.
  private @Nullable NoiseSplitting integrator;
  private @Nullable NoiseSplitting roughIntegrator;

  /**
   * Makes a model that may add noise.
   *
   * @param step the longest fixed step, if the error is not to be controlled
   * @param tolerance the relative error allowed in each step otherwise, from 1e-12 to 1e-4
   * @param noise the setting {@code noise}: a covariance per unit of time
   */
  protected AdaptiveOdeModel(
      Variables variables, Optional<Double> step, double tolerance, Optional<Spread> noise) {
    super(variables, step.orElse(Double.POSITIVE_INFINITY), noise);
    if (!(tolerance >= 1e-12 && tolerance <= 1e-4)) {
      throw new IllegalArgumentException("the tolerance must lie between 1e-12 and 1e-4");
    }
    this.fixed = step.isPresent();
    this.tolerance = tolerance;
    this.noise =
        fixed ? Optional.empty() : noise.map(each -> each.resolve("noise", variables.size()));
  }

  /**
   * Fills every row of {@code rate} with each member's derivative at its own time. The number of
   * members differs from call to call.
   */
  protected abstract void tendency(
      double[] times, double[][] state, ParameterRows parameters, double[][] rate);

  @Override
  protected void tendency(
      double time, double[][] state, ParameterRows parameters, double[][] rate) {
    if (sharedTime.length != state[0].length) {
      sharedTime = new double[state[0].length];
    }
    Arrays.fill(sharedTime, time);
    tendency(sharedTime, state, parameters, rate);
  }

  /** Tells that the equations never read the time, which then need not be kept for each stage. */
  protected boolean isAutonomous() {
    return false;
  }

  /** Returns the times at which the derivative jumps, so that no step crosses one. */
  protected Optional<Switches> switches() {
    return Optional.empty();
  }

  /**
   * Returns a function with two rows of finite values. The first changes wherever the state crosses
   * a jump of the derivative, and the second wherever it crosses a corner. Without it such places
   * are crossed less accurately, and a narrow zone between two jumps may be stepped over.
   */
  protected Optional<RowFunction> regime() {
    return Optional.empty();
  }

  /**
   * Returns the exact Jacobian, once the stiff method needs it. Without it, or if a variable has
   * bounds, that method takes differences, at an evaluation of the derivative for each variable.
   */
  protected Optional<SparseJacobian> exactJacobian() {
    return Optional.empty();
  }

  @Override
  public final void advance(
      double[][] state, ParameterRows parameters, double from, double to, Randomness random) {
    if (fixed) {
      super.advance(state, parameters, from, to, random);
    } else if (to > from) {
      if (integrator == null) {
        integrator =
            new NoiseSplitting(
                drift(DEPTH), noise, varyingNoise(), tolerance, warnings::add, losses());
      }
      integrator.advance(state, parameters, from, to, random);
    }
  }

  @Override
  public final void advanceRoughly(
      double[][] state, ParameterRows parameters, double from, double to, Randomness random) {
    if (fixed) {
      super.advance(state, parameters, from, to, random);
    } else if (to > from) {
      if (roughIntegrator == null) {
        // Most steps of a wild draw go into following a decay that no reading can see.
        double rough = Math.min(ROUGHNESS * tolerance, MAX_ROUGH_TOLERANCE);
        roughIntegrator =
            new NoiseSplitting(drift(rough), noise, varyingNoise(), rough, any -> {}, losses());
      }
      roughIntegrator.advance(state, parameters, from, to, random);
    }
  }

  @Override
  protected final void takeStep(
      double[][] state, ParameterRows parameters, double time, double step) {
    Optional<Switches> switches = switches();
    if (switches.isEmpty()
        || !SplitStep.take(
            this::tendency, switches.get(), state, parameters, time, time + step, losses())) {
      super.takeStep(state, parameters, time, step);
    }
  }

  private Drift drift(double depth) {
    Supplier<Optional<SparseJacobian>> jacobian =
        () ->
            exactJacobian()
                .map(own -> new SparseJacobian(own.rows(), own.columns(), counted(own.entries())));
    return new Drift(
        variables(),
        counted(this::tendency),
        jacobian,
        switches(),
        regime(),
        isAutonomous(),
        depth);
  }

  private RowFunction counted(RowFunction function) {
    return (times, state, parameters, result) -> {
      evaluations += (long) result.length * times.length;
      function.evaluate(times, state, parameters, result);
    };
  }

  @Override
  public long evaluations() {
    return super.evaluations() + evaluations;
  }

  @Override
  public List<String> takeWarnings() {
    List<String> taken = new ArrayList<>(super.takeWarnings());
    taken.addAll(warnings);
    warnings.clear();
    return List.copyOf(taken);
  }
}
