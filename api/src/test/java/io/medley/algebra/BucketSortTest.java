package io.medley.algebra;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class BucketSortTest {
  private static final double[] ODD = {0.0, -0.0, 1e300, Double.NEGATIVE_INFINITY, Double.NaN};

  @Property(seed = "1", tries = 200)
  void sortsSkewedAndTiedSamplesAsTheLibraryDoes(
      @ForAll long seed,
      @ForAll @IntRange(min = 1, max = 500) int size,
      @ForAll @IntRange(max = 5) int oddKinds) {
    SplittableRandom random = new SplittableRandom(seed);
    double skew = 5 * random.nextDouble();
    double[] values = new double[size];
    Arrays.setAll(
        values,
        j ->
            oddKinds > 0 && random.nextInt(4) == 0
                ? ODD[random.nextInt(oddKinds)]
                : Math.exp(skew * random.nextGaussian()) - 1);
    double[] expected = values.clone();
    Arrays.sort(expected);

    assertThat(Arrays.toString(BucketSort.sorted(values))).isEqualTo(Arrays.toString(expected));
  }
}
