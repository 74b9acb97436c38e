package io.medley.api.kernel;

import io.medley.api.math.Covariance;
import io.medley.api.math.Randomness;
import io.medley.api.observation.Jacobian;
import java.util.Optional;

/** The Kalman update of every kernel: S_j = H_j B_j H_j' + R and G_j = B_j H_j' S_j^-1. */
public interface Gain {
  /** Returns log N(d_j | 0, S_j), given a column d_j for every member in order. */
  double[] logDensity(double[][] innovations);

  /**
   * Moves each offset e from its kernel's centre to e + G_j (d - H_j e), in place.
   *
   * @param members the kernel j of each column
   * @param offsets e, a row for each variable
   * @param innovations d, a row for each observed value; may be overwritten
   */
  void correct(int[] members, double[][] offsets, double[][] innovations);

  /**
   * Offers a shorter way to draw x - x_j from N(G_j d_j, (I - G_j H_j) B_j) than to {@link
   * #correct} a draw of the kernel.
   *
   * @param members the kernel j of each draw
   * @param innovations a column d_j for every member in order
   */
  default Optional<double[][]> draw(int[] members, double[][] innovations, Randomness random) {
    return Optional.empty();
  }

  /**
   * Factorises S as a dense matrix, for a kernel that all members share: once if they share the
   * Jacobian too.
   */
  static Gain shared(Kernel kernel, Jacobian jacobian, Covariance error) {
    return DenseGain.shared(
        kernel, new JacobianProducts(jacobian, kernel.variances().length), error);
  }

  /** Factorises each S_j as a dense matrix, for kernels that differ from member to member. */
  static Gain perMember(Kernel kernel, int members, Jacobian jacobian, Covariance error) {
    JacobianProducts operator = new JacobianProducts(jacobian, kernel.variances().length);
    return DenseGain.perMember(kernel, members, operator, error);
  }
}
