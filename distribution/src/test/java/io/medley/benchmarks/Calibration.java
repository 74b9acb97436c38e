package io.medley.benchmarks;

import io.medley.testing.Cli;
import io.medley.testing.Results;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Prints the table of docs/evidence.md#calibration: how often a truth that is drawn from the prior
 * lies in its 90% interval. The arguments are [[FIRST-]LAST [JOB,JOB... [key=value ...]]].
 */
public final class Calibration {
  static final List<String> JOBS =
      List.of("epidemic", "predator-prey", "drug", "store", "tracking", "pendulum", "growth");

  private static final String SEEDS = "1001-1200";
  private static final double DEVIATIONS = 1.645;

  private Calibration() {}

  /** The shares of a run's truths between its quantiles, and within 1.645 deviations. */
  record Coverage(double quantiles, double deviations) {
    /** Stands for a table or a parameter that the job does not have. */
    static final Coverage NONE = new Coverage(Double.NaN, Double.NaN);
  }

  record Outcome(Coverage variables, Coverage parameters, Coverage smoothed, boolean complained) {}

  public static void main(String[] arguments) throws IOException {
    String seeds = arguments.length > 0 ? arguments[0] : SEEDS;
    int dash = seeds.indexOf('-');
    int first = dash < 0 ? 1 : Integer.parseInt(seeds.substring(0, dash));
    int last = Integer.parseInt(seeds.substring(dash + 1));
    List<String> jobs = arguments.length > 1 ? List.of(arguments[1].split(",")) : JOBS;
    List<String> changes = Stream.of(arguments).skip(2).toList();
    Path scratch = Files.createTempDirectory("calibration");
    System.out.println("| job | variables | parameters | smoothed | complaints |");
    System.out.println("|---|---|---|---|---|");
    try {
      for (String job : jobs) {
        List<Outcome> outcomes = run(scratch, job, first, last, changes);
        System.out.printf(
            "| `%s` | %s | %s | %s | %d of %d |%n",
            job,
            cell(outcomes, Outcome::variables),
            cell(outcomes, Outcome::parameters),
            cell(outcomes, Outcome::smoothed),
            outcomes.stream().filter(Outcome::complained).count(),
            outcomes.size());
      }
    } finally {
      org.assertj.core.util.Files.delete(scratch.toFile());
    }
  }

  /** Runs a job with each seed of a range. Each run replaces the one before in the folder. */
  static List<Outcome> run(Path folder, String job, int first, int last, List<String> changes) {
    return IntStream.rangeClosed(first, last)
        .mapToObj(seed -> runOnce(folder, job, seed, changes))
        .toList();
  }

  private static Outcome runOnce(Path folder, String job, int seed, List<String> changes) {
    Path pipeline = Cli.example("calibration/" + job + ".yaml");
    List<Object> command = new ArrayList<>(List.of("run", pipeline, "--out", folder, "--force"));
    Stream.concat(
            Stream.of("seed=" + seed, "output={report: false, quantiles: [0.05, 0.95]}"),
            changes.stream())
        .forEach(change -> command.addAll(List.of("--set", change)));
    Cli.call(command.toArray()).expect(0);
    Results results = new Results(folder);
    List<String> variables = results.list("variables");
    int times = results.estimates("time").length;
    return new Outcome(
        coverage(results, "estimates.csv", variables, 0),
        coverage(results, "estimates.csv", results.list("parameters"), times - 1),
        Files.exists(folder.resolve("smoothed.csv"))
            ? coverage(results, "smoothed.csv", variables, 0)
            : Coverage.NONE,
        results.summary("verdict/passed").equals("false"));
  }

  private static Coverage coverage(Results results, String table, List<String> names, int first) {
    double count = 0;
    int betweenQuantiles = 0;
    int withinDeviations = 0;
    for (String name : names) {
      double[] truth = results.numbers("truth.csv", name);
      double[] mean = results.numbers(table, name);
      double[] sd = results.numbers(table, name + "_sd");
      double[] lower = results.numbers(table, name + "_q05");
      double[] upper = results.numbers(table, name + "_q95");
      for (int row = first; row < truth.length; row++) {
        count++;
        betweenQuantiles += lower[row] <= truth[row] && truth[row] <= upper[row] ? 1 : 0;
        withinDeviations += Math.abs(truth[row] - mean[row]) <= DEVIATIONS * sd[row] ? 1 : 0;
      }
    }
    return new Coverage(betweenQuantiles / count, withinDeviations / count);
  }

  private static String cell(List<Outcome> outcomes, Function<Outcome, Coverage> part) {
    Mean quantiles =
        Mean.of(outcomes.stream().map(part).mapToDouble(Coverage::quantiles).toArray());
    Mean deviations =
        Mean.of(outcomes.stream().map(part).mapToDouble(Coverage::deviations).toArray());
    return Double.isNaN(quantiles.value())
        ? ""
        : String.format(
            Locale.ROOT,
            "%.1f ± %.1f (%.1f)",
            100 * quantiles.value(),
            100 * quantiles.error(),
            100 * deviations.value());
  }

  /** A mean over independent runs, with its standard error. */
  record Mean(double value, double error) {
    static Mean of(double[] values) {
      double mean = Arrays.stream(values).average().orElseThrow();
      double squares = Arrays.stream(values).map(each -> Math.pow(each - mean, 2)).sum();
      return new Mean(mean, Math.sqrt(squares / (values.length - 1) / values.length));
    }
  }
}
