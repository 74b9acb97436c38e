package io.medley.plugins.gibbs;

import io.medley.api.math.Rows;
import io.medley.api.posterior.Hierarchy;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;

/** All that {@link Gibbs} needs to go on after a checkpoint. */
final class GibbsState {
  private static final double[][] NONE = {};

  /** The chains, like all draws here, are held as {@link Chains#rows}. */
  double[][] present = NONE;

  /** The draws that the present round's proposals are fitted to, and those that it has kept. */
  double[][] earlier = NONE;

  double[][] kept = NONE;
  double beta;
  int settled;
  int sweeps;
  int round = 1;
  int sweepsOfRound;

  /** The sweeps from one kept draw to the next. */
  int spacing = 1;

  private GibbsSweeps.Plan plan = new GibbsSweeps.Plan(new int[0], NONE);

  void begin(Chains chains, GibbsSweeps.Plan chosen) {
    present = chains.rows();
    earlier = Rows.copy(present);
    plan = chosen;
  }

  Chains chains(Hierarchy hierarchy) {
    return Chains.of(hierarchy, present);
  }

  GibbsSweeps.Plan plan() {
    return plan;
  }

  void nextRound(int wider) {
    earlier = kept;
    kept = NONE;
    spacing = wider;
    sweepsOfRound = 0;
    round++;
  }

  Map<String, double[]> save() {
    Map<String, double[]> saved = new HashMap<>();
    Map.of("present", present, "earlier", earlier, "kept", kept, "lengths", plan.lengths())
        .forEach(
            (name, rows) ->
                IntStream.range(0, rows.length).forEach(i -> saved.put(name + "/" + i, rows[i])));
    saved.put("in-likelihood", Arrays.stream(plan.inLikelihood()).asDoubleStream().toArray());
    saved.put("counts", new double[] {beta, sweeps, round, sweepsOfRound, spacing, settled});
    return saved;
  }

  void restore(Map<String, double[]> saved) {
    present = rows(saved, "present");
    earlier = rows(saved, "earlier");
    kept = rows(saved, "kept");
    double[] used = Objects.requireNonNull(saved.get("in-likelihood"));
    plan =
        new GibbsSweeps.Plan(
            Arrays.stream(used).mapToInt(k -> (int) k).toArray(), rows(saved, "lengths"));
    double[] counts = Objects.requireNonNull(saved.get("counts"));
    beta = counts[0];
    sweeps = (int) counts[1];
    round = (int) counts[2];
    sweepsOfRound = (int) counts[3];
    spacing = (int) counts[4];
    settled = (int) counts[5];
  }

  private static double[][] rows(Map<String, double[]> saved, String name) {
    return IntStream.iterate(0, i -> saved.containsKey(name + "/" + i), i -> i + 1)
        .mapToObj(i -> Objects.requireNonNull(saved.get(name + "/" + i)).clone())
        .toArray(double[][]::new);
  }
}
