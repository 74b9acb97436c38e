package io.medley.data;

import java.util.ArrayList;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** The Kalman filter and the Rauch-Tung-Striebel smoother, for whole times. */
final class ExactKalman {
  record Gaussian(DMatrixRMaj mean, DMatrixRMaj covariance) {
    double sd(int variable) {
      return Math.sqrt(covariance.get(variable, variable));
    }
  }

  final List<Gaussian> filtered = new ArrayList<>();
  double logLikelihood;

  private final DMatrixRMaj transition;
  private final DMatrixRMaj noise;
  private final List<Gaussian> forecasts = new ArrayList<>();
  private final List<DMatrixRMaj> flows = new ArrayList<>();
  private Gaussian state;

  ExactKalman(double[][] transition, double[][] noise, double[] mean, double[] variances) {
    this.transition = new DMatrixRMaj(transition);
    this.noise = new DMatrixRMaj(noise);
    state = new Gaussian(new DMatrixRMaj(mean), CommonOps_DDRM.diag(variances));
  }

  /** Moves on to the next observation time. */
  Gaussian advance(int gap) {
    return advance(gap, new double[transition.numRows]);
  }

  /** Moves on, and adds an offset in each unit of time. */
  Gaussian advance(int gap, double[] offset) {
    DMatrixRMaj flow = CommonOps_DDRM.identity(transition.numRows);
    for (int k = 0; k < gap; k++) {
      flow = times(transition, flow);
      state =
          new Gaussian(
              plus(times(transition, state.mean), 1, new DMatrixRMaj(offset)),
              plus(sandwich(transition, state.covariance), 1, noise));
    }
    flows.add(flow);
    forecasts.add(state);
    filtered.add(state);
    return state;
  }

  /** Takes in one variable's value, whose error is independent of all others. */
  void observe(int variable, double value, double variance) {
    double[] factors = new double[transition.numRows];
    factors[variable] = 1;
    observe(factors, value, variance);
  }

  /** Takes in a value of a combination of the variables. */
  void observe(double[] factors, double value, double variance) {
    DMatrixRMaj operator = new DMatrixRMaj(factors);
    DMatrixRMaj cross = times(state.covariance, operator);
    double total = CommonOps_DDRM.dot(operator, cross) + variance;
    double innovation = value - CommonOps_DDRM.dot(operator, state.mean);
    logLikelihood -= (Math.log(2 * Math.PI * total) + innovation * innovation / total) / 2;
    state =
        new Gaussian(
            plus(state.mean, innovation / total, cross),
            plus(state.covariance, -1 / total, CommonOps_DDRM.multTransB(cross, cross, null)));
    filtered.set(filtered.size() - 1, state);
  }

  /** Returns each state given the observations of so many later times. */
  List<Gaussian> smoothed(int lag) {
    List<Gaussian> all = new ArrayList<>();
    for (int time = 0; time < filtered.size(); time++) {
      int last = Math.min(time + lag, filtered.size() - 1);
      Gaussian later = filtered.get(last);
      for (int k = last - 1; k >= time; k--) {
        Gaussian now = filtered.get(k);
        Gaussian next = forecasts.get(k + 1);
        DMatrixRMaj precision = next.covariance.copy();
        CommonOps_DDRM.invert(precision);
        DMatrixRMaj gain =
            times(CommonOps_DDRM.multTransB(now.covariance, flows.get(k + 1), null), precision);
        later =
            new Gaussian(
                plus(now.mean, 1, times(gain, plus(later.mean, -1, next.mean))),
                plus(
                    now.covariance,
                    1,
                    sandwich(gain, plus(later.covariance, -1, next.covariance))));
      }
      all.add(later);
    }
    return all;
  }

  private static DMatrixRMaj times(DMatrixRMaj a, DMatrixRMaj b) {
    return CommonOps_DDRM.mult(a, b, null);
  }

  private static DMatrixRMaj plus(DMatrixRMaj a, double factor, DMatrixRMaj b) {
    return CommonOps_DDRM.add(a, factor, b, null);
  }

  private static DMatrixRMaj sandwich(DMatrixRMaj a, DMatrixRMaj x) {
    return CommonOps_DDRM.multTransB(times(a, x), a, null);
  }
}
