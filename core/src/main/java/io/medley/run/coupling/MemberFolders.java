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
import java.util.function.ObjIntConsumer;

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

  /** Makes a folder, and counts the values that its restart file cannot hold. */
  int fill(Restart restart, Restart parent, Exchange exchange, Map<String, String> values) {
    Path folder = of(restart).path();
    Disk.createFolder(folder);
    if (template.holds(folder.toAbsolutePath().normalize())) {
      throw new IllegalStateException("the results lie within the template; choose another --out");
    }
    template.copyTo(folder, values);
    Disk.copy(fileOf(parent), fileOf(restart));
    try (OpenFields file = members.open(fileOf(restart), true)) {
      int clipped = file.write(exchange.pieces(), 0, exchange.values());
      // Read back, because the file may round or pack the values.
      Disk.replace(folder.resolve(START), Long.toHexString(hash(file, Exchange.UNREAD)));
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

  private long hash(OpenFields file, ObjIntConsumer<double[]> reader) {
    long hash = 0;
    int first = 0;
    for (Piece piece : Piece.cut(members.fields(), POINTS_AT_ONCE)) {
      double[] part = file.read(piece, 0);
      hash = Fingerprint.mix(hash, part);
      reader.accept(part, first);
      first += part.length;
    }
    return hash;
  }

  /**
   * Returns a hash of a restart file's state, or refuses a file that lacks some of it.
   *
   * @param reader is shown the state in parts, each with its first row
   */
  long check(Restart restart, ObjIntConsumer<double[]> reader) {
    if (!Files.exists(fileOf(restart))) {
      throw new BadInputException(state, state + " is gone");
    }
    try (OpenFields file = members.open(fileOf(restart), false)) {
      file.requireGrids(members.fields(), members.members().get(0).file());
      return hash(file, reader);
    }
  }

  /** Copies a restart file for a member. The original stays, so a kill costs no run. */
  Restart copy(Restart original, int member, String change) {
    Restart copy = original.followedBy(member, new double[0], Map.of("change", change));
    Disk.copy(fileOf(original), fileOf(copy));
    return copy;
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
