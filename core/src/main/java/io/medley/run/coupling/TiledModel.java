package io.medley.run.coupling;

import com.google.common.base.Suppliers;
import com.google.common.collect.Lists;
import com.google.common.collect.ObjectArrays;
import io.medley.algebra.Columns;
import io.medley.algebra.Matrices;
import io.medley.api.math.Ensemble;
import io.medley.api.math.Randomness;
import io.medley.api.model.ParameterRows;
import io.medley.api.model.Variables;
import io.medley.api.observation.Stencil;
import io.medley.api.plugin.StartsProcess;
import io.medley.api.plugin.Workers;
import io.medley.api.result.Estimate;
import io.medley.api.result.Stamp;
import io.medley.inference.offline.PredictedRow;
import io.medley.inference.offline.Tiles;
import io.medley.inference.window.StateInFiles;
import io.medley.io.field.MemberFiles;
import io.medley.io.field.OpenMembers;
import io.medley.io.field.Piece;
import io.medley.io.storage.Fingerprint;
import io.medley.model.dynamics.Dynamics;
import io.medley.model.dynamics.LostMembers;
import io.medley.model.dynamics.Moments;
import io.medley.model.forcing.Events;
import io.medley.model.transform.Range;
import io.medley.model.transform.UnconstrainedSpace;
import io.medley.run.tiles.TiledAnalyser;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** The model {@code files} in a run that never holds the whole ensemble. */
@StartsProcess
public final class TiledModel implements StateInFiles {
  private final FilesModel program;
  private final MemberFolders folders;
  private final UnconstrainedSpace bounds;
  private final TiledAnalyser analyser;
  private final Workers workers;
  private final HeldPoints held;
  private final Restarts restarts;

  /** The rows that events change, which go back into the files. */
  private final int[] targets;

  /** Each member's first restart file, whose key is a hash of its state. */
  private final Supplier<List<Restart>> initial = Suppliers.memoize(this::hashInitial);

  /**
   * Wraps a program.
   *
   * @param whole its dynamics
   * @param events those of the held points
   */
  public TiledModel(
      Dynamics whole, HeldPoints held, Events events, TiledAnalyser analyser, Workers workers) {
    this.program = (FilesModel) whole.model();
    this.folders = program.folders();
    this.bounds = whole.bounds();
    this.analyser = analyser;
    this.workers = workers;
    this.held = held;
    targets =
        events.all().stream()
            .flatMap(event -> Stream.concat(event.set().stream(), event.add().stream()))
            .flatMapToInt(change -> Arrays.stream(change.targets()))
            .distinct()
            .toArray();
    restarts = program.restarts();
    restarts.startFrom(initial);
  }

  private int members() {
    return folders.members().size();
  }

  private List<Restart> hashInitial() {
    Restart[] first = new Restart[members()];
    workers.forEach(
        first.length,
        j -> first[j] = Restart.initial(j, folders.check(Restart.initial(j, 0), Exchange.UNREAD)));
    return List.of(first);
  }

  /** Returns the fingerprint of the first members, and so refuses any that lacks some value. */
  public Fingerprint fingerprint() {
    return Fingerprint.of(
        "members",
        folders.members().members().get(0).file(),
        time -> Fingerprint.mix(0, Restart.save(initial.get())));
  }

  public TiledAnalyser analyser() {
    return analyser;
  }

  @Override
  public Variables variables() {
    return held.variables();
  }

  @Override
  public UnconstrainedSpace bounds() {
    return bounds;
  }

  @Override
  public boolean isStochastic() {
    return program.isStochastic();
  }

  @Override
  public List<String> takeWarnings() {
    return program.takeWarnings();
  }

  @Override
  public void advance(
      double[][] state, ParameterRows parameters, double from, double to, Randomness random) {
    List<Piece> pieces = Arrays.stream(targets).mapToObj(held.pieces()::get).toList();
    double[][] changed = Matrices.select(state, targets);
    IntFunction<Exchange> exchanges =
        j -> new Exchange(pieces, Matrices.column(changed, j), Exchange.UNREAD);
    Recording.Leg leg = program.run(members(), exchanges, parameters, from, to, random);
    if (!leg.lost().isEmpty()) {
      restarts.revise(
          to, restarts.states(to, members()).stream().map(each -> replaceLost(each, leg)).toList());
    }
    Matrices.set(state, variablesAt(to));
    // The host then gives their parameters the same combinations.
    leg.lost().stream().forEach(j -> state[0][j] = Double.NaN);
  }

  /** Gives each lost member a file of its own, with a combination of the others' fields. */
  private List<Restart> replaceLost(List<Restart> state, Recording.Leg leg) {
    List<Restart> replaced = new ArrayList<>(state);
    int[] lost = leg.lost().stream().toArray();
    for (int j : lost) {
      replaced.set(j, folders.copy(state.get(j), j, "replaces " + j));
    }
    MemberFiles members = folders.filesOf(state);
    try (OpenMembers others = new OpenMembers(members, false);
        OpenMembers fresh =
            new OpenMembers(
                folders.filesOf(Arrays.stream(lost).mapToObj(replaced::get).toList()), true)) {
      for (Piece tile : Tiles.of(members)) {
        double[][] rows = others.read(List.of(tile));
        Range range = Range.of(members.boundsOf(tile.field()));
        LostMembers.redraw(rows, leg.lost(), any -> range, leg.random());
        program.noteClipped(fresh.write(List.of(tile), Columns.select(rows, lost)));
      }
    }
    return replaced;
  }

  @Override
  public void remember(double time, int count) {
    restarts.remember(time, members(), count);
  }

  @Override
  public List<String> analyse(Task task) {
    double time = task.stamp().time();
    List<Restart> forecast =
        restarts.states(time, members()).stream().flatMap(List::stream).toList();
    String name =
        "tiles-"
            + Long.toHexString(
                Fingerprint.mix(PredictedRow.hash(task.readings()), Restart.save(forecast)));
    Restart[] copies = new Restart[forecast.size()];
    workers.forEach(
        copies.length, j -> copies[j] = folders.copy(forecast.get(j), j % members(), name));
    Path scratch = folders.workspace().place().scratch().resolve(name);
    TiledAnalyser.Report report =
        analyser.analyse(
            task, folders.filesOf(forecast), folders.filesOf(List.of(copies)), scratch);
    program.noteClipped(report.clipped());
    restarts.revise(time, Lists.partition(List.of(copies), members()));
    return report.notes();
  }

  @Override
  public void pass(long cycle, Stamp stamp) {
    analyser.pass(cycle, stamp, program.filesAt(stamp.time()));
  }

  /** Writes the fields of a state that the smoother has done with. */
  public void showSmoothed(long cycle, Stamp stamp) {
    analyser.smoothed(cycle, stamp, folders.filesOf(restarts.smoothed(stamp.time(), members())));
  }

  /** Writes the fields of a step of the forecast. */
  public void showForecast(Stamp stamp) {
    analyser.forecast(stamp, program.filesAt(stamp.time()));
  }

  @Override
  public void record(double[] times) {
    program.record(times);
  }

  @Override
  public double[][] predict(List<Stencil> stencils, double[] times) {
    return program.predict(stencils, times);
  }

  @Override
  public double[][] variablesAt(double time) {
    return variablesIn(program.filesAt(time));
  }

  @Override
  public List<double[][]> statesAt(double time) {
    return restarts.states(time, members()).stream()
        .map(folders::filesOf)
        .map(this::variablesIn)
        .toList();
  }

  @Override
  public double[][] variablesIn(MemberFiles files) {
    return held.stencils().apply(files, workers);
  }

  /** Returns an estimate with all the variables, for the one table that asks for them. */
  public Estimate whole(Estimate estimate) {
    double[][] own = estimate.members().state();
    double[][] rows =
        ObjectArrays.concat(
            program.filesAt(estimate.stamp().time()).readAll(),
            Arrays.copyOfRange(own, variables().size(), own.length),
            double[].class);
    return Moments.estimate(estimate.stamp(), Ensemble.of(rows), 0);
  }
}
