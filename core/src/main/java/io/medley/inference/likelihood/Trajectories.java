package io.medley.inference.likelihood;

import io.medley.algebra.Matrices;
import io.medley.algebra.Vectors;
import io.medley.api.math.Randomness;
import io.medley.api.math.Rows;
import io.medley.api.observation.Censoring;
import io.medley.model.dynamics.Dynamics;
import io.medley.model.observation.ReadingDensity;
import io.medley.model.observation.SensorReading;
import io.medley.model.time.Interval;
import java.util.BitSet;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/** Draws of a model without noise, each of which is one trajectory. They move as an ensemble. */
final class Trajectories implements DrawFilter {
  private final Simulator simulator;
  private final Dynamics dynamics;
  private final double[][] values;
  private final double[][] rows;
  private final double[] logs;
  private final BitSet lost = new BitSet();

  private final ReadingDensity[] densities;

  private @Nullable Consumer<double[]> deviance;
  private boolean rough;

  /** Takes a single draw if each needs its own model. */
  Trajectories(Simulator simulator, Unknowns unknowns, double[][] values) {
    this(simulator, values, unknowns.start(values));
  }

  /** Goes on from the draws' states, which it moves in place. */
  Trajectories(Simulator simulator, double[][] values, double[][] rows) {
    this.simulator = simulator;
    this.values = values;
    dynamics = simulator.dynamics(Matrices.column(values, 0));
    this.rows = rows;
    logs = new double[values[0].length];
    densities = new ReadingDensity[simulator.sensors().size()];
  }

  /** Lets the model give up a few digits for speed. */
  Trajectories roughly(boolean allowed) {
    rough = allowed;
    return this;
  }

  @Override
  public void forecast(Interval interval, Randomness random) {
    if (!isHopeless()) {
      lost.or(dynamics.advanceEach(rows, interval, random, rough));
    }
  }

  /** Returns the present states. A lost draw has another's. */
  double[][] rows() {
    return rows;
  }

  boolean hasLostAny() {
    return !lost.isEmpty();
  }

  @Override
  public void absorb(double time, SensorReading reading) {
    int sensor = reading.sensorIndex();
    double[][] predicted = simulator.sensors().get(sensor).at(reading).densityRows(time, rows);
    addLogDensities(reading, predicted, logs);
    if (deviance != null) {
      for (int value : reading.present()) {
        showDeviance(reading, value, predicted, deviance);
      }
    }
  }

  private void addLogDensities(SensorReading reading, double[][] predicted, double[] sums) {
    int sensor = reading.sensorIndex();
    if (densities[sensor] == null) {
      densities[sensor] = simulator.density(sensor, values, 1);
    }
    densities[sensor].addLogDensities(reading, predicted, 0, sums.length, sums);
  }

  @Override
  public void showDeviance(Consumer<double[]> rows) {
    deviance = rows;
  }

  /** The residual is sign(y - H(x)) sqrt(2 (log p(y | y) - log p(y | H(x)))), for any error. */
  private void showDeviance(
      SensorReading reading, int value, double[][] predicted, Consumer<double[]> shown) {
    double read = reading.values()[value];
    double[] alone = Vectors.filled(reading.values().length, Double.NaN);
    alone[value] = read;
    double[][] perfect = predicted.clone();
    perfect[value] = Vectors.filled(logs.length, read);
    double[] residuals = new double[logs.length];
    double[] peaks = new double[logs.length];
    addLogDensities(reading.withValues(alone), predicted, residuals);
    addLogDensities(reading.withValues(alone), perfect, peaks);
    for (int j = 0; j < logs.length; j++) {
      // A limit, or a count whose prediction is a share, has at most the probability 1.
      boolean signed = reading.censoring(value) == Censoring.NONE && Double.isFinite(peaks[j]);
      peaks[j] = signed ? peaks[j] : 0;
      double size = Math.sqrt(2 * Math.abs(peaks[j] - residuals[j]));
      residuals[j] = signed && read < predicted[value][j] ? -size : size;
    }
    shown.accept(residuals);
    shown.accept(peaks);
  }

  @Override
  public double[] logLikelihoods() {
    lost.stream().forEach(j -> logs[j] = Double.NaN);
    return logs;
  }

  @Override
  public boolean isHopeless() {
    return lost.cardinality() == logs.length;
  }

  @Override
  public double[][] sample(int age, RandomGenerator random) {
    double[][] copy = Rows.copy(rows);
    lost.stream().forEach(j -> copy[0][j] = Double.NaN);
    return copy;
  }
}
