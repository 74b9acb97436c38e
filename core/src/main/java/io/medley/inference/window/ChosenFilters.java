package io.medley.inference.window;

import io.medley.api.filter.Analysis;
import io.medley.api.filter.Filter;
import io.medley.diagnostics.verdict.GainCheck;
import io.medley.inference.offline.BlockAnalyser;
import io.medley.inference.offline.CycledTuning;
import io.medley.inference.offline.PredictedRow;
import io.medley.inference.offline.Tuning;
import io.medley.io.storage.Snapshot;
import java.util.List;
import java.util.Optional;

/** The filter {@code auto} of fields, which is chosen in each cycle from the predictions alone. */
public final class ChosenFilters implements FilterSource {
  private static final String RADIUS = "radius";
  private static final String VERTICAL = "vertical_radius";
  private static final String INFLATION = "inflation";
  private static final String RELAXATION = "relaxation";

  private final CycledTuning learner;
  private Optional<CycledTuning.Chosen> last = Optional.empty();

  public ChosenFilters(CycledTuning learner) {
    this.learner = learner;
  }

  @Override
  public BlockAnalyser.Recipe next(List<PredictedRow> readings) {
    last = Optional.of(learner.next(readings));
    return BlockAnalyser.Recipe.of(last.get().tuning().settings());
  }

  @Override
  public void report(Analysis analysis) {
    Tuning tuning = last.orElseThrow().tuning();
    analysis
        .with(RADIUS, tuning.radius())
        .with(VERTICAL, Double.isFinite(tuning.vertical()) ? tuning.vertical() : Double.NaN)
        .with(INFLATION, tuning.inflation())
        .with(RELAXATION, tuning.relaxation())
        .with(GainCheck.DIAGNOSTIC, last.orElseThrow().gain());
  }

  @Override
  public boolean filterHasMemory() {
    return false;
  }

  @Override
  public List<String> diagnostics() {
    return List.of(RADIUS, VERTICAL, INFLATION, RELAXATION, GainCheck.DIAGNOSTIC);
  }

  @Override
  public Optional<Filter.Choice> choice() {
    return Optional.of(
        new Filter.Choice(
            "auto",
            "Each analysis is the letkf that has best predicted readings that were left out. diagnostics.csv has its settings."));
  }

  @Override
  public void save(Snapshot snapshot) {
    learner.save(snapshot);
  }

  @Override
  public void restore(Snapshot snapshot) {
    learner.restore(snapshot);
  }
}
