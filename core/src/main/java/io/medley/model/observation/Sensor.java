package io.medley.model.observation;

import com.google.common.collect.ObjectArrays;
import io.medley.api.math.Ensemble;
import io.medley.api.math.GaussianMixture;
import io.medley.api.math.Rows;
import io.medley.api.model.Bounds;
import io.medley.api.observation.ErrorDensity;
import io.medley.api.observation.ObservationError;
import io.medley.api.observation.ObservationError.Transform;
import io.medley.api.observation.ObservationOperator;
import io.medley.model.forcing.AfterEvents;
import io.medley.model.forcing.UsedInputs;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;

/**
 * An operator and its error.
 *
 * @param names what the results call its values
 * @param inputs those that the operator reads
 * @param mixture the error's distribution, asked for once
 * @param transform the error's transform, asked for once
 * @param hasOwnError whether the pipeline gave the error; if not, only the rows know its size
 * @param periods each value's full circle, or zero if it is no angle
 * @param index its place under {@code observations}, from 0
 * @param offset the number of values that earlier sensors have
 * @param errorSize what stretches the error, if its size varies
 */
public record Sensor(
    List<String> names,
    ObservationOperator operator,
    UsedInputs inputs,
    ObservationError error,
    GaussianMixture mixture,
    Optional<Transform> transform,
    boolean hasOwnError,
    double[] periods,
    int index,
    int offset,
    Optional<ErrorSize> errorSize,
    Optional<Clutter> clutter) {
  public Sensor(
      List<String> names,
      ObservationOperator operator,
      UsedInputs inputs,
      ObservationError error,
      boolean hasOwnError,
      double[] periods,
      int index,
      int offset) {
    this(
        names,
        operator,
        inputs,
        error,
        error.distribution(),
        error.transform(),
        hasOwnError,
        periods,
        index,
        offset,
        Optional.empty(),
        Optional.empty());
  }

  /** Returns the same sensor with another error of the same size. */
  public Sensor withError(ObservationError other) {
    return new Sensor(
        names,
        operator,
        inputs,
        other,
        other.distribution(),
        other.transform(),
        hasOwnError,
        periods,
        index,
        offset,
        errorSize,
        clutter);
  }

  public Sensor with(Optional<ErrorSize> size, Optional<Clutter> echoes) {
    return new Sensor(
        names,
        operator,
        inputs,
        error,
        mixture,
        transform,
        hasOwnError,
        periods,
        index,
        offset,
        size,
        echoes);
  }

  /** Returns the same sensor with another operator of the same size. */
  public Sensor withOperator(ObservationOperator other) {
    return new Sensor(
        names,
        other,
        inputs,
        error,
        mixture,
        transform,
        hasOwnError,
        periods,
        index,
        offset,
        errorSize,
        clutter);
  }

  public boolean hasClutter() {
    return clutter.isPresent();
  }

  /** Tells whether each row of its table has an operator of its own, as stations have. */
  public boolean differsByRow() {
    return !operator.columns().isEmpty();
  }

  /** Returns this copy of a reading's sensor, as it stands for that reading's row. */
  public Sensor at(SensorReading reading) {
    return differsAt(reading) ? withOperator(reading.sensor().operator()) : this;
  }

  /** Tells whether a reading has an operator of its own. */
  public boolean differsAt(SensorReading reading) {
    return differsByRow() || reading.sensor().operator() instanceof AfterEvents;
  }

  public int size() {
    return periods.length;
  }

  public boolean isLinear() {
    return !hasAngles() && transform.isEmpty() && operator.isLinear() && !predictable().isLimited();
  }

  /** Tells whether its error is one Gaussian for all members, perhaps of a logarithm. */
  public boolean hasGaussianError() {
    return hasGaussianErrorGiven(ErrorSize.Dependence.TIME);
  }

  /** Tells whether it is one Gaussian for members that have so much in common. */
  public boolean hasGaussianErrorGiven(ErrorSize.Dependence shared) {
    return clutter.isEmpty()
        && mixture.components().size() == 1
        && error.density().isEmpty()
        && errorSize.filter(size -> size.dependence().compareTo(shared) > 0).isEmpty();
  }

  /** Returns the distribution of its readings, which takes the {@link #densityRows}. */
  public ReadingDensity density() {
    return errorSize.isEmpty()
        ? ReadingDensity.of(error)
        : new StretchedReadings(this, Optional.empty());
  }

  /** Returns the distribution of its readings, if each member stretches each value's error. */
  public ReadingDensity density(double[][] factors) {
    return new StretchedReadings(this, Optional.of(factors));
  }

  /** Returns H(x), followed by the factors of an error whose size varies. */
  public double[][] densityRows(double time, double[][] state) {
    double[][] predicted = apply(time, state);
    if (errorSize.isEmpty()) {
      return predicted;
    }
    double[][] seen = operator instanceof AfterEvents after ? after.changed(state) : state;
    return ObjectArrays.concat(
        predicted, errorSize.get().factors(time, seen, predicted), double[].class);
  }

  /** Returns a reading of this sensor with its error's mean variance over some members. */
  public SensorReading averaged(SensorReading reading, double time, Supplier<Ensemble> members) {
    return errorSize.isEmpty()
        ? reading
        : Stretch.averaged(reading, Stretch.of(this, reading, time, members.get()));
  }

  /** Tells whether some value has no error. */
  public boolean hasExactValue() {
    return mixture.components().get(0).covariance().logDeterminant() == Double.NEGATIVE_INFINITY;
  }

  /** Returns the predictions that its error can take. */
  public Bounds predictable() {
    return error.density().map(ErrorDensity::predictable).orElse(Bounds.NONE);
  }

  public boolean hasAngles() {
    for (double period : periods) {
      if (period > 0) {
        return true;
      }
    }
    return false;
  }

  /** Returns the further columns of its table that its error needs. */
  public List<String> errorColumns() {
    return error.density().map(ErrorDensity::columns).orElse(List.of());
  }

  /** Returns H(x), after checking that the operator kept its promise of a shape. */
  public double[][] apply(double time, double[][] state) {
    return checked(operator.apply(time, state), state);
  }

  /** Returns the operator's view of H(x), or a copy if it has angles or a transform to apply. */
  public double[][] view(double time, double[][] state) {
    return hasAngles() || transform().isPresent()
        ? apply(time, state)
        : checked(operator.view(time, state), state);
  }

  private double[][] checked(double[][] rows, double[][] state) {
    if (rows.length != size() || rows[0].length != state[0].length) {
      throw new IllegalStateException(
          "the observation operator gave "
              + rows.length
              + " rows; it must give "
              + size()
              + ", each with a value for every member");
    }
    return rows;
  }

  /** Returns the mean of H(x) over weighted members; that of an angle lies near its reading. */
  public double[] fit(double time, double[][] state, double[] weights, double[] readings) {
    double[][] rows = view(time, state);
    double[] fit = new double[size()];
    for (int i = 0; i < fit.length; i++) {
      fit[i] =
          periods[i] > 0
              ? Angles.mean(rows[i], weights, periods[i], readings[i])
              : Rows.dot(rows[i], weights);
    }
    return fit;
  }

  /** Returns H(x), with the members of each angle in one turn, near its reading if it has one. */
  public double[][] predict(double time, Ensemble members, double[] readings) {
    double[][] rows = apply(time, members.state());
    for (int i = 0; i < rows.length; i++) {
      if (periods[i] > 0) {
        double centre = Angles.mean(rows[i], members.weights(), periods[i], readings[i]);
        Angles.unwrap(rows[i], centre, periods[i]);
      }
    }
    return rows;
  }

  /**
   * Returns what to unwrap each angle around: midway between its reading and its forecast. The cut
   * then lies far from both, whereas opposite a wild reading it would split the ensemble in two.
   */
  public double[] centres(double time, Ensemble forecast, double[] readings) {
    if (!hasAngles()) {
      return readings;
    }
    double[] centres = fit(time, forecast.state(), forecast.weights(), readings);
    for (int i = 0; i < centres.length; i++) {
      centres[i] = (centres[i] + readings[i]) / 2;
    }
    return centres;
  }

  /** Returns a noisy reading of a single state. */
  SensorReading read(double time, double[][] truth, RandomGenerator random) {
    double[][] exact = densityRows(time, truth);
    double[] values = density().draw(exact, 0, random);
    for (int i = 0; i < values.length; i++) {
      if (!Double.isFinite(values[i])) {
        throw new IllegalStateException(
            "the truth gives " + names.get(i) + " = " + exact[i][0] + ", which cannot be observed");
      }
    }
    return new SensorReading(this, values, Optional.empty(), 0);
  }
}
