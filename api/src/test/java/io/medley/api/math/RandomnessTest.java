package io.medley.api.math;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.HashSet;
import java.util.Set;
import org.junit.jupiter.api.Test;

class RandomnessTest {
  @Test
  void aStreamRepeatsItself() {
    assertThat(Rows.normal(2, 5, Randomness.seeded(7).fork("truth").fork(3).generator()))
        .isDeepEqualTo(Rows.normal(2, 5, Randomness.seeded(7).fork("truth").fork(3).generator()));
  }

  @Test
  void noTwoPathsShareAStream() {
    Set<Long> first = new HashSet<>();
    for (int seed = 0; seed < 20; seed++) {
      Randomness root = Randomness.seeded(seed);
      first.add(root.generator().nextLong());
      for (int repeat = 0; repeat < 20; repeat++) {
        first.add(root.fork(repeat).generator().nextLong());
        for (int cycle = 0; cycle < 20; cycle++) {
          first.add(root.fork(repeat).fork(cycle).generator().nextLong());
        }
      }
    }
    assertThat(first.size()).isEqualTo(20 + 400 + 8000);
  }

  @Test
  void firstDrawsOfNeighbouringStreamsAreIndependentNormals() {
    int count = 100_000;
    double square = 0;
    double fourth = 0;
    double lagged = 0;
    double last = 0;
    for (int k = 0; k < count; k++) {
      double draw = Randomness.seeded(1).fork(k).generator().nextGaussian();
      square += draw * draw / count;
      fourth += Math.pow(draw, 4) / count;
      lagged += draw * last / count;
      last = draw;
    }
    assertThat(square).isCloseTo(1, within(0.02));
    assertThat(fourth).isCloseTo(3, within(0.15));
    assertThat(lagged).isCloseTo(0, within(0.015));
  }

  @Test
  void namesWithOneHashCodeGetTheirOwnStreams() {
    Randomness root = Randomness.seeded(1);
    assertThat(root.fork("Ka").generator().nextLong())
        .isNotEqualTo(root.fork("LB").generator().nextLong());
  }

  @Test
  void aPlainWordKeepsTheStreamOfStoredRuns() {
    Randomness root = Randomness.seeded(1);
    assertThat(root.fork("forecast").generator().nextLong())
        .isEqualTo(root.fork(Long.MIN_VALUE + "forecast".hashCode()).generator().nextLong());
  }
}
