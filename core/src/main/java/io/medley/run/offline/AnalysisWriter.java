package io.medley.run.offline;

import io.medley.api.math.Rows;
import io.medley.api.model.Field;
import io.medley.api.observation.ObservationOperator;
import io.medley.api.plugin.Workers;
import io.medley.api.result.Check;
import io.medley.api.result.Cycle;
import io.medley.api.result.Estimate;
import io.medley.api.result.ResultTable;
import io.medley.api.result.Stamp;
import io.medley.diagnostics.score.Outcome;
import io.medley.diagnostics.score.Score;
import io.medley.diagnostics.score.Status;
import io.medley.diagnostics.verdict.Verdict;
import io.medley.inference.offline.AnalysisChecks;
import io.medley.inference.offline.FieldAnalysis;
import io.medley.inference.offline.FieldAnalysis.Prepared;
import io.medley.inference.offline.Residuals;
import io.medley.inference.offline.Tiles;
import io.medley.io.field.FieldMap;
import io.medley.io.field.FieldSink;
import io.medley.io.field.MemberFiles;
import io.medley.io.field.Piece;
import io.medley.io.field.StatisticsFile;
import io.medley.io.storage.Disk;
import io.medley.model.observation.OutlierGate;
import io.medley.model.observation.SensorReading;
import io.medley.model.time.Clock;
import io.medley.results.folder.AnalysisSummary;
import io.medley.results.folder.RepeatKey;
import io.medley.results.folder.RepeatTables;
import io.medley.results.folder.ResultFolder;
import io.medley.results.tables.MapsTable;
import io.medley.results.tables.MemberFolder;
import io.medley.results.tables.StationsTable;
import io.medley.run.tiles.AnalysisOutput;
import io.medley.run.tiles.TileTasks;
import io.medley.run.wiring.Host;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.DoubleConsumer;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Carries out an analysis in a result folder. */
public final class AnalysisWriter implements AutoCloseable {
  private static final int MAX_NOTES = 3;

  private final FieldAnalysis analysis;
  private final Host host;
  private final RepeatTables tables = new RepeatTables(RepeatKey.ONLY, false);
  private final StationsTable stations;
  private final Optional<MapsTable> maps;
  private final Optional<ResultTable> rejected;
  private final Stamp stamp = Clock.startingAt(0).stamp(0);
  private final LongAdder nanosOnFiles = new LongAdder();

  /**
   * Where and how the tiles are computed.
   *
   * @param draft where the results are written
   * @param lanes runs as many tiles at once as there is room for
   * @param progress hears each further share of the work, and throws to stop it
   */
  public record Resources(
      ResultFolder folder,
      Path draft,
      Workers lanes,
      Optional<TileTasks.Remote> remote,
      DoubleConsumer progress) {}

  public AnalysisWriter(FieldAnalysis analysis, Host host) {
    this.analysis = analysis;
    this.host = host;
    List<Field> fields = analysis.members().fields();
    stations = new StationsTable(tables, fields, analysis.sensors(), 1);
    maps =
        FieldMap.allOf(fields).isEmpty()
            ? Optional.empty()
            : Optional.of(new MapsTable(tables, fields, 1));
    rejected =
        analysis
            .settings()
            .gate()
            .map(
                any ->
                    tables.table("rejected.csv", List.of("name", "line", "value", "innovation")));
  }

  /** Returns the entries of the result folder that it writes. */
  public List<String> fileNames() {
    return Stream.concat(
            Stream.of(MemberFolder.NAME, StatisticsFile.ANALYSIS),
            tables.headers().keySet().stream())
        .toList();
  }

  /** Writes the members, the fields and the tables. */
  public AnalysisSummary write(Resources resources) {
    long start = System.nanoTime();
    Prepared prepared = analysis.prepare(onFiles(analysis::predict));
    tables.open(resources.draft, Optional.empty());
    List<Check> checks = new ArrayList<>(prepared.crossValidate());
    List<String> findings = new ArrayList<>();
    Map<Score, Double> scores = new EnumMap<>(Score.class);
    Path figures = resources.draft.resolve(StatisticsFile.ANALYSIS);
    Path members = resources.draft.resolve(MemberFolder.NAME);
    MemberFiles copies =
        onFiles(() -> analysis.members().copy(analysis.members(), members, host.workers()));
    Cycle cycle;
    try (AnalysisOutput output =
        onFiles(() -> new AnalysisOutput(copies, copies.size(), true, sinks(copies, figures)))) {
      cycle = analysis.isInTiles() ? inTiles(prepared, output, resources) : whole(prepared, output);
      nanosOnFiles.add(output.nanosOnFiles());
      scores.putAll(scores(prepared, cycle));
      checks.addAll(checks(prepared, cycle, output));
      analysis.members().fields().forEach(field -> findings.add(output.describe(field)));
      output.notes().stream().limit(MAX_NOTES).forEach(host.warnings()::warn);
    }
    writeTables(prepared, cycle, prepared.fitted(cycle, copies));
    tables.close();
    double[] none = {};
    return new AnalysisSummary(
        new Outcome(Status.OK, "", scores, none, none, List.of(), new Verdict(checks, 0, findings)),
        analysis.settings().filter().typeName(),
        prepared.choice(),
        analysis.members(),
        prepared.readings().size(),
        1e-9 * (System.nanoTime() - start),
        1e-9 * (double) nanosOnFiles.sum());
  }

  private List<FieldSink> sinks(MemberFiles copies, Path figures) {
    StatisticsFile file =
        new StatisticsFile(
            copies, figures, new StatisticsFile.Content(true, false, Optional.empty()), true);
    FieldSink written = FieldSink.of((pieces, own) -> file.write(pieces, 0, own), file::close);
    return Stream.concat(
            Stream.of(written), maps.flatMap(table -> table.analysis(0, stamp)).stream())
        .toList();
  }

  private static Map<Score, Double> scores(Prepared prepared, Cycle cycle) {
    return Map.of(
        Score.LOG_LIKELIHOOD, cycle.logLikelihood(),
        Score.INNOVATION_MEAN, Rows.mean(cycle.innovations()),
        Score.INNOVATION_RMS, Residuals.rms(cycle.innovations()),
        Score.REJECTED, (double) prepared.gate().rejected().size());
  }

  private List<Check> checks(Prepared prepared, Cycle cycle, AnalysisOutput output) {
    return List.of(
        AnalysisChecks.outliers(prepared.readings(), cycle.innovations()),
        AnalysisChecks.spread(
            analysis.members().fields().stream().filter(output::hadNoSpread).toList()),
        AnalysisChecks.storage(output.clipped()));
  }

  private Cycle whole(Prepared prepared, AnalysisOutput output) {
    List<Piece> all = Piece.wholeOf(analysis.members().fields());
    return prepared.analyseWhole(output.read(all), result -> output.add(all, result));
  }

  private Cycle inTiles(Prepared prepared, AnalysisOutput output, Resources resources) {
    List<Piece> all = Tiles.of(analysis.members());
    Tiles tiles = prepared.tiles();
    Path scratch = resources.folder.checkpoints().resolve("tiles");
    TileTasks tasks = new TileTasks(scratch.resolve(Long.toHexString(prepared.fingerprint())));
    resources.remote.ifPresent(remote -> tasks.complete(all.size(), prepared.share(), remote));
    resources.lanes.forEach(
        all.size(),
        k -> {
          resources.progress.accept(1.0 / all.size());
          output.analyse(tiles, all.get(k), tasks.fileOf(k));
        });
    Disk.delete(scratch);
    return prepared.analysePredictions();
  }

  private <T> T onFiles(Supplier<T> work) {
    long start = System.nanoTime();
    T result = work.get();
    nanosOnFiles.add(System.nanoTime() - start);
    return result;
  }

  private void writeTables(Prepared prepared, Cycle cycle, Estimate fitted) {
    List<SensorReading> readings = prepared.readings();
    for (int k = 0; k < readings.size(); k++) {
      ObservationOperator original = readings.get(k).sensor().operator();
      stations.write((SensorReading) cycle.readings().get(k), original, cycle.forecast(), fitted);
    }
    OutlierGate gate = prepared.gate();
    for (int k = 0; k < gate.rejected().size(); k++) {
      Cycle.Outlier each = gate.rejected().get(k);
      ResultTable row = rejected.orElseThrow().row(stamp).text(each.name());
      row.number((double) gate.lines().get(k)).number(each.value()).number(each.innovation()).end();
    }
  }

  @Override
  public void close() {
    tables.close();
  }
}
