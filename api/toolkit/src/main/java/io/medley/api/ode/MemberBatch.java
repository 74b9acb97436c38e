package io.medley.api.ode;

import io.medley.api.model.ParameterRows;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Steps some members of an ensemble with one method, accepting or rejecting each one's step. */
final class MemberBatch {
  // An error at which a step is about halved.
  private static final double HALVING = 16;
  // Across a jump or a corner, a method's estimate of its error can be this many times too small.
  private static final double MARGIN = 100;
  // A step with a smaller error norm is not limited by its error.
  private static final double MIN_LIMITING_ERROR = 0.01;

  /** An ensemble during a forecast. The rows are those of {@link Lanes}, for every member. */
  record Members(
      double[][] state,
      double[][] origin,
      double[][] peak,
      double[][] absoluteTolerance,
      ParameterRows parameters,
      StepController[] controllers) {}

  private final Lanes lanes;
  private final ErrorNorm norm;
  private final Tsitouras explicit;
  private final int[] members;
  private final StepController[] controllers;
  private final int[] busy;
  private final Regime regime;
  private @Nullable Rosenbrock implicit;
  // Whether the lanes hold a run of neighbours, as they do at the start of a forecast.
  private boolean adjacent;

  MemberBatch(Drift drift, int width, double tolerance) {
    lanes = new Lanes(drift, width);
    norm = new ErrorNorm(lanes, tolerance);
    explicit = new Tsitouras(lanes);
    members = new int[width];
    controllers = new StepController[width];
    busy = new int[width];
    regime = new Regime(lanes);
  }

  /**
   * Steps the first {@code count} of the chosen members, in rising order, until at most {@code
   * rest} are still due.
   */
  void run(Members all, int[] chosen, int count, boolean stiff, int rest) {
    load(all, chosen, count);
    int left = count;
    do {
      attempt(stiff);
      left = settle(all, norm.measure(stiff ? 1 : Tsitouras.OVERESTIMATE), left, stiff);
      lanes.moveOn();
    } while (left > rest);
    for (int k = 0; k < left; k++) {
      store(all, busy[k], lanes.state);
    }
  }

  // Accepts or rejects the step of each busy lane, and returns how many stay busy.
  private int settle(Members all, double[] errors, int count, boolean stiff) {
    boolean smooth = lanes.drift.regime().isEmpty();
    int due = 0;
    for (int k = 0; k < count; k++) {
      int lane = busy[k];
      StepController controller = controllers[lane];
      if (errors[lane] <= 1 && (smooth || !regime.changes(lane)) && !controller.isShort()) {
        controller.accept(errors[lane]);
      } else {
        judge(all, lane, controller, errors[lane]);
      }
      if (controller.isDue(stiff)) {
        lanes.place(lane, controller, controller.nextStep());
        busy[due++] = lane;
      } else {
        store(all, lane, lanes.next);
        lanes.steps[lane] = 0;
      }
    }
    return due;
  }

  private void load(Members all, int[] chosen, int count) {
    // Spare lanes repeat the last member, and idle.
    System.arraycopy(chosen, 0, members, 0, count);
    Arrays.fill(members, count, members.length, chosen[count - 1]);
    adjacent = count == members.length && chosen[count - 1] - chosen[0] == count - 1;
    boolean everyone = adjacent && count == all.controllers().length;
    lanes.use(everyone ? all.parameters() : all.parameters().select(members));
    for (int lane = 0; lane < members.length; lane++) {
      busy[lane] = lane;
      controllers[lane] = all.controllers()[members[lane]];
      lanes.place(lane, controllers[lane], 0);
    }
    for (int i = 0; i < lanes.state.length; i++) {
      gather(lanes.state[i], all.state()[i]);
      gather(lanes.origin[i], all.origin()[i]);
      gather(lanes.peak[i], all.peak()[i]);
      gather(lanes.absoluteTolerance[i], all.absoluteTolerance()[i]);
    }
    lanes.evaluate(0, lanes.state, lanes.rate);
    regime.begin();
    for (int lane = 0; lane < count; lane++) {
      StepController controller = controllers[lane];
      if (controller.isUnstarted()) {
        controller.startAt(fastestRate(lane));
      }
      lanes.place(lane, controller, controller.nextStep());
    }
  }

  private void gather(double[] row, double[] whole) {
    if (adjacent) {
      System.arraycopy(whole, members[0], row, 0, row.length);
      return;
    }
    for (int lane = 0; lane < row.length; lane++) {
      row[lane] = whole[members[lane]];
    }
  }

  private void store(Members all, int lane, double[][] state) {
    int member = members[lane];
    boolean lost = controllers[lane].isLost();
    for (int i = 0; i < state.length; i++) {
      all.state()[i][member] = lost ? Double.NaN : state[i][lane];
      all.peak()[i][member] = lanes.peak[i][lane];
    }
  }

  private double fastestRate(int lane) {
    double fastest = 0;
    for (int i = 0; i < lanes.state.length; i++) {
      double value = lanes.state[i][lane];
      if (value != 0) {
        fastest = Math.max(fastest, Math.abs(lanes.rate[i][lane] / value));
      }
    }
    return fastest;
  }

  private void attempt(boolean stiff) {
    if (stiff) {
      if (implicit == null) {
        implicit = new Rosenbrock(lanes, regime);
      }
      implicit.attempt();
    } else {
      explicit.attempt();
    }
    regime.examine(lanes.next);
  }

  private void judge(Members all, int lane, StepController controller, double measured) {
    boolean crosses = regime.crossesJump(lane);
    if (crosses) {
      controller.stallDetector().noteJump();
    }
    double error = measured;
    if (regime.changes(lane)) {
      boolean allowed = crosses ? controller.mayCrossJump() : controller.mayCrossCorner();
      error = Math.max(MARGIN * measured, allowed ? 0 : HALVING);
    } else if (measured > 1 && controller.isNearStart()) {
      error = norm.withoutRising(lane, controller.elapsed());
    }
    boolean accepted =
        error <= 1
            || (controller.isForced() && Double.isFinite(error))
            || (controller.isShortest()
                && (controller.stallDetector().isNearJump()
                    ? Double.isFinite(error)
                    : norm.isBounded(lane)));
    if (accepted && controller.isShort()) {
      watchRoughness(lane, controller, error);
    }
    boolean stalled = error > MIN_LIMITING_ERROR && controller.isStalled();
    if (stalled
        && !controller.stallDetector().isNearJump()
        && norm.tolerateRounding(lane, controller.stepsInForecast())) {
      for (int i = 0; i < lanes.absoluteTolerance.length; i++) {
        all.absoluteTolerance()[i][members[lane]] = lanes.absoluteTolerance[i][lane];
      }
      controller.stallDetector().clear(controller.elapsed());
    }
    if (accepted) {
      regime.moveOn(lane);
      controller.accept(error);
    } else {
      lanes.stay(lane);
      controller.reject(error);
    }
    if (stalled && controller.isStalled() && controller.stallDetector().isDueToJump()) {
      controller.force();
    }
  }

  private void watchRoughness(int lane, StepController controller, double error) {
    if (regime.crossesJump(lane)
        || error > 1
        || (error > MIN_LIMITING_ERROR && norm.isRough(lane))) {
      controller.stallDetector().noteRoughStep();
    } else if (error > MIN_LIMITING_ERROR && !regime.changes(lane)) {
      controller.stallDetector().clear(controller.elapsed());
    }
  }
}
