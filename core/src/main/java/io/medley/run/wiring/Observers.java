package io.medley.run.wiring;

import io.medley.api.result.Cycle;
import io.medley.api.result.Estimate;
import io.medley.api.result.Observer;
import io.medley.diagnostics.verdict.SelfCheck;
import io.medley.inference.filtering.CompletedCycle;
import io.medley.inference.likelihood.BetweenReadings;
import io.medley.model.forcing.UsedInputs;
import io.medley.results.tables.FitTables;
import java.util.List;
import java.util.Optional;

/**
 * Several observers as one. Each sees everything, in their order.
 *
 * @param inputs those that they read
 * @param fitTables those that a fit fills itself
 */
record Observers(
    List<Observer> all,
    SelfCheck selfCheck,
    List<UsedInputs> inputs,
    Optional<FitTables> fitTables,
    List<BetweenReadings> between)
    implements Observer {

  /** Shows a table of readings each of them at its own time. */
  static Observer byTime(Observer table) {
    return new Observer() {
      @Override
      public void observe(Cycle cycle) {
        CompletedCycle.byTime(cycle).forEach(table::observe);
      }

      @Override
      public void forecast(Estimate estimate) {
        table.forecast(estimate);
      }
    };
  }

  @Override
  public void observe(Cycle cycle) {
    for (Observer observer : all) {
      observer.observe(cycle);
    }
  }

  @Override
  public void smoothed(long index, Estimate estimate) {
    all.forEach(observer -> observer.smoothed(index, estimate));
  }

  @Override
  public void forecast(Estimate estimate) {
    all.forEach(observer -> observer.forecast(estimate));
  }

  @Override
  public void finish(Estimate last) {
    all.forEach(observer -> observer.finish(last));
  }
}
