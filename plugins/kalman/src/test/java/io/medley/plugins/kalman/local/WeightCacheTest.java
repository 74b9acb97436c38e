package io.medley.plugins.kalman.local;

import static org.assertj.core.api.Assertions.assertThat;

import io.medley.api.model.Geometry;
import io.medley.api.model.Taper;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class WeightCacheTest {
  private final Geometry ring = Geometry.ring(1000);
  private final KdTree index = new KdTree(ring);

  @Test
  void patchesOfARegularGridShareTheirRows() {
    WeightCache kept = new WeightCache(1_000_000);
    double[][] here = patch(kept, 100, 101).weights();
    double[][] there = patch(kept, 700, 701).weights();
    assertThat(here).hasDimensions(there.length, 2);
    assertThat(Arrays.asList(there))
        .containsExactlyInAnyOrderElementsOf(Arrays.asList(here))
        .allMatch(Arrays.asList(here)::contains);
  }

  @Test
  void aPatchForWhichThereIsNoRoomKeepsNothingAndGivesTheSameWeights() {
    WeightCache full = new WeightCache(1);
    Patch first = patch(full, 100, 101);
    Patch second = patch(full, 100, 101);
    assertThat(first.weights()).isSameAs(first.weights());
    assertThat(second.weights()).isNotSameAs(second.weights()).isDeepEqualTo(first.weights());
  }

  @Test
  void rowsOfDifferentWeightsSeldomShareAHash() {
    IntStream hashes =
        IntStream.range(0, 1000).map(k -> new RowKey(new double[] {k / 1000.0, 0.5}).hashCode());
    assertThat(hashes.distinct().count()).isGreaterThan(900);
  }

  private Patch patch(WeightCache kept, int... variables) {
    return Patch.of(ring, variables, index, Tapering.of(Taper.GAUSSIAN), 4, kept);
  }
}
