package io.medley.inference.likelihood;

import io.medley.algebra.Columns;
import io.medley.algebra.Matrices;
import io.medley.api.model.Model;
import io.medley.api.model.Parameter;
import io.medley.api.observation.ObservationError;
import io.medley.api.plugin.StartsProcess;
import io.medley.model.dynamics.Dynamics;
import io.medley.model.observation.ErrorSize;
import io.medley.model.observation.FileSource;
import io.medley.model.observation.ObservationSource;
import io.medley.model.observation.ReadingDensity;
import io.medley.model.observation.Sensor;
import io.medley.model.observation.SensorReading;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A model and its sensors, for one thread at a time. */
public final class Simulator {
  private final Dynamics dynamics;
  private final List<Sensor> sensors;
  private final Optional<Function<Map<String, Double>, Model>> models;
  private final Map<Integer, EstimatedError> errors;
  private final List<ReadingDensity> densities;

  /**
   * An error that has unknowns among its settings.
   *
   * @param builder builds it for their values, by name
   * @param factors turns rows of draws into what stretches each value's error, if that is all they
   *     do
   */
  public record EstimatedError(
      Function<Map<String, Double>, ObservationError> builder,
      Optional<UnaryOperator<double[][]>> factors) {}

  /**
   * Takes the parts, and what builds anew those that have an unknown in place of a plain number.
   *
   * @param errors by the index of their sensor
   */
  public Simulator(
      Dynamics dynamics,
      List<Sensor> sensors,
      Optional<Function<Map<String, Double>, Model>> models,
      Map<Integer, EstimatedError> errors) {
    this.dynamics = dynamics;
    this.sensors = sensors;
    this.models = models;
    this.errors = errors;
    densities = sensors.stream().map(Sensor::density).toList();
  }

  public Dynamics dynamics() {
    return dynamics;
  }

  public List<Sensor> sensors() {
    return sensors;
  }

  /** Tells whether each draw needs a model of its own. */
  boolean variesModel() {
    return models.isPresent();
  }

  private boolean variesError(int sensor) {
    return errors.containsKey(sensor);
  }

  public boolean startsProcess() {
    return dynamics.model().getClass().isAnnotationPresent(StartsProcess.class);
  }

  /** Tells whether every error is one Gaussian under a draw, perhaps of a logarithm. */
  public boolean hasGaussianErrors() {
    return sensors.stream()
        .allMatch(sensor -> sensor.hasGaussianErrorGiven(ErrorSize.Dependence.PARAMETERS));
  }

  /** Says why the readings of a source have no Gaussian residuals of known size, if so. */
  public Optional<String> whyNoResiduals(ObservationSource source) {
    if (dynamics.model().isStochastic()) {
      return Optional.of("the model has noise");
    }
    if (!errors.isEmpty()) {
      return Optional.of("an error has an unknown setting");
    }
    if (sensors.stream()
        .flatMap(sensor -> sensor.errorSize().stream())
        .anyMatch(size -> size.dependence() != ErrorSize.Dependence.TIME)) {
      return Optional.of("the size of an error depends on the unknowns");
    }
    if (!hasGaussianErrors() || sensors.stream().anyMatch(Sensor::hasExactValue)) {
      return Optional.of("an error is zero, or neither gaussian nor lognormal");
    }
    boolean censored =
        source instanceof FileSource files
            && Stream.generate(files.fromStart()::next)
                .takeWhile(Optional::isPresent)
                .flatMap(batch -> batch.orElseThrow().readings().stream())
                .anyMatch(SensorReading::isCensored);
    return censored ? Optional.of("some readings are censored") : Optional.empty();
  }

  /** Returns the dynamics under one draw, whose first values are the parameters. */
  Dynamics dynamics(double[] draw) {
    return models.map(builder -> dynamics.with(builder.apply(byName(draw)))).orElse(dynamics);
  }

  /** Returns a sensor with the error that it has under one draw. */
  Sensor sensor(int index, double[] draw) {
    Sensor sensor = sensors.get(index);
    return variesError(index) ? sensor.withError(error(index, draw)) : sensor;
  }

  /**
   * Returns the distribution of a sensor's readings, with so many members in succession for each
   * draw.
   */
  public ReadingDensity density(int sensor, double[][] draws, int each) {
    EstimatedError error = errors.get(sensor);
    if (error == null) {
      return densities.get(sensor);
    }
    return error
        .factors
        .map(factors -> sensors.get(sensor).density(Columns.repeat(factors.apply(draws), each)))
        .orElseGet(
            () ->
                ReadingDensity.byMember(
                    IntStream.range(0, draws[0].length)
                        .mapToObj(j -> sensor(sensor, Matrices.column(draws, j)).density())
                        .toList(),
                    each));
  }

  private ObservationError error(int sensor, double[] draw) {
    return Objects.requireNonNull(errors.get(sensor)).builder.apply(byName(draw));
  }

  private Map<String, Double> byName(double[] draw) {
    List<Parameter> parameters = dynamics.space().estimated();
    Map<String, Double> values = new HashMap<>();
    for (int k = 0; k < parameters.size(); k++) {
      values.put(parameters.get(k).name(), draw[k]);
    }
    return values;
  }
}
