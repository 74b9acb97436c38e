package io.medley.benchmarks;

import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Warmup;

/**
 * A whole process that validates a small pipeline, with Medley's parsing of the command line and
 * with picocli's. It needs the packaged distribution, and the checkout as its working folder.
 */
@BenchmarkMode(Mode.SingleShotTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@Fork(1)
@Warmup(iterations = 2)
@Measurement(iterations = 12)
public class StartupBenchmark {
  private static final String LAUNCHER = "distribution/target/medley/bin/medley";
  private static final String PIPELINE = "examples/nile.yaml";

  @Benchmark
  public void startup() throws IOException, InterruptedException {
    run(LAUNCHER, "validate", PIPELINE);
  }

  /** Medley leaves a command line with "--" to picocli. */
  @Benchmark
  public void startupByLibrary() throws IOException, InterruptedException {
    run(LAUNCHER, "validate", "--", PIPELINE);
  }

  private static void run(String... command) throws IOException, InterruptedException {
    Process process =
        new ProcessBuilder(command)
            .redirectOutput(Redirect.DISCARD)
            .redirectError(Redirect.INHERIT)
            .start();
    if (process.waitFor() != 0) {
      throw new IllegalStateException(String.join(" ", command) + " failed");
    }
  }
}
