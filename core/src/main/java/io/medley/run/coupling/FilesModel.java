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
import io.medley.io.storage.Decimals;
import io.medley.model.time.Clock;
import io.medley.results.folder.ResultFolder;
import io.medley.run.launch.Workspace;
import jakarta.inject.Inject;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;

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

  private static final String ORIGIN = "origin";
  private static final String TIME = "time";
  private static final String RESTARTS = "restarts";

  private final Settings settings;
  private final Variables variables;
  private final Placeholders placeholders;
  private final MemberFolders folders;
  private final Workers workers;
  private final List<String> warnings = new ArrayList<>();

  /** The restarts at each time since the last checkpoint. */
  private final NavigableMap<Double, List<Restart>> reached = new TreeMap<>();

  /** Every restart that has been among those. */
  private final List<Restart> recent = new ArrayList<>();

  private List<Restart> saved = List.of();
  private double origin = Double.NaN;
  private Recording recording;
  private Optional<Supplier<List<Restart>>> initial = Optional.empty();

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
    workspace.share(new Workspace.User(() -> pathsOf(saved), () -> pathsOf(recent)));
  }

  private List<Path> pathsOf(List<Restart> restarts) {
    return restarts.stream().map(each -> folders.of(each).path()).toList();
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
    Recording.Leg leg =
        run(
            state[0].length,
            j -> Optional.of(Matrices.column(state, j)),
            parameters,
            from,
            to,
            random);
    workers.forEach(
        state[0].length,
        j ->
            Columns.set(
                state,
                j,
                leg.lost().get(j)
                    ? Vectors.filled(state.length, Double.NaN)
                    : folders.read(leg.restarts().get(j))));
  }

  /** Takes each member's variables, unless its restart file has them already. */
  Recording.Leg run(
      int members,
      IntFunction<Optional<double[]>> starts,
      ParameterRows parameters,
      double from,
      double to,
      Randomness random) {
    origin = Double.isNaN(origin) ? from : origin;
    List<Restart> parents = restartsAt(from, members);
    MemberRun.Course course =
        new MemberRun.Course("to-" + Decimals.format(to), recording.timesWithin(from, to));
    List<MemberRun> runs = new ArrayList<>();
    for (int j = 0; j < members; j++) {
      Map<String, String> values = placeholders.of(j, parameters, from, to, random);
      runs.add(new MemberRun(folders, j, parents.get(j), starts.apply(j), values, course));
    }
    MemberRunner runner = new MemberRunner(settings, folders, workers);
    runner.complete(runs);
    warnings.addAll(runner.report(runs, to));
    noteClipped(runs.stream().filter(MemberRun::wasClipped).count());
    List<MemberRun> finished = runs.stream().filter(MemberRun::hasFinished).toList();
    List<Restart> restarts = new ArrayList<>();
    BitSet lost = new BitSet();
    for (int j = 0; j < members; j++) {
      lost.set(j, !runs.get(j).hasFinished());
      restarts.add((lost.get(j) ? finished.get(j % finished.size()) : runs.get(j)).restart());
    }
    reach(to, restarts);
    Recording.Leg leg = new Recording.Leg(from, to, restarts, lost, random);
    recording.add(leg);
    return leg;
  }

  /** Has the members go on from other files at a time. */
  void reach(double time, List<Restart> restarts) {
    reached.keySet().removeIf(later -> !Clock.before(later, time));
    reached.put(time, restarts);
    recent.addAll(restarts);
  }

  void startFrom(Supplier<List<Restart>> restarts) {
    initial = Optional.of(restarts);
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

  List<Restart> restartsAt(double time, int members) {
    for (Map.Entry<Double, List<Restart>> entry : reached.entrySet()) {
      if (Clock.same(entry.getKey(), time) && entry.getValue().size() == members) {
        return entry.getValue();
      }
    }
    if (!Double.isNaN(origin) && !Clock.same(time, origin)) {
      throw new IllegalStateException(
          "the model files goes through each interval once, so use a filter that does not run it again");
    }
    return initial
        .map(Supplier::get)
        .orElseGet(() -> IntStream.range(0, members).mapToObj(j -> Restart.initial(j, 0)).toList());
  }

  /** Returns the members' restart files at a time that the run has reached since its checkpoint. */
  public MemberFiles filesAt(double time) {
    return folders.filesOf(restartsAt(time, folders.members().size()));
  }

  @Override
  public List<String> takeWarnings() {
    List<String> taken = List.copyOf(warnings);
    warnings.clear();
    return taken;
  }

  @Override
  public Map<String, double[]> save() {
    if (reached.isEmpty()) {
      return Map.of();
    }
    double time = reached.lastKey();
    reached.headMap(time).clear();
    recent.clear();
    saved = reached.lastEntry().getValue();
    return Map.of(
        ORIGIN, new double[] {origin}, TIME, new double[] {time}, RESTARTS, Restart.save(saved));
  }

  @Override
  public void restore(Map<String, double[]> arrays) {
    double[] restarts = arrays.get(RESTARTS);
    if (restarts != null) {
      saved = Restart.restore(restarts);
      origin = Objects.requireNonNull(arrays.get(ORIGIN))[0];
      reached.put(Objects.requireNonNull(arrays.get(TIME))[0], saved);
    }
  }
}
