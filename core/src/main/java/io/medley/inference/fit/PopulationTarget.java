package io.medley.inference.fit;

import com.google.common.primitives.Ints;
import io.medley.algebra.Columns;
import io.medley.algebra.Matrices;
import io.medley.api.math.Randomness;
import io.medley.api.math.Rows;
import io.medley.api.plugin.Workers;
import io.medley.api.posterior.Hierarchy;
import io.medley.api.posterior.Target;
import io.medley.model.prior.JointPrior;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;

/** All groups' unknowns as one target, so that any sampler can fit a population. */
final class PopulationTarget implements Target {
  private final List<FitTarget> groups;
  private final List<String> labels;
  private final GroupHierarchy hierarchy;
  private final Workers workers;
  private final DoubleConsumer checkpoints;
  private final JointPrior groupPrior;
  private final FitStatus status;

  PopulationTarget(
      JointPrior prior,
      List<FitTarget> groups,
      List<String> labels,
      Workers workers,
      DoubleConsumer checkpoints,
      FitStatus status) {
    groupPrior = prior;
    this.status = status;
    this.groups = groups;
    this.labels = labels;
    this.workers = workers;
    this.checkpoints = checkpoints;
    hierarchy = new GroupHierarchy(prior, groups);
  }

  /** Returns the numbers of the rows that one group's target takes. */
  int[] rowsOf(int group) {
    return hierarchy.rowsOf(group);
  }

  private double[][] of(int group, double[][] points) {
    return Matrices.select(points, hierarchy.rowsOf(group));
  }

  @Override
  public Optional<Hierarchy> hierarchy() {
    return Optional.of(hierarchy);
  }

  @Override
  public int dimension() {
    return hierarchy.shared() + groups.size() * hierarchy.own();
  }

  @Override
  public String name(int unknown) {
    boolean shared = unknown < hierarchy.shared();
    int group = shared ? 0 : (unknown - hierarchy.shared()) / hierarchy.own();
    String name = groups.get(group).name(Ints.indexOf(hierarchy.rowsOf(group), unknown));
    return shared ? name : name + " of the group " + labels.get(group);
  }

  @Override
  public double[][] fromNormalScores(double[][] scores) {
    double[][] points = Arrays.copyOf(scores, dimension());
    int[] first = hierarchy.rowsOf(0);
    double[][] ofFirst = groups.get(0).fromNormalScores(of(0, scores));
    IntStream.range(0, first.length).forEach(k -> points[first[k]] = ofFirst[k]);
    eachOwnRow(
        Arrays.copyOf(points, hierarchy.shared()),
        (prior, row) -> points[row] = prior.fromNormalScores(scores[row]));
    return points;
  }

  @Override
  public double[] logPriors(double[][] points) {
    double[] logs = hierarchy.logHyperpriors(Arrays.copyOf(points, hierarchy.shared()));
    int[] allowed = IntStream.range(0, logs.length).filter(j -> Double.isFinite(logs[j])).toArray();
    double[][] kept = Columns.select(points, allowed);
    eachOwnRow(
        Arrays.copyOf(kept, hierarchy.shared()),
        (prior, row) -> {
          double[] terms = prior.logDensities(kept[row]);
          IntStream.range(0, allowed.length).forEach(k -> logs[allowed[k]] += terms[k]);
        });
    return logs;
  }

  private void eachOwnRow(double[][] shared, ObjIntConsumer<Hierarchy.ConditionalPrior> task) {
    for (int own = 0; own < hierarchy.own(); own++) {
      Hierarchy.ConditionalPrior prior = hierarchy.prior(own, shared);
      for (int row = hierarchy.shared() + own; row < dimension(); row += hierarchy.own()) {
        task.accept(prior, row);
      }
    }
  }

  @Override
  public double[] logLikelihoods(double[][] points, Randomness random) {
    double[][] terms = new double[groups.size()][];
    workers.forEach(
        terms.length, g -> terms[g] = groups.get(g).logLikelihoods(of(g, points), random.fork(g)));
    double[] sums = new double[points[0].length];
    Arrays.stream(terms).forEach(row -> Rows.addScaled(sums, 1, row));
    return status.saw(sums);
  }

  @Override
  public Deviance deviance(double[][] points) {
    Deviance[] parts = new Deviance[groups.size()];
    workers.forEach(parts.length, g -> parts[g] = groups.get(g).deviance(of(g, points)));
    double[] sums = new double[points[0].length];
    Arrays.stream(parts).forEach(part -> Rows.addScaled(sums, 1, part.logLikelihoods()));
    return new Deviance(
        sums,
        Arrays.stream(parts).flatMap(part -> Arrays.stream(part.rows())).toArray(double[][]::new));
  }

  @Override
  public Target rough() {
    return new PopulationTarget(
        groupPrior,
        groups.stream().map(FitTarget::rough).toList(),
        labels,
        workers,
        checkpoints,
        status);
  }

  @Override
  public void stage(String name) {
    status.begin(name);
  }

  @Override
  public double[][] logLikelihoodsByReading(double[][] points, Randomness random) {
    return IntStream.range(0, groups.size())
        .mapToObj(g -> groups.get(g).logLikelihoodsByReading(of(g, points), random.fork(g)))
        .flatMap(Arrays::stream)
        .toArray(double[][]::new);
  }

  @Override
  public double[] residuals(double[][] points, Randomness random, Consumer<double[]> eachValue) {
    double[] sums = new double[points[0].length];
    for (int g = 0; g < groups.size(); g++) {
      Rows.addScaled(sums, 1, groups.get(g).residuals(of(g, points), random.fork(g), eachValue));
    }
    return sums;
  }

  @Override
  public void checkpoint(double progress) {
    checkpoints.accept(progress);
  }
}
