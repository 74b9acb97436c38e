package io.medley.plugins.netcdf;

import io.medley.api.model.Coordinate;
import io.medley.api.model.Coordinate.Role;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** The grid mapping {@code rotated_latitude_longitude}, with its angles in degrees. */
record RotatedPole(double latitude, double longitude, double gridLongitude) {

  /** Returns the true latitude and longitude of a field on a rotated grid, and none of another. */
  static List<Coordinate> trueCoordinates(
      NetcdfFile file, NetcdfVariable field, List<Coordinate> own) {
    Optional<NetcdfVariable> mapping =
        file.named(field.text("grid_mapping")).stream()
            .filter(each -> each.text("grid_mapping_name").equals("rotated_latitude_longitude"))
            .filter(each -> each.number("grid_north_pole_latitude").length > 0)
            .filter(each -> each.number("grid_north_pole_longitude").length > 0)
            .findFirst();
    Optional<Coordinate> north = axis(own, "grid_latitude", "rlat");
    Optional<Coordinate> east = axis(own, "grid_longitude", "rlon");
    if (mapping.isEmpty() || north.isEmpty() || east.isEmpty()) {
      return List.of();
    }
    RotatedPole pole =
        new RotatedPole(
            angle(mapping.get(), "grid_north_pole_latitude"),
            angle(mapping.get(), "grid_north_pole_longitude"),
            angle(mapping.get(), "north_pole_grid_longitude"));
    List<Integer> dimensions =
        Stream.of(north.get(), east.get())
            .flatMap(each -> each.dimensions().stream())
            .distinct()
            .sorted()
            .toList();
    double[][] places = pole.unrotate(north.get(), east.get(), dimensions);
    String prefix = file.named("lat lon").isEmpty() ? "" : "true_";
    return List.of(
        new Coordinate(
            prefix + "lat",
            Role.LATITUDE,
            dimensions,
            places[0],
            Double.POSITIVE_INFINITY,
            describe("latitude", "degrees_north")),
        new Coordinate(
            prefix + "lon",
            Role.LONGITUDE,
            dimensions,
            places[1],
            360,
            describe("longitude", "degrees_east")));
  }

  private static Optional<Coordinate> axis(List<Coordinate> all, String standard, String usual) {
    return all.stream()
        .filter(each -> each.dimensions().size() == 1)
        .filter(
            each ->
                standard.equals(each.attributes().get("standard_name"))
                    || each.name().equals(usual))
        .findFirst();
  }

  private static double angle(NetcdfVariable mapping, String name) {
    return Arrays.stream(mapping.number(name)).findFirst().orElse(0);
  }

  private static Map<String, String> describe(String standard, String units) {
    return Map.of("standard_name", standard, "units", units, "source", Coordinate.COMPUTED);
  }

  /** Returns the latitudes and the longitudes of the points that two axes span. */
  private double[][] unrotate(Coordinate north, Coordinate east, List<Integer> dimensions) {
    int rows = north.values().length;
    int columns = east.values().length;
    boolean byRow = north.dimensions().get(0).equals(dimensions.get(0));
    double[][] places =
        new double[2][dimensions.size() == 1 ? rows : Math.multiplyExact(rows, columns)];
    double sine = Math.sin(Math.toRadians(latitude));
    double cosine = Math.cos(Math.toRadians(latitude));
    for (int k = 0; k < places[0].length; k++) {
      double up =
          Math.toRadians(north.values()[byRow && dimensions.size() == 2 ? k / columns : k % rows]);
      double along = Math.toRadians(east.values()[byRow ? k % columns : k / rows] - gridLongitude);
      // The axis x points to the pole's meridian, and the true pole lies at along = 0.
      double x = cosine * Math.sin(up) - sine * Math.cos(up) * Math.cos(along);
      double y = -Math.cos(up) * Math.sin(along);
      double z = sine * Math.sin(up) + cosine * Math.cos(up) * Math.cos(along);
      places[0][k] = Math.toDegrees(Math.atan2(z, Math.hypot(x, y)));
      places[1][k] = Math.IEEEremainder(longitude + Math.toDegrees(Math.atan2(y, x)), 360);
    }
    return places;
  }
}
