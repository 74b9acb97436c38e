package io.medley.plugins.kalman.local;

import static org.assertj.core.api.Assertions.assertThat;

import io.medley.algebra.BoxTree;
import io.medley.api.math.Randomness;
import io.medley.api.math.Rows;
import io.medley.api.model.Geometry;
import java.util.Arrays;
import java.util.stream.IntStream;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;

class KdTreeTest {
  @Example
  void scatteredPointsDoNotReachAllThatLiesBetweenThem() {
    BoxTree line = new BoxTree(100_000, 1, (axis, point) -> point, axis -> 100_000);
    BoxTree ends = new BoxTree(64, 1, (axis, point) -> point % 2 * 50_000 + point, axis -> 100_000);
    assertThat(line.near(ends, 10)).contains(99_990, 0, 50_000, 50_073).hasSizeLessThan(300);
  }

  @Property(tries = 100, seed = "1")
  void findsWhatAScanFinds(
      @ForAll @IntRange(min = 1, max = 400) int size,
      @ForAll @IntRange(min = 1, max = 3) int axes,
      @ForAll @DoubleRange(max = 2) double reach,
      @ForAll @IntRange(min = 1, max = 100) int count,
      @ForAll boolean periodic) {
    double[] periods = new double[axes];
    Arrays.fill(periods, periodic ? 3 : Double.POSITIVE_INFINITY);
    Geometry points =
        new Geometry(Rows.normal(axes, size, Randomness.seeded(size).generator()), periods);
    Geometry places =
        new Geometry(Rows.normal(axes, count, Randomness.seeded(-size).generator()), periods);
    KdTree tree = new KdTree(points);
    int[] scanned =
        IntStream.range(0, size)
            .filter(
                p ->
                    IntStream.range(0, count).anyMatch(k -> places.distance(k, points, p) <= reach))
            .toArray();
    assertThat(tree.near(places, reach)).containsExactlyInAnyOrder(scanned);
    assertThat(tree.groups(32).stream().flatMapToInt(Arrays::stream).sorted().toArray())
        .containsExactly(IntStream.range(0, size).toArray());
  }
}
