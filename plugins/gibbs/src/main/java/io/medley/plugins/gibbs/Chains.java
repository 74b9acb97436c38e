package io.medley.plugins.gibbs;

import io.medley.algebra.Columns;
import io.medley.api.math.Randomness;
import io.medley.api.math.Rows;
import io.medley.api.plugin.Workers;
import io.medley.api.posterior.Hierarchy;
import java.util.Arrays;
import java.util.stream.Stream;

/** The present states of all chains, side by side, with each group's log-likelihoods. */
record Chains(Hierarchy hierarchy, double[][] points, double[][] logLikelihoods) {
  /** Stands for a likelihood of zero. Being finite, it lets such a chain wander until it is out. */
  static final double IMPOSSIBLE = -1e100;

  static Chains at(Hierarchy hierarchy, double[][] points, Workers workers, Randomness random) {
    Chains chains = new Chains(hierarchy, points, new double[hierarchy.groups()][]);
    workers.forEach(
        hierarchy.groups(),
        g ->
            chains.logLikelihoods[g] =
                chains.evaluate(g, chains.shared(), chains.own(g), random.fork(g)));
    return chains;
  }

  /** Undoes {@link #rows}. */
  static Chains of(Hierarchy hierarchy, double[][] rows) {
    int dimension = rows.length - hierarchy.groups();
    return new Chains(
        hierarchy,
        Arrays.copyOf(rows, dimension),
        Arrays.copyOfRange(rows, dimension, rows.length));
  }

  /** Returns the points, followed by the log-likelihoods. */
  double[][] rows() {
    return Stream.of(points, logLikelihoods).flatMap(Arrays::stream).toArray(double[][]::new);
  }

  /** Returns its own rows, to be changed in place. */
  double[][] shared() {
    return Arrays.copyOf(points, hierarchy.shared());
  }

  double[][] own(int group) {
    int first = hierarchy.shared() + group * hierarchy.own();
    return Arrays.copyOfRange(points, first, first + hierarchy.own());
  }

  int size() {
    return points[0].length;
  }

  double[] evaluate(int group, double[][] shared, double[][] own, Randomness random) {
    double[] logs = hierarchy.logLikelihoods(group, shared, own, random);
    for (int j = 0; j < logs.length; j++) {
      logs[j] = logs[j] > IMPOSSIBLE ? logs[j] : IMPOSSIBLE;
    }
    return logs;
  }

  /** Returns each chain's log-likelihood of all groups. */
  double[] totals() {
    double[] totals = new double[size()];
    Arrays.stream(logLikelihoods).forEach(logs -> Rows.addScaled(totals, 1, logs));
    return totals;
  }

  Chains select(int[] chosen) {
    return new Chains(
        hierarchy, Columns.select(points, chosen), Columns.select(logLikelihoods, chosen));
  }

  /** Tells whether every chain can explain every group. */
  boolean arePossible() {
    return Arrays.stream(logLikelihoods)
        .flatMapToDouble(Arrays::stream)
        .allMatch(log -> log > IMPOSSIBLE);
  }
}
