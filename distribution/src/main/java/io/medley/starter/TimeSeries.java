package io.medley.starter;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** The readings that one model is to explain: of one column, in one or more groups. */
record TimeSeries(List<Stretch> groups) {
  private static final int MIN_PER_GROUP = 200;

  /** One group's readings, of which there is at least one. Times count typical steps. */
  record Stretch(double[] times, double[] values) {
    int size() {
      return times.length;
    }

    double span() {
      return times[size() - 1] - times[0];
    }

    DoubleStream changes() {
      return IntStream.range(1, size()).mapToDouble(i -> values[i] - values[i - 1]);
    }

    Stretch last(int count) {
      int from = Math.max(0, size() - count);
      return new Stretch(
          Arrays.copyOfRange(times, from, size()), Arrays.copyOfRange(values, from, size()));
    }
  }

  DoubleStream values() {
    return groups.stream().flatMapToDouble(group -> Arrays.stream(group.values));
  }

  int size() {
    return groups.stream().mapToInt(Stretch::size).sum();
  }

  double span() {
    return groups.stream().mapToDouble(Stretch::span).max().orElse(0);
  }

  /** Tells whether it is more than a constant or a count of the rows. */
  boolean varies() {
    return groups.stream().anyMatch(group -> group.changes().distinct().limit(2).count() > 1);
  }

  TimeSeries map(DoubleUnaryOperator function) {
    return new TimeSeries(
        groups.stream()
            .map(
                each -> new Stretch(each.times, Arrays.stream(each.values).map(function).toArray()))
            .toList());
  }

  /** Returns about so many of the latest readings, from evenly spaced groups. */
  TimeSeries latest(int count) {
    int each = Math.max(MIN_PER_GROUP, count / groups.size());
    List<Stretch> ends = groups.stream().map(group -> group.last(each)).toList();
    int stride = Math.max(1, Math.round((float) new TimeSeries(ends).size() / count));
    return new TimeSeries(
        IntStream.range(0, ends.size()).filter(k -> k % stride == 0).mapToObj(ends::get).toList());
  }

  /** Returns the smallest difference between two values, or for a constant a small share of it. */
  double resolution() {
    double[] sorted = values().sorted().toArray();
    return IntStream.range(1, sorted.length)
        .mapToDouble(i -> sorted[i] - sorted[i - 1])
        .filter(gap -> gap > 0)
        .min()
        .orElse(sorted[0] == 0 ? 1e-3 : 1e-3 * Math.abs(sorted[0]));
  }

  /** Returns a prior that is wide enough for the readings to overrule at once. */
  VaguePrior prior() {
    double start = groups.stream().mapToDouble(group -> group.values[0]).average().orElseThrow();
    double least = Math.pow(resolution(), 2);
    double reach = values().map(value -> Math.pow(value - start, 2)).max().orElseThrow();
    double change =
        groups.stream().flatMapToDouble(Stretch::changes).map(d -> d * d).average().orElse(reach);
    return new VaguePrior(start, Math.max(least, reach), Math.max(least, change));
  }

  /** The initial level's mean and variance, and the variance of the initial slope. */
  record VaguePrior(double level, double levelVariance, double slopeVariance) {}
}
