package io.medley.plugins.multistart;

import io.medley.algebra.Cholesky;
import io.medley.algebra.Columns;
import io.medley.algebra.Matrices;
import io.medley.algebra.StandardStudent;
import io.medley.algebra.SymmetricEigen;
import io.medley.algebra.SystematicSample;
import io.medley.algebra.Vectors;
import io.medley.api.math.Randomness;
import io.medley.api.math.Rows;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/** A Student distribution at each mode, with the curvature there. Its points are the target's. */
final class LaplaceMixture {
  /** Heavy tails reach the parts of a posterior that the curvature at its top does not show. */
  private static final int DEGREES = 4;

  private static final int DRAWS_PER_MODE = 200;

  /** The modes' masses are rough, so this share of the weight is spread evenly. */
  private static final double FLAT_SHARE = 0.1;

  /** A mode that is lower than the best by more has no mass, however wide it is. */
  private static final double MAX_DROP = 40;

  private final Landscape landscape;
  private final List<Component> components;
  private final double[] weights;
  private final StandardStudent standard;

  /** The log of the product of the priors' widths, which are the landscape's units. */
  private final double logUnitVolume;

  private record Component(
      double[] centre, Cholesky precision, double[][] curvature, double logMass) {
    /**
     * Widens it to the temperature at which a drop of {@link #MAX_DROP} hardly counts. Tempering
     * can narrow the draws, but does not find a shoulder that they have never covered.
     */
    Component flattened() {
      double[][] flatter = Matrices.scale(Rows.copy(curvature), 1 / MAX_DROP);
      return new Component(centre, Cholesky.ofIdentityPlus(flatter), flatter, logMass);
    }

    /** Returns the squared Mahalanobis distance of a point. */
    double distance(double[] point) {
      double[] gap = point.clone();
      Rows.addScaled(gap, -1, centre);
      return Rows.dot(gap, Matrices.times(curvature, gap)) + Rows.dot(gap, gap);
    }
  }

  private LaplaceMixture(Landscape landscape, List<Component> components, double[] weights) {
    this.landscape = landscape;
    this.components = components;
    this.weights = weights;
    int size = landscape.target().dimension();
    standard = new StandardStudent(DEGREES, size);
    logUnitVolume = IntStream.range(0, size).mapToDouble(i -> Math.log(landscape.width(i))).sum();
  }

  /** Takes the log of the posterior's density at each summit, and weighs the modes equally. */
  static LaplaceMixture around(Landscape landscape, List<Summit> summits, double[] heights) {
    List<Component> components = new ArrayList<>();
    double best = Arrays.stream(heights).max().orElseThrow();
    List<Integer> high =
        IntStream.range(0, heights.length)
            .filter(k -> best - heights[k] < MAX_DROP)
            .boxed()
            .sorted(Comparator.comparingDouble(k -> -heights[k]))
            .toList();
    List<Expansion> expansions = landscape.expandAt(high.stream().map(summits::get).toList());
    for (int k = 0; k < high.size(); k++) {
      double[] centre = summits.get(high.get(k)).point();
      if (components.stream().allMatch(higher -> higher.distance(centre) > 1)) {
        Expansion plain = expansions.get(k);
        // Off the very top the Hessian may be indefinite, so only what it adds is taken.
        double[][] added =
            SymmetricEigen.of(landscape.correction(summits.get(high.get(k)), plain))
                .map(eigen -> eigen.power(1))
                .orElseGet(() -> new double[centre.length][centre.length]);
        Expansion.Quadratic around = plain.withPrior(1).corrected(added);
        Cholesky precision = around.precision();
        double logMass = heights[high.get(k)] - precision.logDeterminant() / 2;
        components.add(new Component(centre, precision, around.curvature(), logMass));
      }
    }
    return new LaplaceMixture(
        landscape, components, Vectors.filled(components.size(), 1.0 / components.size()));
  }

  /**
   * Returns each mode's share of the posterior. Laplace's formula and importance sampling both miss
   * mass, in different ways, so the greater of the two counts.
   */
  double[] shares(Randomness random) {
    int count = DRAWS_PER_MODE * components.size();
    List<double[]> points = drawInOrder(count, random.generator());
    double[] ratios = landscape.rough().logLikelihoods(points);
    Rows.addScaled(ratios, 1, landscape.logPriors(points));
    Arrays.setAll(ratios, j -> ratios[j] - logDensity(points.get(j)) - Math.log(count));
    double volume = logUnitVolume + landscape.target().dimension() * Math.log(2 * Math.PI) / 2;
    double[] masses = new double[components.size()];
    for (int k = 0; k < masses.length; k++) {
      double[] own =
          Arrays.stream(ratios, k * DRAWS_PER_MODE, (k + 1) * DRAWS_PER_MODE)
              .filter(Double::isFinite)
              .toArray();
      double laplace = components.get(k).logMass + volume;
      masses[k] = own.length == 0 ? laplace : Math.max(laplace, Rows.normaliseLogs(own));
    }
    Rows.normaliseLogs(masses);
    return masses;
  }

  /** Returns the mixture from which to temper: some of its modes, given the shares of all. */
  LaplaceMixture of(int[] modes, double[] shares) {
    double[] own = Arrays.stream(modes).mapToDouble(k -> Math.log(shares[k])).toArray();
    Rows.normaliseLogs(own);
    Rows.scale(own, 1 - FLAT_SHARE);
    Vectors.shift(own, FLAT_SHARE / own.length);
    return new LaplaceMixture(
        landscape, Arrays.stream(modes).mapToObj(k -> components.get(k).flattened()).toList(), own);
  }

  double[][] draw(int count, RandomGenerator random) {
    List<double[]> points = drawInOrder(count, random);
    // Tempering moves each half of its draws by the other half, so both need every mode.
    Collections.shuffle(points, new Random(random.nextLong()));
    return landscape.rows(points);
  }

  private List<double[]> drawInOrder(int count, RandomGenerator random) {
    List<double[]> points = new ArrayList<>();
    for (int chosen : SystematicSample.of(weights, count, random.nextDouble())) {
      Component component = components.get(chosen);
      double[][] white = Rows.normal(component.centre.length, 1, random);
      component.precision.solveUpper(white);
      double chiSquare = Columns.squares(Rows.normal(DEGREES, 1, random))[0];
      double[] point = component.centre.clone();
      Rows.addScaled(point, Math.sqrt(DEGREES / chiSquare), Matrices.column(white, 0));
      points.add(point);
    }
    return points;
  }

  double[] logDensities(double[][] rows) {
    return landscape.points(rows).stream().mapToDouble(this::logDensity).toArray();
  }

  private double logDensity(double[] point) {
    double[] terms = new double[weights.length];
    for (int k = 0; k < terms.length; k++) {
      Component component = components.get(k);
      terms[k] =
          Math.log(weights[k])
              + component.precision.logDeterminant() / 2
              + standard.logDensity(component.distance(point));
    }
    return Rows.normaliseLogs(terms) - logUnitVolume;
  }
}
