package io.medley.plugins.lorenz96;

import io.medley.api.math.Spread;
import io.medley.api.model.Geometry;
import io.medley.api.model.OdeModel;
import io.medley.api.model.Parameter;
import io.medley.api.model.ParameterRows;
import io.medley.api.model.Variables;
import io.medley.api.plugin.MemoryBudget;
import io.medley.api.plugin.Setting;
import jakarta.inject.Inject;
import java.util.Arrays;
import java.util.Optional;

/** Lorenz's 1996 ring: advection, damping and constant forcing. */
final class Lorenz96 extends OdeModel {
  record Settings(
      @Setting(doc = "Variables on the ring", defaultValue = "40", min = 4, max = 1e7) int size,
      @Setting(doc = "Forcing F", defaultValue = "8") Parameter forcing,
      @Setting(doc = "Longest Runge-Kutta step", defaultValue = "0.05", above = 0) double step,
      @Setting(doc = "Additive noise per unit of time") Optional<Spread> noise) {}

  private static final double DEFAULT_FORCING = 8;

  private final Parameter forcing;

  @Inject
  Lorenz96(Settings settings, MemoryBudget memory) {
    super(ring(settings, memory), settings.step(), settings.noise());
    this.forcing = settings.forcing();
  }

  private static Variables ring(Settings settings, MemoryBudget memory) {
    memory.claim(4.0 * Double.BYTES * settings.size(), "the ring: lower model.size");
    // Near the attractor's mean. From the fixed point x = F the first swings are far larger.
    double[] start = new double[settings.size()];
    double forcing = settings.forcing().value();
    // A forcing that follows an input has no value yet.
    Arrays.fill(start, (Double.isNaN(forcing) ? DEFAULT_FORCING : forcing) / 4);
    return Variables.numbered("x", start.length)
        .withStart(start)
        .withGeometry(Geometry.ring(start.length));
  }

  @Override
  protected void takeStep(double[][] state, ParameterRows parameters, double time, double step) {
    Arcs.step(state, ring -> super.takeStep(ring, parameters, time, step));
  }

  @Override
  protected void tendency(
      double time, double[][] state, ParameterRows parameters, double[][] rate) {
    int size = state.length;
    double[] force = parameters.row(forcing);
    double[] twoBehind = state[size - 2];
    double[] behind = state[size - 1];
    for (int i = 0; i < size; i++) {
      double[] here = state[i];
      double[] ahead = state[i + 1 < size ? i + 1 : 0];
      double[] change = rate[i];
      for (int j = 0; j < change.length; j++) {
        change[j] = (ahead[j] - twoBehind[j]) * behind[j] - here[j] + force[j];
      }
      twoBehind = behind;
      behind = here;
    }
  }
}
