package io.medley.inference.likelihood;

import com.google.common.primitives.Doubles;
import io.medley.algebra.Matrices;
import io.medley.algebra.Statistics;
import io.medley.algebra.SymmetricEigen;
import io.medley.api.math.Covariance;
import io.medley.api.math.Ensemble;
import io.medley.api.math.Randomness;
import io.medley.api.math.Rows;
import io.medley.api.model.StateSpace;
import io.medley.model.dynamics.Dynamics;
import io.medley.model.dynamics.ExactDraws;
import io.medley.model.observation.Sensor;
import io.medley.model.observation.SensorReading;
import io.medley.model.time.Interval;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/**
 * The Kalman filter for one draw, on the model and the operators as regression on a few members
 * finds them. The members and their noise have exact moments, so for a linear-Gaussian model it is
 * exact. For any other it is a Gaussian approximation.
 */
final class GaussianFilter implements SmoothingFilter {
  private final Simulator simulator;
  private final Dynamics dynamics;
  private final double[] draw;
  private final double[][] white;
  private final Randomness noise;
  private final boolean steady;
  private final Sensor[] sensors;
  private final Map<Float, LinearMap> transitions = new HashMap<>();
  private final LinearMap[] operators;
  private final GaussianBelief belief;
  private double logLikelihood;
  private @Nullable Consumer<double[]> deviance;

  /**
   * What all draws share.
   *
   * @param white a row of members for each variable, with mean 0 and covariance I
   * @param noise the same at every time, which makes the likelihood a smooth function
   * @param steady whether the maps are linear and do not change with time, so each is found once
   */
  record Design(double[][] white, Randomness noise, boolean steady) {
    static Design of(StateSpace space, int furtherMembers, boolean steady, Randomness random) {
      // Room for the anomalies before and during a forecast, and for the next noise.
      int members = 3 * space.dimension() + 1 + furtherMembers;
      RandomGenerator exact = new ExactDraws(members, new double[0][]).within(random).generator();
      return new Design(
          Rows.normal(space.variables().size(), members, exact), random.fork("noise"), steady);
    }
  }

  GaussianFilter(Simulator simulator, Unknowns unknowns, double[] draw, Design design, int lag) {
    this.simulator = simulator;
    this.draw = draw;
    white = design.white;
    noise = design.noise;
    steady = design.steady;
    dynamics = simulator.dynamics(draw);
    sensors = new Sensor[simulator.sensors().size()];
    operators = new LinearMap[sensors.length];
    int members = white[0].length;
    double[][] start =
        Arrays.copyOf(
            unknowns.start(draw, Arrays.copyOf(white, unknowns.initial().size()), members),
            white.length);
    double[] mean = Arrays.stream(start).mapToDouble(Statistics::centre).toArray();
    belief = new GaussianBelief(mean, Matrices.scale(Rows.gram(start), 1.0 / (members - 1)), lag);
  }

  GaussianBelief belief() {
    return belief;
  }

  @Override
  public void forecast(Interval interval, Randomness random) {
    belief.remember();
    if (!isHopeless() && interval.to() > interval.from()) {
      Float gap = (float) (interval.to() - interval.from());
      LinearMap map = transitions.get(gap);
      if (map == null) {
        map = transition(interval);
        transitions.putAll(steady ? Map.of(gap, map) : Map.of());
      }
      belief.advance(map);
    }
  }

  private LinearMap transition(Interval interval) {
    LinearMap.Probe probe = probe();
    double[][] rows = members(probe);
    ExactDraws exact = new ExactDraws(white[0].length, rows);
    exact.follow(rows);
    if (!dynamics.advanceEach(rows, interval, exact.within(noise)).isEmpty()) {
      logLikelihood = Double.NaN;
    }
    return probe.regress(Arrays.copyOf(rows, white.length));
  }

  /** A map that is kept must hold for variables that have no spread yet, too. */
  private LinearMap.Probe probe() {
    double[] mean = belief.mean(0);
    double[][] covariance = belief.covariance(0);
    if (!steady) {
      return new LinearMap.Probe(mean, covariance, white);
    }
    double[][] spread = new double[mean.length][mean.length];
    for (int i = 0; i < mean.length; i++) {
      double square = covariance[i][i] + 1e-4 * mean[i] * mean[i];
      spread[i][i] = square > 0 ? square : 1;
    }
    return new LinearMap.Probe(mean, spread, white);
  }

  private double[][] members(LinearMap.Probe probe) {
    double[][] rows = probe.rows(draw);
    dynamics.space().variables().reflect(rows);
    return rows;
  }

  @Override
  public void absorb(double time, SensorReading reading) {
    if (isHopeless()) {
      return;
    }
    int index = reading.sensorIndex();
    if (sensors[index] == null) {
      sensors[index] = simulator.sensor(index, draw);
    }
    Sensor sensor = sensors[index].at(reading);
    boolean own = sensors[index].differsAt(reading);
    LinearMap operator = operators[index];
    if (operator == null || !steady || own) {
      LinearMap.Probe probe = probe();
      operator =
          probe.regress(Rows.copy(GaussianValues.predict(sensor, reading, time, members(probe))));
    }
    if (!own) {
      operators[index] = operator;
    }
    SensorReading sized = sensor.averaged(reading, time, () -> Ensemble.of(members(probe())));
    update(GaussianValues.of(sensor, sized), operator, sensor.isLinear());
  }

  private void update(GaussianValues read, LinearMap operator, boolean linear) {
    int[] present = read.present();
    Covariance error = linear ? read.error() : widened(read, operator.scatter());
    double[][] matrix = Matrices.select(operator.matrix(), present);
    double[] values = read.values();
    for (int k = 0; k < values.length; k++) {
      values[k] -= operator.offset()[present[k]];
    }
    logLikelihood += read.logJacobian();
    double whitening = error.isDiagonal() ? 0 : error.logDeterminant() / 2;
    if (!error.isDiagonal()) {
      matrix = Rows.copy(matrix);
      double[][] column = Rows.transpose(new double[][] {values});
      error.whiten(matrix);
      error.whiten(column);
      values = Matrices.column(column, 0);
      logLikelihood -= whitening;
    }
    for (int k = 0; k < values.length; k++) {
      double log = belief.update(matrix[k], values[k], error.isDiagonal() ? error.get(k, k) : 1);
      logLikelihood += log;
      if (deviance != null) {
        double peak = log + belief.residual() * belief.residual() / 2;
        deviance.accept(new double[] {belief.residual()});
        deviance.accept(new double[] {peak - whitening / values.length});
      }
    }
  }

  @Override
  public void showDeviance(Consumer<double[]> rows) {
    deviance = rows;
  }

  /** What the regression does not explain counts as further error. */
  private static Covariance widened(GaussianValues read, double[][] scatter) {
    int[] present = read.present();
    double[][] matrix = new double[present.length][present.length];
    for (int a = 0; a < present.length; a++) {
      for (int b = 0; b < present.length; b++) {
        matrix[a][b] = read.error().get(a, b) + scatter[present[a]][present[b]];
      }
    }
    return Covariance.of(matrix);
  }

  /** Filters forward and samples backward (Carter and Kohn 1994). It needs a lag of 1. */
  @Override
  public double[][] drawPaths(ObservedRecord record, Randomness random) {
    List<GaussianBelief.Backward> steps = new ArrayList<>();
    for (int index = 0; index < record.size() && !isHopeless(); index++) {
      record.step(this, index, random);
      steps.add(belief.backward());
    }
    RandomGenerator generator = random.fork("path").generator();
    double[][] path = new double[record.size()][];
    Arrays.fill(path, Matrices.column(sample(0, generator), 0));
    for (int index = path.length - 1; index > 0 && !isHopeless(); index--) {
      path[index - 1] =
          Doubles.concat(
              steps.get(index).draw(Arrays.copyOf(path[index], white.length), generator), draw);
    }
    double[][] rows = Rows.transpose(path);
    dynamics.space().variables().reflect(rows);
    return Rows.transpose(new double[][] {Doubles.concat(Rows.transpose(rows))});
  }

  @Override
  public double[] logLikelihoods() {
    return new double[] {logLikelihood};
  }

  @Override
  public boolean isHopeless() {
    return !(logLikelihood > Double.NEGATIVE_INFINITY);
  }

  @Override
  public double[][] sample(int age, RandomGenerator random) {
    Optional<SymmetricEigen> axes =
        SymmetricEigen.of(belief.covariance(age)).filter(any -> !isHopeless());
    if (axes.isEmpty()) {
      return DrawFilter.lost(dynamics.space().dimension());
    }
    double[] state = belief.mean(age).clone();
    GaussianBelief.addNoise(state, axes.get(), random);
    double[][] rows = Rows.transpose(new double[][] {Doubles.concat(state, draw)});
    dynamics.space().variables().reflect(rows);
    return rows;
  }
}
