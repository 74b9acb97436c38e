package io.medley.run.execution;

import com.google.common.io.ByteSource;
import com.google.common.io.MoreFiles;
import io.medley.config.error.BadInputException;
import io.medley.diagnostics.score.Outcome;
import io.medley.io.storage.AppendOnlyFile;
import io.medley.io.storage.CheckpointFile;
import io.medley.io.storage.Disk;
import io.medley.io.storage.Snapshot;
import io.medley.results.folder.RepeatKey;
import io.medley.results.folder.RepeatTables;
import io.medley.results.folder.ResultFolder;
import io.medley.run.launch.Launcher;
import io.medley.run.launch.Workspace;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiPredicate;
import java.util.function.Function;

/**
 * Where one repeat keeps its files.
 *
 * @param folder for checkpoints, shared by the repeats of a case and group
 * @param isAlone whether it is its run's only repeat, which writes the result tables itself
 * @param mayPack whether its files may lie in the run's pack, which only one process can write
 */
record RepeatStore(
    ResultFolder results, Path folder, int number, boolean isAlone, boolean mayPack) {
  private static final int MAX_ARRAY_LENGTH = 1000;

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
    return new RepeatStore(
        results, folder, key.number(), alone, key.group().isPresent() && key.sweepCase().isEmpty());
  }

  /** Returns that of the sampler which a population's groups have in common. */
  RepeatStore ofAllGroups() {
    return new RepeatStore(results, results.checkpoints(), number, false, false);
  }

  /** Returns what the pack has of its files, by name, unless they are files of their own. */
  Optional<Map<String, byte[]>> packed() {
    return mayPack && !hasOwnFiles()
        ? Optional.of(results.pack().get(packKey()))
        : Optional.empty();
  }

  private boolean hasOwnFiles() {
    return folder.toFile().exists()
        && (tables().toFile().exists() || checkpoint().toFile().exists());
  }

  void pack(Map<Path, byte[]> files) {
    Map<String, byte[]> named = new LinkedHashMap<>();
    files.forEach((path, content) -> named.put(nameOf(path), content));
    results.pack().put(packKey(), named);
  }

  private String packKey() {
    return nameOf(folder) + "/" + number;
  }

  static String nameOf(Path file) {
    return String.valueOf(file.getFileName());
  }

  Optional<Snapshot> read() {
    return read((name, length) -> true);
  }

  /** Reads how far the repeat has come and how it ended, without loading a large ensemble. */
  Optional<Snapshot> readProgress() {
    return read((name, length) -> length <= MAX_ARRAY_LENGTH || Outcome.owns(name));
  }

  private Optional<Snapshot> read(BiPredicate<String, Integer> wanted) {
    Optional<Map<String, byte[]>> packed = packed();
    return packed.isEmpty()
        ? CheckpointFile.read(checkpoint(), wanted)
        : packed
            .map(files -> files.get(nameOf(checkpoint())))
            .map(bytes -> CheckpointFile.fromBytes(bytes, checkpoint().toString()));
  }

  /** Returns what reads each of its tables, by name. */
  Function<String, ByteSource> tableContents() {
    return packed()
        .<Function<String, ByteSource>>map(
            files -> name -> ByteSource.wrap(files.getOrDefault(name, new byte[0])))
        .orElseGet(() -> RepeatTables.in(tables()));
  }

  /** Returns its record of used rows, or refuses one that is shorter than a length. */
  ByteSource usedRows(long length) {
    Optional<byte[]> packed = packed().map(files -> files.get(nameOf(usedRows())));
    if (packed.isPresent()) {
      return ByteSource.wrap(packed.get());
    }
    AppendOnlyFile.requireLength(usedRows(), length);
    return MoreFiles.asByteSource(usedRows());
  }

  void write(Snapshot snapshot, boolean durable) {
    CheckpointFile.write(checkpoint(), snapshot, durable);
  }

  /** Records that a case of a sweep failed, so that it is not run again. */
  void writeFailure(Outcome failure) {
    Snapshot snapshot = new Snapshot();
    failure.save(snapshot);
    Disk.createFolder(folder);
    write(snapshot, false);
  }

  /** Tells other processes that the repeat has ended, after that many cycles of its job. */
  void announce(Outcome outcome, long cycles) {
    Snapshot snapshot = new Snapshot();
    outcome.save(snapshot);
    snapshot.put("cycles", (double) cycles);
    CheckpointFile.write(file(".outcome"), snapshot, false);
  }

  /**
   * Returns what another process announced for a job of at least that many cycles. A failed read
   * means "not yet", because NFS may show a file that is stale or not whole.
   */
  Optional<Outcome> announced(long cycles) {
    try {
      return CheckpointFile.read(file(".outcome"))
          .filter(snapshot -> snapshot.number("cycles") >= cycles)
          .map(Outcome::restore);
    } catch (UncheckedIOException | BadInputException notYet) {
      return Optional.empty();
    }
  }

  void deleteCheckpoint() {
    Disk.delete(checkpoint());
    if (mayPack) {
      results.pack().remove(packKey());
    }
  }

  Path checkpoint() {
    return file(".bin");
  }

  void withdrawAnnouncement() {
    Disk.delete(file(".outcome"));
  }

  Path usedRows() {
    return file(".rows");
  }

  /** Returns where its tables go. Those of several repeats are joined at the end. */
  Path tables() {
    return isAlone ? results.path() : file("");
  }

  Workspace.Place workspace(Launcher launcher) {
    Path label = isAlone ? Path.of("") : results.checkpoints().relativize(file(""));
    return new Workspace.Place(results.path(), file("-runs"), label, launcher);
  }

  private Path file(String suffix) {
    return folder.resolve("repeat-" + number + suffix);
  }
}
