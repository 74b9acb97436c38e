package io.medley.model.observation;

import java.util.List;
import java.util.random.RandomGenerator;

/** The readings of members that have different errors. */
final class ReadingsByMember extends ReadingDensity {
  private final List<ReadingDensity> densities;

  private final int each;

  ReadingsByMember(List<ReadingDensity> densities, int each) {
    this.each = each;
    this.densities = densities;
  }

  @Override
  void add(SensorReading reading, double[][] predicted, int from, int to, double[] sums) {
    for (int k = from / each; k * each < to; k++) {
      densities
          .get(k)
          .add(reading, predicted, Math.max(from, k * each), Math.min(to, (k + 1) * each), sums);
    }
  }

  @Override
  public double[] draw(double[][] predicted, int member, RandomGenerator random) {
    return densities.get(member / each).draw(predicted, member, random);
  }

  @Override
  public double[] replicate(
      SensorReading row, double[][] predicted, int member, RandomGenerator random) {
    return densities.get(member / each).replicate(row, predicted, member, random);
  }
}
