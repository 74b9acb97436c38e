package io.medley.algebra;

import static io.medley.algebra.Samples.assertClose;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class SymmetricEigenTest {
  /** EJML's solver alone fails on several of these sizes, such as 42. */
  @Test
  void decomposesAConstantMatrixOfAnySize() {
    for (int size = 1; size <= 70; size++) {
      double[][] matrix = new double[size][];
      Arrays.fill(matrix, Vectors.filled(size, 0.01));
      SymmetricEigen eigen = SymmetricEigen.ofCovariance(matrix);
      assertThat(eigen.values()).containsExactly(new double[] {0.01 * size}, within(1e-13));
      assertClose(eigen.power(1), matrix);
      assertThat(SymmetricEigen.leastValue(matrix)).isCloseTo(size == 1 ? 0.01 : 0, within(1e-13));
    }
  }

  @Property(tries = 60, seed = "1")
  void theSquareRootSquaresToTheMatrix(
      @ForAll @IntRange(min = 1, max = 14) int size,
      @ForAll @IntRange(min = 1, max = 14) int rank,
      @ForAll long seed) {
    double[][] matrix = Samples.covariance(size, rank, seed);
    double[][] root = SymmetricEigen.ofCovariance(matrix).power(0.5);
    assertClose(Samples.times(root, root), matrix);
  }

  @Test
  void findsANegativeValueAndRefusesWhatIsNotFinite() {
    assertThat(SymmetricEigen.leastValue(new double[][] {{1, 2}, {2, 1}}))
        .isCloseTo(-1, within(1e-14));
    assertThat(SymmetricEigen.of(new double[][] {{1, Double.NaN}, {Double.NaN, 1}})).isEmpty();
  }
}
