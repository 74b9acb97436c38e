package io.medley.model.transform;

import io.medley.api.model.Bounds;
import io.medley.api.model.StateSpace;
import io.medley.api.observation.Jacobian;
import io.medley.api.observation.ObservationOperator;
import java.util.Arrays;
import java.util.BitSet;

/** The bounds of every row, each with its transform to unconstrained space. */
public final class UnconstrainedSpace {
  private static final int MAX_SMALL_DIMENSION = 64;

  private final StateSpace space;
  private final int dimension;

  /** Those from the first limited row on, so that a large state without bounds takes no room. */
  private final Range[] ranges;

  public UnconstrainedSpace(StateSpace space) {
    this.space = space;
    dimension = space.dimension();
    int first = 0;
    while (first < dimension && !boundsOf(first).isLimited()) {
      first++;
    }
    ranges = new Range[dimension - first];
    for (int i = 0; i < ranges.length; i++) {
      Bounds bounds = boundsOf(first + i);
      ranges[i] =
          i > 0 && bounds.equals(boundsOf(first + i - 1)) ? ranges[i - 1] : Range.of(bounds);
    }
  }

  private Bounds boundsOf(int row) {
    int variables = space.variables().size();
    return row < variables
        ? space.variables().bounds().get(row)
        : space.estimated().get(row - variables).bounds();
  }

  /** Returns the range of any row, past states included. */
  public Range range(int row) {
    int place = row % dimension - (dimension - ranges.length);
    return place < 0 ? Range.UNLIMITED : ranges[place];
  }

  public boolean isLimited() {
    return ranges.length > 0;
  }

  /** Tells whether a linear operator stays so, at a time, with all bounded rows in logarithms. */
  public boolean keepsLinear(ObservationOperator operator, double time) {
    return !isLimited() || !rowsRead(operator, time).intersects(boundedRows(dimension));
  }

  /** Returns the rows on which a linear operator depends at a time. */
  private BitSet rowsRead(ObservationOperator operator, double time) {
    BitSet read = new BitSet();
    Jacobian jacobian = operator.jacobian(time, new double[dimension][1]);
    if (jacobian instanceof Jacobian.Selection selection) {
      Arrays.stream(selection.variables()).forEach(read::set);
      return read;
    }
    for (double[][] value : ((Jacobian.Dense) jacobian).entries()) {
      for (int row = 0; row < dimension; row++) {
        if (value[row][0] != 0) {
          read.set(row);
        }
      }
    }
    return read;
  }

  /** Returns those among so many rows that have a bound. */
  BitSet boundedRows(int rows) {
    BitSet bounded = new BitSet();
    for (int row = 0; row < rows; row++) {
      bounded.set(row, range(row).isLimited());
    }
    return bounded;
  }

  boolean isParameter(int row) {
    return row % dimension >= space.variables().size();
  }

  /** A count must come back whole, which it would not from its logarithm. */
  boolean isCount(int row) {
    return !isParameter(row) && space.variables().areCounts();
  }

  String name(int row) {
    return space.names().get(row % dimension);
  }

  /**
   * Tells whether the state is small enough to estimate its full covariance from so many members.
   */
  boolean isSmallFor(int members) {
    return dimension <= MAX_SMALL_DIMENSION && members > 2 * dimension;
  }
}
