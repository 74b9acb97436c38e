package io.medley.results.tables;

import io.medley.api.model.Coordinate;
import io.medley.api.model.Field;
import io.medley.api.result.Cycle;
import io.medley.api.result.Observer;
import io.medley.api.result.ResultFiles;
import io.medley.api.result.ResultTable;
import io.medley.api.result.Stamp;
import io.medley.io.field.FieldMap;
import io.medley.io.field.FieldSink;
import io.medley.io.field.FieldStatistics;
import io.medley.io.field.Piece;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Writes field-maps.csv: the thinned fields that the report draws. */
public final class MapsTable implements Observer, FieldWriter {
  private static final String FILE = "field-maps.csv";

  /** Times are left out beyond this many rows, which a page can still hold. */
  private static final long MAX_ROWS = 120_000;

  private final List<Field> fields;
  private final List<Drawn> maps = new ArrayList<>();
  private final ResultTable table;
  private final long cycles;
  private final long every;

  /** A map, with the latest mean, deviation and increment at each of its points. */
  private record Drawn(FieldMap map, int[] points, double[][] figures) {}

  /** Takes the number of times that it will be shown. */
  public MapsTable(ResultFiles files, List<Field> fields, long cycles) {
    this.fields = fields;
    this.cycles = cycles;
    for (FieldMap map : FieldMap.allOf(fields)) {
      int[] points = map.points();
      maps.add(new Drawn(map, points, new double[3][points.length]));
    }
    table =
        files.table(
            FILE, List.of("field", "level", "row", "column", "x", "y", "mean", "sd", "increment"));
    long times = Math.max(1, MAX_ROWS / maps.stream().mapToLong(each -> each.points.length).sum());
    every = (cycles + times - 1) / times;
  }

  @Override
  public void observe(Cycle cycle) {
    analysis(cycle.index(), cycle.estimate().stamp())
        .ifPresent(
            sink -> {
              try (sink) {
                sink.take(Piece.wholeOf(fields), FieldResults.figuresOf(cycle));
              }
            });
  }

  @Override
  public Optional<FieldSink> analysis(long cycle, Stamp stamp) {
    // Counted from the end, so that the last analysis is drawn.
    return (cycles - 1 - cycle) % every == 0
        ? Optional.of(FieldSink.of(this::take, () -> write(stamp)))
        : Optional.empty();
  }

  /** Keeps what it draws of some pieces. Threads may hand over different ones at once. */
  private void take(List<Piece> pieces, FieldStatistics figures) {
    int first = 0;
    for (Piece piece : pieces) {
      for (Drawn drawn : maps) {
        if (drawn.map.field().equals(piece.field())) {
          take(drawn, piece, first - piece.field().variablesBefore(piece.from()), figures);
        }
      }
      first += piece.variables();
    }
  }

  private static void take(Drawn drawn, Piece piece, int shift, FieldStatistics figures) {
    for (int k = 0; k < drawn.points.length; k++) {
      int point = drawn.points[k];
      if (point >= piece.from() && point < piece.to() && !piece.field().isMasked(point)) {
        int row = shift + piece.field().variablesBefore(point);
        drawn.figures[0][k] = figures.mean()[row];
        drawn.figures[1][k] = figures.sd()[row];
        drawn.figures[2][k] = figures.increment()[row];
      }
    }
  }

  /** Writes what it has kept. */
  private void write(Stamp stamp) {
    for (Drawn drawn : maps) {
      FieldMap map = drawn.map;
      Field field = map.field();
      Optional<Coordinate> level = map.level();
      int width = map.columns().length;
      int plane = width * map.rows().length;
      for (int k = 0; k < drawn.points.length; k++) {
        int point = drawn.points[k];
        int row = k % plane / width;
        table.row(stamp).text(field.name());
        table.number(
            level.isPresent() ? field.value(level.get(), map.levels()[k / plane]) : Double.NaN);
        table.number(row).number(k % width);
        table.number(field.value(map.across(), point)).number(field.value(map.up(), point));
        for (double[] figure : drawn.figures) {
          table.number(field.isMasked(point) ? Double.NaN : figure[k]);
        }
        table.end();
      }
    }
  }
}
