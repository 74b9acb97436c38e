package io.medley.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class ThinnedSeriesTest {
  /** A row that is the highest within an eighth of the series either way is surely a peak. */
  @Property(tries = 60, seed = "1")
  void keepsWholeRowsPeaksAndEnds(
      @ForAll long seed,
      @ForAll @IntRange(min = 1, max = 3000) int rows,
      @ForAll @IntRange(min = 100, max = 400) int limit) {
    double[][] columns = {
      new Random(seed).doubles(rows).toArray(), new Random(~seed).doubles(rows).toArray()
    };
    ThinnedSeries trace = new ThinnedSeries(2, limit);
    for (int i = 0; i < rows; i++) {
      trace.add(i, new double[] {columns[0][i], columns[1][i]});
    }
    int size = trace.finish();
    double[] times = Arrays.copyOf(trace.times(), size);

    assertThat(size).isBetween(Math.min(rows, limit / 4), limit);
    assertThat(trace.isThinned()).isEqualTo(rows > limit);
    assertThat(times).isSorted().doesNotHaveDuplicates().contains(0, rows - 1);
    for (int c = 0; c < 2; c++) {
      double[] column = columns[c];
      assertThat(Arrays.copyOf(trace.column(c), size))
          .isEqualTo(Arrays.stream(times).map(time -> column[(int) time]).toArray());
      for (int i = 0; i < rows; i++) {
        if (isPeak(column, i, 1) || isPeak(column, i, -1)) {
          assertThat(times).contains(i);
        }
      }
    }
  }

  private static boolean isPeak(double[] values, int index, int sign) {
    int reach = values.length / 8;
    for (int i = Math.max(0, index - reach); i <= index + reach && i < values.length; i++) {
      if (sign * values[i] > sign * values[index]) {
        return false;
      }
    }
    return true;
  }
}
