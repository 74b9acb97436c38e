package io.medley.run.execution;

import com.google.common.collect.Lists;
import io.medley.api.math.Ensemble;
import io.medley.api.math.Randomness;
import io.medley.api.result.Check;
import io.medley.config.error.Warnings;
import io.medley.config.pipeline.CheckedPipeline;
import io.medley.config.pipeline.Pipeline;
import io.medley.diagnostics.score.Outcome;
import io.medley.diagnostics.score.Outcomes;
import io.medley.diagnostics.score.Status;
import io.medley.diagnostics.verdict.SelfCheck;
import io.medley.diagnostics.verdict.Verdict;
import io.medley.io.storage.Disk;
import io.medley.model.time.Clock;
import io.medley.results.folder.JobResult;
import io.medley.results.folder.RepeatKey;
import io.medley.results.folder.RepeatTables;
import io.medley.results.folder.ResultFolder;
import io.medley.results.folder.RunDescription;
import io.medley.results.folder.SimulationSummary;
import io.medley.results.folder.StoredFit;
import io.medley.results.folder.Summary;
import io.medley.run.convergence.SimulationSearch;
import io.medley.run.launch.LocalLauncher;
import io.medley.run.setup.FittedDraws;
import io.medley.run.setup.Groups;
import io.medley.run.wiring.Host;
import io.medley.run.wiring.WiredSimulation;
import io.medley.run.wiring.Wiring;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;

/** A simulation at work in a result folder: opened, then computed. */
public final class SimulationRun implements AutoCloseable {
  private final Pipeline pipeline;
  private final Optional<StoredFit> fit;
  private final WorkerPool threads;
  private final Host host;
  private final Randomness random;
  private final List<Group> groups = new ArrayList<>();
  private final RunDescription description;
  private Optional<ResultFolder> folder = Optional.empty();

  /** One group, or the only simulation. */
  private record Group(RepeatKey key, CheckedPipeline pipeline, Optional<FittedDraws> draws) {
    boolean isNew() {
      return draws.filter(FittedDraws::isNew).isPresent();
    }
  }

  /** Checks the pipeline, its files and the fit's folder, and writes nothing yet. */
  public SimulationRun(Pipeline given, Optional<Path> from, int threads, boolean allowExternal) {
    pipeline = given.forSimulation();
    // All groups have the same random numbers, so that they differ only as their scenarios do.
    random = Randomness.seeded(pipeline.settings().seed()).fork("simulation");
    fit = from.map(StoredFit::new);
    this.threads = new WorkerPool(threads);
    host = new Host(pipeline.catalog(), this.threads, allowExternal);
    try {
      findGroups(given.withoutObservations().check());
      description = groups.stream().map(this::trial).toList().get(0);
    } catch (RuntimeException e) {
      close();
      throw e;
    }
  }

  /** They are those of the observations, then of the inputs and events, or else the fit's. */
  private void findGroups(CheckedPipeline unobserved) {
    CheckedPipeline observed = pipeline.check();
    Optional<String> by = observed.settings().by();
    boolean hasFile = observed.files().size() > unobserved.files().size();
    // A group that only the events have is no stray here, but a new one.
    Warnings silent = Warnings.silent();
    List<String> names =
        hasFile ? Wiring.groups(observed, host, all -> all.names(silent)) : List.of();
    names.forEach(name -> add(Optional.of(name), observed));
    Wiring.groups(unobserved, host, all -> all.find(silent)).stream()
        .filter(name -> Groups.among(names, name).isEmpty())
        .forEach(name -> add(Optional.of(name), unobserved));
    if (by.isEmpty()) {
      add(Optional.empty(), observed);
    } else if (groups.isEmpty()) {
      fit.filter(own -> own.by().equals(by))
          .orElseThrow(
              () ->
                  observed
                      .root()
                      .refusal(
                          "by",
                          "no table has this column, and no fit has these groups. Leave it out to simulate one group"))
          .groups()
          .forEach(name -> add(Optional.of(name), observed));
    }
  }

  private void add(Optional<String> name, CheckedPipeline checked) {
    groups.add(
        new Group(
            new RepeatKey(OptionalInt.empty(), name, 1),
            checked,
            fit.map(own -> new FittedDraws(own, host.tables(), name))));
  }

  private RunDescription trial(Group group) {
    try (WiredSimulation wired = Wiring.simulation(group.pipeline, group.key, host)) {
      Clock clock = wired.grid().clock();
      if (!wired.knowsItsStart()
          && (wired.start().continuesARun()
              || fit.filter(own -> !own.startedAtZero()).isPresent())) {
        host.warnings()
            .warnOnce(
                "start",
                "the simulation starts at "
                    + wired.grid().stamp(0).label()
                    + ", which may not be the time of the earlier result's initial state. Set ensemble.time");
      }
      return new RunDescription(
          pipeline.settings().model().typeName(),
          false,
          "",
          Optional.empty(),
          wired.start().draw(group.draws, random).size(),
          wired.columns(),
          Map.of(),
          clock,
          0,
          Double.NaN,
          wired.tables().headers(),
          wired.workspace().declared());
    }
  }

  /** Returns a line for each table that was read. */
  public List<String> tables() {
    return host.tables().describe();
  }

  /** Takes the result folder, or refuses it. */
  public ResultFolder begin(Run.Options options) {
    ResultFolder own = options.folder();
    folder = Optional.of(own);
    List<String> names = new ArrayList<>(description.tables().keySet());
    names.addAll(description.otherFiles());
    names.addAll(List.of(ResultFolder.SUMMARY, ResultFolder.REPORT));
    List<Path> read = new ArrayList<>(pipeline.files());
    fit.ifPresent(from -> read.add(Disk.realPath(from.draws())));
    own.begin(pipeline.filledIn(), names, read, options.mode() == Run.Mode.FORCE);
    return own;
  }

  /**
   * Writes all results but the report.
   *
   * @param progress hears shares that add up to 1
   */
  public SimulationSummary compute(Progress progress) {
    ResultFolder results = folder.orElseThrow();
    List<RepeatStore> stores =
        groups.stream().map(group -> RepeatStore.of(results, group.key, 1)).toList();
    JobResult[] jobs = new JobResult[groups.size()];
    threads.forEach(jobs.length, k -> jobs[k] = simulate(groups.get(k), stores.get(k), progress));
    List<Path> parts =
        stores.stream().filter(store -> !store.isAlone()).map(RepeatStore::tables).toList();
    RepeatTables.join(
        results.path(), description.tables(), Lists.transform(parts, RepeatTables::in));
    parts.forEach(Disk::delete);
    List<Group> fresh = groups.stream().filter(Group::isNew).toList();
    SimulationSummary summary =
        new SimulationSummary(
            description,
            fit.map(own -> own.folder().toAbsolutePath().normalize()),
            !fresh.isEmpty(),
            fresh.stream().flatMap(group -> group.key.group().stream()).toList(),
            List.of(jobs));
    Summary.ofSimulation(
        results.path().resolve(ResultFolder.SUMMARY),
        new Summary.Heading(pipeline.title(), pipeline.settings().by(), host.warnings().all()),
        summary);
    return summary;
  }

  private JobResult simulate(Group group, RepeatStore store, Progress progress) {
    Ensemble members;
    SimulationSearch search;
    try (WiredSimulation written = Wiring.simulation(group.pipeline, group.key, host)) {
      members = written.start().draw(group.draws, random);
      search = new SimulationSearch(group.pipeline, written, members, host);
    }
    try (WiredSimulation wired =
        Wiring.simulation(search.effort().applyTo(group.pipeline), group.key, host)) {
      wired.workspace().open(store.workspace(new LocalLauncher(threads)));
      wired.tables().open(store.tables(), Optional.empty());
      int times = wired.grid().times().length;
      List<String> doubts = new ArrayList<>();
      boolean ended =
          wired.write(
              members,
              random.fork("noise"),
              any -> progress.advance(1.0 / times / groups.size()),
              doubts::add);
      wired.workspace().afterCheckpoint();
      Outcome outcome =
          ended ? search.addTo(checked(doubts)) : Outcome.failed(doubts.get(doubts.size() - 1));
      return new JobResult(
          Optional.empty(), group.key.group(), times, new Outcomes(List.of(outcome)));
    }
  }

  private Outcome checked(List<String> doubts) {
    List<Check> checks = new ArrayList<>(fit.map(StoredFit::check).stream().toList());
    checks.add(SelfCheck.step(doubts.stream().reduce((first, next) -> first + "; and " + next)));
    return new Outcome(
        Status.OK, "", Map.of(), new double[0], new double[0], List.of(), new Verdict(checks, 0));
  }

  @Override
  public void close() {
    try (threads;
        host) {
      folder.ifPresent(ResultFolder::close);
    }
  }
}
