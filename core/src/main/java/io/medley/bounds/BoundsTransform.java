package io.medley.bounds;

import io.medley.api.filter.Analysis;
import io.medley.api.math.Ensemble;
import io.medley.api.model.Geometry;
import io.medley.api.observation.Jacobian;
import io.medley.api.observation.Observation;
import io.medley.api.observation.ObservationOperator;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * Takes one forecast into the free space, and its analysis back.
 *
 * <p>A linear update of a logarithm exponentiates a reading far above the ensemble. So past a
 * margin around the members a free value counts by the logarithm of its excess, which for a single
 * bound makes the way back a straight line.
 */
public final class BoundsTransform {
  private static final double MARGIN = Math.log(2);

  private final FreeSpace space;
  private final Ensemble forecast;
  private final double[] lowest;
  private final double[] highest;

  BoundsTransform(FreeSpace space, Ensemble bounded, boolean undamped) {
    this.space = space;
    double[][] rows = space.isLimited() ? bounded.rows().clone() : bounded.rows();
    lowest = new double[space.isLimited() ? rows.length : 0];
    highest = new double[lowest.length];
    for (int i = 0; i < lowest.length; i++) {
      if (space.range(i).isLimited()) {
        rows[i] = space.range(i).free(rows[i]);
        surround(i, rows[i], undamped ? Double.POSITIVE_INFINITY : MARGIN);
      }
    }
    forecast = bounded.withRows(rows);
  }

  private void surround(int row, double[] free, double margin) {
    lowest[row] = Double.POSITIVE_INFINITY;
    highest[row] = Double.NEGATIVE_INFINITY;
    for (double value : free) {
      lowest[row] = Math.min(lowest[row], value - margin);
      highest[row] = Math.max(highest[row], value + margin);
    }
  }

  public Ensemble forecast() {
    return forecast;
  }

  /** Returns the same observation with an operator that takes free states. */
  public Observation enter(Observation observation) {
    return space.isLimited()
        ? new Observation(
            observation.time(),
            observation.values(),
            new FreeOperator(observation.operator(), observation.time()),
            observation.error())
        : observation;
  }

  /** Returns an analysis in the user's units. */
  public Analysis leave(Analysis free) {
    if (!space.isLimited()) {
      return free;
    }
    Ensemble members = leave(free.ensemble());
    Analysis bounded =
        new Analysis(members, free.logLikelihood()).withEffectiveSize(free.effectiveSize());
    free.diagnostics().forEach(bounded::with);
    free.notes().forEach(bounded::withNote);
    if (free.mean().isPresent()) {
      // The filter's mean of a bounded row is one of logarithms, not of the user's values.
      double[] mean = Arrays.copyOf(free.mean().get(), members.dimension());
      Arrays.setAll(mean, i -> space.range(i).isLimited() ? members.mean(i) : mean[i]);
      bounded.withMean(mean);
    }
    return bounded;
  }

  Ensemble leave(Ensemble free) {
    return free.withRows(leave(free.rows()));
  }

  private double[][] leave(double[][] free) {
    double[][] rows = free.clone();
    for (int i = 0; space.isLimited() && i < rows.length; i++) {
      Range range = space.range(i);
      if (range.isLimited()) {
        rows[i] = new double[free[i].length];
        for (int j = 0; j < rows[i].length; j++) {
          rows[i][j] = range.value(damp(i, free[i][j]));
        }
      }
    }
    return rows;
  }

  private double[] slopes(int row, double[] free) {
    Range range = space.range(row);
    double[] slopes = new double[free.length];
    for (int j = 0; j < slopes.length; j++) {
      slopes[j] =
          range.isLimited()
              ? range.slope(damp(row, free[j])) / (1 + Math.abs(free[j] - nearest(row, free[j])))
              : 1;
    }
    return slopes;
  }

  private double damp(int row, double free) {
    double nearest = nearest(row, free);
    return free == nearest
        ? free
        : nearest + Math.copySign(Math.log1p(Math.abs(free - nearest)), free - nearest);
  }

  private double nearest(int row, double free) {
    return Math.max(lowest[row], Math.min(highest[row], free));
  }

  private final class FreeOperator implements ObservationOperator {
    private final ObservationOperator bounded;

    private final double observedAt;

    FreeOperator(ObservationOperator bounded, double observedAt) {
      this.bounded = bounded;
      this.observedAt = observedAt;
    }

    @Override
    public List<String> names() {
      return bounded.names();
    }

    @Override
    public double[][] apply(double time, double[][] state) {
      return bounded.apply(time, leave(state));
    }

    @Override
    public Jacobian jacobian(double time, double[][] state) {
      double[][] slopes = new double[state.length][];
      Arrays.setAll(slopes, i -> slopes(i, state[i]));
      return ChainRule.scale(
          bounded.jacobian(time, leave(state)), (value, variable) -> slopes[variable]);
    }

    @Override
    public boolean isLinear() {
      return bounded.isLinear() && space.keepsLinear(bounded, observedAt);
    }

    @Override
    public Optional<Geometry> locations() {
      return bounded.locations();
    }
  }
}
