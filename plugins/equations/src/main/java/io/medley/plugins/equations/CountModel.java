package io.medley.plugins.equations;

import io.medley.algebra.Columns;
import io.medley.api.math.Randomness;
import io.medley.api.model.Losses;
import io.medley.api.model.Model;
import io.medley.api.model.ParameterRows;
import io.medley.api.model.Variables;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/** Reactions that move whole individuals. */
abstract class CountModel implements Model {
  /** A random draw takes about as long as so many derivatives. */
  private static final int EVALUATIONS_PER_DRAW = 4;

  /** So many members stay in the cache through all their steps. */
  private static final int BLOCK = 1024;

  final Network network;
  final Losses losses = new Losses();

  private final Variables variables;
  private final RightHandSide rates;
  private long evaluations;

  CountModel(Variables variables, Network network, RightHandSide rates) {
    this.variables = variables;
    this.network = network;
    this.rates = rates;
  }

  /** Moves whole counts in place. */
  abstract void move(
      double[][] state, ParameterRows parameters, double from, double to, RandomGenerator random);

  /** Fills in each reaction's rate, for members that each have their own time. */
  final void evaluate(
      double[] times, double[][] state, ParameterRows parameters, double[][] result) {
    rates.evaluate(times, state, parameters.at(times), result);
    network.checkRates(result, state, losses);
    evaluations += (long) EVALUATIONS_PER_DRAW * result.length * times.length;
  }

  @Override
  public final void advance(
      double[][] state, ParameterRows parameters, double from, double to, Randomness random) {
    // A Kalman filter, if the user has chosen one, leaves fractions.
    variables.reflect(state);
    if (to > from) {
      losses.markDuring(state, () -> moveInBlocks(state, parameters, from, to, random.generator()));
    }
    for (double[] row : state) {
      for (int j = 0; j < row.length; j++) {
        row[j] = row[j] > Network.MAX_COUNT ? Double.NaN : row[j];
      }
    }
  }

  private void moveInBlocks(
      double[][] state, ParameterRows parameters, double from, double to, RandomGenerator random) {
    int members = state[0].length;
    if (members <= BLOCK) {
      move(state, parameters, from, to, random);
      return;
    }
    for (int first = 0; first < members; first += BLOCK) {
      int end = Math.min(members, first + BLOCK);
      double[][] block = Columns.slice(state, first, end);
      move(block, parameters.select(IntStream.range(first, end).toArray()), from, to, random);
      Columns.paste(state, first, block);
    }
  }

  @Override
  public final void advanceAll(
      double[][] state, ParameterRows parameters, double from, double to, Randomness random) {
    losses.forbidDuring(() -> advance(state, parameters, from, to, random));
  }

  @Override
  public final Variables variables() {
    return variables;
  }

  @Override
  public final boolean isStochastic() {
    return true;
  }

  @Override
  public final long evaluations() {
    return evaluations;
  }

  @Override
  public List<String> takeWarnings() {
    return losses.takeWarnings();
  }
}
