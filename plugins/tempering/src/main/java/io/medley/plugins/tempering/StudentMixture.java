package io.medley.plugins.tempering;

import io.medley.algebra.Cholesky;
import io.medley.algebra.Columns;
import io.medley.algebra.Matrices;
import io.medley.algebra.SystematicSample;
import io.medley.algebra.Vectors;
import io.medley.api.math.Ensemble;
import io.medley.api.math.Rows;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/**
 * An importance density for a weighted sample: Student distributions that are fitted to it by
 * expectation maximisation (Cappé and others 2008), and a wide one that keeps the weights bounded
 * (Hesterberg 1995). Each has its own covariance, so they follow a curved ridge, and reach past its
 * ends.
 */
final class StudentMixture {
  private static final int FITTED_POINTS = 500;
  private static final int[] SIZES = {1, 2, 3, 5, 8};
  private static final int ITERATIONS = 15;
  private static final double TILT = 3;
  private static final double DEFENSIVE_SHARE = 0.1;
  private static final double DEFENSIVE_SCALE = 1.5;

  /** Each covariance is fitted as if one more point had so much of the whole sample's. */
  private static final double PRIOR_VARIANCE = 0.3;

  private final List<Student> components;
  private final double[] shares;

  private StudentMixture(List<Student> components, double[] shares) {
    this.components = components;
    this.shares = shares;
  }

  /** Returns nothing if the points do not spread in every direction. */
  static Optional<StudentMixture> fit(Ensemble sample) {
    double[] mean = IntStream.range(0, sample.dimension()).mapToDouble(sample::mean).toArray();
    double[][] covariance = Rows.gram(sample.covarianceRoot());
    return Cholesky.of(covariance)
        .map(factor -> fit(sample, new Student(mean, factor, 1), covariance));
  }

  private static StudentMixture fit(Ensemble sample, Student whole, double[][] covariance) {
    // Points far out count for more, since the variances depend on them.
    double[] tilted = whole.squares(sample.rows());
    Arrays.setAll(
        tilted, j -> Math.log(sample.weights()[j] * (1 + TILT * tilted[j] / covariance.length)));
    Rows.normaliseLogs(tilted);
    double effective = 1 / (Rows.dot(tilted, tilted) + 1.0 / FITTED_POINTS);
    double[][] points =
        Columns.select(sample.rows(), SystematicSample.of(tilted, FITTED_POINTS, 0.5));
    return Arrays.stream(SIZES)
        .mapToObj(size -> fit(points, effective, whole, covariance, size))
        .max(Comparator.comparingDouble(mixture -> mixture.score(points, effective)))
        .orElseThrow()
        .with(whole.widened(DEFENSIVE_SCALE), DEFENSIVE_SHARE);
  }

  /** Starts from components round some of the points. */
  private static StudentMixture fit(
      double[][] points, double effective, Student whole, double[][] covariance, int size) {
    List<Student> components =
        IntStream.range(0, size)
            .mapToObj(
                k ->
                    whole.around(Matrices.column(points, (2 * k + 1) * FITTED_POINTS / (2 * size))))
            .toList();
    StudentMixture mixture = new StudentMixture(components, Vectors.filled(size, 1.0 / size));
    for (int iteration = 0; iteration < (size == 1 ? 1 : ITERATIONS); iteration++) {
      mixture = mixture.refitted(points, effective, covariance);
    }
    return mixture;
  }

  private StudentMixture refitted(double[][] points, double effective, double[][] covariance) {
    double[][] memberships = logTerms(points);
    Arrays.stream(memberships).forEach(Rows::normaliseLogs);
    List<Student> fitted = new ArrayList<>();
    double[] masses = new double[shares.length];
    for (int k = 0; k < shares.length; k++) {
      double[] weights = Matrices.column(memberships, k);
      Vectors.shift(weights, Double.MIN_NORMAL);
      masses[k] = Rows.mean(weights);
      Rows.scale(weights, 1 / (masses[k] * weights.length));
      double[] mean = Matrices.times(points, weights);
      double[][] anomalies = Matrices.shift(Rows.copy(points), -1, mean);
      double count = masses[k] * effective;
      Arrays.setAll(weights, j -> Math.sqrt(weights[j] * count / (count + 1)));
      Arrays.stream(anomalies).forEach(row -> Vectors.multiply(row, row, weights));
      double[][] scatter = Rows.gram(anomalies);
      Matrices.addScaled(scatter, PRIOR_VARIANCE / (count + 1), covariance);
      fitted.add(
          Cholesky.of(scatter)
              .map(factor -> new Student(mean, factor, 1))
              .orElse(components.get(k)));
    }
    return new StudentMixture(fitted, masses);
  }

  /** Akaike's criterion, with its correction for few points in a component. */
  private double score(double[][] points, double effective) {
    double parameters = (points.length + 1) * (points.length + 2) / 2.0;
    double score = effective * Rows.mean(logDensities(points));
    for (double share : shares) {
      score -= parameters * (1 + (points.length + 2) / (share * effective));
    }
    return score;
  }

  private StudentMixture with(Student other, double share) {
    List<Student> all = new ArrayList<>(components);
    all.add(other);
    double[] wider = Arrays.copyOf(shares, all.size());
    Rows.scale(wider, 1 - share);
    wider[shares.length] = share;
    return new StudentMixture(all, wider);
  }

  /** Returns for each point the log of every component's share times its density. */
  private double[][] logTerms(double[][] points) {
    double[][] terms = new double[shares.length][];
    for (int k = 0; k < terms.length; k++) {
      terms[k] = components.get(k).logDensities(points);
      Vectors.shift(terms[k], Math.log(shares[k]));
    }
    return Rows.transpose(terms);
  }

  double[] logDensities(double[][] points) {
    return Arrays.stream(logTerms(points)).mapToDouble(Rows::normaliseLogs).toArray();
  }

  double[][] draw(int count, RandomGenerator random) {
    double[][] points = new double[count][];
    int[] chosen = SystematicSample.of(shares, count, random.nextDouble());
    Arrays.setAll(points, j -> components.get(chosen[j]).draw(random));
    return Rows.transpose(points);
  }
}
