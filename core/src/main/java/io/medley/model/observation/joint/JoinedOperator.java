package io.medley.model.observation.joint;

import io.medley.api.model.Geometry;
import io.medley.api.observation.Jacobian;
import io.medley.api.observation.ObservationError.Transform;
import io.medley.api.observation.ObservationOperator;
import io.medley.model.observation.Angles;
import io.medley.model.observation.Sensor;
import io.medley.model.transform.ChainRule;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/**
 * The operator of the values present: under each error's transform, and with each angle unwrapped
 * near its reading, so that a plain difference is the right residual.
 */
record JoinedOperator(
    List<PresentValues> readings, int size, Optional<Geometry> locations, boolean isLinear)
    implements ObservationOperator {
  @Override
  public List<String> names() {
    List<String> names = new ArrayList<>();
    readings.forEach(
        reading ->
            Arrays.stream(reading.present())
                .forEach(i -> names.add(reading.sensor().names().get(i))));
    return names;
  }

  @Override
  public double[][] apply(double time, double[][] state) {
    return apply(time, state, false);
  }

  /**
   * Returns the predictions.
   *
   * @param forecast whether the model gave these states, which must then all be observable
   */
  double[][] apply(double time, double[][] state, boolean forecast) {
    return join(sensor -> sensor.apply(time, state), forecast);
  }

  /** Returns a forecast's predictions, of which some rows may be its own. */
  double[][] viewOfForecast(double time, double[][] state) {
    return join(sensor -> sensor.view(time, state), true);
  }

  private double[][] join(Function<Sensor, double[][]> predictions, boolean forecast) {
    double[][] joined = new double[size][];
    for (PresentValues reading : readings) {
      Sensor sensor = reading.sensor();
      double[][] rows = predictions.apply(sensor);
      for (int k = 0; k < reading.present().length; k++) {
        int i = reading.present()[k];
        if (sensor.periods()[i] > 0) {
          Angles.unwrap(rows[i], reading.centres()[i], sensor.periods()[i]);
        }
        if (sensor.transform().isPresent()) {
          reading.keepBelowLimit(i, rows[i]);
          if (!forecast) {
            keepObservable(rows[i], sensor);
          }
          transform(rows[i], sensor.transform().get(), sensor.names().get(i));
        }
        joined[reading.start() + k] = rows[i];
      }
    }
    return joined;
  }

  /**
   * Inflation or a first step may carry a few members to a prediction that the error cannot give,
   * such as a negative count. They then predict the least value that any other does.
   */
  private static void keepObservable(double[] row, Sensor sensor) {
    double least = Double.POSITIVE_INFINITY;
    for (double value : row) {
      if (value < least && Double.isFinite(sensor.transform().orElseThrow().apply(value))) {
        least = value;
      }
    }
    for (int j = 0; least < Double.POSITIVE_INFINITY && j < row.length; j++) {
      row[j] = Math.max(row[j], least);
    }
  }

  private static void transform(double[] row, Transform transform, String name) {
    for (int j = 0; j < row.length; j++) {
      double transformed = transform.apply(row[j]);
      if (!Double.isFinite(transformed)) {
        throw new IllegalStateException(
            "a member predicts "
                + name
                + " = "
                + row[j]
                + ", which is impossible under its observation error. If the model can truly give"
                + " that, choose an error that allows it, such as gaussian; if not, check its"
                + " equations, noise and bounds");
      }
      row[j] = transformed;
    }
  }

  @Override
  public Jacobian jacobian(double time, double[][] state) {
    List<Jacobian> parts = new ArrayList<>(readings.size());
    boolean selections = true;
    for (PresentValues reading : readings) {
      parts.add(jacobian(reading, time, state));
      selections &= parts.get(parts.size() - 1) instanceof Jacobian.Selection;
    }
    if (readings.size() == 1 && size == readings.get(0).sensor().size()) {
      return parts.get(0);
    }
    return selections ? joinSelections(parts) : joinDense(parts, state);
  }

  private static Jacobian jacobian(PresentValues reading, double time, double[][] state) {
    Sensor sensor = reading.sensor();
    Jacobian plain = sensor.operator().jacobian(time, state);
    if (sensor.transform().isEmpty()) {
      return plain;
    }
    double[][] derivatives = sensor.apply(time, state);
    for (int i = 0; i < derivatives.length; i++) {
      double[] row = derivatives[i];
      reading.keepBelowLimit(i, row);
      keepObservable(row, sensor);
      for (int j = 0; j < row.length; j++) {
        row[j] = sensor.transform().get().slope(row[j]);
      }
    }
    return ChainRule.scale(plain, (value, variable) -> derivatives[value]);
  }

  private Jacobian joinSelections(List<Jacobian> parts) {
    int[] variables = new int[size];
    double[][] derivatives = new double[size][];
    for (int p = 0; p < readings.size(); p++) {
      PresentValues reading = readings.get(p);
      Jacobian.Selection part = (Jacobian.Selection) parts.get(p);
      for (int k = 0; k < reading.present().length; k++) {
        variables[reading.start() + k] = part.variables()[reading.present()[k]];
        derivatives[reading.start() + k] = part.slopes()[reading.present()[k]];
      }
    }
    return new Jacobian.Selection(variables, derivatives);
  }

  private Jacobian joinDense(List<Jacobian> parts, double[][] state) {
    double[][][] entries = new double[size][][];
    double[] zeros = new double[state[0].length];
    for (int p = 0; p < readings.size(); p++) {
      PresentValues reading = readings.get(p);
      for (int k = 0; k < reading.present().length; k++) {
        int i = reading.present()[k];
        if (parts.get(p) instanceof Jacobian.Selection selection) {
          double[][] spread = new double[state.length][];
          Arrays.fill(spread, zeros);
          spread[selection.variables()[i]] = selection.slopes()[i];
          entries[reading.start() + k] = spread;
        } else {
          entries[reading.start() + k] = ((Jacobian.Dense) parts.get(p)).entries()[i];
        }
      }
    }
    return new Jacobian.Dense(entries);
  }
}
