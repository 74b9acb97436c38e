package io.medley.inference.fit;

import io.medley.algebra.Matrices;
import io.medley.api.fit.Maximiser;
import io.medley.api.fit.Sampler;
import io.medley.api.math.Randomness;
import io.medley.api.plugin.Stateful;
import io.medley.api.plugin.Workers;
import io.medley.inference.likelihood.Unknowns;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.DoubleConsumer;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** Finds the joint posterior of groups that share unknowns, and each group's part of it. */
public final class PopulationFit {
  private final int groups;
  private final PopulationTarget target;
  private final Fit.Method method;
  private final Randomness random;
  private final FitStatus status = new FitStatus();

  /**
   * Takes the fits that the groups would make by themselves.
   *
   * @param methods builds the sampler for a number of unknowns
   * @param checkpoints hears what share of the work is done, and may throw to stop it
   */
  public PopulationFit(
      List<Fit> groups,
      List<String> labels,
      IntFunction<Fit.Method> methods,
      Workers workers,
      DoubleConsumer checkpoints,
      Randomness random) {
    this.groups = groups.size();
    this.random = random;
    Unknowns first = groups.get(0).evaluator().unknowns();
    if (groups.stream().anyMatch(group -> group.evaluator().unknowns().size() != first.size())) {
      throw new IllegalStateException(
          "groups that share an unknown must all have the same unknowns");
    }
    target =
        new PopulationTarget(
            first.prior(),
            groups.stream().map(Fit::asGroup).toList(),
            labels,
            workers,
            checkpoints,
            status);
    method = methods.apply(target.dimension());
  }

  /** Returns what tells any thread what it is doing. */
  public Supplier<String> status() {
    return status::text;
  }

  /** Returns what has to be saved at a checkpoint, by name. */
  public Map<String, Stateful> stateful() {
    return method.stateful();
  }

  /**
   * Returns what gives a group's answer, from its fit and its number. Its k-th draw belongs to the
   * k-th joint draw. It holds on to no group, so that each can be let go when it is finished.
   */
  public BiFunction<Fit, Integer, Fit.Answer> run() {
    int[][] rows = IntStream.range(0, groups).mapToObj(target::rowsOf).toArray(int[][]::new);
    if (method.sampler() instanceof Maximiser maximiser) {
      Maximiser.Optimum joint = maximiser.maximise(target, random);
      return (fit, group) -> fit.answerAsGroup(Optima.select(joint, rows[group]));
    }
    Sampler.Posterior joint = method.sampler().sample(target, method.draws(), random);
    FitTarget.requireShape(joint.points(), target.dimension(), method.draws());
    // The groups' log evidences are added up.
    double evidence = joint.logEvidence() / groups;
    return (fit, group) ->
        fit.answerAsGroup(
            new Sampler.Posterior(
                Matrices.select(joint.points(), rows[group]),
                joint.chains(),
                evidence,
                joint.checks()));
  }
}
