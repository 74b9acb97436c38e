package io.medley.inference.filtering;

import io.medley.api.filter.Analysis;
import io.medley.api.math.Ensemble;
import io.medley.api.result.Cycle;
import io.medley.io.storage.Snapshot;
import io.medley.model.observation.Batch;
import io.medley.model.time.Interval;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;

/** How the members get from one analysis to the next. */
public interface CycleStep extends Snapshot.Saved {
  /**
   * What came of one step.
   *
   * @param analysis has the new members, also if nothing was observed
   * @param shown the readings that observers see
   * @param due the events that the readings have set off
   * @param forecasts how often the ensemble was run over the interval
   * @param comparisons see {@link CompletedCycle#byTime}
   */
  record Taken(
      Analysis analysis,
      AnalysisOutcome outcome,
      Batch shown,
      BitSet due,
      double forecasts,
      Optional<List<Cycle>> comparisons) {}

  /**
   * Forecasts over an interval, and analyses the readings.
   *
   * @param previous whose arrays it may overwrite
   * @param cycle counted from 0
   */
  Taken take(Ensemble previous, Interval interval, Batch batch, long cycle);
}
