package io.medley.inference.fit;

import io.medley.api.math.Randomness;
import io.medley.api.posterior.Hierarchy;
import io.medley.api.posterior.Target;
import io.medley.model.prior.JointPrior;
import io.medley.model.prior.Prior;
import io.medley.model.transform.Range;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** The groups of a population, each with the target that it would have by itself. */
final class GroupHierarchy implements Hierarchy {
  private static final double[] UNUSED = {};

  private final JointPrior prior;
  private final List<? extends Target> groups;

  /** The rows that those unknowns have in a group's target. */
  private final int[] sharedRows;

  private final int[] ownRows;

  GroupHierarchy(JointPrior prior, List<? extends Target> groups) {
    this.prior = prior;
    this.groups = groups;
    sharedRows = IntStream.range(0, prior.size()).filter(prior::isShared).toArray();
    ownRows = IntStream.range(0, prior.size()).filter(row -> !prior.isShared(row)).toArray();
  }

  @Override
  public int groups() {
    return groups.size();
  }

  @Override
  public int shared() {
    return sharedRows.length;
  }

  @Override
  public int own() {
    return ownRows.length;
  }

  /** Returns, for each row of a group's target, its row in the population's. */
  int[] rowsOf(int group) {
    int[] rows = new int[prior.size()];
    IntStream.range(0, shared()).forEach(k -> rows[sharedRows[k]] = k);
    IntStream.range(0, own()).forEach(k -> rows[ownRows[k]] = shared() + group * own() + k);
    return rows;
  }

  private double[][] values(double[][] shared) {
    double[][] values = new double[shared()][];
    Arrays.setAll(
        values, k -> Arrays.stream(shared[k]).map(prior.range(sharedRows[k])::value).toArray());
    return values;
  }

  @Override
  public double[] logHyperpriors(double[][] shared) {
    return prior.logDensities(placed(shared), shared[0].length);
  }

  @Override
  public boolean dependsOn(int own, int shared) {
    return prior.parents(ownRows[own]).anyMatch(parent -> parent == sharedRows[shared]);
  }

  @Override
  public ConditionalPrior prior(int own, double[][] shared) {
    IntFunction<Prior> each = prior.given(ownRows[own], placed(values(shared)));
    return new ByPoint(
        prior.range(ownRows[own]), IntStream.range(0, shared[0].length).mapToObj(each).toList());
  }

  @Override
  public double[] logLikelihoods(int group, double[][] shared, double[][] own, Randomness random) {
    double[][] points = placed(shared);
    IntStream.range(0, own()).forEach(k -> points[ownRows[k]] = own[k]);
    return groups.get(group).logLikelihoods(points, random);
  }

  private double[][] placed(double[][] shared) {
    double[][] rows = new double[prior.size()][];
    Arrays.fill(rows, UNUSED);
    IntStream.range(0, shared()).forEach(k -> rows[sharedRows[k]] = shared[k]);
    return rows;
  }

  private record ByPoint(Range range, List<Prior> priors) implements ConditionalPrior {
    @Override
    public double[] logDensities(double[] row) {
      return each(j -> priors.get(j).logDensityOfPoint(row[j]));
    }

    @Override
    public double[] fromNormalScores(double[] scores) {
      return each(j -> range.coordinate(priors.get(j).valueAt(scores[j])));
    }

    private double[] each(IntToDoubleFunction value) {
      double[] row = new double[priors.size()];
      Arrays.setAll(row, value);
      return row;
    }
  }
}
