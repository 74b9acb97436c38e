package io.medley.plugins.operators;

import io.medley.api.model.StateSpace;
import jakarta.inject.Inject;
import java.util.Optional;

/** Reads every variable of the model, and no estimated parameter. */
final class Identity extends Pointwise {
  @Inject
  Identity(StateSpace space) {
    super(space.variables(), Optional.empty(), Optional.empty());
  }

  @Override
  public double[][] view(double time, double[][] state) {
    return rowsOf(state);
  }
}
