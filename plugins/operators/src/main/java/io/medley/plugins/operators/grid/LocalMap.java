package io.medley.plugins.operators.grid;

import io.medley.api.model.Coordinate;
import io.medley.api.model.Geometry;
import java.util.List;

/** A flat map whose origin is a place. */
interface LocalMap {
  /** From here to a pole, lines of latitude curve too much to be axes. */
  double POLAR_LATITUDE = 80;

  /** So they do over more degrees of longitude than these. */
  double MAX_LONGITUDES = 45;

  /** Returns where a point lies on it, given its two coordinates; NaN if it is off the map. */
  double[] offset(double first, double second);

  /** Returns places, given two coordinates of which any latitude is the first. */
  static Geometry places(Coordinate first, Coordinate second, double[] firsts, double[] seconds) {
    return first.role() == Coordinate.Role.LATITUDE
        ? Geometry.onSphere(firsts, seconds)
        : new Geometry(
            new double[][] {firsts, seconds}, new double[] {first.period(), second.period()});
  }

  /** Returns the maps around a place, with the one that is linear in the coordinates first. */
  static List<LocalMap> around(Coordinate first, Coordinate second, double[] place) {
    if (first.role() != Coordinate.Role.LATITUDE) {
      return List.of(
          (a, b) ->
              new double[] {
                first.near(a, place[0]) - place[0], second.near(b, place[1]) - place[1]
              });
    }
    double sine = Math.sin(Math.toRadians(place[0]));
    double cosine = Math.cos(Math.toRadians(place[0]));
    LocalMap equirectangular =
        (latitude, longitude) -> {
          double east = second.near(longitude, place[1]) - place[1];
          boolean onMap = Math.abs(east) <= MAX_LONGITUDES && Math.abs(latitude) < 90 - 1e-4;
          return new double[] {onMap ? east * cosine : Double.NaN, latitude - place[0]};
        };
    LocalMap gnomonic =
        (latitude, longitude) -> {
          double east = Math.toRadians(longitude - place[1]);
          double fromAxis = Math.cos(Math.toRadians(latitude));
          double height = Math.sin(Math.toRadians(latitude));
          double up = sine * height + cosine * fromAxis * Math.cos(east);
          double north = cosine * height - sine * fromAxis * Math.cos(east);
          return new double[] {up > 1e-3 ? fromAxis * Math.sin(east) / up : Double.NaN, north / up};
        };
    return Math.abs(place[0]) > POLAR_LATITUDE
        ? List.of(gnomonic)
        : List.of(equirectangular, gnomonic);
  }
}
