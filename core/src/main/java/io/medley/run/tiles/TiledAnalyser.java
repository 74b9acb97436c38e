package io.medley.run.tiles;

import io.medley.api.plugin.Workers;
import io.medley.api.result.Stamp;
import io.medley.inference.offline.BlockAnalyser;
import io.medley.inference.offline.Tiles;
import io.medley.inference.window.StateInFiles;
import io.medley.io.field.FieldSink;
import io.medley.io.field.MemberFiles;
import io.medley.io.field.Piece;
import io.medley.results.tables.FieldWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.function.IntConsumer;
import java.util.function.IntSupplier;
import java.util.function.Supplier;

/** Analyses the members' files of one cycle after another, as {@code medley analyse} does once. */
public final class TiledAnalyser {
  private final BlockAnalyser analyser;
  private final Workers workers;
  private final IntSupplier lanes;
  private final Supplier<Optional<TileTasks.Remote>> remote;
  private final List<FieldWriter> writers = new ArrayList<>();
  private double variance = Double.NaN;

  /** What an analysis has to say, and how many values the files could not hold. */
  public record Report(List<String> notes, long clipped) {}

  /**
   * Takes what is known only once the run has begun.
   *
   * @param lanes for how many tiles at once the heap has room
   * @param remote the machines that may share the work
   */
  public TiledAnalyser(
      BlockAnalyser analyser,
      Workers workers,
      IntSupplier lanes,
      Supplier<Optional<TileTasks.Remote>> remote) {
    this.analyser = analyser;
    this.workers = workers;
    this.lanes = lanes;
    this.remote = remote;
  }

  /** Has a writer take the statistics of each time. */
  public void writeTo(FieldWriter writer) {
    writers.add(writer);
  }

  /** Returns the members' variance at the last time, on average over all variables. */
  public double variance() {
    return variance;
  }

  /**
   * Updates copies of a forecast's files, which those of any past states follow.
   *
   * @param scratch a folder that is named after all that the analysis depends on
   */
  public Report analyse(
      StateInFiles.Task task, MemberFiles forecast, MemberFiles copies, Path scratch) {
    List<Piece> all = Tiles.of(forecast);
    Tiles tiles = new Tiles(forecast, task.readings(), analyser, task.filter());
    TileTasks tasks = new TileTasks(scratch);
    // A single task would only add the wait in the queue.
    remote
        .get()
        .filter(machines -> all.size() > machines.tilesPerTask())
        .ifPresent(
            machines -> {
              List<Path> files = forecast.members().stream().map(MemberFiles.Member::file).toList();
              tasks.complete(
                  all.size(),
                  new SharedCycle(files, task.readings(), task.filter().settings()).save(),
                  machines);
            });
    try (AnalysisOutput output =
        new AnalysisOutput(
            copies,
            analyser.members(),
            true,
            sinks(writer -> writer.analysis(task.cycle(), task.stamp())))) {
      forEachTile(all.size(), k -> output.analyse(tiles, all.get(k), tasks.fileOf(k)));
      variance = output.variance();
      return new Report(output.notes(), output.clipped());
    }
  }

  /** Writes the statistics of a cycle that has no reading. */
  public void pass(long cycle, Stamp stamp, MemberFiles members) {
    summarise(members, sinks(writer -> writer.analysis(cycle, stamp)));
  }

  /** Writes those of a past state. */
  public void smoothed(long cycle, Stamp stamp, MemberFiles members) {
    summarise(members, sinks(writer -> writer.smoothed(cycle, stamp)));
  }

  /** Writes those of a step of the forecast. */
  public void forecast(Stamp stamp, MemberFiles members) {
    summarise(members, sinks(writer -> writer.forecast(stamp)));
  }

  private void summarise(MemberFiles members, List<FieldSink> sinks) {
    List<Piece> all = Tiles.of(members);
    try (AnalysisOutput output = new AnalysisOutput(members, members.size(), false, sinks)) {
      forEachTile(all.size(), k -> output.pass(List.of(all.get(k))));
      variance = output.variance();
    }
  }

  private List<FieldSink> sinks(Function<FieldWriter, Optional<FieldSink>> open) {
    return writers.stream().flatMap(writer -> open.apply(writer).stream()).toList();
  }

  private void forEachTile(int count, IntConsumer task) {
    AtomicInteger next = new AtomicInteger();
    workers.forEach(
        Math.min(count, lanes.getAsInt()),
        lane -> {
          for (int k = next.getAndIncrement(); k < count; k = next.getAndIncrement()) {
            task.accept(k);
          }
        });
  }
}
