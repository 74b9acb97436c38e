package io.medley.plugins.operators.grid;

import io.medley.algebra.Vectors;
import io.medley.api.model.Coordinate;
import io.medley.api.model.Field;
import io.medley.api.model.Geometry;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Finds a place among scattered points, whose two coordinates change along one dimension. Only the
 * points near the place are triangulated, on a map around it. That serves a plane, a periodic
 * domain and the sphere alike, and needs little memory.
 */
final class MeshSearch implements CellSearch {
  /** So many of the nearest points are triangulated, until they surround the place. */
  private static final int[] NEIGHBOURHOODS = {32, 256};

  /**
   * Without cells, a triangle spans a hole or a bay if its corners are further from the place, in
   * their weighted mean square, than so many neighbours are from the place's nearest point.
   */
  private static final int NEIGHBOURS = 12;

  /** A cell's edges bulge a little differently on each map. */
  private static final double BULGE = 1.2;

  private final Coordinate first;
  private final Coordinate second;
  private final int[] given;
  private final int stride;
  private final Geometry points;

  /** The mesh's cells, or none. */
  private final int[][] cells;

  /** The tree has a ball around each of these points: one for each cell, or else for each point. */
  private final int[] centres;

  private final double[] radii;
  private final VantageTree tree;

  /** Takes the latitude before the longitude, and the places of their values among those given. */
  MeshSearch(Field field, Coordinate first, Coordinate second, int... given) {
    this.first = first;
    this.second = second;
    this.given = given;
    stride = field.stride(first.dimensions().get(0));
    points = LocalMap.places(first, second, first.values(), second.values());
    cells =
        field.cells().stream()
            .filter(cell -> cell.length > 0 && Arrays.stream(cell).allMatch(this::isPlaced))
            .toArray(int[][]::new);
    centres =
        cells.length > 0
            ? Arrays.stream(cells).mapToInt(cell -> cell[0]).toArray()
            : distinctPoints();
    radii = new double[centres.length];
    for (int k = 0; k < cells.length; k++) {
      for (int point : cells[k]) {
        radii[k] = Math.max(radii[k], BULGE * points.distance(centres[k], points, point));
      }
    }
    tree = new VantageTree(points.select(centres), radii);
  }

  private boolean isPlaced(int point) {
    return Double.isFinite(first.values()[point] + second.values()[point]);
  }

  /** Spectral elements may each have their own copy of a point that they share. */
  private int[] distinctPoints() {
    record Place(double first, double second) {}

    Set<Place> seen = new HashSet<>();
    return IntStream.range(0, points.size())
        .filter(
            point ->
                isPlaced(point)
                    && seen.add(new Place(first.values()[point], second.values()[point])))
        .toArray();
  }

  @Override
  public List<Corner> refine(Corner corner, double[] place) {
    double[] own = Vectors.select(place, given);
    Geometry station = LocalMap.places(first, second, new double[] {own[0]}, new double[] {own[1]});
    return LocalMap.around(first, second, own).stream()
        .flatMap(
            map -> (cells.length > 0 ? inCells(station, map) : amongPoints(station, map)).stream())
        .limit(1)
        .flatMap(triangle -> triangle.corners().stream())
        .filter(each -> Math.abs(each.weight()) > Triangle.ROUNDING)
        .map(
            each ->
                new Corner(corner.point() + stride * each.point(), corner.weight() * each.weight()))
        .toList();
  }

  private Optional<Triangle> inCells(Geometry station, LocalMap map) {
    // The smallest cell is the right one if another spans a seam of which Medley was not told.
    List<Triangle> around =
        Arrays.stream(tree.nearest(station, 0, cells.length, 0))
            .boxed()
            .sorted(Comparator.comparingDouble(cell -> radii[cell]))
            .flatMap(cell -> triangle(cells[cell], map).stream())
            .toList();
    return around.stream()
        .filter(each -> each.depth() >= -Triangle.ROUNDING)
        .findFirst()
        .or(() -> around.stream().findFirst());
  }

  private Optional<Triangle> amongPoints(Geometry station, LocalMap map) {
    int nearest = nearest(station, 0, 1)[0];
    int[] neighbours = nearest(points, nearest, 1 + NEIGHBOURS);
    double spacing = points.distance(nearest, points, neighbours[neighbours.length - 1]);
    return Arrays.stream(NEIGHBOURHOODS)
        .boxed()
        .flatMap(count -> triangle(nearest(station, 0, count), map).stream())
        .findFirst()
        .filter(found -> meanSquare(found, station) <= spacing * spacing);
  }

  private double meanSquare(Triangle triangle, Geometry station) {
    return triangle.corners().stream()
        .mapToDouble(each -> each.weight() * Math.pow(points.distance(each.point(), station, 0), 2))
        .sum();
  }

  private int[] nearest(Geometry places, int place, int count) {
    return Arrays.stream(tree.nearest(places, place, count, Double.POSITIVE_INFINITY))
        .map(ball -> centres[ball])
        .toArray();
  }

  private Optional<Triangle> triangle(int[] among, LocalMap map) {
    double[][] offsets = new double[among.length][];
    Arrays.setAll(offsets, k -> map.offset(first.values()[among[k]], second.values()[among[k]]));
    return Triangle.around(among, offsets);
  }
}
