package io.medley.benchmarks;

import io.medley.api.filter.Analysis;
import io.medley.api.filter.Filter;
import io.medley.api.math.Ensemble;
import io.medley.api.math.Randomness;
import io.medley.api.math.Rows;
import io.medley.api.model.Model;
import io.medley.api.model.ParameterRows;
import io.medley.api.model.Variables;
import io.medley.api.observation.Observation;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** One warm analysis of each published benchmark, on forecasts recorded from a real run. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@Fork(1)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 4, time = 1)
public class KalmanBenchmark {
  private static final int SPIN_UP = 400;
  private static final int RECORDED = 32;

  public enum Case {
    ETKF("lorenz96", 0.05, 1, 24, "{type: etkf, inflation: 1.02, rotate: true}"),
    ENKF("lorenz96", 0.05, 1, 40, "{type: enkf, inflation: 1.06}"),
    LETKF(
        "lorenz96",
        0.05,
        1,
        7,
        "{type: letkf, taper: gaspari-cohn, radius: 7.28, inflation: 1.04, rotate: true}"),
    ENKF_63("{type: lorenz63, step: 0.01}", 0.25, 2, 100, "{type: enkf, inflation: 1.01}");

    private final String model;
    private final double interval;
    private final double variance;
    private final int members;
    private final String filter;

    Case(String model, double interval, double variance, int members, String filter) {
      this.model = model;
      this.interval = interval;
      this.variance = variance;
      this.members = members;
      this.filter = filter;
    }
  }

  @Param public Case benchmark;

  private final Randomness random = Randomness.seeded(1);
  private final Ensemble[] forecasts = new Ensemble[RECORDED];
  private final Observation[] observations = new Observation[RECORDED];
  private Filter filter;
  private long cycle;

  @Setup
  public void record() {
    Model model = new Rig(Variables.numbered("x", 1), 2, 1).create(Model.class, benchmark.model);
    int size = model.variables().size();
    Rig rig = new Rig(model.variables(), benchmark.members, benchmark.variance);
    filter = rig.filter(benchmark.filter);
    double[][] truth = Rows.normal(size, 1, random.fork("truth").generator());
    double[][] members = Rows.normal(size, benchmark.members, random.fork("members").generator());
    for (int i = 0; i < size; i++) {
      for (int j = 0; j < benchmark.members; j++) {
        members[i][j] = truth[i][0] + 0.03 * members[i][j];
      }
    }
    for (int k = 0; k < SPIN_UP; k++) {
      model.advance(truth, new ParameterRows(1, Map.of()), 0, benchmark.interval, random);
      model.advance(
          members, new ParameterRows(benchmark.members, Map.of()), 0, benchmark.interval, random);
      Observation observation = rig.observe(Rows.transpose(truth)[0]);
      Rows.addScaled(
          observation.values(), 1, observation.error().draw(random.fork(-1 - k).generator()));
      forecasts[k % RECORDED] = Ensemble.of(members);
      observations[k % RECORDED] = observation;
      members = analyse().ensemble().rows();
    }
  }

  @Benchmark
  public Analysis analyse() {
    int k = (int) (cycle++ % RECORDED);
    return filter.analyse(forecasts[k], observations[k], random.fork(cycle));
  }
}
