package io.medley.run.execution;

import com.google.common.base.Preconditions;
import io.medley.config.pipeline.AnalysisPipeline;
import io.medley.config.schema.Instances;
import io.medley.inference.filtering.CycleException;
import io.medley.inference.offline.FieldAnalysis;
import io.medley.results.folder.AnalysisSummary;
import io.medley.results.folder.ResultDraft;
import io.medley.results.folder.ResultFolder;
import io.medley.results.folder.Summary;
import io.medley.run.launch.LocalLauncher;
import io.medley.run.launch.StandardErrorFile;
import io.medley.run.launch.Workspace;
import io.medley.run.offline.AnalysisBuilder;
import io.medley.run.offline.AnalysisWriter;
import io.medley.run.tiles.TileTasks;
import io.medley.run.wiring.Host;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;

/** One analysis at work in a result folder: opened, then computed. */
public final class AnalysisRun implements AutoCloseable {
  private final AnalysisPipeline pipeline;
  private final WorkerPool threads;
  private final Host host;
  private final FieldAnalysis analysis;
  private final AnalysisWriter writer;
  private final Instances instances = new Instances();
  private final Workspace workspace = new Workspace();
  private Optional<ResultFolder> folder = Optional.empty();
  private volatile boolean stopping;

  /** Checks the pipeline and its files, and writes nothing yet. */
  public AnalysisRun(AnalysisPipeline pipeline, int threads, boolean allowExternal) {
    this.pipeline = pipeline;
    this.threads = new WorkerPool(threads);
    host = new Host(pipeline.catalog(), this.threads, allowExternal);
    try {
      analysis = AnalysisBuilder.build(pipeline, host, new StandardErrorFile(workspace), instances);
      writer = pipeline.root().placing(() -> new AnalysisWriter(analysis, host));
    } catch (RuntimeException e) {
      instances.close();
      host.close();
      this.threads.close();
      throw e;
    }
  }

  public FieldAnalysis analysis() {
    return analysis;
  }

  /** Returns a line for each table that was read. */
  public List<String> tables() {
    return host.tables().describe();
  }

  /** Takes the result folder, or refuses it. */
  public ResultFolder begin(Run.Options options) {
    ResultFolder own = options.folder();
    folder = Optional.of(own);
    List<String> names = new ArrayList<>(writer.fileNames());
    names.addAll(workspace.declared());
    names.addAll(List.of(ResultFolder.SUMMARY, ResultFolder.CHOSEN, ResultFolder.REPORT));
    if (options.mode() == Run.Mode.RESUME && own.hasResults()) {
      own.lock();
      own.requireNo(pipeline.differenceFrom(own.earlierPipeline()));
      own.resume(pipeline.root().node(), names);
    } else {
      own.begin(pipeline.root().node(), names, pipeline.files(), options.mode() == Run.Mode.FORCE);
    }
    workspace.open(
        new Workspace.Place(
            own.path(), own.checkpoints(), Path.of(""), new LocalLauncher(threads)));
    return own;
  }

  /**
   * Writes all results but the report, or returns nothing if it was stopped first.
   *
   * @param progress hears shares that add up to 1
   * @throws IllegalStateException with the cause, if the analysis fails
   */
  public Optional<AnalysisSummary> compute(Optional<TileTasks.Remote> remote, Progress progress) {
    try (ResultDraft draft = new ResultDraft(folder.orElseThrow())) {
      Optional<AnalysisSummary> summary = write(draft.path(), remote, progress);
      if (summary.isPresent()) {
        draft.publish();
      }
      return summary;
    }
  }

  private Optional<AnalysisSummary> write(
      Path draft, Optional<TileTasks.Remote> remote, Progress progress) {
    AnalysisWriter.Resources resources =
        new AnalysisWriter.Resources(
            folder.orElseThrow(),
            draft,
            (count, task) -> threads.forEach(count, analysis.lanes(), task),
            remote,
            share -> {
              Preconditions.checkState(!stopping, "the analysis was stopped");
              progress.advance(share);
            });
    AnalysisSummary summary;
    try {
      summary = writer.write(resources);
    } catch (IllegalStateException | CycleException e) {
      if (stopping) {
        return Optional.empty();
      }
      // Each tile is the first cycle of a run, which means nothing to the user.
      throw CycleException.at(
          "in the analysis",
          e instanceof CycleException ? Objects.requireNonNull(e.getCause()) : e);
    }
    Summary.Heading heading =
        new Summary.Heading(pipeline.title(), Optional.empty(), host.warnings().all());
    Summary.ofAnalysis(draft.resolve(ResultFolder.SUMMARY), heading, summary);
    summary
        .choice()
        .ifPresent(choice -> RunSummary.writeChoice(draft, pipeline.root().node(), choice));
    return Optional.of(summary);
  }

  /** Asks the computation to end. Any thread may call this. */
  public void stop() {
    stopping = true;
  }

  @Override
  public void close() {
    try (threads;
        host;
        instances;
        writer) {
      folder.ifPresent(ResultFolder::close);
    }
  }
}
