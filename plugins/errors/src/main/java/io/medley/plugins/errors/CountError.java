package io.medley.plugins.errors;

import io.medley.api.model.Bounds;
import java.util.Optional;
import java.util.random.RandomGenerator;
import org.apache.commons.rng.UniformRandomProvider;

/** What the errors of counts share: their domain, and tails that do not underflow. */
abstract class CountError extends ExactError {
  private static final double UNDERFLOW = 1e-290;
  private static final Bounds MEANS = new Bounds(Optional.of(0.0), Optional.empty());

  CountError(int size) {
    super(size);
  }

  /** Tells whether a count can have this prediction. */
  boolean isPossible(int value, double predicted) {
    return predicted >= 0 && predicted < Double.POSITIVE_INFINITY;
  }

  /** Returns the terms of the log-probability that do not depend on the prediction. */
  abstract double logConstant(int value, double count);

  /** Returns the other terms. */
  abstract double logKernel(int value, double count, double predicted);

  /** Returns the probability of at most a count, or else that of more. */
  abstract double tail(int value, double count, double predicted, boolean atMost);

  abstract double sample(int value, double predicted, UniformRandomProvider random);

  @Override
  public final void addLogDensities(
      int value, double reading, double[] predicted, int from, int to, double[] sums) {
    double constant = logConstant(value, reading);
    for (int j = from; j < to; j++) {
      sums[j] +=
          isPossible(value, predicted[j])
              ? constant + logKernel(value, reading, predicted[j])
              : Double.NEGATIVE_INFINITY;
    }
  }

  @Override
  public final double logAtMost(int value, double limit, double predicted) {
    return logTail(value, Math.floor(limit), predicted, true);
  }

  @Override
  public final double logAbove(int value, double limit, double predicted) {
    return logTail(value, Math.floor(limit), predicted, false);
  }

  private double logTail(int value, double count, double predicted, boolean atMost) {
    if (!isPossible(value, predicted)) {
      return Double.NEGATIVE_INFINITY;
    }
    if (count < 0 || count >= highest(value)) {
      return (count < 0) == atMost ? Double.NEGATIVE_INFINITY : 0;
    }
    double tail = tail(value, count, predicted, atMost);
    if (tail > UNDERFLOW) {
      return Math.log(tail);
    }
    // So far out, the probabilities fall like a geometric series.
    double nearest = atMost ? count : count + 1;
    double first = logProbability(value, nearest, predicted);
    double second = logProbability(value, atMost ? nearest - 1 : nearest + 1, predicted);
    return second < first ? first - Math.log(-Math.expm1(second - first)) : first;
  }

  private double logProbability(int value, double count, double predicted) {
    return count < 0 || count > highest(value)
        ? Double.NEGATIVE_INFINITY
        : logConstant(value, count) + logKernel(value, count, predicted);
  }

  @Override
  public final double draw(int value, double predicted, RandomGenerator random) {
    return isPossible(value, predicted) ? sample(value, predicted, random::nextLong) : Double.NaN;
  }

  @Override
  public final boolean isDiscrete() {
    return true;
  }

  @Override
  public Bounds predictable() {
    return MEANS;
  }

  @Override
  public final double lowest(int value) {
    return 0;
  }
}
