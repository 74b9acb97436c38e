package io.medley.inference.fit;

import io.medley.algebra.BucketSort;
import io.medley.algebra.Digits;
import io.medley.algebra.Vectors;
import io.medley.api.math.Ensemble;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Finds where the draws of a posterior fall into separate groups. */
final class Modes {
  /**
   * Two groups are separate if their means are further apart than this times their deviations' sum.
   */
  private static final double SEPARATION = 3;

  private static final double MIN_SHARE = 0.02;
  private static final int MIN_DRAWS = 10;
  private static final int MAX_MODES = 4;
  private static final int MAX_NAMED = 4;

  private final Map<String, double[]> posterior;
  private final int count;
  private final Set<String> separating = new LinkedHashSet<>();

  /** The draws below and above a gap in one unknown. */
  private record Split(String name, double separation, int[] below, int[] above) {}

  private Modes(Map<String, double[]> posterior, int count) {
    this.posterior = posterior;
    this.count = count;
  }

  /** Takes the draws of each unknown, by name, and describes their modes if there are several. */
  static Optional<String> describe(Map<String, double[]> posterior) {
    return posterior.values().stream()
        .findFirst()
        .flatMap(row -> new Modes(posterior, row.length).describe());
  }

  private Optional<String> describe() {
    List<int[]> modes = new ArrayList<>();
    divide(IntStream.range(0, count).toArray(), modes);
    if (modes.size() == 1) {
      return Optional.empty();
    }
    return Optional.of(
        modes.stream()
            .sorted(Comparator.comparingInt(draws -> -draws.length))
            .limit(MAX_MODES)
            .map(this::describe)
            .collect(
                Collectors.joining(
                    "; ",
                    "The posterior has "
                        + modes.size()
                        + " separate modes, and its means lie between them: ",
                    ".")));
  }

  private String describe(int[] draws) {
    return Math.round(100.0 * draws.length / count)
        + "% at "
        + separating.stream()
            .limit(MAX_NAMED)
            .map(
                name -> {
                  Ensemble own =
                      Ensemble.of(
                          new double[][] {
                            Vectors.select(Objects.requireNonNull(posterior.get(name)), draws)
                          });
                  return name
                      + " = "
                      + Digits.round(own.mean(0), 4)
                      + " +- "
                      + Digits.round(Math.sqrt(own.variance(0)), 2);
                })
            .collect(Collectors.joining(", "));
  }

  private void divide(int[] draws, List<int[]> modes) {
    List<Split> splits =
        posterior.entrySet().stream()
            .flatMap(unknown -> split(unknown.getKey(), unknown.getValue(), draws).stream())
            .sorted(Comparator.comparingDouble(split -> -split.separation))
            .toList();
    if (splits.isEmpty()) {
      modes.add(draws);
      return;
    }
    splits.forEach(split -> separating.add(split.name));
    divide(splits.get(0).below, modes);
    divide(splits.get(0).above, modes);
  }

  /** Cutting a Gaussian, a uniform or an exponential sample gives a separation of 2.3 at most. */
  private Optional<Split> split(String name, double[] row, int[] draws) {
    double[] sorted = BucketSort.sorted(Vectors.select(row, draws));
    int size = sorted.length;
    double[] sums = new double[size + 1];
    double[] squares = new double[size + 1];
    for (int k = 0; k < size; k++) {
      double value = sorted[k] - sorted[size / 2];
      sums[k + 1] = sums[k] + value;
      squares[k + 1] = squares[k] + value * value;
    }
    int least = (int) Math.max(MIN_DRAWS, MIN_SHARE * count);
    int best = 0;
    double widest = SEPARATION;
    for (int cut = least; cut <= size - least; cut++) {
      double low = sums[cut] / cut;
      double high = (sums[size] - sums[cut]) / (size - cut);
      double sds =
          Math.sqrt(Math.max(0, squares[cut] / cut - low * low))
              + Math.sqrt(Math.max(0, (squares[size] - squares[cut]) / (size - cut) - high * high));
      if (high - low > widest * sds) {
        widest = (high - low) / sds;
        best = cut;
      }
    }
    if (best == 0 || !isValley(sorted, best)) {
      return Optional.empty();
    }
    int[] order =
        Arrays.stream(Vectors.order(Vectors.select(row, draws))).map(k -> draws[k]).toArray();
    return Optional.of(
        new Split(name, widest, Arrays.copyOf(order, best), Arrays.copyOfRange(order, best, size)));
  }

  /** A long tail also lies far from the rest, but the draws do not grow denser again towards it. */
  private static boolean isValley(double[] sorted, int cut) {
    int reach = Math.min(cut, sorted.length - cut) / 4;
    IntToDoubleFunction span = middle -> sorted[middle + reach] - sorted[middle - reach];
    return span.applyAsDouble(cut)
        > 2 * Math.max(span.applyAsDouble(cut / 2), span.applyAsDouble((cut + sorted.length) / 2));
  }
}
