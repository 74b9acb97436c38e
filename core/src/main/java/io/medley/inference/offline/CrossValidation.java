package io.medley.inference.offline;

import com.google.common.primitives.Ints;
import io.medley.algebra.Vectors;
import io.medley.api.model.Geometry;
import io.medley.api.plugin.Workers;
import io.medley.api.result.Cycle;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * Predicts readings from an analysis of the others. All rows at one place are left out together, or
 * a profile would predict itself.
 */
final class CrossValidation {
  private static final int MIN_PLACES = 5;
  private static final int MAX_ROWS = 1500;
  private static final int CLUSTERS = 3;
  private static final int PLACES_IN_A_CLUSTER = 60;
  private static final int FOLDS = 10;

  private final BlockAnalyser analyser;
  private final Workers workers;
  private final List<List<PredictedRow>> places;
  private final boolean isSample;

  CrossValidation(List<PredictedRow> rows, BlockAnalyser analyser, Workers workers) {
    this.analyser = analyser;
    this.workers = workers;
    List<List<PredictedRow>> all = byPlace(rows);
    isSample = rows.size() > MAX_ROWS;
    places = isSample ? clusters(all) : all;
  }

  private static List<List<PredictedRow>> byPlace(List<PredictedRow> rows) {
    Map<List<Double>, List<PredictedRow>> groups = new LinkedHashMap<>();
    for (PredictedRow row : rows) {
      List<Double> key =
          row.places()
              .map(own -> ObservingNetwork.key(own, 0))
              .orElse(List.of((double) groups.size()));
      groups.computeIfAbsent(key, any -> new ArrayList<>(1)).add(row);
    }
    return List.copyOf(groups.values());
  }

  /** A sample must be as dense as the whole, so it is all the places around a few. */
  private static List<List<PredictedRow>> clusters(List<List<PredictedRow>> all) {
    Optional<Geometry> points = pointsOf(all);
    BitSet chosen = new BitSet();
    for (int cluster = 0; cluster < CLUSTERS; cluster++) {
      int centre = (int) ((cluster + 0.5) / CLUSTERS * all.size());
      double[] distances = new double[all.size()];
      Arrays.setAll(
          distances,
          k ->
              points.isPresent()
                  ? points.get().distance(centre, points.get(), k)
                  : Math.abs(k - centre));
      int[] nearest = Vectors.order(distances);
      for (int rows = 0, taken = 0;
          taken < nearest.length
              && rows < MAX_ROWS
              && (rows < MAX_ROWS / CLUSTERS || taken < PLACES_IN_A_CLUSTER);
          taken++) {
        int place = nearest[taken];
        chosen.set(place);
        rows += all.get(place).size();
      }
    }
    return chosen.stream().mapToObj(all::get).toList();
  }

  private static Optional<Geometry> pointsOf(List<List<PredictedRow>> places) {
    return Block.joined(
        places.stream()
            .map(rows -> rows.get(0).places().map(own -> own.select(new int[1])))
            .toList());
  }

  boolean isPossible() {
    return places.size() >= MIN_PLACES;
  }

  List<PredictedRow> rows() {
    return places.stream().flatMap(List::stream).toList();
  }

  /** Returns the places in an order that deals them out to the folds. */
  private int[] shuffled() {
    int[] order = Vectors.range(places.size());
    // Shuffled, as every tenth station of a regular network could be a whole line of it.
    Collections.shuffle(Ints.asList(order), new Random(0));
    return order;
  }

  /** Returns a quick score of any LETKF on the same folds. */
  LeftOutScore closedForm() {
    int[] order = shuffled();
    int[] foldOfPlace = new int[order.length];
    for (int k = 0; k < order.length; k++) {
      foldOfPlace[order[k]] = k % FOLDS;
    }
    int[] folds =
        IntStream.range(0, places.size())
            .flatMap(
                place ->
                    places.get(place).stream()
                        .flatMapToInt(row -> Arrays.stream(row.reading().present()))
                        .map(any -> foldOfPlace[place]))
            .toArray();
    WhitenedReadings readings = WhitenedReadings.of(rows());
    ObservingNetwork network = ObservingNetwork.of(readings.places());
    double widest =
        isSample
            ? network.distanceToNeighbour(ObservingNetwork.MAX_NEIGHBOURS)
            : 4 * network.distanceToNeighbour(network.size());
    return new LeftOutScore(
        readings, network, new LeftOutScore.Plan(value -> folds[value], 1, widest), workers);
  }

  Residuals test(BlockAnalyser.Recipe filter) {
    Residuals[] folds = new Residuals[Math.min(FOLDS, places.size())];
    int[] order = shuffled();
    workers.forEach(
        folds.length,
        fold -> {
          List<PredictedRow> leftOut = new ArrayList<>();
          List<PredictedRow> used = new ArrayList<>();
          for (int k = 0; k < order.length; k++) {
            (k % folds.length == fold ? leftOut : used).addAll(places.get(order[k]));
          }
          Cycle cycle = analyser.analyse(filter, Optional.of(Block.of(leftOut)), used);
          folds[fold] = Residuals.of(leftOut, cycle.estimate().members());
        });
    return Residuals.join(List.of(folds));
  }
}
