package io.medley.plugins.operators;

import io.medley.api.model.StateSpace;
import io.medley.api.plugin.Setting;
import jakarta.inject.Inject;
import java.util.List;
import java.util.Optional;

/** H(x) = x/2 (1 + (|x|/10)^(w - 1)) of each variable, as in Popov and Zanetti's Lorenz '96. */
final class Power extends Pointwise {
  record Settings(
      @Setting(doc = "Exponent; 1 is linear", defaultValue = "5", min = 1) double exponent,
      @Setting(doc = "Names of the variables to read; all if omitted")
          Optional<List<String>> variables,
      @Setting(doc = "Read one variable in so many instead, from the first", min = 1)
          Optional<Integer> every) {}

  private static final int MAX_MULTIPLICATIONS = 16;

  private final double exponent;

  @Inject
  Power(Settings settings, StateSpace space) {
    super(space.variables(), settings.variables(), settings.every());
    exponent = settings.exponent();
  }

  @Override
  double[] read(double[] members) {
    double[] values = new double[members.length];
    for (int j = 0; j < values.length; j++) {
      values[j] = 0.5 * members[j] * (1 + growth(members[j]));
    }
    return values;
  }

  @Override
  double[][] derivatives(double[][] read) {
    double[][] derivatives = new double[read.length][read[0].length];
    for (int i = 0; i < read.length; i++) {
      for (int j = 0; j < read[i].length; j++) {
        derivatives[i][j] = 0.5 * (1 + exponent * growth(read[i][j]));
      }
    }
    return derivatives;
  }

  @Override
  public boolean isLinear() {
    return exponent == 1;
  }

  // (|x|/10)^(w - 1). Math.pow costs as much as twenty multiplications.
  private double growth(double x) {
    double base = 0.1 * Math.abs(x);
    int whole = (int) exponent;
    if (whole != exponent || whole > MAX_MULTIPLICATIONS) {
      return Math.pow(base, exponent - 1);
    }
    double product = 1;
    for (int k = 1; k < whole; k++) {
      product *= base;
    }
    return product;
  }
}
