package io.medley.run.tiles;

import io.medley.algebra.Columns;
import io.medley.algebra.Digits;
import io.medley.algebra.Vectors;
import io.medley.api.math.Ensemble;
import io.medley.api.math.Rows;
import io.medley.api.model.Field;
import io.medley.inference.offline.TileResult;
import io.medley.inference.offline.Tiles;
import io.medley.io.field.FieldSink;
import io.medley.io.field.FieldStatistics;
import io.medley.io.field.MemberFiles;
import io.medley.io.field.OpenMembers;
import io.medley.io.field.Piece;
import io.medley.model.dynamics.Moments;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;

/**
 * Puts analysed tiles into the members' files, and hands their statistics on. Any thread may add
 * one.
 */
public final class AnalysisOutput implements AutoCloseable {
  private final OpenMembers copies;
  private final int members;
  private final List<FieldSink> sinks;

  /** In the order of the tiles, so that the totals do not depend on the threads. */
  private final Map<Piece, Sums> sums =
      new ConcurrentSkipListMap<>(
          Comparator.comparingInt(Piece::number).thenComparingInt(Piece::from));

  private final LongAdder clipped = new LongAdder();
  private final LongAdder nanosOnFiles = new LongAdder();

  private record Sums(double before, double after, double moved, List<String> notes) {}

  /**
   * Takes the sinks, which it closes.
   *
   * @param members how many of the files hold the present state; the rest are past ones
   */
  public AnalysisOutput(MemberFiles files, int members, boolean writable, List<FieldSink> sinks) {
    this.members = members;
    this.sinks = sinks;
    copies = new OpenMembers(files, writable);
  }

  /** Reads from the copies, which halves the files and caches that are open. */
  public double[][] read(List<Piece> tile) {
    return timed(() -> copies.read(tile));
  }

  /** Adds a tile, from its file if a task has computed it. */
  public void analyse(Tiles tiles, Piece tile, Path computed) {
    add(
        List.of(tile),
        Files.exists(computed)
            ? timed(() -> TileResult.read(computed))
            : tiles.analyse(tile, read(List.of(tile))));
  }

  public void add(List<Piece> tile, TileResult result) {
    long start = System.nanoTime();
    clipped.add(copies.write(tile, result.rows()));
    summarise(tile, result, moments(result.rows()));
    nanosOnFiles.add(System.nanoTime() - start);
  }

  private <T> T timed(Supplier<T> reading) {
    long start = System.nanoTime();
    T result = reading.get();
    nanosOnFiles.add(System.nanoTime() - start);
    return result;
  }

  /** Returns the time that all threads together have spent reading and writing. */
  public long nanosOnFiles() {
    return nanosOnFiles.sum();
  }

  /** Hands on the statistics of a tile that stays as it is. */
  public void pass(List<Piece> tile) {
    double[][] rows = read(tile);
    Moments moments = moments(rows);
    summarise(tile, new TileResult(rows, moments, List.of()), moments);
  }

  private Moments moments(double[][] rows) {
    double[][] present =
        rows[0].length == members ? rows : Columns.select(rows, Vectors.range(members));
    return Moments.of(present, Ensemble.of(present).weights());
  }

  private void summarise(List<Piece> tile, TileResult result, Moments after) {
    double[] increment = after.mean().clone();
    Rows.addScaled(increment, -1, result.before().mean());
    FieldStatistics own = new FieldStatistics(after.mean(), after.sd(), increment);
    sinks.forEach(sink -> sink.take(tile, own));
    int first = 0;
    for (Piece piece : tile) {
      int end = first + piece.variables();
      sums.put(
          piece,
          new Sums(
              squares(result.before().sd(), first, end),
              squares(after.sd(), first, end),
              squares(increment, first, end),
              result.notes()));
      first = end;
    }
  }

  private static double squares(double[] values, int from, int to) {
    return Arrays.stream(values, from, to).map(value -> value * value).sum();
  }

  public String describe(Field field) {
    return field.name()
        + ": the members' deviation goes from "
        + Digits.round(rms(field, Sums::before), 4)
        + " to "
        + Digits.round(rms(field, Sums::after), 4)
        + ", and their mean moves by "
        + Digits.round(rms(field, Sums::moved), 4)
        + " (root mean squares over "
        + field.variables()
        + " points).";
  }

  /** Returns the members' variance after the analysis, on average over all variables. */
  public double variance() {
    return sums.values().stream().mapToDouble(Sums::after).sum()
        / sums.keySet().stream().mapToDouble(Piece::variables).sum();
  }

  public boolean hadNoSpread(Field field) {
    return rms(field, Sums::before) == 0;
  }

  private double rms(Field field, ToDoubleFunction<Sums> part) {
    double total =
        sums.entrySet().stream()
            .filter(entry -> entry.getKey().field().equals(field))
            .mapToDouble(entry -> part.applyAsDouble(entry.getValue()))
            .sum();
    return Math.sqrt(total / field.variables());
  }

  public List<String> notes() {
    return sums.values().stream().flatMap(each -> each.notes.stream()).distinct().toList();
  }

  public long clipped() {
    return clipped.sum();
  }

  @Override
  public void close() {
    try (copies) {
      sinks.forEach(FieldSink::close);
    }
  }
}
