package io.medley.run.execution;

import com.google.common.collect.Lists;
import io.medley.api.filter.Filter;
import io.medley.config.error.BadInputException;
import io.medley.config.pipeline.Pipeline;
import io.medley.config.schema.Instances;
import io.medley.diagnostics.score.Outcomes;
import io.medley.inference.filtering.Memory;
import io.medley.results.folder.JobResult;
import io.medley.results.folder.RepeatTables;
import io.medley.results.folder.ResultFolder;
import io.medley.results.folder.RunDescription;
import io.medley.run.convergence.Effort;
import io.medley.run.execution.Plan.Job;
import io.medley.run.tiles.TileTasks;
import io.medley.run.wiring.Host;
import io.medley.run.wiring.Wiring;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/** A pipeline at work in a result folder: opened, computed, then finished. */
public final class Run implements AutoCloseable {
  private final Pipeline pipeline;
  private final WorkerPool threads;
  private final Host host;
  private final Plan plan;
  private final ResultFolder folder;
  private final Execution execution;

  /** What to do about the folder's content. */
  public enum Mode {
    /** It must have none. */
    FRESH,
    /** Replace Medley's own. */
    FORCE,
    /** Continue it, or start if there is none. */
    RESUME
  }

  /**
   * How to run.
   *
   * @param out the result folder; the next numbered one under results/ if empty
   */
  public record Options(Optional<Path> out, Mode mode, int threads, boolean allowExternal) {
    ResultFolder folder() {
      return out.map(ResultFolder::new).orElseGet(() -> ResultFolder.numbered(Path.of("results")));
    }
  }

  private Run(Pipeline pipeline, Options options, double memory) {
    this.pipeline = pipeline;
    threads = new WorkerPool(options.threads);
    host = new Host(pipeline.catalog(), threads, options.allowExternal, memory);
    try {
      plan = new Plan(pipeline, host);
      folder = options.folder();
    } catch (RuntimeException e) {
      host.close();
      threads.close();
      throw e;
    }
    execution = new Execution(plan.cases(), plan::takeFirstRepeat, folder, host, threads);
  }

  /** Checks a pipeline as {@link #open} does, shows the plan, and writes nothing. */
  public static void validate(Pipeline pipeline, Consumer<Plan> checked) {
    try (WorkerPool threads = new WorkerPool(Runtime.getRuntime().availableProcessors());
        Host host = new Host(pipeline.catalog(), threads, true);
        Plan plan = new Plan(pipeline, host)) {
      checked.accept(plan);
    }
  }

  /** Checks the pipeline and the folder, and throws a {@link BadInputException} before any work. */
  public static Run open(Pipeline pipeline, Options options) {
    return open(pipeline, options, Memory.available());
  }

  private static Run open(Pipeline given, Options options, double memory) {
    Optional<ResultFolder> earlier =
        options
            .out
            .filter(any -> options.mode == Mode.RESUME)
            .map(ResultFolder::new)
            .filter(ResultFolder::hasResults);
    Pipeline pipeline =
        earlier.map(stored -> given.continuing(stored.earlierPipeline())).orElse(given);
    Run run = new Run(pipeline, options, memory);
    try {
      if (earlier.isPresent()) {
        run.resume();
      } else {
        run.folder.begin(
            pipeline.filledIn(), run.fileNames(), pipeline.files(), options.mode == Mode.FORCE);
      }
      return run;
    } catch (RuntimeException e) {
      run.close();
      throw e;
    }
  }

  /** Opens a sweep whose cases are computed elsewhere, each by a {@link SweepWorker}. */
  public static Run openForSharing(Pipeline pipeline, Options options) {
    // This process's heap says nothing of theirs.
    return open(pipeline, options, Double.POSITIVE_INFINITY);
  }

  private void resume() {
    folder.lock();
    folder.requireNo(pipeline.differenceFrom(folder.earlierPipeline()));
    execution.verify(plan.jobs());
    folder.resume(pipeline.filledIn(), fileNames());
    folder.withdrawSummary();
  }

  private List<String> fileNames() {
    List<String> names = new ArrayList<>(plan.description().tables().keySet());
    names.addAll(RunSummary.fileNames(pipeline, plan.description()));
    names.addAll(plan.description().otherFiles());
    names.add(ResultFolder.REPORT);
    return names;
  }

  public Plan plan() {
    return plan;
  }

  public ResultFolder folder() {
    return folder;
  }

  /** Returns a sentence on the method, once the repeats have ended. A sweep has many. */
  public Optional<String> method() {
    return pipeline.sweep().isPresent() ? Optional.empty() : Optional.of(description().method());
  }

  private RunDescription description() {
    Collection<RunDescription> used = execution.efforts().values();
    if (used.size() == 1 && !execution.efforts().containsKey(Effort.AS_WRITTEN)) {
      return used.iterator().next();
    }
    Filter.Choice various =
        new Filter.Choice(
            "auto", "The groups or repeats need different efforts, which their verdicts name.");
    return plan.description()
        .choosing(plan.description().choice().filter(any -> used.size() > 1).map(any -> various));
  }

  public int repeatsDone(Job job) {
    return execution.outcomes(job).size();
  }

  /**
   * Computes what is missing of some jobs. After {@link #stop} it returns early, with checkpoints.
   */
  public void compute(List<Job> jobs, Progress progress) {
    execution.run(jobs, progress);
    if (pipeline.settings().by().isPresent()) {
      // After a signal, the process may end before this is closed.
      folder.pack().flush();
    }
  }

  /** Has other machines run the programs of the model {@code files}, and analyse its tiles. */
  public void launchWith(TileTasks.Remote remote) {
    execution.launchWith(remote.launcher());
    host.spreadTiles(remote);
  }

  /** Does one task of such a run: it analyses the tiles that a file lists. */
  public static void computeTiles(Pipeline pipeline, Options options, Path list) {
    try (WorkerPool threads = new WorkerPool(options.threads);
        Host host = new Host(pipeline.catalog(), threads, options.allowExternal);
        Instances instances = new Instances()) {
      TileTasks.compute(shared -> Wiring.tiles(pipeline.check(), host, instances, shared), list);
    }
  }

  /** Asks the computation to save itself and end. Any thread may call this. */
  public void stop() {
    execution.stop();
  }

  /**
   * Leaves the rows so far where users look for them. Then it writes the scores and returns each
   * job's result, or nothing if some are missing.
   */
  public Optional<List<JobResult>> finish() {
    RepeatTables.join(
        folder.path(),
        plan.description().tables(),
        Lists.transform(execution.toJoin(plan.jobs()), RepeatStore::tableContents));
    List<JobResult> results = new ArrayList<>();
    for (Job job : plan.jobs()) {
      Outcomes outcomes = new Outcomes(execution.outcomes(job));
      if (outcomes.repeats().size() < job.repeats()) {
        return Optional.empty();
      }
      Cases cases = plan.cases();
      results.add(
          new JobResult(
              cases.sweepCase(job.number()),
              cases.group(job.number()),
              job.cycles(),
              outcomes,
              plan.shared()));
    }
    RunSummary.write(
        folder.path(),
        pipeline,
        description(),
        execution.efforts().keySet(),
        results,
        host.warnings().all());
    return Optional.of(results);
  }

  @Override
  public void close() {
    try (threads;
        host;
        folder) {
      plan.close();
    }
  }
}
