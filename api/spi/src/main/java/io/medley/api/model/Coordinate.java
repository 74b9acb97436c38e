package io.medley.api.model;

import java.util.List;
import java.util.Map;

/**
 * Says where the points of a {@link Field} lie. Nobody changes its array.
 *
 * @param dimensions those of the field along which it changes, by their places; the last runs
 *     fastest through the values. A curved grid's latitude has two
 * @param period its circumference; infinite if it does not wrap
 * @param attributes texts such as its {@code units}
 */
public record Coordinate(
    String name,
    Role role,
    List<Integer> dimensions,
    double[] values,
    double period,
    Map<String, String> attributes) {

  /** The attribute {@code source} of a coordinate that is computed, as its file lacks it. */
  public static final String COMPUTED = "computed from the grid mapping";

  /** What a coordinate measures. */
  public enum Role {
    /** Degrees north. */
    LATITUDE,
    /** Degrees east. */
    LONGITUDE,
    /** Height, depth or pressure, which horizontal distances leave out. */
    LEVEL,
    /** A length along a straight axis. */
    PLAIN
  }

  /** Returns a coordinate along one dimension, without attributes. */
  public static Coordinate along(int dimension, String name, Role role, double[] values) {
    double period = role == Role.LONGITUDE ? 360 : Double.POSITIVE_INFINITY;
    return new Coordinate(name, role, List.of(dimension), values, period, Map.of());
  }

  /** Returns the same place as a value, within half a period of another. */
  public double near(double value, double other) {
    return Double.isFinite(period) ? value - period * Math.rint((value - other) / period) : value;
  }
}
