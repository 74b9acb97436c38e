package io.medley.mixture;

import io.medley.algebra.Matrices;
import io.medley.algebra.Vectors;
import io.medley.api.kernel.Gain;
import io.medley.api.kernel.Kernel;
import io.medley.api.math.GaussianMixture;
import io.medley.api.math.Randomness;
import io.medley.api.math.Rows;
import java.util.Arrays;

/**
 * The Kalman update of every member's kernel, for one component N(mean, R) of the observation error
 * and one level of the kernel's tails. With d_j = y - H(x_j) - mean:
 *
 * <pre>
 * likelihood N(d_j | 0, H_j B_j H_j' + R)
 * mean       x_j + G_j d_j
 * covariance (I - G_j H_j) B_j
 * </pre>
 *
 * @param gain the gain of the unstretched kernel for the operator H times the level's stretch,
 *     which is the stretched kernel's gain once its result is stretched too
 * @param innovations y - H(x_j), a row for each value
 */
record KernelUpdate(
    Kernel kernel,
    KernelTails.Level level,
    GaussianMixture.Component error,
    Gain gain,
    double[][] innovations) {

  /** Returns, by member, the log of the likelihood times the component's and level's weights. */
  double[] logJoint() {
    double[] logs = gain.logDensity(centredInnovations());
    Vectors.shift(logs, Math.log(level.weight() * error.weight()));
    return logs;
  }

  /** Returns G_j d_j for every member. */
  double[][] shifts(int dimension) {
    return corrected(Vectors.range(size()), zeros(dimension), centredInnovations());
  }

  /** Returns one column of every member's covariance. */
  double[][] covariances(int dimension, int column) {
    int[] members = Vectors.range(size());
    double[][] unit = zeros(dimension);
    Arrays.fill(unit[column], level.stretch(column));
    return corrected(members, kernel.times(members, unit), zeros(innovations.length));
  }

  /** Draws x - x_j for each of the given members. */
  double[][] draw(int[] members, Randomness random) {
    return gain.draw(members, centredInnovations(), random)
        .map(this::stretched)
        .orElseGet(() -> drawByPerturbation(members, random));
  }

  /** Draws x - x_j as e + G_j (d_j + eta - H_j e), with e from N(0, B_j) and eta from N(0, R). */
  private double[][] drawByPerturbation(int[] members, Randomness random) {
    double[][] noise = error.covariance().draw(members.length, random.generator());
    return corrected(
        members, kernel.draw(members, random.fork("kernel")), addInnovations(members, noise));
  }

  private double[][] corrected(int[] members, double[][] offsets, double[][] differences) {
    gain.correct(members, offsets, differences);
    return stretched(offsets);
  }

  private double[][] stretched(double[][] offsets) {
    for (int i = 0; i < offsets.length; i++) {
      if (level.stretch(i) != 1) {
        Rows.scale(offsets[i], level.stretch(i));
      }
    }
    return offsets;
  }

  /** Returns d_j for every member. */
  private double[][] centredInnovations() {
    return Matrices.shift(Rows.copy(innovations), -1, error.mean());
  }

  private double[][] addInnovations(int[] members, double[][] rows) {
    for (int a = 0; a < rows.length; a++) {
      double mean = error.mean()[a];
      for (int s = 0; s < members.length; s++) {
        rows[a][s] += innovations[a][members[s]] - mean;
      }
    }
    return rows;
  }

  private double[][] zeros(int rows) {
    return Matrices.zeros(rows, size());
  }

  private int size() {
    return innovations[0].length;
  }
}
