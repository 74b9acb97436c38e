package io.medley.run.coupling;

import com.google.common.base.Suppliers;
import com.google.common.collect.ObjectArrays;
import io.medley.algebra.Columns;
import io.medley.algebra.Matrices;
import io.medley.api.math.Ensemble;
import io.medley.api.math.Randomness;
import io.medley.api.model.Field;
import io.medley.api.model.ParameterRows;
import io.medley.api.model.Variables;
import io.medley.api.observation.Stencil;
import io.medley.api.plugin.StartsProcess;
import io.medley.api.plugin.Workers;
import io.medley.api.result.Estimate;
import io.medley.api.result.Stamp;
import io.medley.inference.offline.PredictedRow;
import io.medley.inference.offline.Stencils;
import io.medley.inference.offline.Tiles;
import io.medley.inference.window.StateInFiles;
import io.medley.io.field.MemberFiles;
import io.medley.io.field.OpenMembers;
import io.medley.io.field.Piece;
import io.medley.io.storage.Disk;
import io.medley.io.storage.Fingerprint;
import io.medley.model.dynamics.Dynamics;
import io.medley.model.dynamics.LostMembers;
import io.medley.model.dynamics.Moments;
import io.medley.model.transform.Range;
import io.medley.model.transform.UnconstrainedSpace;
import io.medley.run.tiles.TiledAnalyser;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** The model {@code files} in a run that never holds the whole ensemble. */
@StartsProcess
public final class TiledModel implements StateInFiles {
  private final FilesModel program;
  private final MemberFolders folders;
  private final UnconstrainedSpace bounds;
  private final TiledAnalyser analyser;
  private final Workers workers;
  private final Variables variables;
  private final Stencils shown;

  /** Each member's first restart file, whose key is a hash of its state. */
  private final Supplier<List<Restart>> initial = Suppliers.memoize(this::hashInitial);

  /**
   * Wraps a program.
   *
   * @param whole its dynamics
   * @param rows those of its state that the tables show
   */
  public TiledModel(Dynamics whole, int[] rows, TiledAnalyser analyser, Workers workers) {
    this.program = (FilesModel) whole.model();
    this.folders = program.folders();
    this.bounds = whole.bounds();
    this.analyser = analyser;
    this.workers = workers;
    MemberFiles members = folders.members();
    List<Field> masked = new ArrayList<>();
    List<Stencil> stencils = new ArrayList<>();
    int first = 0;
    for (Field field : members.fields()) {
      BitSet mask = new BitSet();
      mask.set(0, field.points());
      int offset = first;
      // With a point of every field, a filter can be tried on these variables.
      IntStream own =
          Arrays.stream(rows)
              .map(row -> row - offset)
              .filter(row -> row >= 0 && row < field.variables());
      for (int variable : IntStream.concat(IntStream.of(0), own).sorted().distinct().toArray()) {
        int[] point = {field.pointOf(variable)};
        mask.clear(point[0]);
        stencils.add(
            new Stencil(
                List.of(field.name()),
                new int[] {first + variable},
                new double[] {1},
                field.places(point)));
      }
      masked.add(field.withMask(mask));
      first += field.variables();
    }
    variables =
        new MemberFiles(members.format(), members.settings(), masked, members.members())
            .lay(Variables.of(masked));
    shown = new Stencils(members.fields(), stencils);
    program.startFrom(initial);
  }

  private List<Restart> hashInitial() {
    Restart[] restarts = new Restart[folders.members().size()];
    workers.forEach(
        restarts.length,
        j -> restarts[j] = Restart.initial(j, folders.check(Restart.initial(j, 0))));
    return List.of(restarts);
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
    return variables;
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
    Recording.Leg leg =
        program.run(state[0].length, j -> Optional.empty(), parameters, from, to, random);
    if (!leg.lost().isEmpty()) {
      replaceLost(leg);
    }
    Matrices.set(state, variablesAt(to));
    // The host then gives their parameters the same combinations.
    leg.lost().stream().forEach(j -> state[0][j] = Double.NaN);
  }

  /** Gives each lost member a file of its own, with a combination of the others' fields. */
  private void replaceLost(Recording.Leg leg) {
    List<Restart> restarts = new ArrayList<>(leg.restarts());
    int[] lost = leg.lost().stream().toArray();
    for (int j : lost) {
      restarts.set(j, copy(restarts.get(j), j, "replaces " + j));
    }
    MemberFiles members = folders.filesOf(leg.restarts());
    try (OpenMembers others = new OpenMembers(members, false);
        OpenMembers fresh =
            new OpenMembers(
                folders.filesOf(Arrays.stream(lost).mapToObj(restarts::get).toList()), true)) {
      for (Piece tile : Tiles.of(members)) {
        double[][] rows = others.read(List.of(tile));
        Range range = Range.of(members.boundsOf(tile.field()));
        LostMembers.redraw(rows, leg.lost(), any -> range, leg.random());
        program.noteClipped(fresh.write(List.of(tile), Columns.select(rows, lost)));
      }
    }
    program.reach(leg.to(), restarts);
  }

  /** Copies a restart file for a member. The original stays, so a kill costs no run. */
  private Restart copy(Restart original, int member, String change) {
    Restart copy = original.followedBy(member, new double[0], Map.of("change", change));
    Disk.copy(folders.fileOf(original), folders.fileOf(copy));
    return copy;
  }

  @Override
  public List<String> analyse(Task task) {
    double time = task.stamp().time();
    List<Restart> forecast = program.restartsAt(time, folders.members().size());
    String name =
        "tiles-"
            + Long.toHexString(
                Fingerprint.mix(PredictedRow.hash(task.readings()), Restart.save(forecast)));
    Restart[] copies = new Restart[forecast.size()];
    workers.forEach(copies.length, j -> copies[j] = copy(forecast.get(j), j, name));
    Path scratch = folders.workspace().place().scratch().resolve(name);
    TiledAnalyser.Report report =
        analyser.analyse(
            task, folders.filesOf(forecast), folders.filesOf(List.of(copies)), scratch);
    program.noteClipped(report.clipped());
    program.reach(time, List.of(copies));
    return report.notes();
  }

  @Override
  public void pass(long cycle, Stamp stamp) {
    analyser.pass(cycle, stamp, program.filesAt(stamp.time()));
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
  public double[][] variablesIn(MemberFiles files) {
    return shown.apply(files, workers);
  }

  /** Returns an estimate with all the variables, for the one table that asks for them. */
  public Estimate whole(Estimate estimate) {
    double[][] own = estimate.members().state();
    double[][] rows =
        ObjectArrays.concat(
            program.filesAt(estimate.stamp().time()).readAll(),
            Arrays.copyOfRange(own, variables.size(), own.length),
            double[].class);
    return Moments.estimate(estimate.stamp(), Ensemble.of(rows), 0);
  }
}
