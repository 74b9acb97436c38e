package io.medley.inference.likelihood;

import io.medley.api.math.Ensemble;
import io.medley.api.math.Randomness;
import io.medley.api.result.Estimate;
import io.medley.api.result.Stamp;
import io.medley.config.error.BadInputException;
import io.medley.model.dynamics.Moments;
import io.medley.model.dynamics.NoiseSampling;
import io.medley.model.time.Clock;
import io.medley.model.time.Grid;
import io.medley.model.time.Interval;
import java.util.BitSet;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * Runs copies of the members on to the times of a grid, with a model and a random stream of its
 * own. It keeps no state from one estimate to the next, so a checkpoint needs nothing of it.
 */
public final class GridForecast implements BetweenReadings {
  private final Grid grid;
  private final FreeRun model;
  private final Randomness random;
  private final Consumer<Estimate> output;
  private final Consumer<String> doubts;
  private BiConsumer<Estimate, Interval> beforeStep = (start, step) -> {};
  private boolean hasLost;
  private boolean hasWarned;

  /** Takes what hears of each grid time's estimate, and of each reason why it may be wrong. */
  public GridForecast(
      Grid grid,
      Supplier<Simulator> simulator,
      NoiseSampling noise,
      Randomness random,
      Consumer<Estimate> output,
      Consumer<String> doubts) {
    this.grid = grid;
    this.model = new FreeRun(simulator, noise, this::warn);
    this.random = random;
    this.output = output;
    this.doubts = doubts;
  }

  /** Has another draw the way from each of the grid's times to the next. */
  public void showSteps(BetweenReadings finer) {
    beforeStep = finer::cross;
  }

  /** Shows the grid's times from that of an estimate up to, but not including, the next reading. */
  @Override
  public void cross(Estimate start, Interval interval) {
    show(start, interval, new BitSet());
  }

  /** Shows all times from that of an estimate on. As in a forecast, each stands for a reading. */
  @Override
  public boolean finish(Estimate start, BitSet due) {
    Interval rest = new Interval(start.stamp().time(), Double.POSITIVE_INFINITY, due);
    return show(start, rest, model.simulator().dynamics().events().dueAfterAll());
  }

  private boolean show(Estimate start, Interval interval, BitSet dueAfterEach) {
    Estimate estimate = start;
    BitSet due = interval.due();
    for (int k = grid.before(interval.from()); k < grid.before(interval.to()); k++) {
      Stamp stamp = grid.stamp(k);
      if (Clock.before(estimate.stamp().time(), stamp.time())) {
        Interval step = new Interval(estimate.stamp().time(), stamp.time(), due);
        beforeStep.accept(estimate, step);
        Ensemble members;
        try {
          members = advance(estimate.members(), step, random.fork(k));
        } catch (IllegalStateException | BadInputException e) {
          doubts.accept(
              "the trajectory breaks off before " + stamp.label() + ": " + e.getMessage());
          return false;
        }
        estimate = Moments.estimate(stamp, members, 0);
        due = dueAfterEach;
      }
      output.accept(new Estimate(stamp, estimate.members(), estimate.mean(), estimate.sd()));
    }
    return true;
  }

  private Ensemble advance(Ensemble members, Interval step, Randomness own) {
    FreeRun.Moved moved = model.advance(members, step, own);
    if (moved.hasLost() && !hasLost) {
      hasLost = true;
      doubts.accept(
          "by the time "
              + grid.clock().stamp(step.to()).label()
              + " the model had blown up for some members, which the trajectory leaves out from there on. Check its equations and the priors");
    }
    return moved.members();
  }

  private void warn(String warning) {
    if (!hasWarned) {
      hasWarned = true;
      doubts.accept("in the trajectory, " + warning);
    }
  }
}
