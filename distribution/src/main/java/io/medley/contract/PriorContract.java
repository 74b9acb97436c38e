package io.medley.contract;

import io.medley.api.tuning.ParameterPrior;
import io.medley.api.tuning.ParameterPrior.LogDensity;
import java.util.List;

/** What a prior promises. */
final class PriorContract implements Contract<ParameterPrior> {
  private static final double[] TYPICAL = {0.05, 0.5, 4};
  private static final double[] RATIOS = {0.3, 0.9, 1.1, 2.7};

  @Override
  public Class<ParameterPrior> point() {
    return ParameterPrior.class;
  }

  @Override
  public List<Requirement<ParameterPrior>> requirements() {
    return List.of(
        new Requirement<>("has the derivatives of its log-density", this::differentiates));
  }

  @Override
  public double[][] runCycle(ParameterPrior prior, int cycle, WatchedArrays inputs) {
    LogDensity density = prior.at(0.4 + 0.1 * cycle, 0.5);
    return new double[][] {{density.value(), density.slope(), density.curvature()}};
  }

  private void differentiates(ParameterPrior prior) {
    int supported = 0;
    for (double typical : TYPICAL) {
      for (double ratio : RATIOS) {
        if (prior.at(ratio * typical, typical).value() != Double.NEGATIVE_INFINITY) {
          differentiatesAt(prior, ratio * typical, typical);
          supported++;
        }
      }
    }
    ContractViolation.throwUnless(
        supported > 0, "the density is zero everywhere", "allow the typical value");
  }

  private static void differentiatesAt(ParameterPrior prior, double value, double typical) {
    LogDensity density = prior.at(value, typical);
    String where = " at(" + (float) value + ", " + typical + ")";
    ArrayChecks.requireDerivative(
        "the slope" + where,
        density.slope(),
        shift -> prior.at(value + shift, typical).value(),
        value,
        "the slope is the derivative of the log-density, in the value and not in its logarithm");
    ArrayChecks.requireDerivative(
        "the curvature" + where,
        density.curvature(),
        shift -> prior.at(value + shift, typical).slope(),
        value,
        "the curvature is the derivative of the slope");
  }
}
