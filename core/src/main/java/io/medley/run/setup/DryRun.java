package io.medley.run.setup;

import io.medley.api.plugin.SettingException;
import io.medley.config.error.Warnings;
import io.medley.config.pipeline.PipelineSettings;
import io.medley.model.dynamics.Dynamics;
import io.medley.model.forcing.UsedInputs;
import io.medley.model.observation.ObservationSource;
import io.medley.model.observation.Sensor;
import io.medley.model.observation.joint.JoinedError;
import io.medley.model.time.Clock;
import io.medley.model.time.Interval;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Walks through a repeat's times without running the model, and refuses what is sure to fail. */
public final class DryRun implements ObservationSource.Preview {
  private final Experiment experiment;
  private final Dynamics dynamics;
  private final List<UsedInputs> observed;
  private final Warnings warnings;
  private final boolean restartsAfterAny;
  private final Set<Integer> sensorCounts = new HashSet<>();
  private double reached;
  private double lastGap;
  private boolean readsAtStart;
  private int maxValues;

  private DryRun(Experiment experiment, List<UsedInputs> observed, Warnings warnings) {
    this.experiment = experiment;
    this.dynamics = experiment.dynamics();
    this.observed = observed;
    this.warnings = warnings;
    this.restartsAfterAny =
        dynamics.events().afterObservation().stream().anyMatch(timing -> timing.value().isEmpty());
  }

  /**
   * Throws a {@link SettingException} or a {@link BadInputException} for the first fault.
   *
   * @param observed the inputs that observers and derived values read
   */
  public static void check(Experiment experiment, List<UsedInputs> observed, Warnings warnings) {
    new DryRun(experiment, observed, warnings).check();
  }

  private void check() {
    // A state that stays in files is read here for the first time.
    experiment.fingerprints().forEach(each -> each.take(experiment.setup().clock().start()));
    boolean forced = !experiment.inputs().all().isEmpty() || dynamics.events().hasTimed();
    experiment.source().preview(this, forced);
    int repeated = maxValues - experiment.sensors().stream().mapToInt(Sensor::size).sum();
    if (repeated > 0) {
      // Stations read a field, which is too large for a filter that takes derivatives.
      boolean stations = experiment.sensors().stream().anyMatch(Sensor::differsByRow);
      int dimension = stations ? 0 : dynamics.space().dimension();
      int members = experiment.setup().members();
      experiment.memory().claimRepeatedValues(maxValues, repeated, dimension, members);
    }
    long cycles = experiment.source().size();
    if (experiment.setup().spinup() >= cycles) {
      throw new SettingException(
          "spinup",
          experiment.settings().hasWindows()
              ? "must end before the last window, or nothing is scored"
              : "must be less than the " + cycles + " observation times, or nothing is scored");
    }
    if (sensorCounts.size() > 1) {
      warnings.warn(
          "an event happens after every observation time, but the sensors do not all read at each."
              + " If it restarts a total, name that observed value under the event's \"of\"");
    }
    if (!dynamics.events().afterObservation().isEmpty()) {
      warnOfOddPeriods();
    }
    if (dynamics.events().hasTimed() && experiment.source().files().isPresent()) {
      new EventOrderCheck(dynamics, experiment.source().files().get().fromStart(), warnings)
          .check();
    }
    double last = reached;
    double interval = experiment.forecastInterval();
    int steps = experiment.settings().forecast().map(PipelineSettings.Forecast::steps).orElse(0);
    for (int step = 0; step < steps; step++) {
      cross(
          "forecast.interval",
          last + step * interval,
          last + (step + 1) * interval,
          experiment.sensors());
    }
    for (String name : experiment.inputs().unused()) {
      warnings.warn("the input " + name + " is used by no expression and no parameter");
    }
  }

  /** Warns where a default makes an accumulator count over another period than the readings do. */
  private void warnOfOddPeriods() {
    PipelineSettings settings = experiment.settings();
    if (readsAtStart && settings.ensemble().node().child("time").isEmpty()) {
      warnings.warn(
          "the run starts at its first reading. If an event restarts a total after each reading,"
              + " the first covers no time: set ensemble.time to the start of its period");
    }
    if (settings.forecast().filter(forecast -> forecast.interval().isEmpty()).isPresent()
        && lastGap > 0
        && Math.abs(lastGap / experiment.forecastInterval() - 1) > Dynamics.ROUNDED_TIME) {
      warnings.warn(
          "the forecast's steps are not as far apart as the last readings. If an event restarts a"
              + " total after each, set forecast.interval to the period that it should cover");
    }
  }

  @Override
  public void reaches(double from, double to, List<Sensor> rows) {
    // The candidates of a scan share one prediction.
    Set<Integer> scanned = new HashSet<>();
    List<Sensor> sensors =
        rows.stream()
            .filter(sensor -> !sensor.hasClutter() || scanned.add(sensor.index()))
            .toList();
    cross(
        experiment.settings().twin().isPresent() ? "twin.interval" : "observations",
        from,
        to,
        sensors);
    closes(to, sensors);
    if (restartsAfterAny && !sensors.isEmpty()) {
      sensorCounts.add(sensors.stream().map(Sensor::index).distinct().toList().hashCode());
    }
    readsAtStart |= to == from && !sensors.isEmpty();
    lastGap = to - from;
    reached = to;
  }

  @Override
  public void closes(double time, List<Sensor> sensors) {
    try {
      JoinedError.combinations(sensors);
    } catch (IllegalStateException e) {
      String label = experiment.setup().clock().stamp(time).label();
      throw new SettingException("observations", "at the time " + label + ": " + e.getMessage());
    }
    int values = 0;
    for (Sensor sensor : sensors) {
      values += sensor.size();
    }
    maxValues = Math.max(maxValues, values);
  }

  private void cross(String key, double from, double to, List<Sensor> sensors) {
    Clock clock = experiment.setup().clock();
    try {
      dynamics.check(Interval.of(from, to));
      // Small errors must not add up, as they would with rows 1.01 units apart.
      double units = to - clock.start();
      if (dynamics.model().isDiscrete()
          && Math.abs(units - Math.rint(units)) > 2 * Dynamics.ROUNDED_TIME) {
        throw new IllegalStateException(Dynamics.notWhole(clock.start(), to));
      }
    } catch (IllegalStateException e) {
      throw new SettingException(
          key, "on the way to the time " + clock.stamp(to).label() + ": " + e.getMessage());
    }
    for (Sensor sensor : sensors) {
      sensor.inputs().requireAt(to);
    }
    for (UsedInputs inputs : observed) {
      inputs.requireAt(to);
    }
  }
}
