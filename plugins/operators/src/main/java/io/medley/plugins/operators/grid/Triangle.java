package io.medley.plugins.operators.grid;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.triangulate.DelaunayTriangulationBuilder;

/** The corners of a triangle, weighted by the barycentric coordinates of the origin. */
record Triangle(List<Corner> corners) {
  /** How far outside a triangle, as a share of its height, counts as on its edge. */
  static final double EDGE = 1e-3;

  /** A smaller share of a length is rounding. */
  static final double ROUNDING = 1e-11;

  /** Returns the triangle around the origin in the Delaunay triangulation of numbered points. */
  static Optional<Triangle> around(int[] numbers, double[][] offsets) {
    List<Coordinate> sites = new ArrayList<>();
    Envelope box = new Envelope();
    for (int k = 0; k < numbers.length; k++) {
      if (Double.isFinite(offsets[k][0] + offsets[k][1])) {
        // The triangulation hands a third coordinate through.
        sites.add(new Coordinate(offsets[k][0], offsets[k][1], numbers[k]));
        box.expandToInclude(offsets[k][0], offsets[k][1]);
      }
    }
    double size = box.getDiameter();
    for (Coordinate site : sites) {
      if (Math.hypot(site.x, site.y) <= ROUNDING * size) {
        return Optional.of(new Triangle(List.of(new Corner((int) site.getZ(), 1))));
      }
    }
    box.expandBy(EDGE * size);
    if (sites.size() < 3 || !box.contains(0, 0)) {
      return Optional.empty();
    }
    DelaunayTriangulationBuilder delaunay = new DelaunayTriangulationBuilder();
    delaunay.setSites(sites);
    delaunay.setTolerance(ROUNDING * size);
    List<?> triangles = delaunay.getSubdivision().getTriangleCoordinates(false);
    return triangles.stream()
        .map(ring -> of((Coordinate[]) ring))
        .filter(each -> each.depth() >= -EDGE)
        .max(Comparator.comparingDouble(Triangle::depth));
  }

  private static Triangle of(Coordinate[] ring) {
    double[] areas = new double[3];
    for (int k = 0; k < 3; k++) {
      Coordinate next = ring[(k + 1) % 3];
      Coordinate last = ring[(k + 2) % 3];
      areas[k] = next.x * last.y - last.x * next.y;
    }
    List<Corner> corners = new ArrayList<>();
    for (int k = 0; k < 3; k++) {
      corners.add(new Corner((int) ring[k].getZ(), areas[k] / (areas[0] + areas[1] + areas[2])));
    }
    return new Triangle(corners);
  }

  /** Returns the least weight: negative if the origin is outside, and NaN if there is no area. */
  double depth() {
    return corners.stream().mapToDouble(Corner::weight).min().orElseThrow();
  }
}
