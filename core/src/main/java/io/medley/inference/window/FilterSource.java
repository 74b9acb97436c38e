package io.medley.inference.window;

import io.medley.api.filter.Analysis;
import io.medley.api.filter.Filter;
import io.medley.inference.offline.BlockAnalyser;
import io.medley.inference.offline.PredictedRow;
import io.medley.io.storage.Snapshot;
import java.util.List;
import java.util.Optional;

/** Says which filter each cycle has. */
public interface FilterSource extends Snapshot.Saved {
  /** Takes the readings that have passed the gate, of which there is at least one. */
  BlockAnalyser.Recipe next(List<PredictedRow> readings);

  /** Adds its own diagnostics to the analysis by the filter that it gave last. */
  default void report(Analysis analysis) {}

  /** Tells whether each cycle's filter must take over the memory of the last. */
  boolean filterHasMemory();

  /** Returns the filter's columns of the diagnostics. */
  List<String> diagnostics();

  /** Returns what was chosen for the user. */
  Optional<Filter.Choice> choice();

  /** Returns the source of one filter for all cycles, which has been built on trial. */
  static FilterSource of(
      BlockAnalyser.Recipe recipe, Filter trial, Optional<Filter.Choice> choice) {
    record Same(
        BlockAnalyser.Recipe recipe,
        boolean filterHasMemory,
        List<String> diagnostics,
        Optional<Filter.Choice> choice)
        implements FilterSource {
      @Override
      public BlockAnalyser.Recipe next(List<PredictedRow> readings) {
        return recipe;
      }

      @Override
      public void save(Snapshot snapshot) {}

      @Override
      public void restore(Snapshot snapshot) {}
    }
    return new Same(recipe, trial.reach().isEmpty(), trial.diagnostics(), choice);
  }
}
