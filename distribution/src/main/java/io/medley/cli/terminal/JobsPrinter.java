package io.medley.cli.terminal;

import static io.medley.cli.terminal.ResultPrinter.cell;
import static io.medley.cli.terminal.ResultPrinter.round;
import static io.medley.cli.terminal.ResultPrinter.whole;

import io.medley.config.pipeline.Sweep;
import io.medley.diagnostics.score.BestFit;
import io.medley.diagnostics.score.Outcomes;
import io.medley.diagnostics.score.Score;
import io.medley.diagnostics.score.Status;
import io.medley.results.folder.JobResult;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** The table of a sweep's cases, or of a run's groups. */
record JobsPrinter(PrintWriter out, PrintWriter err) {
  private static final int MAX_ROWS = 100;
  private static final int MAX_PARAMETERS = 4;
  private static final int MAX_WARNINGS = 5;
  private static final List<Score> WITH_TRUTH = List.of(Score.RMSE, Score.SPREAD, Score.CRPS);
  private static final List<Score> WITHOUT_TRUTH =
      List.of(Score.LOG_LIKELIHOOD, Score.INNOVATION_RMS, Score.SPREAD);

  void print(Optional<Sweep> sweep, List<JobResult> jobs, boolean isFit) {
    boolean hasTruth = hasTruth(jobs);
    List<Score> scores =
        new ArrayList<>(hasTruth ? WITH_TRUTH : isFit ? scoresOfFits(jobs) : WITHOUT_TRUTH);
    boolean withAic =
        sweep.isPresent() && jobs.stream().anyMatch(job -> job.outcomes().optimum().isPresent());
    // The evidence of a population belongs to no one group.
    scores.removeIf(score -> score == Score.LOG_EVIDENCE && !jobs.get(0).shared().isEmpty());
    boolean gated = jobs.stream().anyMatch(job -> job.outcomes().mean(Score.REJECTED) > 0);
    scores.addAll(gated ? List.of(Score.REJECTED) : List.of());
    List<String> parameters = JobResult.parameters(jobs).stream().limit(MAX_PARAMETERS).toList();
    boolean labelled = sweep.filter(Sweep::hasListedCases).isPresent();
    boolean grouped = jobs.get(0).group().isPresent();

    List<String> header = new ArrayList<>(grouped ? List.of("group") : List.of());
    header.addAll(sweep.map(Sweep::keys).orElse(List.of()));
    header.addAll(labelled ? List.of("label") : List.of());
    scores.forEach(score -> header.add(score.key()));
    header.addAll(withAic ? List.of("aic") : List.of());
    header.addAll(parameters);
    header.add(isFit ? "least ess" : "ms/cycle");
    header.addAll(List.of("status", "verdict"));
    TextTable table = new TextTable();
    table.add(header);
    // Without a truth the question is which settings the data prefers, so the likeliest come first.
    boolean ranked = !grouped && (!hasTruth || jobs.size() > MAX_ROWS);
    (ranked ? jobs.stream().sorted(bestFirst(hasTruth)) : jobs.stream())
        .limit(MAX_ROWS)
        .forEach(job -> table.add(row(job, labelled, scores, withAic, parameters, isFit)));
    table.print(out);

    String file = sweep.isPresent() ? "results.csv" : "summary.json";
    String noun = sweep.isPresent() ? " cases" : " groups";
    if (jobs.size() > MAX_ROWS) {
      out.println(
          String.format(
              "These are the %s %s of %s%s; %s has all.",
              ranked ? "best" : "first", MAX_ROWS, jobs.size(), noun, file));
    }
    if (gated && !hasTruth && sweep.isPresent()) {
      err.println(
          "warning: log_likelihood leaves rejected values out; compare only cases that reject as many");
    }
    warn(jobs, Status.FAILED, noun, file);
    warn(jobs, Status.DIVERGED, noun, file);
  }

  private static List<Score> scoresOfFits(List<JobResult> jobs) {
    boolean maximised = jobs.stream().anyMatch(job -> job.outcomes().optimum().isPresent());
    return List.of(maximised ? Score.LOG_LIKELIHOOD : Score.LOG_EVIDENCE);
  }

  private static List<String> row(
      JobResult job,
      boolean labelled,
      List<Score> scores,
      boolean withAic,
      List<String> parameters,
      boolean isFit) {
    Outcomes outcomes = job.outcomes();
    List<String> row = new ArrayList<>(job.group().stream().toList());
    job.sweepCase().ifPresent(chosen -> row.addAll(chosen.cells()));
    row.addAll(labelled ? List.of(job.sweepCase().orElseThrow().label()) : List.of());
    scores.forEach(score -> row.add(cell(outcomes, score)));
    Optional<BestFit> optimum = outcomes.optimum();
    row.addAll(
        withAic
            ? List.of(optimum.map(fit -> String.format(Locale.ROOT, "%.2f", fit.aic())).orElse(""))
            : List.of());
    for (String name : parameters) {
      row.add(
          outcomes
              .posterior(name)
              .map(ResultPrinter::cell)
              .or(() -> optimum.flatMap(fit -> fit.parameter(name)).map(FitPrinter::cell))
              .orElse(""));
    }
    row.add(
        isFit
            ? whole(leastEffectiveSize(job))
            : round(1000 * outcomes.mean(Score.SECONDS_PER_CYCLE), 2));
    row.addAll(List.of(outcomes.status().key(), job.verdict().keyword()));
    return row;
  }

  private static double leastEffectiveSize(JobResult job) {
    return job.own().posterior().stream()
        .mapToDouble(each -> each.figure("ess"))
        .filter(Double::isFinite)
        .min()
        .orElse(Double.NaN);
  }

  static boolean hasTruth(List<JobResult> jobs) {
    return jobs.stream().anyMatch(job -> !Double.isNaN(job.outcomes().mean(Score.RMSE)));
  }

  static Comparator<JobResult> bestFirst(boolean hasTruth) {
    return Comparator.<JobResult, Status>comparing(job -> job.outcomes().status())
        .thenComparingDouble(
            job ->
                hasTruth
                    ? job.outcomes().mean(Score.RMSE)
                    : job.outcomes()
                        .optimum()
                        .map(fit -> fit.aic() / 2)
                        .orElse(-job.outcomes().mean(Score.LOG_LIKELIHOOD)))
        .thenComparingDouble(job -> -job.outcomes().mean(Score.LOG_EVIDENCE));
  }

  void warn(List<JobResult> all, Status status, String noun, String file) {
    List<JobResult> jobs = all.stream().filter(job -> job.outcomes().status() == status).toList();
    for (JobResult job : jobs.subList(0, Math.min(jobs.size(), MAX_WARNINGS))) {
      err.println(
          "warning: " + job.describe() + " " + status.key() + ": " + job.outcomes().cause());
    }
    if (jobs.size() > MAX_WARNINGS) {
      err.println(
          String.format(
              "warning: %s more%s %s; %s has the causes",
              jobs.size() - MAX_WARNINGS, noun, status.key(), file));
    }
  }
}
