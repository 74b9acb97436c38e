package io.medley.benchmarks;

import io.medley.algebra.BatchedCholesky;
import io.medley.algebra.BucketSort;
import io.medley.algebra.Cholesky;
import io.medley.algebra.GramSchmidt;
import io.medley.algebra.Matrices;
import io.medley.algebra.RowFunctions;
import io.medley.algebra.SymmetricEigen;
import io.medley.algebra.Vectors;
import io.medley.api.math.Randomness;
import io.medley.api.math.Rows;
import io.medley.plugins.kalman.precision.ChebyshevSeries;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.dense.row.factory.LinearSolverFactory_DDRM;
import org.ejml.interfaces.decomposition.CholeskyDecomposition_F64;
import org.ejml.interfaces.decomposition.QRDecomposition;
import org.ejml.interfaces.linsol.LinearSolverDense;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/**
 * Medley's linear algebra beside EJML's, at the sizes of Lorenz '96: 40 variables and 40 members.
 * EJML is given matrices in its own layout, so it does not pay for a conversion.
 */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@Fork(1)
@Warmup(iterations = 2, time = 500, timeUnit = TimeUnit.MILLISECONDS)
@Measurement(iterations = 3, time = 300, timeUnit = TimeUnit.MILLISECONDS)
public class AlgebraBenchmark {
  private static final int SIZE = 40;

  private final double[][] a = Rows.normal(SIZE, SIZE, Randomness.seeded(1).generator());
  private final double[][] gram = Matrices.scale(Matrices.gram(a), 0.1 / SIZE);
  private final double[][] definite = Matrices.identity(SIZE);
  private final double[] row = Randomness.seeded(2).generator().doubles(8000, 0, 5).toArray();
  private final DMatrixRMaj ejmlA = new DMatrixRMaj(a);
  private final DMatrixRMaj ejmlDefinite;

  public AlgebraBenchmark() {
    Matrices.addScaled(definite, 1, gram);
    ejmlDefinite = new DMatrixRMaj(definite);
  }

  @Benchmark
  public double[][] product() {
    return Matrices.product(a, a);
  }

  @Benchmark
  public DMatrixRMaj productByLibrary() {
    return CommonOps_DDRM.mult(ejmlA, ejmlA, null);
  }

  @Benchmark
  public double[] exp() {
    double[] result = new double[row.length];
    RowFunctions.exp(row, result);
    return result;
  }

  @Benchmark
  public double[] expByLibrary() {
    double[] result = new double[row.length];
    for (int j = 0; j < row.length; j++) {
      result[j] = Math.exp(row[j]);
    }
    return result;
  }

  @Benchmark
  public double[] log() {
    double[] result = new double[row.length];
    RowFunctions.log(row, 0, row.length, result);
    return result;
  }

  @Benchmark
  public double[] logByLibrary() {
    double[] result = new double[row.length];
    for (int j = 0; j < row.length; j++) {
      result[j] = Math.log(row[j]);
    }
    return result;
  }

  @Benchmark
  public double[] sort() {
    return BucketSort.sorted(row);
  }

  @Benchmark
  public double[] sortByLibrary() {
    double[] sorted = row.clone();
    Arrays.sort(sorted);
    return sorted;
  }

  @Benchmark
  public double[][] gram() {
    return Matrices.gram(a);
  }

  @Benchmark
  public DMatrixRMaj gramByLibrary() {
    return CommonOps_DDRM.multOuter(ejmlA, null);
  }

  /** One factorisation, and a right-hand side for each member. */
  @Benchmark
  public double[][] cholesky() {
    double[][] b = Matrices.copy(a);
    Cholesky.of(definite).orElseThrow().solve(b);
    return b;
  }

  @Benchmark
  public DMatrixRMaj choleskyByLibrary() {
    LinearSolverDense<DMatrixRMaj> solver = LinearSolverFactory_DDRM.chol(SIZE);
    require(solver.setA(ejmlDefinite.copy()));
    DMatrixRMaj solved = new DMatrixRMaj(SIZE, SIZE);
    solver.solve(ejmlA, solved);
    return solved;
  }

  /** A factorisation for each member. */
  @Benchmark
  public BatchedCholesky batchedCholesky() {
    double[][][] triangles = new double[SIZE][][];
    for (int i = 0; i < SIZE; i++) {
      triangles[i] = new double[i + 1][];
      for (int k = 0; k <= i; k++) {
        triangles[i][k] = Vectors.filled(SIZE, definite[i][k]);
      }
    }
    return BatchedCholesky.of(triangles).orElseThrow();
  }

  @Benchmark
  public List<DMatrixRMaj> batchedCholeskyByLibrary() {
    CholeskyDecomposition_F64<DMatrixRMaj> cholesky = DecompositionFactory_DDRM.chol(SIZE, true);
    List<DMatrixRMaj> factors = new ArrayList<>();
    for (int member = 0; member < SIZE; member++) {
      DMatrixRMaj factor = ejmlDefinite.copy();
      require(cholesky.decompose(factor));
      factors.add(factor);
    }
    return factors;
  }

  @Benchmark
  public double[][] orthonormalBasis() {
    return GramSchmidt.orthonormalise(Matrices.copy(a));
  }

  @Benchmark
  public DMatrixRMaj orthonormalBasisByLibrary() {
    QRDecomposition<DMatrixRMaj> qr = DecompositionFactory_DDRM.qr(SIZE, SIZE);
    require(qr.decompose(ejmlA.copy()));
    return qr.getQ(null, true);
  }

  /**
   * The ETKF's (I + G)^-1/2, where the forecast's variance is a tenth of the error's. For a wider
   * forecast the series is longer, and Medley turns to EJML.
   */
  @Benchmark
  public double[][] inverseRoot() {
    return series(Matrices.identity(SIZE));
  }

  @Benchmark
  public double[][] inverseRootByLibrary() {
    return SymmetricEigen.ofCovariance(definite).power(-0.5);
  }

  /** The LETKF's (I + G)^-1/2 times one variable's anomalies. */
  @Benchmark
  public double[] inverseRootOfVector() {
    return series(new double[][] {a[0].clone()})[0];
  }

  @Benchmark
  public double[] inverseRootOfVectorByLibrary() {
    double[][] half = SymmetricEigen.ofCovariance(definite).scaledVectors(-0.25);
    return Matrices.product(new double[][] {Matrices.times(half, a[0])}, half)[0];
  }

  private double[][] series(double[][] rows) {
    return new ChebyshevSeries(Math.sqrt(Matrices.sumOfSquares(gram)))
        .apply((target, vectors) -> Matrices.addProduct(target, vectors, gram), rows)
        .root();
  }

  private static void require(boolean decomposed) {
    if (!decomposed) {
      throw new IllegalStateException("EJML did not decompose the matrix");
    }
  }
}
