package io.medley.algebra;

import static io.medley.algebra.Samples.assertClose;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.decomposition.chol.CholeskyDecompositionInner_DDRM;
import org.junit.jupiter.api.Test;

class CholeskyTest {
  private static double[][] lowerByEjml(double[][] matrix) {
    CholeskyDecompositionInner_DDRM cholesky = new CholeskyDecompositionInner_DDRM(true);
    assertThat(cholesky.decompose(new DMatrixRMaj(matrix))).isTrue();
    return cholesky.getT(null).get2DData();
  }

  private static double logDeterminant(double[][] matrix) {
    return Math.log(CommonOps_DDRM.det(new DMatrixRMaj(matrix)));
  }

  @Property(tries = 60, seed = "1")
  void multipliesAndSolvesAsEjmlsFactorDoes(
      @ForAll @IntRange(min = 1, max = 14) int size, @ForAll long seed) {
    double[][] matrix = Samples.covariance(size, size + 5, seed);
    Cholesky factor = Cholesky.of(matrix).orElseThrow();
    assertThat(factor.logDeterminant()).isCloseTo(logDeterminant(matrix), within(1e-9));

    double[][] b = Matrices.identity(size);
    factor.multiplyLower(b);
    assertClose(b, lowerByEjml(matrix));
    factor.solveLower(b);
    assertClose(b, Matrices.identity(size));
    factor.solve(b);
    assertClose(Samples.times(matrix, b), Matrices.identity(size));
    assertThat(factor.solve(matrix[0])).containsExactly(Matrices.identity(size)[0], within(1e-9));
  }

  @Test
  void theDeterminantNeitherOverflowsNorUnderflows() {
    for (double variance : new double[] {1e-60, 1e60}) {
      Cholesky factor = Cholesky.of(Matrices.scale(Matrices.identity(30), variance)).orElseThrow();
      assertThat(factor.logDeterminant()).isCloseTo(30 * Math.log(variance), within(1e-9));
    }
  }

  @Property(tries = 60, seed = "1")
  void aBatchHoldsTheFactorOfEachMatrix(
      @ForAll @IntRange(min = 1, max = 14) int size, @ForAll long seed) {
    double[][][] matrices = new double[3][][];
    Arrays.setAll(matrices, j -> Samples.covariance(size, size + 5, seed + j));
    double[][][] triangles = new double[size][][];
    for (int a = 0; a < size; a++) {
      triangles[a] = new double[a + 1][];
      for (int b = 0; b <= a; b++) {
        triangles[a][b] = new double[] {matrices[0][a][b], matrices[1][a][b], matrices[2][a][b]};
      }
    }
    BatchedCholesky factors = BatchedCholesky.of(triangles).orElseThrow();

    int[] which = {2, 0, 2, 1};
    double[][] given = Samples.normal(size, which.length, seed);
    double[][] solved = Matrices.copy(given);
    factors.solveLower(which, solved);
    factors.solveUpper(which, solved);
    for (int s = 0; s < which.length; s++) {
      double[][] matrix = matrices[which[s]];
      assertThat(Matrices.column(Samples.times(matrix, solved), s))
          .containsExactly(Matrices.column(given, s), within(1e-9));
      assertThat(factors.logDeterminant(which[s])).isCloseTo(logDeterminant(matrix), within(1e-9));
    }
    double[][] lower = lowerByEjml(matrices[1]);
    assertClose(Matrices.product(factors.inverseLower(1), lower), Matrices.identity(size));
    for (int b = 0; b < size; b++) {
      assertThat(factors.entry(size - 1, b)[1]).isCloseTo(lower[size - 1][b], within(1e-9));
    }
  }

  @Property(tries = 60, seed = "1")
  void blocksSolveAsEjmlsFactorDoes(
      @ForAll @IntRange(min = 1, max = 18) int size, @ForAll long seed) {
    double[][] matrix = Samples.covariance(size, size + 5, seed);
    BlockedCholesky factor = BlockedCholesky.of(BlockedCholesky.triangle(matrix)).orElseThrow();
    double[][] given = Samples.normal(BlockedCholesky.BLOCK, size, seed);
    double[][] solved = new double[given.length][];
    Arrays.setAll(solved, q -> Arrays.copyOf(given[q], BlockedCholesky.padded(size)));
    double[] white = solved[0].clone();
    factor.solve(solved);
    factor.whiten(white);

    assertThat(factor.logDeterminant()).isCloseTo(logDeterminant(matrix), within(1e-9));
    assertThat(Matrices.times(lowerByEjml(matrix), white)).containsExactly(given[0], within(1e-9));
    factor.solveUpper(white);
    assertThat(Matrices.times(matrix, white)).containsExactly(given[0], within(1e-9));
    for (int q = 0; q < given.length; q++) {
      assertThat(Matrices.times(matrix, solved[q])).containsExactly(given[q], within(1e-9));
    }
  }

  @Test
  void pivotingRefusesAMatrixThatIsNotSymmetric() {
    assertThat(PivotedCholesky.of(new double[][] {{1, 0.5}, {0.4, 1}})).isEmpty();
  }

  @Property(tries = 60, seed = "1")
  void pivotingFindsTheRank(
      @ForAll @IntRange(min = 1, max = 14) int size,
      @ForAll @IntRange(min = 1, max = 14) int rank,
      @ForAll long seed) {
    double[][] matrix = Samples.covariance(size, rank, seed);
    PivotedCholesky factor = PivotedCholesky.of(matrix).orElseThrow();
    assertThat(factor.rank()).isEqualTo(Math.min(size, rank));
    double[][] root = factor.root();
    assertClose(factor.times(Matrices.identity(factor.rank())), root);
    assertClose(Samples.timesTransposed(root, root), matrix);
    assertClose(factor.whiten(root), Matrices.identity(factor.rank()));
  }

  @Test
  void noneFactorisesWhatIsIndefiniteOrNotFinite() {
    for (double entry : new double[] {2, Double.NaN, Double.POSITIVE_INFINITY}) {
      double[][] matrix = {{1, entry}, {entry, 1}};
      assertThat(Cholesky.of(matrix)).isEmpty();
      assertThat(PivotedCholesky.of(matrix)).isEmpty();
      assertThat(BlockedCholesky.of(BlockedCholesky.triangle(matrix))).isEmpty();
      assertThat(BatchedCholesky.of(new double[][][] {{{1, 1}}, {{0, entry}, {1, 1}}})).isEmpty();
    }
  }

  @Test
  void theEntriesAreThoseOfTheLowerFactor() {
    double[][] lower = {{2, 0, 0}, {6, 1, 0}, {-8, 5, 3}};
    Cholesky factor = Cholesky.of(Matrices.gram(lower)).orElseThrow();
    for (int row = 0; row < 3; row++) {
      for (int column = 0; column <= row; column++) {
        assertThat(factor.entry(row, column)).isCloseTo(lower[row][column], within(1e-12));
      }
    }
  }
}
