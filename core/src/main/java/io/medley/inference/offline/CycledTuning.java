package io.medley.inference.offline;

import io.medley.algebra.Vectors;
import io.medley.api.model.Coordinate;
import io.medley.api.model.Field;
import io.medley.api.model.Geometry;
import io.medley.api.plugin.Workers;
import io.medley.io.storage.Snapshot;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/**
 * The filter {@code auto} of fields that are cycled. It cross-validates as one analysis does, but
 * sums the scores over the cycles, and learns a relaxation from the innovations. It sees only the
 * readings and their predictions, so the state can be analysed in tiles.
 */
public final class CycledTuning implements Snapshot.Saved {
  private static final String KEY = "tuning/";

  /** A cycle's weight grows with this power of its number, which soon forgets the spin-up. */
  private static final double FORGETTING_POWER = 3;

  private static final double MAX_KEPT = 0.99;
  private static final int MAX_SCORED_VALUES = 500;

  /** The priors of the radii's logs are Laplace's, whose tails data overcome, with these scales. */
  private static final double RADIUS_SCALE = 0.4;

  private static final double VERTICAL_SCALE = 0.8;

  /** The shortest radius is so many steps below the prior's centre. */
  private static final int SHORTER_RADII = 4;

  /** The vertical radii start from so many times the fields' depth, which is nearly none. */
  private static final double WIDEST_DEPTHS = 4;

  private static final double USUAL_DEPTHS = 0.25;

  /** Inflation also widens what no reading sees, so it is kept for a spread this much too small. */
  private static final double GROSS_FACTOR = 2;

  /** One wild reading gives at most 8 log 2 in favour of that. */
  private static final double GROSS_EVIDENCE = 6;

  private static final int PROBES = 9;
  private static final int POINTS_BY_A_PROBE = 20_000;

  private final Workers workers;
  private final double usualRadius;
  private final double usualVertical;
  private final Candidates radii;
  private final Candidates verticals;
  private final AdaptiveRelaxation relaxation = new AdaptiveRelaxation();
  private Tuning last;
  private double cycles;
  private double tooNarrow;

  /**
   * One cycle's settings.
   *
   * @param gain how much the log-density of the readings that were left out gained from an analysis
   *     with the radii of the last cycle, which these readings had no part in choosing
   */
  public record Chosen(Tuning tuning, double gain) {}

  public CycledTuning(List<Field> fields, int members, Workers workers) {
    this.workers = workers;
    // A square of this side holds about as many points as the members can span.
    usualRadius = Math.sqrt(members) * spacing(fields.get(0));
    radii =
        new Candidates(
            usualRadius / Math.pow(AutomaticFilter.RADIUS_STEP, SHORTER_RADII),
            AutomaticFilter.RADIUS_STEP);
    double depth = depth(fields);
    usualVertical = USUAL_DEPTHS * depth;
    verticals = new Candidates(WIDEST_DEPTHS * depth, AutomaticFilter.VERTICAL_STEP);
    last = Tuning.of(usualRadius).withRegulation();
  }

  /** Returns the median distance from a point to the nearest of those stored around it. */
  private static double spacing(Field field) {
    int count = Math.min(field.variables(), POINTS_BY_A_PROBE);
    double[] found = new double[PROBES];
    for (int probe = 0; probe < PROBES; probe++) {
      double share = (probe + 0.5) / PROBES;
      int first = (int) (share * (field.variables() - count));
      Geometry points =
          field.places(IntStream.range(first, first + count).map(field::pointOf).toArray());
      found[probe] =
          IntStream.range(0, count)
              .mapToDouble(other -> points.distance((int) (share * count), points, other))
              .filter(distance -> distance > 0)
              .min()
              .orElse(1);
    }
    Arrays.sort(found);
    return found[PROBES / 2];
  }

  private static double depth(List<Field> fields) {
    DoubleSummaryStatistics levels =
        fields.stream()
            .flatMap(field -> field.coordinate(Coordinate.Role.LEVEL).stream())
            .flatMapToDouble(level -> Arrays.stream(level.values()))
            .filter(Double::isFinite)
            .summaryStatistics();
    return Math.max(0, levels.getMax() - levels.getMin());
  }

  /** Learns from the readings of one cycle, and returns the settings for them. */
  public Chosen next(List<PredictedRow> rows) {
    return next(WhitenedReadings.of(rows));
  }

  Chosen next(WhitenedReadings readings) {
    double kept = Math.min(MAX_KEPT, Math.pow(cycles / (cycles + 1), FORGETTING_POWER));
    cycles++;
    Vectors.scale(radii.scores(), kept);
    Vectors.scale(verticals.scores(), kept);
    LeftOutScore score = leavingOutEachPlace(readings);
    double gain = score.gain(last);
    last = last.withRadius(score.ofRadii(last, radii, prior(usualRadius, RADIUS_SCALE)).centre());
    if (score.network().depth() > 0) {
      last =
          last.withVertical(
              score
                  .ofVerticalRadii(last, verticals, prior(usualVertical, VERTICAL_SCALE))
                  .centre());
    }
    // Page's cumulative sum
    tooNarrow =
        Math.max(0, tooNarrow + score.of(last.withInflation(GROSS_FACTOR)) - score.of(last));
    Tuning inflated = last;
    if (tooNarrow > GROSS_EVIDENCE) {
      tooNarrow = 0;
      inflated = score.withInflation(last, 0);
    }
    return new Chosen(
        inflated.withRelaxation(relaxation.learn(readings, inflated.inflation(), kept)), gain);
  }

  private static DoubleUnaryOperator prior(double usual, double scale) {
    return radius -> -Math.abs(Math.log(radius / usual)) / scale;
  }

  private LeftOutScore leavingOutEachPlace(WhitenedReadings readings) {
    ObservingNetwork network = ObservingNetwork.of(readings.places());
    double widest =
        network.size() > 4 * ObservingNetwork.MAX_NEIGHBOURS
            ? network.distanceToNeighbour(ObservingNetwork.MAX_NEIGHBOURS)
            : Double.POSITIVE_INFINITY;
    int stride = 1 + (readings.d().length - 1) / MAX_SCORED_VALUES;
    return new LeftOutScore(
        readings, network, new LeftOutScore.Plan(value -> value, stride, widest), workers);
  }

  @Override
  public void save(Snapshot snapshot) {
    snapshot.put(KEY + "radii", radii.scores());
    snapshot.put(KEY + "vertical-radii", verticals.scores());
    snapshot.put(KEY + "radius", last.radius());
    snapshot.put(KEY + "vertical-radius", last.vertical());
    snapshot.put(KEY + "cycles", cycles);
    snapshot.put(KEY + "too-narrow", tooNarrow);
    relaxation.save(snapshot);
  }

  @Override
  public void restore(Snapshot snapshot) {
    radii.setScores(snapshot.get(KEY + "radii"));
    verticals.setScores(snapshot.get(KEY + "vertical-radii"));
    last =
        last.withRadius(snapshot.number(KEY + "radius"))
            .withVertical(snapshot.number(KEY + "vertical-radius"));
    cycles = snapshot.number(KEY + "cycles");
    tooNarrow = snapshot.number(KEY + "too-narrow");
    relaxation.restore(snapshot);
  }
}
