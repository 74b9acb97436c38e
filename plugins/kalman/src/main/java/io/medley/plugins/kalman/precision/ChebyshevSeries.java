package io.medley.plugins.kalman.precision;

import io.medley.algebra.Matrices;

/**
 * (I + G)^-1/2 and (I + G)^-1 applied to vectors, by products with G alone.
 *
 * <p>With X = I - 2 G / bound, whose eigenvalues lie in [-1, 1], I + G is a multiple of 1 - 2 t X +
 * t^2. Both functions then have Chebyshev series in closed form, which converge like t^k.
 */
public final class ChebyshevSeries {
  /** The bound on G past which a decomposition is quicker than the series, even for one vector. */
  public static final double MAX_BOUND = 1000;

  private static final double MIN_BOUND = 1e-6;
  private static final double TOLERANCE = 1e-10;

  /** Products with G. */
  public interface Operator {
    /** Adds G times the vectors to the target. */
    void addProduct(double[][] target, double[][] vectors);
  }

  /**
   * The results, shaped like the vectors.
   *
   * @param root (I + G)^-1/2 times them
   * @param inverse (I + G)^-1 times them
   */
  public record Applied(double[][] root, double[][] inverse) {}

  private final double slope;
  private final double[] rootSeries;
  private final double[] inverseSeries;

  /** Prepares for any symmetric G with eigenvalues between zero and the bound. */
  public ChebyshevSeries(double bound) {
    double width = Math.max(bound, MIN_BOUND);
    double scale = 2 / (Math.sqrt(1 + width) + 1);
    double t = width * scale * scale / 4;
    int terms = terms(bound);
    slope = -2 / width;
    // The power series of (1 - t z)^-1/2, whose autocorrelation is the Chebyshev series.
    double[] half = new double[terms];
    half[0] = 1;
    for (int k = 1; k < terms; k++) {
      half[k] = half[k - 1] * t * (k - 0.5) / k;
    }
    rootSeries = new double[terms];
    inverseSeries = new double[terms];
    double power = scale * scale / (1 - t * t);
    for (int k = 0; k < terms; k++) {
      double sum = 0;
      for (int j = 0; j + k < terms; j++) {
        sum += half[j] * half[j + k];
      }
      rootSeries[k] = (k == 0 ? 1 : 2) * scale * sum;
      inverseSeries[k] = (k == 0 ? 1 : 2) * power;
      power *= t;
    }
  }

  private ChebyshevSeries(double slope, double[] rootSeries, double[] inverseSeries) {
    this.slope = slope;
    this.rootSeries = rootSeries;
    this.inverseSeries = inverseSeries;
  }

  /** Returns the series with ((I + G)^-1/2 - I) G^-1 in place of the root. G may be singular. */
  public ChebyshevSeries withRootChange() {
    // Clenshaw's recurrence at X = I divides the root's series by X - I, a multiple of G.
    double[] quotient = new double[rootSeries.length];
    double next = 0;
    double afterNext = 0;
    for (int k = quotient.length - 1; k > 0; k--) {
      double current = rootSeries[k] + 2 * next - afterNext;
      quotient[k - 1] = (k == 1 ? 1 : 2) * slope * current;
      afterNext = next;
      next = current;
    }
    return new ChebyshevSeries(slope, quotient, inverseSeries);
  }

  /** Returns the length of the series: each term after the first costs one product with G. */
  static int terms(double bound) {
    double root = Math.sqrt(1 + Math.max(bound, MIN_BOUND));
    return 1 + (int) (Math.log(TOLERANCE) / Math.log((root - 1) / (root + 1)));
  }

  /** Applies both functions, and overwrites the vectors. */
  public Applied apply(Operator g, double[][] vectors) {
    int length = vectors[0].length;
    double[][] root = Matrices.zeros(vectors.length, length);
    double[][] inverse = Matrices.zeros(vectors.length, length);
    double[][] product = Matrices.zeros(vectors.length, length);
    double[][] previous = Matrices.zeros(vectors.length, length);
    double[][] current = vectors;
    for (int k = 0; k < rootSeries.length; k++) {
      if (k > 0) {
        g.addProduct(product, current);
        recur(previous, current, product, k == 1 ? 1 : 2);
        double[][] next = previous;
        previous = current;
        current = next;
      }
      Matrices.addScaled(root, rootSeries[k], current);
      Matrices.addScaled(inverse, inverseSeries[k], current);
    }
    return new Applied(root, inverse);
  }

  // T(k+1) = 2 X T(k) - T(k-1) takes the place of T(k-1), and the product is cleared for reuse.
  private void recur(double[][] previous, double[][] current, double[][] product, double factor) {
    for (int i = 0; i < previous.length; i++) {
      recur(previous[i], current[i], product[i], factor);
    }
  }

  private void recur(double[] previous, double[] current, double[] product, double factor) {
    double rate = slope;
    for (int j = 0; j < previous.length; j++) {
      previous[j] = factor * (current[j] + rate * product[j]) - previous[j];
      product[j] = 0;
    }
  }
}
