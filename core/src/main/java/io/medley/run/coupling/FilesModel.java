package io.medley.run.coupling;

import com.google.inject.Provider;
import io.medley.algebra.Columns;
import io.medley.algebra.Matrices;
import io.medley.algebra.Vectors;
import io.medley.api.math.Randomness;
import io.medley.api.model.Parameter;
import io.medley.api.model.ParameterRows;
import io.medley.api.model.Variables;
import io.medley.api.observation.Stencil;
import io.medley.api.plugin.Setting;
import io.medley.api.plugin.SettingException;
import io.medley.api.plugin.StartsProcess;
import io.medley.api.plugin.Stateful;
import io.medley.api.plugin.Workers;
import io.medley.inference.window.RecordingModel;
import io.medley.io.field.MemberFiles;
import io.medley.io.field.Piece;
import io.medley.io.storage.Decimals;
import io.medley.model.time.Clock;
import io.medley.results.folder.ResultFolder;
import io.medley.run.launch.Workspace;
import jakarta.inject.Inject;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;

/** Drives a program that knows nothing of Medley, through a restart file for each member. */
@StartsProcess
public final class FilesModel implements RecordingModel, Stateful {
  record Settings(
      @Setting(
              doc =
                  "The program and its arguments, with ${from} and the like filled in; no shell reads them")
          List<String> command,
      @Setting(
              doc =
                  "A folder that is copied for each run; in NAME.template, ${from} and the like are filled in")
          Optional<Path> template,
      @Setting(
              doc = "The file that the program reads its state from, and must leave the new one in")
          String state,
      @Setting(
              doc =
                  "With a window, the file in which the program leaves its states along the dimension time")
          Optional<String> history,
      @Setting(doc = "Named numbers for the templates, fixed or estimated", defaultValue = "{}")
          Map<String, Parameter> parameters,
      @Setting(doc = "Whether the program adds noise of its own", defaultValue = "false")
          boolean stochastic,
      @Setting(
              doc =
                  "Seconds after which a run hangs; if omitted, a minute more than 10 times the slowest that ended well",
              above = 0)
          Optional<Double> timeout,
      @Setting(
              doc = "How often a run that fails or hangs is tried again",
              defaultValue = "2",
              min = 0,
              max = 100)
          int retries,
      @Setting(
              doc =
                  "The share of members that must get through each interval; the rest are replaced",
              defaultValue = "0.8",
              above = 0,
              max = 1)
          double leastShare) {

    Settings {
      if (command.isEmpty()) {
        throw new SettingException("command", "name a program");
      }
      requireWithinFolder("state", state, "restart.nc");
      history.ifPresent(file -> requireWithinFolder("history", file, "history.nc"));
    }

    private static void requireWithinFolder(String key, String file, String example) {
      if (file.isBlank()
          || Path.of(file).isAbsolute()
          || Path.of(file).normalize().startsWith("..")) {
        throw new SettingException(
            key, "must be a file within the member's folder, such as " + example);
      }
    }
  }

  private final Settings settings;
  private final Variables variables;
  private final Placeholders placeholders;
  private final MemberFolders folders;
  private final Workers workers;
  private final List<String> warnings = new ArrayList<>();
  private final Restarts restarts = new Restarts();
  private Recording recording;

  @Inject
  FilesModel(
      Settings settings,
      Optional<MemberFiles> ensemble,
      Workspace workspace,
      Workers workers,
      Provider<Clock> clock) {
    this.settings = settings;
    this.workers = workers;
    MemberFiles members =
        ensemble.orElseThrow(
            () ->
                new SettingException(
                    "",
                    "needs its members as files: ensemble: {files: \"members/*.nc\", fields: [...]}"));
    if (members.settings().along().isPresent()) {
      throw new SettingException("", "needs a file for each member; remove ensemble.along");
    }
    variables = Variables.of(members.fields());
    placeholders =
        new Placeholders(settings.parameters, settings.template, settings.command, clock);
    folders =
        new MemberFolders(
            workspace, members, placeholders.template(), settings.state, settings.history);
    placeholders.template().requireOwnCopy("state", settings.state);
    settings.history.ifPresent(file -> placeholders.template().requireOwnCopy("history", file));
    recording = new Recording(folders, workers, new double[0]);
    workspace.declare(ResultFolder.LOGS);
    workspace.share(
        new Workspace.User(() -> pathsOf(restarts.saved()), () -> pathsOf(restarts.recent())));
  }

  private List<Path> pathsOf(List<Restart> some) {
    return some.stream().map(each -> folders.of(each).path()).toList();
  }

  @Override
  public Variables variables() {
    return variables;
  }

  @Override
  public boolean isStochastic() {
    return settings.stochastic;
  }

  @Override
  public void advance(
      double[][] state, ParameterRows parameters, double from, double to, Randomness random) {
    List<Piece> whole = Piece.wholeOf(folders.members().fields());
    IntFunction<Exchange> exchanges =
        j ->
            new Exchange(
                whole,
                Matrices.column(state, j),
                (part, first) ->
                    Columns.set(Arrays.copyOfRange(state, first, first + part.length), j, part));
    run(state[0].length, exchanges, parameters, from, to, random).lost().stream()
        .forEach(j -> Columns.set(state, j, Vectors.filled(state.length, Double.NaN)));
  }

  Recording.Leg run(
      int members,
      IntFunction<Exchange> exchanges,
      ParameterRows parameters,
      double from,
      double to,
      Randomness random) {
    List<Restart> parents = restarts.leave(from, members);
    MemberRun.Course course =
        new MemberRun.Course("to-" + Decimals.format(to), recording.timesWithin(from, to));
    List<MemberRun> runs = new ArrayList<>();
    for (int j = 0; j < members; j++) {
      Map<String, String> values = placeholders.of(j, parameters, from, to, random);
      runs.add(new MemberRun(folders, j, parents.get(j), exchanges.apply(j), values, course));
    }
    MemberRunner runner = new MemberRunner(settings, folders, workers);
    runner.complete(runs);
    warnings.addAll(runner.report(runs, to));
    noteClipped(runs.stream().filter(MemberRun::wasClipped).count());
    List<MemberRun> finished = runs.stream().filter(MemberRun::hasFinished).toList();
    List<Restart> ends = new ArrayList<>();
    BitSet lost = new BitSet();
    for (int j = 0; j < members; j++) {
      lost.set(j, !runs.get(j).hasFinished());
      ends.add((lost.get(j) ? finished.get(j % finished.size()) : runs.get(j)).restart());
    }
    restarts.reach(to, ends);
    Recording.Leg leg = new Recording.Leg(from, to, ends, lost, random);
    recording.add(leg);
    return leg;
  }

  Restarts restarts() {
    return restarts;
  }

  void noteClipped(long count) {
    if (count > 0) {
      warnings.add(
          "some values lay beyond what "
              + settings.state
              + " can store, and were cut off; store the fields unpacked, or give ensemble.bounds");
    }
  }

  MemberFolders folders() {
    return folders;
  }

  public boolean hasHistory() {
    return settings.history.isPresent();
  }

  @Override
  public void record(double[] times) {
    recording = new Recording(folders, workers, times);
  }

  @Override
  public double[][] predict(List<Stencil> stencils, double[] times) {
    return recording.predict(stencils, times, this::filesAt);
  }

  @Override
  public double[][] variablesAt(double time) {
    return recording.variablesAt(time, this::filesAt);
  }

  /** Returns the members' restart files at a time that the run has reached since its checkpoint. */
  public MemberFiles filesAt(double time) {
    return folders.filesOf(restarts.at(time, folders.members().size()));
  }

  @Override
  public List<String> takeWarnings() {
    List<String> taken = List.copyOf(warnings);
    warnings.clear();
    return taken;
  }

  @Override
  public Map<String, double[]> save() {
    return restarts.save();
  }

  @Override
  public void restore(Map<String, double[]> arrays) {
    restarts.restore(arrays);
  }
}
