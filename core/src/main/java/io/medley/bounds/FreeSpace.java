package io.medley.bounds;

import io.medley.api.math.Ensemble;
import io.medley.api.model.Bounds;
import io.medley.api.model.StateSpace;
import io.medley.api.observation.Jacobian;
import io.medley.api.observation.ObservationOperator;
import java.util.Arrays;

/** The space in which filters work: no row has a bound there, so no analysis can cross one. */
public final class FreeSpace {
  private static final Range UNLIMITED = Range.of(Bounds.NONE);

  private final Range[] ranges;
  private final boolean limited;

  public FreeSpace(StateSpace space) {
    ranges = new Range[space.dimension()];
    int variables = space.variables().size();
    boolean any = false;
    for (int i = 0; i < ranges.length; i++) {
      Bounds bounds =
          i < variables
              ? space.variables().bounds().get(i)
              : space.estimated().get(i - variables).bounds();
      ranges[i] = bounds.isLimited() ? Range.of(bounds) : UNLIMITED;
      any |= bounds.isLimited();
    }
    limited = any;
  }

  /** Returns the range of any row, past states included. */
  public Range range(int row) {
    return ranges[row % ranges.length];
  }

  /**
   * Takes a forecast in, for one analysis.
   *
   * @param relative whether the errors are in logarithms too, so that a long step here is sound
   */
  public BoundsTransform enter(Ensemble forecast, boolean relative) {
    return new BoundsTransform(this, forecast, relative);
  }

  public boolean isLimited() {
    return limited;
  }

  /**
   * Tells whether an operator that is linear in the bounded state is, at a time, linear here too.
   */
  public boolean keepsLinear(ObservationOperator operator, double time) {
    if (!limited) {
      return true;
    }
    double[][] anywhere = new double[ranges.length][1];
    Jacobian jacobian = operator.jacobian(time, anywhere);
    if (jacobian instanceof Jacobian.Selection selection) {
      return Arrays.stream(selection.variables()).noneMatch(row -> ranges[row].isLimited());
    }
    for (double[][] value : ((Jacobian.Dense) jacobian).entries()) {
      for (int row = 0; row < ranges.length; row++) {
        if (ranges[row].isLimited() && value[row][0] != 0) {
          return false;
        }
      }
    }
    return true;
  }
}
