package io.medley.run;

import io.medley.checkpoint.CheckpointFile;
import io.medley.checkpoint.Snapshot;
import io.medley.result.RepeatKey;
import io.medley.result.ResultFolder;
import io.medley.score.Outcome;
import io.medley.storage.Disk;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.Optional;

/**
 * Where one repeat keeps its files.
 *
 * @param folder for checkpoints, shared by the repeats of a case and group
 * @param isAlone whether it is its run's only repeat, which writes the result tables itself
 */
record RepeatStore(ResultFolder results, Path folder, int number, boolean isAlone) {

  static RepeatStore of(ResultFolder results, RepeatKey key, int repeats) {
    Path folder = results.checkpoints();
    if (key.sweepCase().isPresent()) {
      folder = folder.resolve("case-" + key.sweepCase().getAsInt());
    }
    if (key.group().isPresent()) {
      // A group's name is the user's text, and never part of a path.
      folder = folder.resolve("group-" + HexFormat.of().toHexDigits(key.groupHash().orElseThrow()));
    }
    boolean alone = repeats == 1 && folder.equals(results.checkpoints());
    return new RepeatStore(results, folder, key.number(), alone);
  }

  Optional<Snapshot> read() {
    return CheckpointFile.read(file(".bin"));
  }

  void write(Snapshot snapshot, boolean durable) {
    CheckpointFile.write(file(".bin"), snapshot, durable);
  }

  /** Records that a case of a sweep failed, so that it is not run again. */
  void writeFailure(Outcome failure) {
    Snapshot snapshot = new Snapshot();
    failure.save(snapshot);
    Disk.createFolder(folder);
    write(snapshot, false);
  }

  Path usedRows() {
    return file(".rows");
  }

  /** Returns where its tables go. Those of several repeats are joined at the end. */
  Path tables() {
    return isAlone ? results.path() : file("");
  }

  private Path file(String suffix) {
    return folder.resolve("repeat-" + number + suffix);
  }
}
