package io.medley.api.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A quantity on a grid. Its points are numbered from 0 with the last dimension running fastest.
 * Each point is a variable of the state, unless it is masked, as land is in an ocean model.
 */
public final class Field {
  private final String name;
  private final List<Dimension> dimensions;
  private final List<Coordinate> coordinates;
  private final Map<String, String> attributes;
  private final int[] strides;
  private final Mask mask;
  private final List<int[]> cells;

  /** One direction of a grid, and its number of points. */
  public record Dimension(String name, int size) {}

  /**
   * Describes a field with no masked point. A dimension that has no coordinate gets one, which
   * counts its points from 0.
   *
   * @param attributes texts such as its {@code units}
   * @throws ArithmeticException if it has more points than an {@code int} counts
   */
  public Field(
      String name,
      List<Dimension> dimensions,
      List<Coordinate> coordinates,
      Map<String, String> attributes) {
    this(
        name,
        List.copyOf(dimensions),
        completed(coordinates, dimensions),
        attributes,
        new Mask(
            new BitSet(),
            dimensions.stream().mapToInt(Dimension::size).reduce(1, Math::multiplyExact)),
        List.of());
  }

  private Field(
      String name,
      List<Dimension> dimensions,
      List<Coordinate> coordinates,
      Map<String, String> attributes,
      Mask mask,
      List<int[]> cells) {
    this.name = name;
    this.dimensions = dimensions;
    this.coordinates = coordinates;
    this.attributes = attributes;
    this.mask = mask;
    this.cells = cells;
    strides = new int[dimensions.size()];
    for (int d = strides.length - 1, stride = 1; d >= 0; d--) {
      strides[d] = stride;
      stride *= dimensions.get(d).size;
    }
  }

  private static List<Coordinate> completed(List<Coordinate> given, List<Dimension> dimensions) {
    List<Coordinate> all = new ArrayList<>(given);
    for (int d = 0; d < dimensions.size(); d++) {
      int dimension = d;
      if (given.stream().noneMatch(each -> each.dimensions().contains(dimension))) {
        double[] counts = IntStream.range(0, dimensions.get(d).size).asDoubleStream().toArray();
        all.add(Coordinate.along(d, dimensions.get(d).name, Coordinate.Role.PLAIN, counts));
      }
    }
    all.sort(Comparator.comparingInt(each -> each.dimensions().stream().findFirst().orElse(-1)));
    return List.copyOf(all);
  }

  /** Returns this field with some points masked. */
  public Field withMask(BitSet masked) {
    return new Field(name, dimensions, coordinates, attributes, new Mask(masked, points()), cells);
  }

  /** Returns this field with other coordinates, which must span every dimension. */
  public Field withCoordinates(List<Coordinate> others) {
    return new Field(name, dimensions, List.copyOf(others), attributes, mask, cells);
  }

  /** Returns this field with the {@linkplain #cells cells} of its mesh. */
  public Field withCells(List<int[]> given) {
    return new Field(name, dimensions, coordinates, attributes, mask, List.copyOf(given));
  }

  /** Returns another quantity on the same points. */
  public Field renamed(String other, Map<String, String> itsAttributes) {
    return new Field(other, dimensions, coordinates, itsAttributes, mask, cells);
  }

  /** Returns its name. */
  public String name() {
    return name;
  }

  /** Returns its dimensions, the slowest first. */
  public List<Dimension> dimensions() {
    return dimensions;
  }

  /** Returns its coordinates, which span every dimension. */
  public List<Coordinate> coordinates() {
    return coordinates;
  }

  /**
   * Returns the cells of a mesh, if they are known. Each lists the points between which the field
   * may be interpolated, by their indices along the one dimension of the horizontal coordinates.
   * Nobody changes the arrays.
   */
  public List<int[]> cells() {
    return cells;
  }

  /** Returns its first coordinate of some kind. */
  public Optional<Coordinate> coordinate(Coordinate.Role role) {
    return coordinates.stream().filter(each -> each.role() == role).findFirst();
  }

  /** Returns texts such as its {@code units}. */
  public Map<String, String> attributes() {
    return attributes;
  }

  /** Returns the number of points, masked or not. */
  public int points() {
    return mask.points();
  }

  /** Returns the number of points that are not masked. */
  public int variables() {
    return mask.variablesBefore(points());
  }

  /** Tells whether a point has no value. */
  public boolean isMasked(int point) {
    return mask.covers(point);
  }

  /** Returns the number of variables before a point, which is its own number if it is one. */
  public int variablesBefore(int point) {
    return mask.variablesBefore(point);
  }

  /** Returns the point of one of its variables. */
  public int pointOf(int variable) {
    return mask.pointOf(variable);
  }

  /** Returns by how much a point's number grows with one step along a dimension. */
  public int stride(int dimension) {
    return strides[dimension];
  }

  /** Returns a point's index along a dimension. */
  public int index(int dimension, int point) {
    return point / strides[dimension] % dimensions.get(dimension).size;
  }

  /** Returns one of a point's coordinates. */
  public double value(Coordinate coordinate, int point) {
    int at = 0;
    for (int dimension : coordinate.dimensions()) {
      at = at * dimensions.get(dimension).size + index(dimension, point);
    }
    return coordinate.values()[at];
  }

  /** Returns the coordinates that distances follow: latitude and longitude, or the plain ones. */
  public List<Coordinate> horizontal() {
    Optional<Coordinate> latitude = coordinate(Coordinate.Role.LATITUDE);
    Optional<Coordinate> longitude = coordinate(Coordinate.Role.LONGITUDE);
    if (latitude.isPresent() && longitude.isPresent()) {
      return List.of(latitude.get(), longitude.get());
    }
    return coordinates.stream()
        .filter(each -> each.role() != Coordinate.Role.LEVEL && !each.dimensions().isEmpty())
        .collect(Collectors.toList());
  }

  /** Returns where some of its points lie. */
  public Geometry places(int[] points) {
    return places(
        points.length,
        coordinate -> Arrays.stream(points).mapToDouble(p -> value(coordinate, p)).toArray());
  }

  /** Returns places in its space, given each coordinate's values at them. */
  public Geometry places(int count, Function<Coordinate, double[]> values) {
    List<Coordinate> axes = horizontal();
    Geometry places;
    if (axes.isEmpty()) {
      places = new Geometry(new double[1][count], new double[] {Double.POSITIVE_INFINITY});
    } else if (axes.size() == 2
        && axes.get(0).role() == Coordinate.Role.LATITUDE
        && axes.get(1).role() == Coordinate.Role.LONGITUDE) {
      places = Geometry.onSphere(values.apply(axes.get(0)), values.apply(axes.get(1)));
    } else {
      places =
          new Geometry(
              axes.stream().map(values).toArray(double[][]::new),
              axes.stream().mapToDouble(Coordinate::period).toArray());
    }
    return coordinate(Coordinate.Role.LEVEL).map(values).map(places::withLevels).orElse(places);
  }
}
