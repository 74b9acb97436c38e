package io.medley.model.transform;

import io.medley.algebra.Vectors;
import io.medley.api.math.Ensemble;
import io.medley.api.math.Rows;
import io.medley.api.observation.Observation;
import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * Chooses for each bounded row between its own units and logarithms. Filters regress the state on
 * the predicted readings, so the better coordinate is the one that is more nearly linear in them.
 */
final class CoordinateChoice {
  /** With more pairs of a variable and a value, comparing them would cost more than the filter. */
  private static final long MAX_PAIRS = 2500;

  /** The factor by which the unexplained share of the variance must fall. */
  private static final double CLEAR_GAIN = 1.15;

  /** The most variance of a variable's logarithm that the readings may leave unexplained. */
  private static final double MAX_UNEXPLAINED = 1;

  private final UnconstrainedSpace space;
  private final Ensemble forecast;
  private final Observation observation;
  private final boolean relative;
  private double @Nullable [][] predicted;

  private CoordinateChoice(
      UnconstrainedSpace space, Ensemble forecast, Observation observation, boolean relative) {
    this.space = space;
    this.forecast = forecast;
    this.observation = observation;
    this.relative = relative;
  }

  /**
   * Returns the rows to analyse in logarithms. A linear operator stays linear.
   *
   * @param relative whether all errors are in logarithms
   */
  static BitSet logarithmic(
      UnconstrainedSpace space, Ensemble forecast, Observation observation, boolean relative) {
    CoordinateChoice choice = new CoordinateChoice(space, forecast, observation, relative);
    BitSet rows = new BitSet();
    for (int row = 0; row < forecast.rows().length; row++) {
      rows.set(row, space.range(row).isLimited() && choice.prefersLogarithms(row));
    }
    if (observation.operator().isLinear()) {
      rows.stream().filter(choice::isRead).boxed().toList().forEach(rows::clear);
    }
    return rows;
  }

  /** Probes a linear operator, whose Jacobian would be too large for many stations on a field. */
  private boolean isRead(int row) {
    double[][] state = new double[forecast.dimension()][];
    Arrays.fill(state, new double[2]);
    state[row % state.length] = new double[] {0, 1};
    return row < state.length
        && Arrays.stream(observation.operator().apply(observation.time(), state))
            .anyMatch(pair -> pair[0] != pair[1]);
  }

  private boolean prefersLogarithms(int row) {
    Range range = space.range(row);
    double[] members = forecast.rows()[row];
    boolean variable = !space.isParameter(row);
    if (space.isCount(row)
        || (variable && observation.operator().isLinear())
        || range.touches(members)) {
      return false;
    }
    if (variable && (long) forecast.dimension() * observation.size() > MAX_PAIRS) {
      return relative;
    }
    double own = strongestCorrelation(members);
    double[] logarithms = range.coordinates(members);
    double inLogarithms = strongestCorrelation(logarithms);
    if (variable) {
      // A store that is all but empty in some members spans many powers of ten, and whatever the
      // filter did to that spread by chance would be exponentiated.
      double unexplained =
          (1 - inLogarithms) * Ensemble.of(new double[][] {logarithms}).variance(0);
      return inLogarithms >= own && unexplained < MAX_UNEXPLAINED;
    }
    // No model noise heals a parameter, so it leaves logarithms only for a clear gain.
    return 1 - inLogarithms <= CLEAR_GAIN * (1 - own);
  }

  /** Returns the largest squared correlation of a row with any predicted value. */
  private double strongestCorrelation(double[] row) {
    if (predicted == null) {
      predicted =
          Arrays.stream(observation.predict(forecast))
              .map(CoordinateChoice::direction)
              .toArray(double[][]::new);
    }
    double[] direction = direction(row);
    double strongest = 0;
    for (double[] value : predicted) {
      strongest = Math.max(strongest, Math.abs(Vectors.dot(direction, value)));
    }
    return strongest * strongest;
  }

  /** Returns a row's anomalies at length 1, or zeros if it is constant. */
  private static double[] direction(double[] row) {
    double[] anomalies = row.clone();
    Vectors.shift(anomalies, -Rows.mean(row));
    double length = Math.sqrt(Vectors.dot(anomalies, anomalies));
    Vectors.scale(anomalies, length > 0 ? 1 / length : 0);
    return anomalies;
  }
}
