package io.medley.plugins.operators.grid;

import io.medley.algebra.Vectors;
import io.medley.api.model.Coordinate;
import io.medley.api.model.Field;
import io.medley.api.model.Geometry;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Finds a place on a curved grid, whose two coordinates both change along two dimensions. */
final class CurvilinearSearch implements CellSearch {
  private static final int LEAF_CELLS = 16;
  private static final int NEWTON_STEPS = 12;

  /** How near a cell's edge counts as on it, since files round their coordinates. */
  private static final double EDGE = 1e-4;

  private final Coordinate first;
  private final Coordinate second;
  private final int[] given;
  private final Geometry nodes;
  private final int[] strides;
  private final int rows;
  private final int columns;
  private final Block root;

  /** Whether the two halves of the last row face each other, as on an ocean's tripolar grid. */
  private final boolean folded;

  /** The cells from one row and column up to another, which all lie within a radius of a node. */
  private record Block(int[] from, int[] to, int centre, double radius, List<Block> halves) {}

  /** Takes the latitude before the longitude, and the places of their values among those given. */
  CurvilinearSearch(Field field, Coordinate first, Coordinate second, int... given) {
    this.first = first;
    this.second = second;
    this.given = given;
    strides = first.dimensions().stream().mapToInt(field::stride).toArray();
    columns = field.dimensions().get(first.dimensions().get(1)).size();
    rows = first.values().length / columns;
    nodes = places(first.values(), second.values());
    boolean rowsClose =
        columns > 3 && IntStream.range(0, rows).allMatch(row -> closes(node(row, 0), 1, columns));
    boolean columnsClose =
        rows > 3
            && !nodes.isSphere()
            && IntStream.range(0, columns).allMatch(column -> closes(column, columns, rows));
    int quarter = node(rows - 1, columns / 4);
    folded =
        nodes.isSphere()
            && rowsClose
            && rows > 1
            && nodes.distance(quarter, nodes, mirror(columns / 4))
                <= 2 * nodes.distance(quarter, nodes, quarter - columns);
    root =
        block(
            new int[2],
            new int[] {columnsClose ? rows : rows - 1, rowsClose ? columns : columns - 1});
  }

  private Geometry places(double[] firsts, double[] seconds) {
    return LocalMap.places(first, second, firsts, seconds);
  }

  /** Tells whether a line's last node is as near its first as neighbours are. */
  private boolean closes(int start, int stride, int count) {
    double step = nodes.distance(start, nodes, start + stride);
    return nodes.distance(start, nodes, start + (count - 1) * stride) <= 1.5 * step + 1e-6;
  }

  private int node(int row, int column) {
    return row % rows * columns + column % columns;
  }

  private Block block(int[] from, int[] to) {
    int centre = node((from[0] + to[0]) / 2, (from[1] + to[1]) / 2);
    List<Block> halves = new ArrayList<>(0);
    double radius = 0;
    if ((long) (to[0] - from[0]) * (to[1] - from[1]) > LEAF_CELLS) {
      int axis = to[0] - from[0] > to[1] - from[1] ? 0 : 1;
      int[] end = to.clone();
      int[] start = from.clone();
      end[axis] = (from[axis] + to[axis]) / 2;
      start[axis] = end[axis];
      halves.addAll(List.of(block(from, end), block(start, to)));
      for (Block half : halves) {
        radius = Math.max(radius, half.radius + nodes.distance(centre, nodes, half.centre));
      }
    }
    for (int row = from[0]; halves.isEmpty() && row <= to[0]; row++) {
      for (int column = from[1]; column <= to[1]; column++) {
        // Half as much again, since a cell's edges bulge.
        radius = Math.max(radius, 1.5 * nodes.distance(centre, nodes, node(row, column)));
      }
    }
    return new Block(from, to, centre, radius, halves);
  }

  @Override
  public List<Corner> refine(Corner corner, double[] place) {
    double[] own = Vectors.select(place, given);
    Geometry point = places(new double[] {own[0]}, new double[] {own[1]});
    List<Corner> found = search(root, corner, own, point);
    for (int column = 0; folded && found.isEmpty() && column < columns / 2; column++) {
      int[] cell = {
        node(rows - 1, column), node(rows - 1, column + 1), mirror(column), mirror(column + 1)
      };
      // A flat map shows a far cell anywhere.
      double size =
          nodes.distance(cell[0], nodes, cell[3]) + nodes.distance(cell[1], nodes, cell[2]);
      found = nodes.distance(cell[0], point, 0) <= size ? within(cell, corner, own) : found;
    }
    return found;
  }

  /** Returns the node of the last row that faces a column's across the fold. */
  private int mirror(int column) {
    return node(rows - 1, columns - 1 - column);
  }

  private List<Corner> search(Block block, Corner corner, double[] place, Geometry point) {
    List<Corner> found = List.of();
    // A missing coordinate makes the radius NaN, and that block is always searched.
    if (nodes.distance(block.centre, point, 0) > block.radius) {
      return found;
    }
    for (Block half : block.halves) {
      found = found.isEmpty() ? search(half, corner, place, point) : found;
    }
    for (int row = block.from[0]; block.halves.isEmpty() && row < block.to[0]; row++) {
      for (int column = block.from[1]; found.isEmpty() && column < block.to[1]; column++) {
        int[] cell = {
          node(row, column), node(row, column + 1), node(row + 1, column), node(row + 1, column + 1)
        };
        found = within(cell, corner, place);
      }
    }
    return found;
  }

  private List<Corner> within(int[] cell, Corner corner, double[] place) {
    double[][] flat = new double[2][cell.length];
    for (int k = 0; k < cell.length; k++) {
      double[] offset = offset(cell[k], cell[0], place);
      flat[0][k] = offset[0];
      flat[1][k] = offset[1];
    }
    double[] shares = sharesAtOrigin(flat[0], flat[1]);
    List<Corner> corners = new ArrayList<>();
    if (Math.abs(shares[0] - 0.5) <= 0.5 + EDGE && Math.abs(shares[1] - 0.5) <= 0.5 + EDGE) {
      for (Corner side : new Corner(0, corner.weight()).split(0, 2, snap(shares[1]))) {
        for (Corner own : side.split(0, 1, snap(shares[0]))) {
          int node = cell[own.point()];
          int point = node / columns * strides[0] + node % columns * strides[1];
          corners.add(new Corner(corner.point() + point, own.weight()));
        }
      }
    }
    return corners;
  }

  private static double snap(double share) {
    return Math.abs(share - Math.rint(share)) <= EDGE ? Math.rint(share) : share;
  }

  /** Returns where a node lies on a flat map around the place, on the same turn as another node. */
  private double[] offset(int node, int beside, double[] place) {
    double a = first.values()[node];
    double b = second.values()[node];
    if (nodes.isSphere() && Math.abs(place[0]) > LocalMap.POLAR_LATITUDE) {
      double fromPole = 90 - a * Math.signum(place[0]);
      double angle = Math.toRadians(b - place[1]);
      return new double[] {
        fromPole * Math.cos(angle) - (90 - Math.abs(place[0])), fromPole * Math.sin(angle)
      };
    }
    double turn = second.near(second.values()[beside], place[1]);
    double firstTurn = first.near(first.values()[beside], place[0]);
    return new double[] {first.near(a, firstTurn) - place[0], second.near(b, turn) - place[1]};
  }

  /** Inverts the bilinear map of a cell by Newton's method; NaN if it does not converge. */
  private static double[] sharesAtOrigin(double[] x, double[] y) {
    double s = 0.5;
    double t = 0.5;
    for (int step = 0; step < NEWTON_STEPS; step++) {
      double xs = (1 - t) * (x[1] - x[0]) + t * (x[3] - x[2]);
      double ys = (1 - t) * (y[1] - y[0]) + t * (y[3] - y[2]);
      double xt = (1 - s) * (x[2] - x[0]) + s * (x[3] - x[1]);
      double yt = (1 - s) * (y[2] - y[0]) + s * (y[3] - y[1]);
      double px = x[0] + s * (x[1] - x[0]) + t * xt;
      double py = y[0] + s * (y[1] - y[0]) + t * yt;
      double determinant = xs * yt - xt * ys;
      double ds = (px * yt - py * xt) / determinant;
      double dt = (py * xs - px * ys) / determinant;
      s -= ds;
      t -= dt;
      if (Math.abs(ds) + Math.abs(dt) < 1e-9) {
        return new double[] {s, t};
      }
    }
    return new double[] {Double.NaN, Double.NaN};
  }
}
