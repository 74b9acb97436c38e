package io.medley.inference.window;

import io.medley.api.filter.Filter;
import io.medley.api.plugin.Workers;
import io.medley.inference.offline.BlockAnalyser;
import io.medley.inference.offline.PredictedRow;
import io.medley.io.storage.Snapshot;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** The filter {@code auto} of fields, which is chosen in each cycle from the predictions alone. */
public final class ChosenFilters implements FilterSource {
  private final Function<List<PredictedRow>, Filter.Choice> chooser;

  public ChosenFilters(BlockAnalyser analyser, Workers workers) {
    chooser = readings -> analyser.choose(readings, workers);
  }

  @Override
  public BlockAnalyser.Recipe next(List<PredictedRow> readings) {
    return BlockAnalyser.Recipe.of(chooser.apply(readings).settings());
  }

  @Override
  public boolean learns() {
    return false;
  }

  @Override
  public List<String> diagnostics() {
    return List.of();
  }

  @Override
  public Optional<Filter.Choice> choice() {
    return Optional.of(
        new Filter.Choice(
            "auto", "Each analysis is the letkf that best predicts readings that were left out."));
  }

  @Override
  public void save(Snapshot snapshot) {}

  @Override
  public void restore(Snapshot snapshot) {}
}
