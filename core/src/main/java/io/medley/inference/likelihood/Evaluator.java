package io.medley.inference.likelihood;

import io.medley.algebra.Columns;
import io.medley.algebra.Matrices;
import io.medley.api.math.Randomness;
import io.medley.api.math.Rows;
import io.medley.api.model.Model;
import io.medley.api.plugin.Workers;
import io.medley.api.posterior.History;
import io.medley.config.error.BadInputException;
import io.medley.model.dynamics.LostMembers;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;

/** Runs draws through the whole record, on as many threads as there are. */
public final class Evaluator {
  /** Draws that each have a filter are handed to a thread in groups of this size. */
  private static final int MIN_TASK = 16;

  private final Unknowns unknowns;
  private final ObservedRecord record;
  private final Supplier<Simulator> simulators;
  private final Workers workers;
  private final Randomness design;
  private final Queue<Simulator> idle;
  private final LongAdder membersRun;
  private final AtomicReference<String> failure = new AtomicReference<>("");

  /**
   * Makes an evaluator.
   *
   * @param simulators makes one more, which shares nothing with the others
   * @param design the stream of a Gaussian filter, which is the same for every draw
   */
  public Evaluator(
      Unknowns unknowns,
      ObservedRecord record,
      Supplier<Simulator> simulators,
      Workers workers,
      Randomness design) {
    this(
        unknowns,
        record,
        simulators,
        workers,
        design,
        new ConcurrentLinkedQueue<>(),
        new LongAdder());
  }

  private Evaluator(
      Unknowns unknowns,
      ObservedRecord record,
      Supplier<Simulator> simulators,
      Workers workers,
      Randomness design,
      Queue<Simulator> idle,
      LongAdder membersRun) {
    this.idle = idle;
    this.membersRun = membersRun;
    this.design = design;
    this.unknowns = unknowns;
    this.record = record;
    this.simulators = simulators;
    this.workers = workers;
  }

  /** Returns one for the first so many times, which shares this one's simulators and its count. */
  public Evaluator upTo(int times) {
    return new Evaluator(
        unknowns, record.part(0, times), simulators, workers, design, idle, membersRun);
  }

  /** Returns one that has another model, on the calling thread alone. */
  public Evaluator with(Simulator other) {
    return new Evaluator(unknowns, record, () -> other, Workers.SERIAL, design);
  }

  /** Returns how often a draw, or one of its particles, has crossed an interval. */
  public long membersRun() {
    return membersRun.sum();
  }

  /** Returns the {@link Model#evaluations} of its simulators, while none is lent. */
  public long evaluations() {
    return idle.stream().mapToLong(simulator -> simulator.dynamics().model().evaluations()).sum();
  }

  public Unknowns unknowns() {
    return unknowns;
  }

  public ObservedRecord record() {
    return record;
  }

  /** Lends a simulator that no other thread has. */
  public <T> T using(Function<Simulator, T> work) {
    Simulator lent = idle.poll();
    Simulator simulator = lent == null ? simulators.get() : lent;
    try {
      return work.apply(simulator);
    } finally {
      idle.add(simulator);
    }
  }

  /** Returns why the model last lost a draw, or an empty text if it has not said. */
  public String failure() {
    return using(
        simulator ->
            simulator.dynamics().model().takeWarnings().stream()
                .findFirst()
                .orElse(String.valueOf(failure.get())));
  }

  public Likelihood.Start start(Likelihood likelihood, int lag) {
    return likelihood.start(unknowns, lag, design);
  }

  /** Returns each draw's log-likelihood, or NaN if the model cannot be computed for it. */
  public double[] logLikelihoods(Likelihood likelihood, double[][] draws, Randomness random) {
    return runningSums(likelihood, draws, random, 1)[0];
  }

  /** Returns a path of a model with noise for each draw, given all readings: time after time. */
  public double[][] drawPaths(Likelihood likelihood, double[][] draws, Randomness random) {
    // A Gaussian filter draws each state from its covariance with the next.
    Likelihood.Start start =
        start(likelihood, likelihood.kind() == Likelihood.Kind.PARTICLES ? 0 : 1);
    double[][] rows = Matrices.zeros(record.size() * unknowns.space().dimension(), draws[0].length);
    inBatches(
        likelihood,
        rows,
        (simulator, from, to) -> {
          Randomness own = random.fork(from);
          DrawFilter filter = start.of(simulator, Columns.slice(draws, from, to), own);
          Columns.paste(rows, from, ((SmoothingFilter) filter).drawPaths(record, own));
        });
    return rows;
  }

  /** Returns a row of terms for each reading that has a value. */
  public double[][] byReading(Likelihood likelihood, double[][] draws, Randomness random) {
    int readings =
        record.batches().stream().mapToInt(batch -> ObservedRecord.withValues(batch).size()).sum();
    double[][] terms = runningSums(likelihood, draws, random, readings);
    for (int k = readings - 1; k > 0; k--) {
      Rows.addScaled(terms[k], -1, terms[k - 1]);
    }
    return terms;
  }

  /** Streams the draws' residuals, and returns {@link ResidualPass#logNormaliser}. */
  public double residuals(double[][] draws, Randomness random, Consumer<double[]> eachValue) {
    membersRun.add((long) draws[0].length * record.size());
    return using(
        simulator -> {
          ResidualPass pass = new ResidualPass(simulator, unknowns, draws, eachValue);
          record.walk(pass, random, () -> {});
          return pass.logNormaliser();
        });
  }

  /** Tells whether the model and the operators are linear in the state, given a draw. */
  public boolean isLinear(double[] draw) {
    GaussianFilter.Design shared = GaussianFilter.Design.of(unknowns.space(), 0, false, design);
    return using(
        simulator -> {
          LinearityTrial trial =
              new LinearityTrial(
                  new GaussianFilter(simulator, unknowns, draw, shared, 0), simulator, draw);
          record.walk(trial, design, () -> {});
          return trial.foundNoNonlinearity();
        });
  }

  /** Runs draws of a model without noise, and keeps so many rows of their latest states. */
  public History.Paths paths(double[][] draws, int rows) {
    int count = draws[0].length;
    double[][] all = Matrices.zeros(rows + 2, count);
    int last = record.size() - 1;
    int dimension = unknowns.space().dimension();
    inBatches(
        Likelihood.of(Likelihood.Kind.TRAJECTORIES),
        all,
        (simulator, from, to) -> {
          Trajectories paths =
              new Trajectories(simulator, unknowns, Columns.slice(draws, from, to));
          int done = 0;
          for (int age = Math.max(1, rows / dimension - 1); age >= 0; age--) {
            record.part(done, last + 1 - age).walk(paths, design, () -> {});
            done = last + 1 - age;
            for (int i = age * dimension; i < Math.min(rows, (age + 1) * dimension); i++) {
              System.arraycopy(paths.rows()[i % dimension], 0, all[i], from, to - from);
            }
            System.arraycopy(
                paths.logLikelihoods(), 0, all[rows + (age > 0 ? 0 : 1)], from, to - from);
          }
        });
    Rows.addScaled(all[rows + 1], -1, all[rows]);
    double[][] states = Arrays.copyOf(all, rows);
    LostMembers.replace(states);
    return new History.Paths(states, all[rows], all[rows + 1]);
  }

  /** Moves the states of such draws over the last interval, in place, with a given simulator. */
  public History.Paths extend(Simulator simulator, double[][] draws, double[][] rows) {
    membersRun.add(draws[0].length);
    double[][] present = Arrays.copyOf(rows, unknowns.space().dimension());
    Trajectories paths = new Trajectories(simulator, draws, present);
    record.part(record.size() - 1, record.size()).walk(paths, design, () -> {});
    System.arraycopy(present, 0, rows, 0, present.length);
    return new History.Paths(rows, new double[draws[0].length], paths.logLikelihoods());
  }

  /** Returns so many rows: the log-likelihood after each of the first readings, and at the end. */
  private double[][] runningSums(
      Likelihood likelihood, double[][] draws, Randomness random, int count) {
    Likelihood.Start start = start(likelihood, 0);
    double[][] sums = Matrices.zeros(count, draws[0].length);
    inBatches(
        likelihood,
        sums,
        (simulator, from, to) -> {
          Randomness own = random.fork(from);
          DrawFilter filter = start.of(simulator, Columns.slice(draws, from, to), own);
          Deque<double[]> rows = new ArrayDeque<>(Arrays.asList(sums));
          Consumer<double[]> fill =
              row -> System.arraycopy(filter.logLikelihoods(), 0, row, from, to - from);
          record.walk(
              filter,
              own,
              () -> {
                if (rows.size() > 1) {
                  fill.accept(rows.remove());
                }
              });
          rows.forEach(fill);
        });
    return sums;
  }

  /** Fills in the results of the draws from one up to but not including another. */
  interface Pass {
    void run(Simulator simulator, int from, int to);
  }

  /** Spreads a pass over the threads. A draw for which it fails has NaN in every row. */
  void inBatches(Likelihood likelihood, double[][] results, Pass pass) {
    int count = results[0].length;
    membersRun.add((long) count * Math.max(1, likelihood.members()) * record.size());
    int together = using(likelihood::drawsTogether);
    int task = together * Math.max(1, Math.min(MIN_TASK, 1 + count / MIN_TASK) / together);
    workers.forEach(
        (count + task - 1) / task,
        number ->
            using(
                simulator -> {
                  int end = Math.min(count, (number + 1) * task);
                  for (int from = number * task; from < end; from += together) {
                    attempt(pass, simulator, from, Math.min(end, from + together), results);
                  }
                  return pass;
                }));
  }

  private void attempt(Pass pass, Simulator simulator, int from, int to, double[][] results) {
    try {
      pass.run(simulator, from, to);
    } catch (IllegalStateException
        | IllegalArgumentException
        | ArithmeticException
        | BadInputException e) {
      if (simulator.startsProcess()) {
        // A program that has failed is gone, and says nothing of the draw.
        throw e;
      }
      if (to - from == 1) {
        Arrays.stream(results).forEach(row -> row[from] = Double.NaN);
        failure.set(String.valueOf(e.getMessage()));
      } else {
        attempt(pass, simulator, from, (from + to) / 2, results);
        attempt(pass, simulator, (from + to) / 2, to, results);
      }
    }
  }
}
