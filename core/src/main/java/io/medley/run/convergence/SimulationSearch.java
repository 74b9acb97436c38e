package io.medley.run.convergence;

import io.medley.api.math.Ensemble;
import io.medley.api.math.Randomness;
import io.medley.api.result.Check;
import io.medley.config.pipeline.CheckedPipeline;
import io.medley.diagnostics.score.Outcome;
import io.medley.results.folder.RepeatKey;
import io.medley.run.wiring.Host;
import io.medley.run.wiring.WiredSimulation;
import io.medley.run.wiring.Wiring;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Finds the tolerance that a simulation needs, by running its members with tighter ones. */
public final class SimulationSearch {
  private final CheckedPipeline pipeline;
  private final RepeatKey key;
  private final Host host;
  private final Ensemble members;
  private final Map<Double, Optional<Trace>> traces = new HashMap<>();
  private final List<Double> tolerances;
  private final boolean isAffordable;
  private final Optional<Double> needed;

  /** Takes the simulation as the pipeline has it, and its initial members. */
  public SimulationSearch(
      CheckedPipeline pipeline, WiredSimulation written, Ensemble members, Host host) {
    this.pipeline = pipeline;
    this.host = host;
    this.members = members;
    key = written.tables().key();
    // Other steps would draw other noise, which hides their error.
    boolean noisy = written.simulator().dynamics().model().isStochastic();
    tolerances = noisy ? List.of() : Tolerances.of(pipeline);
    double values = (double) members.size() * members.dimension() * written.grid().times().length;
    isAffordable = values <= pipeline.settings().budget();
    needed =
        isAffordable && Tolerances.written(pipeline.root().node()).isEmpty()
            ? Tolerances.needed(tolerances, this::gap)
            : Optional.empty();
  }

  public Effort effort() {
    return needed.map(Effort.AS_WRITTEN::withTolerance).orElse(Effort.AS_WRITTEN);
  }

  /** Adds the check of the tolerance, if there is one to check. */
  public Outcome addTo(Outcome outcome) {
    if (tolerances.isEmpty()) {
      return outcome;
    }
    List<Double> fromUsed =
        tolerances.subList(needed.map(tolerances::indexOf).orElse(0), tolerances.size());
    double gap = isAffordable ? Tolerances.errorOfFirst(fromUsed, this::gap) : Double.NaN;
    if (Double.isNaN(gap)) {
      String cause =
          isAffordable ? "a tighter tolerance gave no answer" : "convergence.budget is too small";
      return Convergence.unchecked(cause, 0).addTo(outcome);
    }
    String finding =
        "A tighter tolerance moves the trajectory by " + Check.round(gap) + " deviations.";
    Check check =
        gap > Convergence.AGREEMENT
            ? Check.failed(
                Convergence.NAME,
                finding,
                "Lower model.tolerance, or leave it out. If that does not help, the model is chaotic.")
            : Check.passed(Convergence.NAME, finding);
    return new Convergence(effort(), check, gap, 0).addTo(outcome);
  }

  private double gap(double loose, double tight) {
    return traces
        .computeIfAbsent(loose, this::trace)
        .flatMap(own -> traces.computeIfAbsent(tight, this::trace).map(own::gapTo))
        .map(Trace.Gap::deviations)
        .orElse(Double.NaN);
  }

  private Optional<Trace> trace(double tolerance) {
    CheckedPipeline changed = Effort.AS_WRITTEN.withTolerance(tolerance).applyTo(pipeline);
    try (WiredSimulation wired = Wiring.simulation(changed, key, host)) {
      Trace trace = new Trace(wired.columns().space());
      boolean ended = wired.run(members, Randomness.seeded(0), trace::add, doubt -> {});
      return Optional.of(trace).filter(any -> ended);
    }
  }
}
