package io.medley.results.tables;

import io.medley.api.result.Cycle;
import io.medley.api.result.Observer;
import io.medley.api.result.ResultFiles;
import io.medley.api.result.ResultTable;
import io.medley.api.result.Stamp;
import io.medley.config.pipeline.PipelineSettings;
import io.medley.inference.filtering.CompletedCycle;
import java.util.List;
import java.util.Optional;

/** Writes notes.csv, and rejected.csv if there is a gate. Both cover every cycle. */
public final class NoteTables implements Observer {
  private final ResultTable notes;
  private final Optional<ResultTable> rejected;

  public NoteTables(ResultFiles files, PipelineSettings settings) {
    notes = files.table("notes.csv", List.of("note"));
    rejected =
        settings
            .gate()
            .map(any -> files.table("rejected.csv", List.of("name", "value", "innovation")));
  }

  @Override
  public void observe(Cycle cycle) {
    Stamp stamp = cycle.estimate().stamp();
    for (String note : cycle.notes()) {
      notes.row(stamp).text(note).end();
    }
    for (Cycle time : CompletedCycle.byTime(cycle)) {
      for (Cycle.Outlier outlier : time.rejected()) {
        ResultTable row = rejected.orElseThrow().row(time.estimate().stamp());
        row.text(outlier.name()).number(outlier.value()).number(outlier.innovation()).end();
      }
    }
  }
}
