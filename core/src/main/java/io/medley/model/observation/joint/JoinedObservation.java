package io.medley.model.observation.joint;

import io.medley.api.math.Ensemble;
import io.medley.api.observation.Observation;
import io.medley.model.dynamics.Moments;
import io.medley.model.observation.Angles;
import io.medley.model.observation.SensorReading;
import java.util.List;
import java.util.Optional;

/** A joined observation that knows which reading each of its values came from. */
public final class JoinedObservation {
  private final Observation observation;
  private final List<PresentValues> parts;
  private final double logJacobian;
  private final Observation plain;
  private final Optional<PseudoObservations> pseudoObservations;

  private final boolean averagesSizes;

  /** Takes the readings as they were read if the parts have averaged some size; otherwise none. */
  JoinedObservation(
      Observation plain,
      List<PresentValues> parts,
      double logJacobian,
      Optional<PseudoObservations> pseudoObservations,
      List<SensorReading> original) {
    this.plain = plain;
    this.parts = parts;
    this.pseudoObservations = pseudoObservations;
    this.logJacobian =
        logJacobian + pseudoObservations.map(PseudoObservations::logScale).orElse(0.0);
    Observation gaussian =
        pseudoObservations.isPresent()
            ? pseudoObservations.get().in(plain, this.logJacobian)
            : plain;
    averagesSizes = !original.isEmpty();
    observation =
        averagesSizes
            ? new Observation(
                plain.time(),
                gaussian.values(),
                gaussian.operator(),
                gaussian.error(),
                Optional.of(new StateLikelihood(plain.time(), original, -this.logJacobian)))
            : gaussian;
  }

  boolean averagesSizes() {
    return averagesSizes;
  }

  Optional<PseudoObservations> pseudoObservations() {
    return pseudoObservations;
  }

  /**
   * The readings less their mean predictions.
   *
   * @param sds the deviations of the prediction and the error together
   * @param normalised the quotients, or where there is a pseudo-observation the randomised quantile
   *     residual
   */
  public record Innovations(double[] residuals, double[] sds, double[] normalised) {}

  /** Takes what {@link #momentsOf} returns. */
  public Innovations innovations(Moments predicted) {
    double[] residuals = new double[observation.size()];
    double[] sds = new double[residuals.length];
    double[] normalised = new double[residuals.length];
    for (int i = 0; i < residuals.length; i++) {
      double sd = predicted.sd()[i];
      residuals[i] = observation.values()[i] - predicted.mean()[i] - observation.error().mean(i);
      sds[i] = Math.sqrt(sd * sd + observation.error().covariance(i, i));
      normalised[i] = residuals[i] / sds[i];
    }
    pseudoObservations.ifPresent(
        own -> own.scores().forEach((a, score) -> normalised[a] = score.drawn()));
    return new Innovations(residuals, sds, normalised);
  }

  /** Returns normalised innovations with each randomised one replaced by the least it could be. */
  public double[] withoutChance(double[] normalised) {
    double[] least = pseudoObservations.isPresent() ? normalised.clone() : normalised;
    pseudoObservations.ifPresent(
        own -> own.scores().forEach((a, score) -> least[a] = score.least()));
    return least;
  }

  public Observation observation() {
    return observation;
  }

  /** Returns a forecast's predictions, or throws if the error cannot give one of them. */
  public double[][] predict(Ensemble forecast) {
    return ((JoinedOperator) plain.operator()).apply(plain.time(), forecast.state(), true);
  }

  /** Returns the moments of those. */
  public Moments momentsOf(Ensemble forecast) {
    JoinedOperator operator = (JoinedOperator) plain.operator();
    return Moments.of(operator.viewOfForecast(plain.time(), forecast.state()), forecast.weights());
  }

  /** Tells whether every value is transformed, as under a lognormal error. */
  public boolean isTransformed() {
    boolean all = true;
    for (PresentValues part : parts) {
      for (int k = 0; part.sensor().transform().isEmpty() && k < part.present().length; k++) {
        all &=
            pseudoObservations.isPresent()
                && pseudoObservations.get().isLogarithmic(part.start() + k);
      }
    }
    return all;
  }

  /** Returns the readings' log-density less that of the observation that the filter is given. */
  public double logJacobian() {
    return logJacobian;
  }

  public boolean hasAngles() {
    boolean any = false;
    for (PresentValues part : parts) {
      any |= part.sensor().hasAngles();
    }
    return any;
  }

  /** Returns each value's full circle, or zero if it is no angle or its error has a transform. */
  double[] periods() {
    double[] periods = new double[observation.size()];
    for (PresentValues part : parts) {
      for (int k = 0; part.sensor().transform().isEmpty() && k < part.present().length; k++) {
        periods[part.start() + k] = part.sensor().periods()[part.present()[k]];
      }
    }
    return periods;
  }

  /**
   * Returns the wrapped log-likelihood less a Kalman filter's. For each widely spread angle it
   * swaps the Gaussian on the line for one on the circle.
   */
  public double logWrapping(Ensemble forecast) {
    double[] periods = periods();
    Ensemble predicted = forecast.withRows(observation.predict(forecast));
    double sum = 0;
    for (int i = 0; i < periods.length; i++) {
      double error = Math.sqrt(observation.error().covariance(i, i));
      double sd = Math.hypot(Math.sqrt(predicted.variance(i)), error);
      if (periods[i] > 0 && Angles.isWide(sd, periods[i])) {
        double[] angles = predicted.rows()[i];
        double reading = observation.values()[i] - observation.error().mean(i);
        double mean = Angles.mean(angles, forecast.weights(), periods[i], reading);
        double spread = Angles.deviation(angles, forecast.weights(), periods[i], mean);
        sum +=
            Angles.wrappedLogDensity(reading - mean, Math.hypot(spread, error), periods[i])
                - Angles.logDensity(reading - predicted.mean(i), sd);
      }
    }
    return sum;
  }
}
