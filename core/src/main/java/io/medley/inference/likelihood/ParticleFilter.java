package io.medley.inference.likelihood;

import io.medley.algebra.FastExp;
import io.medley.algebra.Matrices;
import io.medley.algebra.SystematicSample;
import io.medley.algebra.Vectors;
import io.medley.api.math.Randomness;
import io.medley.api.math.Rows;
import io.medley.model.dynamics.Dynamics;
import io.medley.model.observation.ReadingDensity;
import io.medley.model.observation.SensorReading;
import io.medley.model.time.Interval;
import java.util.Arrays;
import java.util.BitSet;
import java.util.random.RandomGenerator;

/**
 * The bootstrap filter (Gordon, Salmond and Smith 1993). Its likelihood is noisy but unbiased, so a
 * sampler that uses it still has the exact posterior (Andrieu and Roberts 2009). The particles of
 * several draws stand one after another in the rows, so that small filters have long loops too.
 */
final class ParticleFilter implements SmoothingFilter {
  private static final int[] UNCHANGED = {};

  private final Simulator simulator;
  private final Dynamics dynamics;
  private final double[][] draws;
  private final ReadingDensity[] densities;
  private final int lag;
  private final int dimension;
  private final int particles;

  /** The present state, and then the past ones. */
  private double[][] rows;

  /** Within each draw the largest is 0. */
  private final double[] logWeights;

  private final double[] weights;

  /** Each draw's log-likelihood is its offset plus the log of its mean weight. */
  private final double[] offsets;

  private final double[] sums;
  private final double[] squares;

  /** For each draw, the particles that the last forecast started from, if it resampled. */
  private final int[][] parents;

  /** Takes a single draw if each needs its own model, and equally many particles for each. */
  ParticleFilter(Simulator simulator, double[][] draws, double[][] rows, int lag) {
    this.simulator = simulator;
    this.draws = draws;
    this.rows = rows;
    this.lag = lag;
    dynamics = simulator.dynamics(Matrices.column(draws, 0));
    densities = new ReadingDensity[simulator.sensors().size()];
    dimension = rows.length;
    offsets = new double[draws[0].length];
    particles = rows[0].length / offsets.length;
    logWeights = new double[rows[0].length];
    weights = Vectors.filled(logWeights.length, 1);
    sums = Vectors.filled(offsets.length, particles);
    squares = sums.clone();
    parents = new int[offsets.length][];
  }

  @Override
  public void forecast(Interval interval, Randomness random) {
    if (isHopeless()) {
      return;
    }
    RandomGenerator resampling = random.fork("resampling").generator();
    for (int draw = 0; draw < offsets.length; draw++) {
      boolean degenerate = isAlive(draw) && 2 * sums[draw] * sums[draw] < particles * squares[draw];
      parents[draw] = degenerate ? resample(draw, resampling) : UNCHANGED;
    }
    double[][] state = Arrays.copyOf(rows, dimension);
    if (lag > 0) {
      double[][] older = rows;
      rows = new double[Math.min(older.length + dimension, (lag + 1) * dimension)][];
      System.arraycopy(older, 0, rows, dimension, rows.length - dimension);
      state = Rows.copy(state);
    }
    BitSet lost = dynamics.advanceEach(state, interval, random);
    System.arraycopy(state, 0, rows, 0, dimension);
    if (!lost.isEmpty()) {
      lost.stream().forEach(j -> logWeights[j] = Double.NEGATIVE_INFINITY);
      updateWeights(Double.NaN);
    }
  }

  private int[] resample(int draw, RandomGenerator random) {
    int first = draw * particles;
    int[] chosen = choose(draw, particles, random);
    for (double[] row : rows) {
      System.arraycopy(Vectors.select(row, chosen), 0, row, first, particles);
    }
    offsets[draw] = logLikelihood(draw);
    Arrays.fill(logWeights, first, first + particles, 0);
    Arrays.fill(weights, first, first + particles, 1);
    sums[draw] = particles;
    squares[draw] = particles;
    return chosen;
  }

  /** Returns the places of so many of a draw's particles, in proportion to their weights. */
  private int[] choose(int draw, int count, RandomGenerator random) {
    double[] own = Arrays.copyOfRange(weights, draw * particles, (draw + 1) * particles);
    Rows.scale(own, 1 / sums[draw]);
    int[] chosen = SystematicSample.of(own, count, random.nextDouble());
    for (int k = 0; k < count; k++) {
      chosen[k] += draw * particles;
    }
    return chosen;
  }

  @Override
  public void absorb(double time, SensorReading reading) {
    if (isHopeless()) {
      return;
    }
    int sensor = reading.sensorIndex();
    if (densities[sensor] == null) {
      densities[sensor] = simulator.density(sensor, draws, particles);
    }
    double[][] predicted =
        simulator
            .sensors()
            .get(sensor)
            .at(reading)
            .densityRows(time, Arrays.copyOf(rows, dimension));
    densities[sensor].addLogDensities(reading, predicted, 0, logWeights.length, logWeights);
    updateWeights(Double.NEGATIVE_INFINITY);
  }

  /** Takes the log-likelihood of a draw that has just lost its last particle. */
  private void updateWeights(double ifDead) {
    for (int draw = 0; draw < offsets.length; draw++) {
      double largest = subtractLargest(logWeights, draw * particles, (draw + 1) * particles);
      if (isAlive(draw)) {
        offsets[draw] = largest > -Double.MAX_VALUE ? offsets[draw] + largest : ifDead;
      }
    }
    FastExp.of(logWeights, weights);
    for (int draw = 0; draw < offsets.length; draw++) {
      sumWeights(draw);
    }
  }

  private static double subtractLargest(double[] logs, int from, int to) {
    double largest = -Double.MAX_VALUE;
    for (int j = from; j < to; j++) {
      largest = Math.max(largest, logs[j]);
    }
    for (int j = from; j < to; j++) {
      logs[j] -= largest;
    }
    return largest;
  }

  private void sumWeights(int draw) {
    double sum = 0;
    double square = 0;
    for (int j = draw * particles; j < (draw + 1) * particles; j++) {
      sum += weights[j];
      square += weights[j] * weights[j];
    }
    sums[draw] = sum;
    squares[draw] = square;
  }

  /** Follows one of each draw's last particles back through its ancestors (Kitagawa 1996). */
  @Override
  public double[][] drawPaths(ObservedRecord record, Randomness random) {
    double[][][] states = new double[record.size()][][];
    int[][][] ancestors = new int[record.size()][][];
    for (int index = 0; index < states.length; index++) {
      record.step(this, index, random);
      states[index] = Rows.copy(rows);
      ancestors[index] = parents.clone();
    }
    RandomGenerator generator = random.fork("path").generator();
    double[][] paths = new double[states.length * dimension][];
    Arrays.setAll(paths, any -> Vectors.filled(offsets.length, Double.NaN));
    for (int draw = 0; draw < offsets.length; draw++) {
      if (isAlive(draw)) {
        int particle = choose(draw, 1, generator)[0];
        for (int index = states.length - 1; index >= 0; index--) {
          for (int i = 0; i < dimension; i++) {
            paths[index * dimension + i][draw] = states[index][i][particle];
          }
          int[] own = ancestors[index][draw];
          particle = own.length == 0 ? particle : own[particle % particles];
        }
      }
    }
    return paths;
  }

  @Override
  public double[] logLikelihoods() {
    double[] logs = new double[offsets.length];
    Arrays.setAll(logs, this::logLikelihood);
    return logs;
  }

  private double logLikelihood(int draw) {
    return offsets[draw] + Math.log(sums[draw] / particles);
  }

  private boolean isAlive(int draw) {
    return offsets[draw] > Double.NEGATIVE_INFINITY;
  }

  @Override
  public boolean isHopeless() {
    for (int draw = 0; draw < offsets.length; draw++) {
      if (isAlive(draw)) {
        return false;
      }
    }
    return true;
  }

  @Override
  public double[][] sample(int age, RandomGenerator random) {
    double[][] states = Matrices.zeros(dimension, offsets.length);
    for (int draw = 0; draw < offsets.length; draw++) {
      int particle = isAlive(draw) ? choose(draw, 1, random)[0] : -1;
      for (int i = 0; i < dimension; i++) {
        states[i][draw] = particle < 0 ? Double.NaN : rows[age * dimension + i][particle];
      }
    }
    return states;
  }
}
