package io.medley.run.convergence;

import io.medley.api.model.StateSpace;
import io.medley.api.result.Cycle;
import io.medley.config.error.BadInputException;
import io.medley.config.error.Warnings;
import io.medley.inference.filtering.Assimilation;
import io.medley.inference.filtering.CycleException;
import io.medley.model.observation.Batch;
import io.medley.model.observation.ObservationSource;
import io.medley.run.setup.Experiment;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import java.util.function.Function;

/** Takes a run through its record without writing anything, and keeps to a budget. */
final class Passes {
  private final Function<Effort, Experiment> experiments;
  private final BooleanSupplier stopping;
  private final Budget budget;
  private final Map<Effort, Optional<Pass>> done = new HashMap<>();

  private final List<Pass> unfinished = new ArrayList<>();

  /** One pass through the record. */
  record Pass(Effort effort, String filter, int members, double cost, Trace trace) {
    String describe() {
      return filter + " with " + members + " members";
    }

    /** Tells whether it is the same computation under another name, and so no check of it. */
    boolean repeats(Pass other) {
      return members == other.members && trace.gapTo(other.trace).deviations() == 0;
    }

    double deviationsFrom(Pass other) {
      Trace.Gap gap = trace.gapTo(other.trace);
      Warnings.debug("{} beside {}: {}", describe(), other.describe(), gap);
      return gap.deviations();
    }
  }

  Passes(Function<Effort, Experiment> experiments, BooleanSupplier stopping, Budget budget) {
    this.experiments = experiments;
    this.stopping = stopping;
    this.budget = budget;
  }

  /**
   * Returns nothing if the method refuses the problem, fails on it or costs too much.
   *
   * @throws CancellationException if the run is stopped
   */
  Optional<Pass> run(Effort effort) {
    return done.computeIfAbsent(effort, this::attempt);
  }

  /** Returns the pass that got furthest before the budget stopped it. */
  Optional<Pass> furthestUnfinished() {
    return unfinished.stream().max(Comparator.comparingInt(pass -> pass.trace.size()));
  }

  private Optional<Pass> attempt(Effort effort) {
    try (Experiment experiment = experiments.apply(effort)) {
      return follow(effort, experiment);
    } catch (BadInputException | CycleException e) {
      Warnings.debug("{} gave no answer: {}", effort, e.getMessage());
      return Optional.empty();
    }
  }

  private Optional<Pass> follow(Effort effort, Experiment experiment) {
    Assimilation assimilation = experiment.start();
    StateSpace space = experiment.dynamics().space();
    int members = experiment.setup().members();
    String filter = experiment.settings().filter().typeName();
    Trace trace = new Trace(space);
    ObservationSource source = experiment.source();
    double values = 0;
    double cost = 0;
    try {
      for (Optional<Batch> batch = source.next(); batch.isPresent(); batch = source.next()) {
        if (stopping.getAsBoolean()) {
          throw new CancellationException();
        }
        if (!budget.allows(cost)) {
          Warnings.debug("{} is over the budget at {}", effort, batch.get().stamp().label());
          unfinished.add(new Pass(effort, filter, members, cost, trace));
          return Optional.empty();
        }
        Cycle cycle = assimilation.assimilate(batch.get(), any -> {});
        trace.add(cycle);
        int intervals = Math.max(1, batch.get().parts().size());
        values += Math.max(1, cycle.forecasts()) * intervals * members * space.dimension();
        cost = Budget.units(values, experiment.evaluations());
      }
    } finally {
      budget.spend(cost);
    }
    Warnings.debug(
        "{} cost {}, for a log-likelihood of {}", effort, (long) cost, trace.logLikelihood());
    return Optional.of(new Pass(effort, filter, members, cost, trace));
  }
}
