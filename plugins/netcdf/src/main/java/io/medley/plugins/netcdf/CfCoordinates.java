package io.medley.plugins.netcdf;

import io.medley.algebra.Vectors;
import io.medley.api.model.Coordinate;
import io.medley.api.model.Coordinate.Role;
import io.medley.plugins.netcdf.NetcdfFile.Extent;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * Finds a variable's coordinates by the CF conventions, and by the usual names where a file has
 * none.
 */
final class CfCoordinates {
  private static final List<String> KEPT =
      List.of(
          "units",
          "long_name",
          "standard_name",
          "axis",
          "positive",
          "grid_mapping",
          "mesh",
          "location");
  private static final String PRESSURE =
      "(?i)[hkmd]?(Pa|bar)|mb|atm|(hecto|milli|deci)?(pascal|bar)s?";
  private static final String LEVEL_NAMES = "(?i)(nav_|p)?lev(el)?|depth[tuvw]?|height|altitude";
  private static final String MESH_AXES = "(?i).*_[xy]|easting|northing";

  private CfCoordinates() {}

  /** Returns the attributes that say what a variable is. */
  static Map<String, String> description(NetcdfVariable variable) {
    Map<String, String> kept = new TreeMap<>(variable.texts());
    kept.keySet().retainAll(KEPT);
    return kept;
  }

  static boolean isTime(NetcdfFile file, Extent dimension) {
    return dimension.name().matches("(?i)t|(.*_)?times?(_counter)?")
        || file.coordinateOf(dimension).filter(CfCoordinates::isTime).isPresent();
  }

  static boolean isTime(NetcdfVariable variable) {
    return CfTime.isUnit(variable.text("units")) || variable.text("axis").equals("T");
  }

  /**
   * Returns those that change along some of its dimensions.
   *
   * @param fixed the index along each other dimension
   */
  static List<Coordinate> of(
      NetcdfFile file,
      NetcdfVariable field,
      List<Extent> free,
      ToLongFunction<Extent> fixed,
      Optional<Ugrid> mesh)
      throws IOException {
    Set<NetcdfVariable> found = new LinkedHashSet<>();
    free.forEach(dimension -> file.coordinateOf(dimension).ifPresent(found::add));
    Set<Extent> covered =
        found.stream().map(each -> each.extents().get(0)).collect(Collectors.toSet());
    Stream.concat(
            file.named(field.text("coordinates")).stream(),
            Ugrid.coordinatesOf(file, field).stream())
        .filter(
            each ->
                role(each) != Role.PLAIN
                    || (isAxis(each) && Collections.disjoint(covered, each.extents())))
        .forEach(found::add);
    for (Role role : List.of(Role.LATITUDE, Role.LONGITUDE)) {
      if (found.stream().noneMatch(each -> role(each) == role)) {
        file.variables().stream()
            .filter(
                each -> role(each) == role && each.id() != field.id() && fits(each, field, free))
            .findFirst()
            .ifPresent(found::add);
      }
    }
    for (Extent dimension : free) {
      List<NetcdfVariable> axes = meshAxes(file, field, dimension);
      if (!axes.isEmpty()) {
        file.coordinateOf(dimension).ifPresent(found::remove);
        axes.forEach(found::remove);
        found.addAll(axes);
      }
    }
    List<Coordinate> coordinates = new ArrayList<>();
    for (NetcdfVariable each : found) {
      if (fits(each, field, free)) {
        coordinates.add(read(each, free, fixed));
      }
    }
    int faces = mesh.map(own -> free.indexOf(own.faceDimension())).orElse(-1);
    if (faces >= 0 && !isMesh(coordinates, faces)) {
      coordinates.removeIf(each -> each.dimensions().equals(List.of(faces)));
      coordinates.addAll(mesh.orElseThrow().centres(faces));
    }
    coordinates = withLevel(coordinates, free);
    if (coordinates.stream().noneMatch(each -> each.role() == Role.LATITUDE)) {
      coordinates.addAll(RotatedPole.trueCoordinates(file, field, coordinates));
    }
    return coordinates;
  }

  /** Returns x and y, if a dimension runs through scattered points on a plane. */
  private static List<NetcdfVariable> meshAxes(
      NetcdfFile file, NetcdfVariable field, Extent dimension) throws IOException {
    Optional<NetcdfVariable> own = file.coordinateOf(dimension);
    if (own.isPresent() && !isLabel(own.get())) {
      return List.of();
    }
    return Stream.of(
            Ugrid.coordinatesOf(file, field).stream(),
            file.named(field.text("coordinates")).stream()
                .filter(each -> isAxis(each) || each.name().matches(MESH_AXES)),
            file.named("x y").stream())
        .map(
            some ->
                some.filter(
                        each ->
                            role(each) == Role.PLAIN && each.extents().equals(List.of(dimension)))
                    .sorted(Comparator.comparing(NetcdfVariable::name))
                    .toList())
        .filter(pair -> pair.size() == 2 && !pair.contains(field))
        .findFirst()
        .orElse(List.of());
  }

  /** Tells whether a dimension's own variable only numbers its points, and measures nothing. */
  private static boolean isLabel(NetcdfVariable own) throws IOException {
    if (own.type().isInteger()) {
      return true;
    }
    double[] values = new Slice(own, own.extents()).readAll(extent -> 0);
    return IntStream.range(1, values.length).allMatch(k -> values[k] == values[0] + k);
  }

  private static boolean isMesh(List<Coordinate> coordinates, int dimension) {
    return coordinates.stream()
            .filter(
                each -> each.role() != Role.LEVEL && each.dimensions().equals(List.of(dimension)))
            .count()
        >= 2;
  }

  private static boolean fits(NetcdfVariable coordinate, NetcdfVariable field, List<Extent> free) {
    return coordinate.type().isNumber()
        && field.extents().containsAll(coordinate.extents())
        && !Collections.disjoint(free, coordinate.extents());
  }

  private static boolean isAxis(NetcdfVariable variable) {
    return variable.text("axis").matches("[XY]")
        || variable.text("standard_name").matches("projection_._coordinate")
        || variable.name().matches("(?i)[xy](c|_.*)?");
  }

  private static Role role(NetcdfVariable variable) {
    String units = variable.text("units");
    String standard = variable.text("standard_name");
    // A rotated grid's axes are in degrees too, but have a standard name of their own.
    if (standard.matches("grid_l(at|ong)itude")) {
      return Role.PLAIN;
    }
    String name = standard.isEmpty() && units.matches("(?i)(deg|rad).*|") ? variable.name() : "";
    // MPAS has radians, which only some of its files say.
    name = units.isEmpty() ? name : name.replaceFirst("(Cell|Edge|Vertex)$", "");
    if (units.matches("degrees?(_north|_?N)")
        || standard.equals("latitude")
        || name.matches("(?i)(nav_|geo|x)?lat(itude)?(_[a-z]+)?")) {
      return Role.LATITUDE;
    }
    if (units.matches("degrees?(_east|_?E)")
        || standard.equals("longitude")
        || name.matches("(?i)(nav_|geo|x)?lon(g|gitude)?(_[a-z]+)?")) {
      return Role.LONGITUDE;
    }
    boolean vertical =
        !variable.text("positive").isEmpty()
            || variable.text("axis").equals("Z")
            || units.matches(PRESSURE)
            || variable.name().matches(LEVEL_NAMES);
    return vertical ? Role.LEVEL : Role.PLAIN;
  }

  static Coordinate read(NetcdfVariable variable, List<Extent> free, ToLongFunction<Extent> fixed)
      throws IOException {
    List<Extent> own = variable.extents().stream().filter(free::contains).toList();
    double[] values = new Slice(variable, own).readAll(fixed);
    Role role = role(variable);
    Map<String, String> attributes = description(variable);
    if (role == Role.LATITUDE || role == Role.LONGITUDE) {
      Vectors.scale(values, variable.text("units").startsWith("rad") ? 180 / Math.PI : 1);
      attributes.put("units", role == Role.LATITUDE ? "degrees_north" : "degrees_east");
    }
    double period = role == Role.LONGITUDE ? 360 : Double.POSITIVE_INFINITY;
    List<Integer> dimensions = own.stream().map(free::indexOf).toList();
    return new Coordinate(variable.name(), role, dimensions, values, period, attributes);
  }

  /** A dimension beside those of latitude and longitude, or of a mesh, stands for the levels. */
  private static List<Coordinate> withLevel(List<Coordinate> found, List<Extent> free) {
    Set<Role> roles = found.stream().map(Coordinate::role).collect(Collectors.toSet());
    List<Integer> others = new ArrayList<>(IntStream.range(0, free.size()).boxed().toList());
    boolean onMesh = others.removeIf(d -> isMesh(found, d));
    found.stream()
        .filter(each -> each.role() != Role.PLAIN)
        .forEach(each -> others.removeAll(each.dimensions()));
    others.removeIf(d -> free.get(d).length() == 1);
    if (others.isEmpty()
        || roles.contains(Role.LEVEL)
        || !(onMesh || roles.containsAll(List.of(Role.LATITUDE, Role.LONGITUDE)))) {
      return found;
    }
    Extent extent = free.get(others.get(0));
    double[] counts = LongStream.range(0, extent.length()).asDoubleStream().toArray();
    Coordinate plain =
        found.stream()
            .filter(each -> each.name().equals(extent.name()))
            .findFirst()
            .orElse(Coordinate.along(others.get(0), extent.name(), Role.PLAIN, counts));
    List<Coordinate> all = new ArrayList<>(found);
    all.remove(plain);
    all.add(
        new Coordinate(
            plain.name(),
            Role.LEVEL,
            plain.dimensions(),
            plain.values(),
            plain.period(),
            plain.attributes()));
    return all;
  }
}
