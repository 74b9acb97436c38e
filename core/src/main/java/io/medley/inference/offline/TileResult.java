package io.medley.inference.offline;

import io.medley.api.filter.Analysis;
import io.medley.api.math.Ensemble;
import io.medley.api.result.Cycle;
import io.medley.io.storage.CheckpointFile;
import io.medley.io.storage.Snapshot;
import io.medley.model.dynamics.Moments;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;

/**
 * A tile after its analysis.
 *
 * @param rows a row of members for each variable, as in a {@link Block}
 * @param before its moments before
 */
public record TileResult(double[][] rows, Moments before, List<String> notes) {
  /** Takes the first rows of a cycle, which the predictions follow. */
  static TileResult of(Cycle cycle, Block block) {
    Ensemble after = cycle.analysis().map(Analysis::ensemble).orElse(cycle.forecast());
    if (after.isWeighted()) {
      throw new IllegalStateException(
          "this filter gives the members weights, which their files cannot hold; use etkf or letkf");
    }
    return new TileResult(
        block.rowsIn(after),
        Moments.of(Arrays.copyOf(cycle.forecast().rows(), block.rows().length), after.weights()),
        cycle.notes());
  }

  public void write(Path file) {
    Snapshot snapshot = new Snapshot();
    snapshot.putRows("rows", rows);
    snapshot.put("mean", before.mean());
    snapshot.put("sd", before.sd());
    snapshot.putText("notes", String.join("\n", notes));
    CheckpointFile.write(file, snapshot, true);
  }

  public static TileResult read(Path file) {
    Snapshot saved = CheckpointFile.read(file).orElseThrow();
    return new TileResult(
        saved.rows("rows"),
        new Moments(saved.get("mean"), saved.get("sd")),
        saved.text("notes").lines().toList());
  }
}
