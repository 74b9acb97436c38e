package io.medley.plugins.operators;

import io.medley.api.model.Coordinate;
import io.medley.api.model.Field;
import io.medley.api.model.Geometry;
import io.medley.api.model.StateSpace;
import io.medley.api.observation.Jacobian;
import io.medley.api.observation.ObservationOperator;
import io.medley.api.observation.Stencil;
import io.medley.api.plugin.Setting;
import io.medley.api.plugin.SettingException;
import io.medley.api.plugin.Suggestions;
import io.medley.plugins.operators.grid.CellLocator;
import io.medley.plugins.operators.grid.Corner;
import jakarta.inject.Inject;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Reads a field between its points, at each row's own coordinates. */
final class Interpolate implements ObservationOperator {
  record Settings(
      @Setting(doc = "The field; needed if there are several") Optional<String> field,
      @Setting(doc = "For each coordinate, its column in the table or one number for all rows")
          Map<String, String> at) {}

  private static final Pattern NUMBER =
      Pattern.compile("[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?");

  private final Field field;
  private final int firstRow;
  private final List<String> names;
  private final List<Coordinate> given = new ArrayList<>();
  private final List<String> columns = new ArrayList<>();

  /** The value of each given coordinate; NaN where a column has it. */
  private final double[] fixed;

  private final CellLocator locator;
  private final ObservationOperator example;

  @Inject
  Interpolate(Settings settings, StateSpace space) {
    List<Field> fields = space.variables().fields();
    if (fields.isEmpty()) {
      fields = space.variables().geometry().flatMap(Interpolate::meshOf).stream().toList();
    }
    field = choose(settings.field, fields);
    firstRow = fields.subList(0, fields.indexOf(field)).stream().mapToInt(Field::variables).sum();
    names = List.of(field.name());
    fixed = new double[settings.at.size()];
    settings.at.forEach(
        (key, source) -> {
          boolean isNumber = NUMBER.matcher(source).matches();
          fixed[given.size()] = isNumber ? Double.parseDouble(source) : Double.NaN;
          given.add(coordinate(key));
          columns.addAll(isNumber ? List.of() : List.of(source));
        });
    locator = new CellLocator(field, given);
    example =
        columns.isEmpty()
            ? forRow(new double[0])
                .orElseThrow(
                    () -> new SettingException("at", "is off the grid, or on masked points"))
            : new Stencil(
                names,
                new int[] {firstRow},
                new double[] {1},
                field.places(new int[] {field.pointOf(0)}));
  }

  /** Returns points that form no grid as a mesh, if they lie on a plane or on the Earth. */
  private static Optional<Field> meshOf(Geometry points) {
    if (!points.isSphere() && points.axes() != 2) {
      return Optional.empty();
    }
    Function<IntToDoubleFunction, double[]> all =
        value -> IntStream.range(0, points.size()).mapToDouble(value).toArray();
    List<Coordinate> axes =
        points.isSphere()
            ? List.of(
                Coordinate.along(
                    0, "latitude", Coordinate.Role.LATITUDE, all.apply(points::latitude)),
                Coordinate.along(
                    0, "longitude", Coordinate.Role.LONGITUDE, all.apply(points::longitude)))
            : IntStream.range(0, 2)
                .mapToObj(
                    axis ->
                        new Coordinate(
                            axis == 0 ? "x" : "y",
                            Coordinate.Role.PLAIN,
                            List.of(0),
                            all.apply(point -> points.coordinate(axis, point)),
                            points.period(axis),
                            Map.of()))
                .toList();
    return Optional.of(
        new Field("state", List.of(new Field.Dimension("point", points.size())), axes, Map.of()));
  }

  private static Field choose(Optional<String> name, List<Field> fields) {
    List<String> known = fields.stream().map(Field::name).toList();
    if (fields.isEmpty()) {
      throw new SettingException(
          "",
          "the model's variables form no grid and no mesh; give it a \"geometry\", or give ensemble.files");
    }
    int index = name.map(known::indexOf).orElse(fields.size() == 1 ? 0 : -1);
    if (index < 0) {
      throw new SettingException("field", "must be one of: " + Suggestions.list(known));
    }
    return fields.get(index);
  }

  /** Finds a coordinate by its name, or else by what it is. */
  private Coordinate coordinate(String key) {
    List<Coordinate> all = field.coordinates();
    for (Coordinate each : all) {
      if (each.name().equals(key)) {
        return each;
      }
    }
    for (Coordinate each : all) {
      if (key.equalsIgnoreCase(each.role().name())
          || (each.role() == Coordinate.Role.PLAIN
              && key.equalsIgnoreCase(each.attributes().get("axis")))
          || Set.of(key, "projection_" + key + "_coordinate")
              .contains(each.attributes().getOrDefault("standard_name", ""))) {
        return each;
      }
    }
    String known = Suggestions.list(all.stream().map(Coordinate::name).toList());
    throw new SettingException(
        "at." + key, "is no coordinate of " + field.name() + ", which has: " + known);
  }

  @Override
  public List<String> columns() {
    return columns;
  }

  @Override
  public Optional<ObservationOperator> forRow(double[] cells) {
    double[] place = fixed.clone();
    for (int k = 0, cell = 0; k < place.length; k++) {
      place[k] = Double.isNaN(place[k]) ? cells[cell++] : place[k];
      if (given.get(k).role() == Coordinate.Role.LATITUDE && Math.abs(place[k]) > 90) {
        throw new IllegalArgumentException(
            place[k] + " is no latitude. Are latitude and longitude swapped?");
      }
    }
    List<Corner> corners =
        Arrays.stream(place).allMatch(Double::isFinite) ? locator.around(place) : List.of();
    if (corners.isEmpty() || corners.stream().anyMatch(corner -> field.isMasked(corner.point()))) {
      return Optional.empty();
    }
    return Optional.of(
        new Stencil(
            names,
            corners.stream().mapToInt(c -> firstRow + field.variablesBefore(c.point())).toArray(),
            corners.stream().mapToDouble(Corner::weight).toArray(),
            field.places(1, coordinate -> new double[] {valueOf(coordinate, place, corners)})));
  }

  private double valueOf(Coordinate coordinate, double[] place, List<Corner> corners) {
    if (given.contains(coordinate)) {
      return place[given.indexOf(coordinate)];
    }
    double first = field.value(coordinate, corners.get(0).point());
    return corners.stream()
        .mapToDouble(c -> c.weight() * coordinate.near(field.value(coordinate, c.point()), first))
        .sum();
  }

  @Override
  public List<String> names() {
    return names;
  }

  @Override
  public double[][] apply(double time, double[][] state) {
    return example.apply(time, state);
  }

  @Override
  public Jacobian jacobian(double time, double[][] state) {
    return example.jacobian(time, state);
  }

  @Override
  public boolean isLinear() {
    return true;
  }

  @Override
  public Optional<Geometry> locations() {
    return example.locations();
  }
}
