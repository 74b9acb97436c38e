package io.medley.plugins.tempering;

import io.medley.algebra.Cholesky;
import io.medley.algebra.Columns;
import io.medley.algebra.Matrices;
import io.medley.algebra.StandardStudent;
import io.medley.api.math.Rows;
import java.util.Arrays;
import java.util.random.RandomGenerator;

/**
 * A multivariate Student distribution, whose shape is a factorised matrix times a squared scale.
 */
record Student(double[] centre, Cholesky factor, double scale) {
  private static final int DEGREES_OF_FREEDOM = 8;

  Student around(double[] other) {
    return new Student(other, factor, scale);
  }

  Student widened(double by) {
    return new Student(centre, factor, by * scale);
  }

  /** Returns each point's squared Mahalanobis distance. */
  double[] squares(double[][] points) {
    double[][] white = Matrices.shift(Rows.copy(points), -1, centre);
    factor.solveLower(white);
    return Columns.squares(Matrices.scale(white, 1 / scale));
  }

  double[] logDensities(double[][] points) {
    StandardStudent standard = new StandardStudent(DEGREES_OF_FREEDOM, centre.length);
    double logVolume = centre.length * Math.log(scale) + factor.logDeterminant() / 2;
    double[] logs = squares(points);
    Arrays.setAll(logs, j -> standard.logDensity(logs[j]) - logVolume);
    return logs;
  }

  double[] draw(RandomGenerator random) {
    double chiSquare = Columns.squares(Rows.normal(DEGREES_OF_FREEDOM, 1, random))[0];
    double[][] white = Rows.normal(centre.length, 1, random);
    factor.multiplyLower(Matrices.scale(white, scale * Math.sqrt(DEGREES_OF_FREEDOM / chiSquare)));
    return Matrices.column(Matrices.shift(white, 1, centre), 0);
  }
}
