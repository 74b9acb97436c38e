package io.medley.benchmarks;

import io.medley.report.CsvBenchmark;
import java.util.Map;
import java.util.TreeMap;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.Options;
import org.openjdk.jmh.runner.options.OptionsBuilder;

/**
 * Times what Medley writes by hand although a library has it. Each benchmark NAME has a twin
 * NAMEByLibrary, and code that does not beat its twin should be replaced by the library.
 */
public final class LibraryComparison {
  private static final String TWIN = "ByLibrary";

  private LibraryComparison() {}

  public static void main(String[] arguments) throws RunnerException {
    Options options =
        new OptionsBuilder()
            .include(AlgebraBenchmark.class.getName())
            .include(CsvBenchmark.class.getName())
            .include(StartupBenchmark.class.getName())
            .shouldFailOnError(true)
            .build();
    Map<String, Double> times = new TreeMap<>();
    for (RunResult result : new Runner(options).run()) {
      times.put(result.getPrimaryResult().getLabel(), result.getPrimaryResult().getScore());
    }
    System.out.printf("%nThe library's time over Medley's:%n");
    times.forEach(
        (name, time) -> {
          if (!name.endsWith(TWIN)) {
            System.out.printf("%-20s %.2f%n", name, times.get(name + TWIN) / time);
          }
        });
  }
}
