package io.medley.model.observation;

import io.medley.api.math.Covariance;
import io.medley.api.math.GaussianMixture;
import io.medley.api.math.GaussianMixture.Component;
import io.medley.api.observation.Censoring;
import io.medley.api.observation.ObservationError.Transform;
import java.util.Optional;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/** The readings of an error that is a sum of Gaussians, perhaps under a transform. */
final class GaussianReadings extends ReadingDensity {
  /** A value with no error must be predicted to this share of its size. */
  private static final double ROUNDING = 1e-9;

  private final GaussianMixture mixture;
  private final Optional<Transform> transform;

  /** Whether the error is one Gaussian of independent values, each with some variance. */
  private final boolean isPlain;

  GaussianReadings(GaussianMixture mixture, Optional<Transform> transform) {
    this.mixture = mixture;
    this.transform = transform;
    Component first = mixture.components().get(0);
    isPlain =
        mixture.components().size() == 1
            && first.covariance().isDiagonal()
            && first.covariance().logDeterminant() > Double.NEGATIVE_INFINITY;
  }

  @Override
  void add(SensorReading reading, double[][] predicted, int from, int to, double[] sums) {
    if (isPlainAt(reading)) {
      addPlain(reading, predicted, null, from, to, sums);
    } else {
      addGeneral(reading, reading.under(transform), predicted, from, to, sums);
    }
  }

  boolean isPlainAt(SensorReading reading) {
    return isPlain
        && reading.sds().isEmpty()
        && !reading.isCensored()
        && !reading.sensor().hasAngles();
  }

  /** The common case, which allocates nothing and takes no logarithm that it can avoid. */
  void addPlain(
      SensorReading reading,
      double[][] predicted,
      StretchedReadings.@Nullable Factors factors,
      int from,
      int to,
      double[] sums) {
    SensorReading.Transformed read = reading.under(transform);
    Component error = mixture.components().get(0);
    Covariance covariance = error.covariance();
    double[] values = read.values();
    double constant = read.logJacobian() - covariance.logDeterminant() / 2;
    for (int i = 0; i < values.length; i++) {
      if (Double.isNaN(values[i])) {
        constant += Math.log(covariance.get(i, i)) / 2;
        continue;
      }
      constant += StandardNormal.LOG_PEAK;
      double halfPrecision = 0.5 / covariance.get(i, i);
      double mean = error.mean()[i];
      double[] row = predicted[i];
      if (factors == null) {
        double centre = values[i] - mean;
        for (int j = from; j < to; j++) {
          double residual = centre - transformed(row[j]);
          sums[j] -= halfPrecision * residual * residual;
        }
      } else {
        double[] stretch = factors.rows()[i];
        double[] logs = factors.logs()[i];
        for (int j = from; j < to; j++) {
          double residual = (values[i] - transformed(row[j])) / stretch[j] - mean;
          sums[j] -= halfPrecision * residual * residual + logs[j];
        }
      }
    }
    for (int j = from; j < to; j++) {
      sums[j] += constant;
    }
  }

  private double transformed(double value) {
    return transform.isEmpty() ? value : transform.get().apply(value);
  }

  private void addGeneral(
      SensorReading reading,
      SensorReading.Transformed read,
      double[][] predicted,
      int from,
      int to,
      double[] sums) {
    int[] present = reading.present();
    if (present.length == 0) {
      return;
    }
    // The residuals in units in which the error has the sensor's own size.
    double[][] residuals = new double[predicted.length][];
    double[] periods = new double[predicted.length];
    double constant = read.logJacobian();
    for (int i : present) {
      double sd = reading.sds().isPresent() ? reading.sds().get()[i] : Double.NaN;
      double variance = mixture.covariance(i, i);
      double scale = Double.isNaN(sd) ? 1 : sd / Math.sqrt(variance);
      constant -= reading.censoring(i) == Censoring.NONE ? Math.log(scale) : 0;
      periods[i] = reading.sensor().periods()[i] / scale;
      residuals[i] = new double[to - from];
      double rounding = variance == 0 ? ROUNDING * Math.abs(read.values()[i]) : 0;
      for (int j = from; j < to; j++) {
        double residual = (read.values()[i] - transformed(predicted[i][j])) / scale;
        residual = periods[i] > 0 ? Angles.near(residual, 0, periods[i]) : residual;
        residuals[i][j - from] = Math.abs(residual) <= rounding ? 0 : residual;
      }
    }
    double[] total = {};
    for (Component component : mixture.components()) {
      double[] logs = new ComponentLikelihood(component, reading, periods).at(residuals, to - from);
      for (int j = 0; j < total.length; j++) {
        logs[j] = StandardNormal.logSum(logs[j], total[j]);
      }
      total = logs;
    }
    for (int j = from; j < to; j++) {
      sums[j] += constant + total[j - from];
    }
  }

  @Override
  public double[] draw(double[][] predicted, int member, RandomGenerator random) {
    return around(predicted, member, mixture.draw(random));
  }

  @Override
  public double[] replicate(
      SensorReading row, double[][] predicted, int member, RandomGenerator random) {
    double[] errors = mixture.draw(random);
    for (int i = 0; i < errors.length; i++) {
      double sd = row.sds().isPresent() ? row.sds().get()[i] : Double.NaN;
      if (!Double.isNaN(sd) || !row.sensor().hasOwnError()) {
        errors[i] *= sd / Math.sqrt(mixture.covariance(i, i));
      }
    }
    return around(predicted, member, errors);
  }

  /** Turns errors into readings, in place. */
  private double[] around(double[][] predicted, int member, double[] values) {
    for (int i = 0; i < values.length; i++) {
      double noisy = transformed(predicted[i][member]) + values[i];
      values[i] = transform.isEmpty() ? noisy : transform.get().inverse(noisy);
    }
    return values;
  }
}
