package io.medley.results.tables;

import io.medley.algebra.Vectors;
import io.medley.api.math.Ensemble;
import io.medley.api.math.Randomness;
import io.medley.api.math.Rows;
import io.medley.api.result.Estimate;
import io.medley.api.result.ResultFiles;
import io.medley.api.result.ResultTable;
import io.medley.api.result.Stamp;
import io.medley.diagnostics.score.SampleQuantiles;
import io.medley.inference.likelihood.FineCurves;
import io.medley.inference.likelihood.Simulator;
import io.medley.model.observation.ReadingDensity;
import io.medley.model.observation.Sensor;
import io.medley.model.observation.SensorReading;
import io.medley.model.observation.StandardNormal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.DoubleStream;

/** Writes report-curves.csv: the lines and bands that the report draws between the readings. */
public final class CurvesTable implements FineCurves.Output {
  public static final String FILE = "report-curves.csv";

  /** Fewer members tell a band better by their deviation than by their extremes. */
  private static final int MIN_FOR_QUANTILES = 100;

  private final ResultColumns columns;
  private final int[] rows;
  private final double[] edges;
  private final Randomness random;
  private final ResultTable table;
  private final Map<Integer, ReadingDensity> densities = new HashMap<>();
  private double[][] draws = {};

  public CurvesTable(ResultFiles files, ResultColumns columns, Randomness random) {
    this.columns = columns;
    this.random = random;
    rows = Arrays.copyOf(columns.rows(), columns.variables().size());
    edges = bandEdges(columns.probabilities());
    List<String> header = new ArrayList<>();
    columns.variables().forEach(name -> addColumns("estimate", name, header));
    columns.derived().forEach(value -> addColumns("estimate", value.name(), header));
    columns.observed().forEach(value -> addColumns("predicted", value.name(), header));
    table = files.table(FILE, header);
  }

  /** Returns the probabilities of a band's edges: the outermost quantiles, or else 5% and 95%. */
  public static double[] bandEdges(double[] quantiles) {
    double low = Arrays.stream(quantiles).min().orElse(1);
    double high = Arrays.stream(quantiles).max().orElse(0);
    return low < 0.5 && high > 0.5 ? new double[] {low, high} : new double[] {0.05, 0.95};
  }

  private static void addColumns(String role, String name, List<String> header) {
    // The role comes first, so that no name can make two columns alike.
    header.addAll(List.of(role + "." + name, role + "_low." + name, role + "_high." + name));
  }

  @Override
  public Runnable row(Estimate estimate, Simulator simulator) {
    DoubleStream.Builder cells = DoubleStream.builder();
    for (int row : rows) {
      addMeanAndBand(estimate.members().rows()[row], cells);
    }
    columns.derived().forEach(value -> addMeanAndBand(value.of(estimate), cells));
    simulator.sensors().forEach(sensor -> addPredictions(sensor, estimate, simulator, cells));
    double[] numbers = cells.build().toArray();
    Stamp stamp = estimate.stamp();
    return () -> {
      table.row(stamp);
      for (double number : numbers) {
        table.number(Double.isFinite(number) ? number : Double.NaN);
      }
      table.end();
    };
  }

  private void addMeanAndBand(double[] values, DoubleStream.Builder cells) {
    cells.add(Rows.mean(values));
    addBand(values, cells);
  }

  private void addBand(double[] values, DoubleStream.Builder cells) {
    Ensemble members = Ensemble.of(new double[][] {values});
    if (values.length >= MIN_FOR_QUANTILES) {
      Arrays.stream(SampleQuantiles.of(values, members, edges)).forEach(cells);
      return;
    }
    for (double edge : edges) {
      double reach = StandardNormal.quantile(Math.log(edge));
      cells.add(members.mean(0) + reach * Math.sqrt(members.variance(0)));
    }
  }

  /** Adds the mean of H(x), and the band of a reading with its error. */
  private void addPredictions(
      Sensor sensor, Estimate estimate, Simulator simulator, DoubleStream.Builder cells) {
    List<ResultColumns.Observed> values =
        columns.observed().stream().filter(value -> value.sensor() == sensor.index()).toList();
    double time = estimate.stamp().time();
    // An angle is drawn in the turn of its readings, which is unknown between them.
    if (values.isEmpty() || sensor.hasAngles() || !sensor.inputs().areKnownAt(time)) {
      Arrays.stream(Vectors.filled(3 * values.size(), Double.NaN)).forEach(cells);
      return;
    }
    SensorReading unread =
        new SensorReading(sensor, Vectors.filled(sensor.size(), Double.NaN), Optional.empty(), 0);
    Ensemble members = estimate.members();
    double[] means = ObservationsTable.fit(unread, time, members);
    double[][] predicted = sensor.densityRows(time, members.state());
    ReadingDensity density = density(sensor, members, simulator);
    double[][] readings = new double[FineCurves.MAX_MEMBERS][];
    // The same random numbers at every time keep the band smooth.
    Arrays.setAll(
        readings,
        k -> density.replicate(unread, predicted, k % members.size(), random.fork(k).generator()));
    double[][] byValue = Rows.transpose(readings);
    for (ResultColumns.Observed value : values) {
      cells.add(means[value.index()]);
      addBand(byValue[value.index()], cells);
    }
  }

  /** An error may be built anew for each draw, so it is kept while the draws stay the same. */
  private ReadingDensity density(Sensor sensor, Ensemble members, Simulator simulator) {
    double[][] own =
        Arrays.copyOfRange(members.rows(), columns.space().variables().size(), members.dimension());
    if (!Arrays.deepEquals(own, draws)) {
      draws = own;
      densities.clear();
    }
    return densities.computeIfAbsent(sensor.index(), index -> simulator.density(index, own, 1));
  }
}
