package io.medley.cli.terminal;

import io.medley.algebra.Digits;
import io.medley.api.plugin.Suggestions;
import io.medley.api.result.Check;
import io.medley.config.pipeline.Pipeline;
import io.medley.diagnostics.score.Outcomes;
import io.medley.diagnostics.score.ParameterSummary;
import io.medley.diagnostics.score.Score;
import io.medley.diagnostics.score.Status;
import io.medley.diagnostics.verdict.Verdict;
import io.medley.results.folder.AnalysisSummary;
import io.medley.results.folder.JobResult;
import io.medley.results.folder.SimulationSummary;
import io.medley.results.folder.SweepVerdict;
import java.io.PrintWriter;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** What a command prints at its end: the answer first. */
public record ResultPrinter(PrintWriter out, PrintWriter err) {
  /** Prints the estimates, the verdict, the method, and for a single run its scores. */
  public void print(Pipeline pipeline, List<JobResult> jobs, Path folder, Optional<String> method) {
    boolean isFit = pipeline.settings().fit().isPresent();
    Outcomes first = jobs.get(0).outcomes();
    boolean scoresLast = false;
    if (pipeline.sweep().isPresent() || jobs.get(0).group().isPresent()) {
      new JobsPrinter(out, err).print(pipeline.sweep(), jobs, isFit);
      if (pipeline.sweep().isEmpty() && hasJointResult(jobs)) {
        out.println();
        new FitPrinter(out).print(JobResult.pooled(jobs));
        JobResult.verdict(jobs).findings().forEach(out::println);
      }
    } else if (isFit && first.status() != Status.FAILED) {
      new FitPrinter(out).print(first);
    } else {
      // A twin's answer is its scores.
      scoresLast = pipeline.settings().twin().isEmpty() && first.status() == Status.OK;
      TextTable table = scoresLast ? new TextTable() : scores(first);
      addParameters(table, first);
      if (scoresLast && first.repeats().size() == 1) {
        new LastEstimates(folder, first).addTo(table, pipeline.settings());
      }
      table.print(out);
      printStatus(first);
    }
    if (pipeline.sweep().isPresent()) {
      printSweepVerdict(jobs);
    } else {
      printVerdict(JobResult.verdict(jobs));
    }
    method.filter(any -> first.status() != Status.FAILED).ifPresent(out::println);
    if (scoresLast) {
      out.println();
      scores(first).print(out);
    }
  }

  private static boolean hasJointResult(List<JobResult> groups) {
    Outcomes all = JobResult.pooled(groups);
    return !all.posterior().isEmpty() || all.optimum().isPresent();
  }

  public void print(AnalysisSummary analysis) {
    out.println(
        String.format(
            "Updated %s members with %s rows of readings.",
            analysis.members().size(), analysis.rows()));
    Outcomes outcomes = new Outcomes(List.of(analysis.outcome()));
    printStatus(outcomes);
    analysis.outcome().verdict().findings().forEach(out::println);
    printVerdict(analysis.outcome().verdict());
    out.println(
        "The filter was "
            + analysis
                .choice()
                .map(choice -> choice.settings() + ". " + choice.reason())
                .orElse(analysis.filter() + "."));
    out.println();
    scores(outcomes).print(out);
  }

  public void print(SimulationSummary simulation) {
    List<JobResult> jobs = simulation.jobs();
    boolean grouped = jobs.get(0).group().isPresent();
    out.println(
        "Simulated "
            + simulation.run().members()
            + " draws from "
            + simulation.from().map(fit -> "the fit in " + fit).orElse("the priors")
            + (grouped && jobs.size() > 1 ? ", for each of " + jobs.size() + " groups." : "."));
    if (simulation.isNew()) {
      out.println(
          (grouped
                  ? "These groups are new: " + Suggestions.list(simulation.newGroups()) + ". Their"
                  : "The group is a new one. Its")
              + " own unknowns are drawn from the fitted population.");
    }
    if (grouped) {
      new JobsPrinter(out, err).warn(jobs, Status.FAILED, " groups", "summary.json");
    } else if (jobs.get(0).outcomes().status() == Status.FAILED) {
      printStatus(jobs.get(0).outcomes());
    }
    printVerdict(JobResult.verdict(jobs));
  }

  /** Most cases of a sweep may be poor by design, so only the best one gets a warning. */
  private void printSweepVerdict(List<JobResult> jobs) {
    out.println(SweepVerdict.of(jobs).text());
    JobResult best =
        jobs.stream().min(JobsPrinter.bestFirst(JobsPrinter.hasTruth(jobs))).orElseThrow();
    if (best.group().isEmpty() && !best.verdict().isPassed()) {
      err.println("warning: " + best.describe() + " scores best, but may be wrong.");
      printFailures(best.verdict());
    }
  }

  private void printVerdict(Verdict verdict) {
    if (verdict.checks().isEmpty()) {
      return;
    }
    if (verdict.isPassed()) {
      out.println(verdict.text());
      return;
    }
    err.println("warning: " + verdict.text());
    printFailures(verdict);
  }

  private void printFailures(Verdict verdict) {
    for (Check check : verdict.failures()) {
      err.println("  " + check.finding() + "\n    " + check.advice());
    }
  }

  private static TextTable scores(Outcomes outcomes) {
    TextTable table = new TextTable();
    for (Score score : Score.values()) {
      if (!Double.isNaN(outcomes.mean(score))
          && (score != Score.REJECTED || outcomes.mean(score) > 0)) {
        table.add(score.key(), cell(outcomes, score));
      }
    }
    return table;
  }

  private static void addParameters(TextTable table, Outcomes outcomes) {
    String whose = outcomes.repeats().size() > 1 ? " in repeat 1" : "";
    for (ParameterSummary parameter : outcomes.repeats().get(0).posterior()) {
      table.add(parameter.name(), cell(parameter) + " at the end" + whose);
    }
  }

  private void printStatus(Outcomes outcomes) {
    if (outcomes.status() != Status.OK) {
      err.println(
          (outcomes.status() == Status.FAILED ? "error: " : "warning: diverged: ")
              + outcomes.cause());
    }
  }

  static String whole(double value) {
    return Double.isFinite(value) ? Long.toString(Math.round(value)) : "";
  }

  static String cell(ParameterSummary parameter) {
    return cell(parameter.mean(), parameter.sd());
  }

  static String cell(double mean, double sd) {
    return round(mean, digits(mean, sd)) + " (sd " + round(sd, 2) + ")";
  }

  /** Returns the mean, and with several repeats its standard error. */
  static String cell(Outcomes outcomes, Score score) {
    double mean = outcomes.mean(score);
    double error = outcomes.standardError(score);
    String text =
        (score == Score.LOG_LIKELIHOOD || score == Score.LOG_EVIDENCE) && Double.isFinite(mean)
            ? BigDecimal.valueOf(mean).setScale(2, RoundingMode.HALF_EVEN).toPlainString()
            : round(mean, 4);
    return Double.isNaN(error) ? text : text + " +- " + round(error, 2);
  }

  static int digits(ParameterSummary parameter) {
    return digits(parameter.mean(), parameter.sd());
  }

  static int digits(double mean, double sd) {
    return Math.max(4, Digits.toResolve(mean, sd, 2));
  }

  static String round(double value, int digits) {
    return Double.isFinite(value) ? Digits.round(value, digits) : "";
  }
}
