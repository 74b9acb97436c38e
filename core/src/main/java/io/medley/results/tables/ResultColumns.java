package io.medley.results.tables;

import io.medley.api.math.Ensemble;
import io.medley.api.model.StateSpace;
import io.medley.api.model.Variables;
import io.medley.api.observation.ErrorDensity;
import io.medley.api.observation.Jacobian;
import io.medley.api.result.Estimate;
import io.medley.config.pipeline.PipelineSettings;
import io.medley.diagnostics.score.ParameterSummary;
import io.medley.model.dynamics.Moments;
import io.medley.model.observation.Sensor;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/** Which of the state's rows and of the observed values a run writes, and what of each. */
public final class ResultColumns {
  private final StateSpace space;
  private final List<Sensor> sensors;
  private final List<DerivedValue> derived;
  private final int[] rows;
  private final double[] probabilities;
  private final long every;
  private final List<Observed> observed = new ArrayList<>();

  /**
   * An observed value that is written.
   *
   * @param sensor its sensor's index
   * @param index its place among that sensor's values
   * @param variable the one that it reads directly
   */
  public record Observed(String name, int sensor, int index, Optional<String> variable) {}

  private ResultColumns(
      PipelineSettings.Output output,
      StateSpace space,
      List<Sensor> sensors,
      List<DerivedValue> derived,
      int[] rows) {
    this.space = space;
    this.sensors = sensors;
    this.derived = derived;
    this.rows = rows;
    this.probabilities =
        Arrays.stream(output.quantiles().orElse(new double[0])).distinct().toArray();
    this.every = output.every();
  }

  public static ResultColumns ofRun(
      PipelineSettings.Output output,
      StateSpace space,
      List<Sensor> sensors,
      List<DerivedValue> derived,
      boolean hasFieldFiles) {
    int[] rows = selectRows(output, space, hasFieldFiles);
    ResultColumns columns = new ResultColumns(output, space, sensors, derived, rows);
    List<String> names = space.names();
    Set<String> leftOut =
        new HashSet<>(rows.length == names.size() || hasFieldFiles ? List.of() : names);
    Arrays.stream(rows).forEach(row -> leftOut.remove(names.get(row)));
    double[][] origin = new double[space.dimension()][1];
    sensors.stream()
        .filter(sensor -> !sensor.differsByRow())
        .forEach(sensor -> columns.addObserved(sensor, directRows(sensor, origin), leftOut));
    return columns;
  }

  /** Returns those of a sweep's case, which writes nothing but its {@link #posterior}. */
  public static ResultColumns ofSweep(
      PipelineSettings.Output output, StateSpace space, List<DerivedValue> derived) {
    return new ResultColumns(output, space, List.of(), derived, new int[0]);
  }

  private static int[] selectRows(
      PipelineSettings.Output output, StateSpace space, boolean hasFieldFiles) {
    int count = space.variables().size();
    IntStream wanted =
        output.variables().isEmpty()
            ? IntStream.range(0, hasFieldFiles ? 0 : count)
            : Arrays.stream(
                Variables.named(space.names())
                    .rowsOf("output.variables", output.variables().get()));
    int[] chosen = wanted.filter(row -> row < count).toArray();
    IntStream strided =
        IntStream.range(0, chosen.length).filter(k -> k % output.stride() == 0).map(k -> chosen[k]);
    return IntStream.concat(strided, IntStream.range(count, space.dimension())).toArray();
  }

  private void addObserved(Sensor sensor, int[] direct, Set<String> leftOut) {
    List<String> ownNames = sensor.operator().names();
    for (int i = 0; i < sensor.size(); i++) {
      Optional<String> variable =
          direct[i] < 0 ? Optional.empty() : Optional.of(space.names().get(direct[i]));
      if (!leftOut.contains(variable.orElse(ownNames.get(i)))) {
        observed.add(new Observed(sensor.names().get(i), sensor.index(), i, variable));
      }
    }
  }

  /** Returns, for each value, the row that it equals, or -1. */
  private static int[] directRows(Sensor sensor, double[][] origin) {
    int[] direct = new int[sensor.size()];
    Arrays.fill(direct, -1);
    if (!sensor.operator().isLinear() || !sensor.inputs().isEmpty()) {
      return direct;
    }
    // An irrational time, so that a factor such as cos(t) is not mistaken for 1.
    double time = Math.E;
    Optional<ErrorDensity> density = sensor.error().density();
    double[][] offsets = sensor.apply(time, origin);
    Jacobian jacobian = sensor.operator().jacobian(time, origin);
    for (int i = 0; i < direct.length; i++) {
      int row =
          jacobian instanceof Jacobian.Selection selection
              ? selection.variables()[i]
              : onlyEntry(jacobian, i, origin.length);
      // A binomial error's readings are counts, and not the probability that it is given.
      boolean sameUnit = density.isEmpty() || density.get().mean(i, 1) == 1;
      direct[i] =
          sameUnit && row >= 0 && offsets[i][0] == 0 && jacobian.get(i, row, 0) == 1 ? row : -1;
    }
    return direct;
  }

  private static int onlyEntry(Jacobian jacobian, int value, int dimension) {
    int[] entries =
        IntStream.range(0, dimension).filter(row -> jacobian.get(value, row, 0) != 0).toArray();
    return entries.length == 1 ? entries[0] : -1;
  }

  public StateSpace space() {
    return space;
  }

  Sensor sensor(int index) {
    return sensors.get(index);
  }

  List<Sensor> sensors() {
    return sensors;
  }

  /** Returns the rows of the state that are written: some variables, then every parameter. */
  public int[] rows() {
    return rows;
  }

  /** Returns the names of those rows. */
  public List<String> names() {
    return Arrays.stream(rows).mapToObj(space.names()::get).toList();
  }

  /** Returns those of the names that are the model's variables. */
  public List<String> variables() {
    return names().subList(0, rows.length - space.estimated().size());
  }

  public List<DerivedValue> derived() {
    return derived;
  }

  public List<Observed> observed() {
    return observed;
  }

  /** Tells whether a value's error keeps it from being negative, as with counts or logarithms. */
  public boolean isNeverNegative(Observed value) {
    Sensor sensor = sensor(value.sensor());
    boolean isCount =
        sensor.error().density().filter(ErrorDensity::isDiscrete).isPresent()
            && sensor.predictable().lower().filter(lower -> lower >= 0).isPresent();
    return isCount
        || sensor
            .transform()
            .filter(g -> !Double.isFinite(g.apply(-Double.MIN_NORMAL)))
            .isPresent();
  }

  /** Returns the probabilities of the quantiles that are written. */
  public double[] probabilities() {
    return probabilities;
  }

  /** Tells whether the cycle of that index gets rows. */
  boolean isWritten(long cycle) {
    return cycle % every == 0;
  }

  /** Returns the columns of some estimated values: each one's mean, deviation and quantiles. */
  List<String> estimateColumns(List<String> names) {
    List<String> columns = new ArrayList<>();
    for (String name : names) {
      columns.add(name);
      columns.add(name + "_sd");
      for (double probability : probabilities) {
        columns.add(name + "_" + quantileName(probability));
      }
    }
    return columns;
  }

  /** Returns a name such as q05 for 0.05, q50 for 0.5 and q975 for 0.975. */
  public static String quantileName(double probability) {
    String digits =
        BigDecimal.valueOf(probability).stripTrailingZeros().toPlainString().substring(2);
    return "q" + (digits.length() == 1 ? digits + "0" : digits);
  }

  /** Returns the estimated parameters, and then the derived values that depend on them alone. */
  public List<ParameterSummary> posterior(Estimate last) {
    List<ParameterSummary> posterior = new ArrayList<>();
    Ensemble members = last.members();
    int variables = space.variables().size();
    for (int row = variables; row < space.dimension(); row++) {
      String name = space.names().get(row);
      posterior.add(
          ParameterSummary.of(
              name, last.mean()[row], last.sd()[row], members.rows()[row], members));
    }
    for (DerivedValue value : derived) {
      if (!space.estimated().isEmpty() && value.isConstant(last, variables)) {
        double[] row = value.of(last);
        Moments moments = Moments.of(new double[][] {row}, members.weights());
        posterior.add(
            ParameterSummary.of(value.name(), moments.mean()[0], moments.sd()[0], row, members));
      }
    }
    return posterior;
  }
}
