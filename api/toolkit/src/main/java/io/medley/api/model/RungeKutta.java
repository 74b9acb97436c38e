package io.medley.api.model;

/** The classical fourth-order step, with work arrays for one number of members. */
final class RungeKutta {
  private static final double MAX_KEPT_BYTES = Runtime.getRuntime().maxMemory() / 10.0;
  private static final double ARRAY_OVERHEAD = 24;

  private final int members;
  private final double[][] stage;
  private final double[][] rate;
  private final double[][] sum;

  RungeKutta(int variables, int members) {
    this.members = members;
    stage = new double[variables][members];
    rate = new double[variables][members];
    sum = new double[variables][members];
  }

  int members() {
    return members;
  }

  /** Tells whether the work arrays should make room for the analysis between two forecasts. */
  boolean isTooLargeToKeep() {
    return 3.0 * stage.length * (Double.BYTES * members + ARRAY_OVERHEAD) > MAX_KEPT_BYTES;
  }

  void step(OdeModel model, double[][] state, ParameterRows parameters, double time, double step) {
    model.tendency(time, state, parameters.at(time), rate);
    accumulate(state, state, step / 6, step / 2);
    model.tendency(time + step / 2, stage, parameters.at(time + step / 2), rate);
    accumulate(state, sum, step / 3, step / 2);
    model.tendency(time + step / 2, stage, parameters.at(time + step / 2), rate);
    accumulate(state, sum, step / 3, step);
    model.tendency(time + step, stage, parameters.at(time + step), rate);
    for (int i = 0; i < state.length; i++) {
      combine(state[i], sum[i], step / 6, rate[i]);
    }
  }

  private void accumulate(double[][] state, double[][] soFar, double weight, double nextStage) {
    for (int i = 0; i < state.length; i++) {
      double[] derivative = rate[i];
      double[] start = state[i];
      double[] before = soFar[i];
      double[] total = sum[i];
      double[] next = stage[i];
      for (int j = 0; j < derivative.length; j++) {
        double slope = derivative[j];
        total[j] = before[j] + weight * slope;
        next[j] = start[j] + nextStage * slope;
      }
    }
  }

  private static void combine(double[] target, double[] base, double factor, double[] derivative) {
    for (int j = 0; j < target.length; j++) {
      target[j] = base[j] + factor * derivative[j];
    }
  }
}
