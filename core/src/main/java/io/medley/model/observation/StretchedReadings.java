package io.medley.model.observation;

import io.medley.algebra.RowFunctions;
import io.medley.api.observation.Censoring;
import io.medley.api.observation.ObservationError.Transform;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/**
 * The readings of an error that each member stretches by its own factor s. A residual r then has
 * the density p(r / s) / s.
 */
final class StretchedReadings extends ReadingDensity {
  private final ReadingDensity plain;
  private final @Nullable Transform transform;
  private final int size;

  /** The factors, if they are fixed. Otherwise they follow the rows of predictions. */
  private final @Nullable Factors fixed;

  /** A row for each value, and its logarithms. */
  record Factors(double[][] rows, double[][] logs) {
    /** Takes the logarithms for some members only. */
    static Factors of(double[][] rows, int from, int to) {
      double[][] logs = new double[rows.length][to];
      for (int i = 0; i < rows.length; i++) {
        RowFunctions.log(rows[i], from, to, logs[i]);
      }
      return new Factors(rows, logs);
    }
  }

  StretchedReadings(Sensor sensor, Optional<double[][]> factors) {
    plain = ReadingDensity.of(sensor.error());
    transform = sensor.transform().orElse(null);
    size = sensor.size();
    fixed = factors.map(rows -> Factors.of(rows, 0, rows[0].length)).orElse(null);
  }

  @Override
  void add(SensorReading reading, double[][] predicted, int from, int to, double[] sums) {
    Factors factors = fixed != null ? fixed : Factors.of(factorRows(predicted), from, to);
    if (plain instanceof GaussianReadings gaussian && gaussian.isPlainAt(reading)) {
      gaussian.addPlain(reading, predicted, factors, from, to, sums);
      return;
    }
    double[][] moved = new double[size][to - from];
    double[] logs = new double[to - from];
    for (int i : reading.present()) {
      boolean varies = !reading.hasOwnDeviation(i);
      boolean measured = reading.censoring(i) == Censoring.NONE;
      for (int j = from; j < to; j++) {
        double factor = varies ? factors.rows[i][j] : 1;
        // Moving the prediction shrinks the residual, and leaves the reading to all members.
        moved[i][j - from] = stretched(reading.values()[i], predicted[i][j], 1 / factor);
        logs[j - from] -= varies && measured ? factors.logs[i][j] : 0;
      }
    }
    plain.addLogDensities(reading, moved, 0, logs.length, logs);
    for (int j = from; j < to; j++) {
      sums[j] += logs[j - from];
    }
  }

  private double[][] factorRows(double[][] predicted) {
    return fixed != null ? fixed.rows : Arrays.copyOfRange(predicted, size, 2 * size);
  }

  /** Returns the value that lies so many times as far from a centre as a given one. */
  private double stretched(double centre, double value, double factor) {
    if (factor == 1) {
      return value;
    }
    if (transform == null) {
      return centre + factor * (value - centre);
    }
    double origin = transform.apply(centre);
    return value == centre
        ? value
        : transform.inverse(origin + factor * (transform.apply(value) - origin));
  }

  @Override
  public double[] draw(double[][] predicted, int member, RandomGenerator random) {
    double[] values = plain.draw(Arrays.copyOf(predicted, size), member, random);
    return stretch(values, predicted, member, i -> true);
  }

  @Override
  public double[] replicate(
      SensorReading row, double[][] predicted, int member, RandomGenerator random) {
    double[] values = plain.replicate(row, Arrays.copyOf(predicted, size), member, random);
    return stretch(values, predicted, member, i -> !row.hasOwnDeviation(i));
  }

  private double[] stretch(double[] values, double[][] predicted, int member, IntPredicate varies) {
    double[][] factors = factorRows(predicted);
    for (int i = 0; i < values.length; i++) {
      values[i] =
          stretched(predicted[i][member], values[i], varies.test(i) ? factors[i][member] : 1);
    }
    return values;
  }
}
