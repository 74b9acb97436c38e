package io.medley.io.field;

import io.medley.api.model.Coordinate;
import io.medley.api.model.Field;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The points of a field that the report draws: a thinned plane for each of some levels.
 *
 * @param across the coordinate that runs from left to right
 * @param levels the first point of each plane
 * @param rows the offset of each row within a plane; a mesh is a single row
 * @param columns that of each column
 */
public record FieldMap(
    Field field, Coordinate across, Coordinate up, int[] levels, int[] rows, int[] columns) {

  private static final int MAX_LEVELS = 10;
  private static final int MAX_POINTS = 8000;
  private static final int COARSEST_RASTER = (int) Math.sqrt(MAX_POINTS) - 1;
  private static final int FINEST_RASTER = 1_000_000;

  /** Returns the maps of those fields that have a plane. */
  public static List<FieldMap> allOf(List<Field> fields) {
    return fields.stream().flatMap(field -> of(field).stream()).toList();
  }

  private static Optional<FieldMap> of(Field field) {
    List<Coordinate> axes = new ArrayList<>(field.horizontal());
    axes.removeIf(axis -> axis.values().length == 1);
    if (axes.size() < 2) {
      return Optional.empty();
    }
    Coordinate across =
        axes.stream()
            .filter(
                each ->
                    each.role() == Coordinate.Role.LONGITUDE || each.name().equalsIgnoreCase("x"))
            .findFirst()
            .orElse(axes.get(axes.size() - 1));
    axes.remove(across);
    Coordinate up =
        axes.stream()
            .filter(each -> each.name().equalsIgnoreCase("y"))
            .findFirst()
            .orElse(axes.get(axes.size() - 1));
    List<Integer> plane =
        Stream.concat(up.dimensions().stream(), across.dimensions().stream()).distinct().toList();
    if (plane.size() > 2) {
      return Optional.empty();
    }
    int[] levels = {0};
    for (int d = 0; d < field.dimensions().size(); d++) {
      int[] own = plane.contains(d) ? new int[1] : offsets(field, d, MAX_LEVELS / levels.length);
      levels =
          Arrays.stream(levels).flatMap(first -> Arrays.stream(own).map(k -> first + k)).toArray();
    }
    if (plane.size() == 1) {
      int[] columns =
          Arrays.stream(thinned(across.values(), up.values()))
              .map(k -> k * field.stride(plane.get(0)))
              .toArray();
      return Optional.of(new FieldMap(field, across, up, levels, new int[1], columns));
    }
    double height = field.dimensions().get(plane.get(0)).size();
    double width = field.dimensions().get(plane.get(1)).size();
    double kept = Math.min(1, Math.sqrt(MAX_POINTS / (height * width)));
    int[] rows = offsets(field, plane.get(0), (int) Math.max(2, kept * height));
    int[] columns = offsets(field, plane.get(1), (int) Math.max(2, kept * width));
    return Optional.of(new FieldMap(field, across, up, levels, rows, columns));
  }

  /** Keeps one of a mesh's points in each cell of a raster, so that its coarse parts stay whole. */
  private static int[] thinned(double[] xs, double[] ys) {
    int[] all = IntStream.range(0, xs.length).filter(k -> Double.isFinite(xs[k] + ys[k])).toArray();
    DoubleSummaryStatistics x = Arrays.stream(all).mapToDouble(k -> xs[k]).summaryStatistics();
    DoubleSummaryStatistics y = Arrays.stream(all).mapToDouble(k -> ys[k]).summaryStatistics();
    double extent = Math.max(x.getMax() - x.getMin(), y.getMax() - y.getMin());
    int[] kept = all;
    for (long cells = COARSEST_RASTER;
        all.length > MAX_POINTS && cells < FINEST_RASTER;
        cells += cells / 10) {
      double size = extent / cells;
      IntToLongFunction row = k -> (long) ((ys[k] - y.getMin()) / size);
      IntToLongFunction column = k -> (long) ((xs[k] - x.getMin()) / size);
      Set<Long> taken = new HashSet<>();
      int[] firsts =
          Arrays.stream(all)
              .filter(k -> taken.add(row.applyAsLong(k) << 32 | column.applyAsLong(k)))
              .limit(MAX_POINTS + 1)
              .toArray();
      if (firsts.length > MAX_POINTS) {
        break;
      }
      kept = firsts;
    }
    return kept;
  }

  private static int[] offsets(Field field, int dimension, int max) {
    int size = field.dimensions().get(dimension).size();
    int step = (size + max - 1) / max;
    return IntStream.iterate(0, k -> k < size, k -> k + step)
        .map(k -> k * field.stride(dimension))
        .toArray();
  }

  /** Returns the drawn points, level by level and row by row. */
  public int[] points() {
    return Arrays.stream(levels)
        .flatMap(level -> Arrays.stream(rows).map(row -> level + row))
        .flatMap(start -> Arrays.stream(columns).map(column -> start + column))
        .toArray();
  }

  /** Returns the coordinate that tells its planes apart, if there are several. */
  public Optional<Coordinate> level() {
    return field.coordinates().stream()
        .filter(
            each ->
                levels.length > 1 && field.value(each, levels[0]) != field.value(each, levels[1]))
        .findFirst();
  }
}
