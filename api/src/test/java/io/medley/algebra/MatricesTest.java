package io.medley.algebra;

import static io.medley.algebra.Samples.assertClose;
import static org.assertj.core.api.Assertions.assertThat;

import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class MatricesTest {
  @Property(tries = 60, seed = "1")
  void productsAgreeWithEjml(
      @ForAll @IntRange(min = 1, max = 40) int rows,
      @ForAll @IntRange(min = 1, max = 14) int inner,
      @ForAll @IntRange(min = 1, max = 14) int columns,
      @ForAll long seed) {
    double[][] a = Samples.normal(rows, inner, seed);
    double[][] b = Samples.normal(inner, columns, seed + 1);
    assertClose(Matrices.product(a, b), Samples.times(a, b));
    assertClose(Matrices.timesTransposed(a, Matrices.transpose(b)), Samples.times(a, b));
    assertClose(Matrices.gram(a), Samples.timesTransposed(a, a));
  }

  @Test
  void aShortRowEndsInZeros() {
    double[][] b = {{1, 2}, {3, 4}};
    assertClose(
        Matrices.product(new double[][] {{}, {}, {2}, {1, 1}}, b),
        new double[][] {{0, 0}, {0, 0}, {2, 4}, {4, 6}});
    assertThat(Matrices.product(new double[0][], new double[0][])).isEmpty();
  }

  @Property(tries = 60, seed = "1")
  void gramSchmidtSpansTheRows(
      @ForAll @IntRange(min = 1, max = 14) int count,
      @ForAll @IntRange(min = 1, max = 14) int rank,
      @ForAll long seed) {
    double[][] rows =
        Samples.times(Samples.normal(count, rank, seed), Samples.normal(rank, rank, seed + 1));
    double[][] basis = GramSchmidt.orthonormalise(Matrices.copy(rows));
    assertClose(Samples.timesTransposed(basis, basis), Matrices.identity(Math.min(count, rank)));
    assertClose(Samples.times(Samples.timesTransposed(rows, basis), basis), rows);
  }

  @Property(tries = 60, seed = "1")
  void principalAxesWhitenInAnyUnits(
      @ForAll @IntRange(min = 1, max = 14) int variables,
      @ForAll @IntRange(min = 1, max = 14) int members,
      @ForAll long seed) {
    double[][] root = Samples.normal(variables, members, seed);
    double[][] inOtherUnits = Matrices.copy(root);
    Vectors.scale(inOtherUnits[0], 1e-12);
    PrincipalAxes axes = new PrincipalAxes(inOtherUnits);
    double[][] white = Samples.times(axes.whitening(), inOtherUnits);
    assertClose(
        Samples.timesTransposed(white, white), Matrices.identity(Math.min(variables, members)));
    assertClose(Samples.times(axes.loadings(root), white), root);

    double[][] back = Samples.times(axes.fromAxes(), Samples.times(axes.toAxes(), inOtherUnits));
    Vectors.scale(back[0], 1e12);
    assertClose(back, root);
  }
}
