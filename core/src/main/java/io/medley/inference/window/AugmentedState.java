package io.medley.inference.window;

import io.medley.algebra.Vectors;
import io.medley.api.filter.Analysis;
import io.medley.api.math.Ensemble;
import io.medley.api.model.Bounds;
import io.medley.api.model.Geometry;
import io.medley.api.model.StateSpace;
import io.medley.api.model.Variables;
import io.medley.api.result.Cycle;
import io.medley.api.result.Estimate;
import io.medley.inference.filtering.AnalysisOutcome;
import io.medley.inference.filtering.CompletedCycle;
import io.medley.inference.offline.Block;
import io.medley.inference.offline.PredictedRow;
import io.medley.model.dynamics.Moments;
import io.medley.model.observation.Batch;
import io.medley.model.observation.SensorReading;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A forecast with the predictions of its readings as further variables. One analysis of it takes
 * each reading against the state at its own time (Hunt, Kostelich and Szunyogh 2007, section 4).
 */
final class AugmentedState {
  private final int variables;
  private final int predictions;
  private final int[] firstRows;
  private final StateSpace space;
  private final Ensemble forecast;
  private final List<SensorReading> readings = new ArrayList<>();

  /**
   * Puts the predictions between the variables and the parameters.
   *
   * @param variables how many of the state's first rows to take: all its variables, or none
   */
  AugmentedState(
      StateSpace own, int variables, Ensemble members, List<PredictedRow> rows, Slots slots) {
    firstRows = slots.assign(rows);
    this.variables = variables;
    predictions = slots.rows();
    // A slot without a reading, and those beside a smoother's past states, have no spread.
    double[][] unused = new double[predictions][];
    Arrays.fill(unused, new double[members.size()]);
    double[][] predicted = unused.clone();
    for (int k = 0; k < firstRows.length; k++) {
      PredictedRow row = rows.get(k);
      System.arraycopy(row.predicted(), 0, predicted, firstRows[k], row.predicted().length);
      readings.add(row.readingFrom(variables + firstRows[k]));
    }
    List<double[]> given = Arrays.asList(members.rows());
    List<double[]> all = new ArrayList<>();
    for (int first = 0; first < given.size(); first += own.dimension()) {
      all.addAll(given.subList(first, first + variables));
      all.addAll(Arrays.asList(first == 0 ? predicted : unused));
      all.addAll(given.subList(first + own.variables().size(), first + own.dimension()));
    }
    Variables augmented = withBounds(own);
    space =
        new StateSpace(
            places(own, rows).map(augmented::withGeometry).orElse(augmented), own.parameters());
    forecast = weightedLike(members, Ensemble.of(all.toArray(double[][]::new), space.dimension()));
  }

  private Variables withBounds(StateSpace own) {
    List<Bounds> bounds = new ArrayList<>(own.variables().bounds().subList(0, variables));
    if (bounds.stream().noneMatch(Bounds::isLimited)) {
      return Variables.numbered("value ", variables + predictions);
    }
    // Only the notes of bounds name a variable.
    List<String> names = new ArrayList<>(own.names().subList(0, variables));
    names.addAll(Variables.numbered("prediction ", predictions).names());
    bounds.addAll(Collections.nCopies(predictions, Bounds.NONE));
    return Variables.named(names).withBounds(bounds);
  }

  private Optional<Geometry> places(StateSpace own, List<PredictedRow> rows) {
    Optional<Geometry> grid = own.variables().geometry();
    if (grid.isEmpty()) {
      return grid;
    }
    int size = grid.get().size();
    int[] points = new int[variables + predictions];
    Arrays.setAll(points, row -> row % size);
    List<Optional<Geometry>> parts = new ArrayList<>(List.of(grid));
    for (int k = 0, next = size; k < firstRows.length; k++) {
      parts.add(rows.get(k).places());
      for (int i = 0; i < rows.get(k).predicted().length; i++) {
        points[variables + firstRows[k] + i] = next++;
      }
    }
    return Block.joined(parts).map(all -> all.select(points));
  }

  private static Ensemble weightedLike(Ensemble members, Ensemble other) {
    return members.isWeighted() ? other.withWeights(members.weights()) : other;
  }

  StateSpace space() {
    return space;
  }

  Ensemble forecast() {
    return forecast;
  }

  /** Returns the readings, with operators that read their predictions. */
  List<SensorReading> readings() {
    return readings;
  }

  /**
   * Returns an analysis of this state without the predictions.
   *
   * @param apart the model's variables in the present and each past state, if this has none
   */
  Analysis reduce(Analysis analysis, List<double[][]> apart) {
    Ensemble members = analysis.ensemble();
    List<double[]> kept = new ArrayList<>();
    for (int row = 0; row < members.rows().length; row++) {
      if (row % space.dimension() == 0 && !apart.isEmpty()) {
        Collections.addAll(kept, apart.get(row / space.dimension()));
      }
      if (isOwn(row)) {
        kept.add(members.rows()[row]);
      }
    }
    int states = members.rows().length / space.dimension();
    Ensemble own = Ensemble.of(kept.toArray(double[][]::new), kept.size() / states);
    Analysis reduced =
        new Analysis(weightedLike(members, own), analysis.logLikelihood())
            .withEffectiveSize(analysis.effectiveSize());
    analysis
        .mean()
        .filter(any -> apart.isEmpty())
        .map(
            mean ->
                Vectors.select(
                    mean, IntStream.range(0, space.dimension()).filter(this::isOwn).toArray()))
        .ifPresent(reduced::withMean);
    analysis.diagnostics().forEach(reduced::with);
    analysis.notes().forEach(reduced::withNote);
    return reduced;
  }

  /** Returns the rows of each reading's predictions. */
  List<double[][]> predictionsIn(Ensemble members) {
    return IntStream.range(0, firstRows.length)
        .mapToObj(
            k ->
                Arrays.copyOfRange(
                    members.rows(),
                    variables + firstRows[k],
                    variables + firstRows[k] + readings.get(k).values().length))
        .toList();
  }

  /** Returns the present state of some members with other predictions. */
  Ensemble withPredictions(Ensemble members, List<double[][]> others) {
    double[][] rows = members.state().clone();
    for (int k = 0; k < firstRows.length; k++) {
      System.arraycopy(others.get(k), 0, rows, variables + firstRows[k], others.get(k).length);
    }
    return members.withRows(rows);
  }

  private boolean isOwn(int row) {
    int place = row % space.dimension();
    return place < variables || place >= variables + predictions;
  }

  /**
   * Returns a cycle for each time, which compares its readings with their predictions.
   *
   * @param gated the readings as the gate has left them
   */
  List<Cycle> byTime(
      long index,
      List<Batch> times,
      List<SensorReading> gated,
      List<Cycle.Outlier> rejected,
      Ensemble analysis) {
    Ensemble before = forecast.withRows(forecast.state());
    List<Cycle> cycles = new ArrayList<>();
    Iterator<Cycle.Outlier> outliers = rejected.iterator();
    Estimate after = Moments.estimate(times.get(0).stamp(), analysis, 0);
    int first = 0;
    for (Batch time : times) {
      int end = first + time.readings().size();
      int lost =
          IntStream.range(first, end)
              .map(k -> readings.get(k).present().length - gated.get(k).present().length)
              .sum();
      List<Cycle.Outlier> own = Stream.generate(outliers::next).limit(lost).toList();
      cycles.add(
          CompletedCycle.unexplained(
              index,
              new Batch(time.stamp(), readings.subList(first, end), Optional.empty()),
              new Estimate(time.stamp(), after.members(), after.mean(), after.sd()),
              AnalysisOutcome.unexplained(before, new double[0], own)));
      first = end;
    }
    return cycles;
  }
}
