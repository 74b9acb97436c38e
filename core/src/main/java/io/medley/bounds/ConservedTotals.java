package io.medley.bounds;

import io.medley.algebra.Cholesky;
import io.medley.algebra.Vectors;
import io.medley.api.math.Ensemble;
import io.medley.api.math.Rows;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * The weighted sums of rows that are the same in every member of a forecast, such as a closed
 * town's population. A linear update keeps them. Logarithms, localization and the correction for
 * bounds do not, so they are restored.
 */
final class ConservedTotals {
  /** The scatter that rounding leaves in a total, as a share of its terms. */
  private static final double ROUNDING = 1e-11;

  /** A step towards a total takes a value at most this share of the way to its bound. */
  private static final double LONGEST_STEP = 0.9;

  private static final int MOST_STEPS = 50;

  private final FreeSpace space;
  private final List<Total> totals = new ArrayList<>();

  /** The sum of each row times its factor is the value, to within the tolerance. */
  private record Total(double[] factors, double value, double tolerance) {}

  /** Finds the totals of one state: the present one, or one of a smoother's. */
  ConservedTotals(FreeSpace space, double[][] forecast) {
    this.space = space;
    if (space.isSmallFor(forecast[0].length)) {
      findDependentRows(forecast);
    } else {
      // Few members make many sums constant by chance, so only the plain one is tried.
      double[] factors = new double[forecast.length];
      Arrays.setAll(factors, i -> space.range(i).isLimited() && !space.isParameter(i) ? 1 : 0);
      total(factors, forecast).ifPresent(totals::add);
    }
  }

  /** Gram-Schmidt on the anomalies: a row that the earlier ones explain closes a total. */
  private void findDependentRows(double[][] forecast) {
    List<double[]> basis = new ArrayList<>();
    List<double[]> basisFactors = new ArrayList<>();
    for (int i = 0; i < forecast.length; i++) {
      double[] factors = new double[forecast.length];
      factors[i] = 1;
      if (total(factors, forecast).isPresent()) {
        continue;
      }
      double[] rest = forecast[i].clone();
      Vectors.shift(rest, -Rows.mean(rest));
      for (int k = 0; k < basis.size(); k++) {
        double share = Vectors.dot(rest, basis.get(k));
        Vectors.addScaled(rest, -share, basis.get(k));
        Vectors.addScaled(factors, -share, basisFactors.get(k));
      }
      Optional<Total> total = total(factors, forecast);
      double length = Math.sqrt(Vectors.dot(rest, rest));
      if (total.isPresent()) {
        totals.add(total.get());
      } else if (length > 0) {
        Vectors.scale(rest, 1 / length);
        Vectors.scale(factors, 1 / length);
        basis.add(rest);
        basisFactors.add(factors);
      }
    }
  }

  private static Optional<Total> total(double[] factors, double[][] rows) {
    double[] sums = sums(factors, rows);
    double terms = 0;
    for (int i = 0; i < rows.length; i++) {
      terms += Math.abs(factors[i] * rows[i][0]);
    }
    for (double sum : sums) {
      if (!(Math.abs(sum - sums[0]) <= ROUNDING * terms)) {
        return Optional.empty();
      }
    }
    // A tolerance well within the test above lets the next forecast pass it too.
    return Optional.of(new Total(factors, Rows.mean(sums), ROUNDING * terms / 100));
  }

  private static double[] sums(double[] factors, double[][] rows) {
    double[] sums = new double[rows[0].length];
    Vectors.addCombination(sums, factors, rows);
    return sums;
  }

  /** Tells whether every member of a state has every total. */
  boolean holdIn(double[][] state) {
    return totals.stream()
        .allMatch(
            total ->
                Arrays.stream(sums(total.factors, state))
                    .allMatch(sum -> Math.abs(sum - total.value) <= total.tolerance));
  }

  /** Returns a state whose members have the totals again, if the bounds allow that. */
  double[][] restore(Ensemble state) {
    double[] variances = new double[state.rows().length];
    Arrays.setAll(variances, state::variance);
    double[][] members = Rows.transpose(state.rows());
    for (double[] member : members) {
      int steps = 0;
      while (steps < MOST_STEPS && stepTowardsTotals(member, variances)) {
        steps++;
      }
    }
    return Rows.transpose(members);
  }

  /**
   * Moves a member by W C' (C W C')^-1 (totals - C x), and tells whether it moved. The diagonal W
   * leaves alone what is well known or near a bound.
   */
  private boolean stepTowardsTotals(double[] member, double[] variances) {
    double[] missing = new double[totals.size()];
    boolean held = true;
    for (int k = 0; k < missing.length; k++) {
      missing[k] = totals.get(k).value - Vectors.dot(totals.get(k).factors, member);
      held &= Math.abs(missing[k]) <= totals.get(k).tolerance / 2;
    }
    if (held) {
      return false;
    }
    double[] freedom = new double[member.length];
    Arrays.setAll(freedom, i -> Math.min(Math.sqrt(variances[i]), space.range(i).gap(member[i])));
    double[][] scaled = new double[missing.length][member.length];
    for (int k = 0; k < missing.length; k++) {
      Vectors.multiply(scaled[k], totals.get(k).factors, freedom);
    }
    double[][] gram = Rows.gram(scaled);
    for (int k = 0; k < missing.length; k++) {
      // Totals whose terms cannot move must not stop the others.
      gram[k][k] = gram[k][k] > 0 ? gram[k][k] * (1 + ROUNDING) : 1;
    }
    Cholesky factor = Cholesky.of(gram).orElse(null);
    if (factor == null) {
      return false;
    }
    double[] step = new double[member.length];
    Vectors.addCombination(step, factor.solve(missing), scaled);
    Vectors.multiply(step, step, freedom);
    Vectors.addScaled(member, shareWithinBounds(member, step), step);
    return true;
  }

  private double shareWithinBounds(double[] member, double[] step) {
    double share = 1;
    for (int i = 0; i < member.length; i++) {
      if (step[i] != 0) {
        double bound = step[i] < 0 ? space.range(i).lower() : space.range(i).upper();
        share = Math.min(share, LONGEST_STEP * (bound - member[i]) / step[i]);
      }
    }
    return share;
  }
}
