package io.medley.inference.offline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.medley.algebra.Matrices;
import io.medley.algebra.Statistics;
import io.medley.algebra.Vectors;
import io.medley.api.math.Rows;
import io.medley.api.model.Coordinate;
import io.medley.api.model.Field;
import io.medley.api.plugin.Workers;
import io.medley.io.storage.Snapshot;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;

class CycledTuningTest {
  private static final int MEMBERS = 10;
  private static final int LEVELS = 6;
  private static final int COLUMNS = 200;
  private static final Field SECTION =
      new Field(
          "heat",
          List.of(new Field.Dimension("depth", LEVELS), new Field.Dimension("x", COLUMNS)),
          List.of(
              Coordinate.along(
                  0, "depth", Coordinate.Role.LEVEL, new double[] {0, 10, 20, 30, 40, 50})),
          Map.of());

  private final Random random = new Random(1);

  /**
   * Returns readings at random points of fields with a deviation of 3 errors.
   *
   * @param length of the correlation along a level, in points
   * @param levelsAlike whether all levels are the same; otherwise they are independent
   * @param truthSize the truth's deviation over the members'
   */
  private WhitenedReadings draw(int count, double length, boolean levelsAlike, double truthSize) {
    double[][] rows = Rows.normal(SECTION.points(), MEMBERS + 1, random);
    double kept = Math.exp(-1 / length);
    for (int i = 0; i < rows.length; i++) {
      if (levelsAlike && i >= COLUMNS) {
        rows[i] = rows[i - COLUMNS];
      } else if (i % COLUMNS > 0) {
        Rows.scale(rows[i], Math.sqrt(1 - kept * kept));
        Rows.addScaled(rows[i], kept, rows[i - 1]);
      }
    }
    int[] points = random.ints(count, 0, rows.length).toArray();
    double[][] s = new double[count][];
    double[] d = new double[count];
    for (int k = 0; k < count; k++) {
      s[k] = Arrays.copyOf(rows[points[k]], MEMBERS);
      d[k] =
          3 * (truthSize * rows[points[k]][MEMBERS] - Statistics.centre(s[k]))
              + random.nextGaussian();
      Rows.scale(s[k], 3 / Math.sqrt(MEMBERS - 1));
    }
    return new WhitenedReadings(s, d, SECTION.places(points));
  }

  private static CycledTuning learner() {
    return new CycledTuning(List.of(SECTION), MEMBERS, Workers.SERIAL);
  }

  private Tuning after(
      int cycles, int count, double length, boolean levelsAlike, double truthSize) {
    CycledTuning learner = learner();
    for (int cycle = 1; cycle < cycles; cycle++) {
      learner.next(draw(count, length, levelsAlike, truthSize));
    }
    return learner.next(draw(count, length, levelsAlike, truthSize)).tuning();
  }

  @Test
  void threeReadingsACycleAddUpToTheScaleOfTheField() {
    assertThat(after(300, 3, 1, true, 1).radius()).isLessThan(6);
    assertThat(after(300, 3, 60, true, 1).radius()).isGreaterThan(25);
  }

  @Test
  void onlyLevelsThatDifferAreKeptApart() {
    assertThat(after(20, 60, 10, false, 1).vertical()).isLessThan(10);
    assertThat(after(20, 60, 10, true, 1).vertical()).isGreaterThan(40);
  }

  @Test
  void aStationsRepeatedReadingsAreNoFurtherEvidence() {
    WhitenedReadings once = draw(2, 1000, true, 1);
    int[] repeats = {0, 1, 0, 1, 0, 1, 0, 1, 0, 1, 0, 1};
    WhitenedReadings often =
        new WhitenedReadings(
            Matrices.select(once.s(), repeats),
            Vectors.select(once.d(), repeats),
            once.places().select(repeats));
    CycledTuning learner = learner();
    IntStream.range(0, 20).forEach(cycle -> learner.next(draw(20, 1000, true, 1)));
    Snapshot saved = new Snapshot();
    learner.save(saved);
    double gain = learner.next(once).gain();
    learner.restore(saved);

    assertThat(gain).isPositive();
    assertThat(learner.next(often).gain()).isLessThan(2 * gain);
  }

  @Test
  void theRelaxationFollowsTheInnovations() {
    assertThat(after(30, 40, 3, true, 1.4).relaxation()).isGreaterThan(0.8);
    assertThat(after(30, 40, 3, true, 0.6).relaxation()).isLessThan(0.1);
  }

  @Test
  void farTooLittleSpreadIsInflatedAtOnceAndOneWildReadingIsNot() {
    assertThat(after(1, 60, 3, true, 3).inflation()).isBetween(2.0, 4.0);
    WhitenedReadings wild = draw(1, 3, true, 1);
    wild.d()[0] = 1e6;
    assertThat(learner().next(wild).tuning().inflation()).isEqualTo(1);
  }

  @Test
  void goesOnFromItsSavedState() {
    CycledTuning first = learner();
    IntStream.range(0, 5).forEach(cycle -> first.next(draw(40, 10, false, 1.3)));
    Snapshot saved = new Snapshot();
    first.save(saved);
    CycledTuning second = learner();
    second.restore(saved);
    for (int cycle = 0; cycle < 5; cycle++) {
      WhitenedReadings readings = draw(40, 10, false, 1.3);
      assertThat(second.next(readings)).isEqualTo(first.next(readings));
    }
  }

  /** The textbook's form: the covariance of the readings, with each error widened by its taper. */
  @Property(tries = 30, seed = "1")
  void theClosedFormIsTheKalmanFilters(
      @ForAll @IntRange(min = 1, max = 25) int others, @ForAll boolean regulated) {
    WhitenedReadings readings = draw(others + 1, 30, true, 1);
    double[] weights = random.doubles(others, 0.01, 1).toArray();
    double[][] covariance = Rows.gram(readings.s());
    double inflation = 1.3;
    DMatrixRMaj inverse = new DMatrixRMaj(others, others);
    for (int i = 0; i < others; i++) {
      for (int k = 0; k < others; k++) {
        inverse.set(i, k, inflation * inflation * covariance[i][k]);
      }
      double own = inverse.get(i, i);
      inverse.set(i, i, regulated ? (own + 1) / weights[i] : own + 1 / weights[i]);
    }
    assertThat(CommonOps_DDRM.invert(inverse)).isTrue();
    double error = readings.d()[others];
    double variance = 1 + inflation * inflation * covariance[others][others];
    for (int i = 0; i < others; i++) {
      for (int k = 0; k < others; k++) {
        double gain = inflation * inflation * covariance[others][i] * inverse.get(i, k);
        error -= gain * readings.d()[k];
        variance -= gain * inflation * inflation * covariance[k][others];
      }
    }

    assertThat(
            readings.score(
                new int[] {others},
                Vectors.range(others),
                weights,
                new Tuning(1, 1, inflation, 0, regulated)))
        .isCloseTo(
            -Math.log(variance) / 2 - 4.5 * Math.log1p(error * error / variance / 8), within(1e-9));
  }
}
