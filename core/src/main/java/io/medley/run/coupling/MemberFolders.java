package io.medley.run.coupling;

import io.medley.config.error.BadInputException;
import io.medley.io.field.HistoryFile;
import io.medley.io.field.MemberFiles;
import io.medley.io.field.OpenFields;
import io.medley.io.field.Piece;
import io.medley.io.storage.Disk;
import io.medley.io.storage.Fingerprint;
import io.medley.results.folder.ResultFolder;
import io.medley.run.launch.TaskFolder;
import io.medley.run.launch.Workspace;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * The folders in which the program runs.
 *
 * @param state the restart file's path within each
 * @param history that of the states on the way
 */
record MemberFolders(
    Workspace workspace,
    MemberFiles members,
    Template template,
    String state,
    Optional<String> history) {
  private static final int POINTS_AT_ONCE = 1 << 18;

  /** Holds a hash of the state that a run began with. */
  private static final String START = "medley.start";

  TaskFolder of(Restart restart) {
    return new TaskFolder(workspace.place().scratch().resolve(restart.name()));
  }

  /** A fit has more draws than there are files, and takes them in turn. */
  Path fileOf(Restart restart) {
    return restart.attempt() == 0
        ? members.members().get(restart.member() % members.size()).file()
        : of(restart).path().resolve(state);
  }

  MemberFiles filesOf(List<Restart> restarts) {
    return members.in(restarts.stream().map(this::fileOf).toList());
  }

  HistoryFile historyOf(Restart restart) {
    return new HistoryFile(members, of(restart).path().resolve(history.orElseThrow()));
  }

  /**
   * Makes a folder, and counts the values that its restart file cannot hold.
   *
   * @param variables none if the parent's file has them already
   */
  int fill(
      Restart restart, Restart parent, Optional<double[]> variables, Map<String, String> values) {
    Path folder = of(restart).path();
    Disk.createFolder(folder);
    if (template.holds(folder.toAbsolutePath().normalize())) {
      throw new IllegalStateException("the results lie within the template; choose another --out");
    }
    template.copyTo(folder, values);
    Disk.copy(fileOf(parent), fileOf(restart));
    try (OpenFields file = members.open(fileOf(restart), true)) {
      int clipped =
          variables.map(own -> file.write(Piece.wholeOf(members.fields()), 0, own)).orElse(0);
      // Read back, because the file may round or pack the values.
      Disk.replace(folder.resolve(START), Long.toHexString(hash(file)));
      return clipped;
    }
  }

  /** Tells whether a run began with the state that has some hash. */
  boolean beganWith(Restart restart, long hash) {
    Path file = of(restart).path().resolve(START);
    try {
      return Files.exists(file) && Files.readString(file).equals(Long.toHexString(hash));
    } catch (IOException e) {
      throw Disk.failure("read", file, e);
    }
  }

  private long hash(OpenFields file) {
    long hash = 0;
    for (Piece piece : Piece.cut(members.fields(), POINTS_AT_ONCE)) {
      hash = Fingerprint.mix(hash, file.read(piece, 0));
    }
    return hash;
  }

  /** Returns a hash of a restart file's state, or refuses a file that lacks some of it. */
  long check(Restart restart) {
    if (!Files.exists(fileOf(restart))) {
      throw new BadInputException(state, state + " is gone");
    }
    try (OpenFields file = members.open(fileOf(restart), false)) {
      file.requireGrids(members.fields(), members.members().get(0).file());
      return hash(file);
    }
  }

  double[] read(Restart restart) {
    try (OpenFields file = members.open(fileOf(restart), false)) {
      return file.read(Piece.wholeOf(members.fields()), 0);
    }
  }

  /** Copies a log to where it outlasts its folder, and returns that place. */
  Path keepLog(Restart restart, String interval) {
    Path kept =
        workspace
            .result(ResultFolder.LOGS)
            .resolve(workspace.place().label())
            .resolve(interval)
            .resolve(restart.name() + ".log");
    if (Files.exists(of(restart).log())) {
      Disk.copy(of(restart).log(), kept);
    }
    return kept;
  }
}
