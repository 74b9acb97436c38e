package io.medley.model.observation;

import io.medley.api.observation.ErrorDensity;
import io.medley.api.observation.ObservationError;
import java.util.List;
import java.util.Optional;
import java.util.random.RandomGenerator;

/**
 * The exact distribution of a sensor's readings given H(x), under any error. It is cheap to make,
 * and several threads may share it.
 */
public abstract class ReadingDensity {
  ReadingDensity() {}

  public static ReadingDensity of(ObservationError error) {
    Optional<ErrorDensity> own = error.density();
    return own.isPresent()
        ? new IndependentReadings(error, own.get())
        : new GaussianReadings(error.distribution(), error.transform());
  }

  /** Returns the distribution under which so many members in succession have one of their own. */
  public static ReadingDensity byMember(List<ReadingDensity> densities, int each) {
    return new ReadingsByMember(densities, each);
  }

  /**
   * Adds to {@code sums[j]}, for each member from {@code from} up to but not including {@code to},
   * the normalised log-density of a reading in its own units. A count or a censored value adds the
   * log of its probability, and a missing one nothing. A value with no error adds nothing if it is
   * predicted to within rounding. A prediction that cannot give the reading, or is NaN, makes the
   * sum minus infinity.
   *
   * @param predicted H(x), a row of members for each of the sensor's values
   */
  public final void addLogDensities(
      SensorReading reading, double[][] predicted, int from, int to, double[] sums) {
    add(reading, predicted, from, to, sums);
    for (int j = from; j < to; j++) {
      if (Double.isNaN(sums[j])) {
        sums[j] = Double.NEGATIVE_INFINITY;
      }
    }
  }

  /** Does the same, but may leave NaN for minus infinity. */
  abstract void add(SensorReading reading, double[][] predicted, int from, int to, double[] sums);

  /**
   * Returns a noisy reading of one member. A value is NaN if its prediction is impossible, or if
   * its error needs a row of the table.
   */
  public abstract double[] draw(double[][] predicted, int member, RandomGenerator random);

  /** Does the same with the deviations and the cells of a given row. */
  public abstract double[] replicate(
      SensorReading row, double[][] predicted, int member, RandomGenerator random);
}
