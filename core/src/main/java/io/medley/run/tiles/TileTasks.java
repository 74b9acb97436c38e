package io.medley.run.tiles;

import com.google.common.collect.Lists;
import io.medley.inference.offline.Tiles;
import io.medley.io.field.OpenMembers;
import io.medley.io.field.Piece;
import io.medley.io.storage.CheckpointFile;
import io.medley.io.storage.Disk;
import io.medley.io.storage.Snapshot;
import io.medley.run.launch.AdaptiveTimeout;
import io.medley.run.launch.Launcher;
import io.medley.run.launch.TaskFolder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Has other machines analyse the tiles, each into a file. A resumed analysis finds those files
 * again.
 *
 * @param folder is theirs alone, and named after all that the tiles depend on
 */
public record TileTasks(Path folder) {
  private static final String SHARED = "shared.bin";
  private static final String LIST = "tiles.txt";
  private static final int ATTEMPTS = 3;

  /**
   * How tasks are started.
   *
   * @param command lacks only the path of the file that lists a task's tiles
   */
  public record Remote(Launcher launcher, List<String> command, int tilesPerTask) {}

  /**
   * Does one task: analyses the tiles that its file lists, each into a file.
   *
   * @param restore takes what the submitter has shared
   */
  public static void compute(Function<Snapshot, Tiles> restore, Path list) {
    TileTasks tasks = new TileTasks(list.toAbsolutePath().resolveSibling("..").normalize());
    Tiles tiles = restore.apply(CheckpointFile.read(tasks.folder.resolve(SHARED)).orElseThrow());
    List<Piece> all = Tiles.of(tiles.members());
    try (OpenMembers files = new OpenMembers(tiles.members(), false)) {
      for (int tile : tilesIn(list)) {
        tiles.analyse(all.get(tile), files.read(List.of(all.get(tile)))).write(tasks.fileOf(tile));
      }
    }
  }

  private static List<Integer> tilesIn(Path list) {
    try {
      return Files.readAllLines(list).stream().map(Integer::valueOf).toList();
    } catch (IOException e) {
      throw Disk.failure("read", list, e);
    }
  }

  public Path fileOf(int tile) {
    return folder.resolve("tile-" + tile + ".bin");
  }

  /** Returns when each of so many tiles has its file. */
  public void complete(int tiles, Snapshot shared, Remote remote) {
    Disk.createFolder(folder);
    CheckpointFile.write(folder.resolve(SHARED), shared, true);
    List<TaskFolder> tasks = List.of();
    for (int attempt = 0; ; attempt++) {
      List<Integer> missing =
          IntStream.range(0, tiles).filter(k -> !Files.exists(fileOf(k))).boxed().toList();
      if (missing.isEmpty()) {
        return;
      }
      if (attempt == ATTEMPTS) {
        TaskFolder failed =
            tasks.stream().filter(task -> !task.hasSucceeded()).findFirst().orElse(tasks.get(0));
        throw new IllegalStateException(
            missing.size()
                + " of "
                + tiles
                + " tiles are missing: a task "
                + failed.failure()
                + "\n  "
                + failed.log()
                + ": "
                + TaskFolder.lastLine(failed.log()));
      }
      tasks = Lists.partition(missing, remote.tilesPerTask).stream().map(this::prepare).toList();
      // Tiles differ too much in their readings for one to tell when another hangs.
      remote.launcher.runSerial(
          Stream.concat(remote.command.stream(), Stream.of(LIST)).toList(),
          tasks,
          new AdaptiveTimeout(Optional.of(Double.POSITIVE_INFINITY)));
    }
  }

  private TaskFolder prepare(List<Integer> tiles) {
    Path own =
        IntStream.iterate(1, k -> k + 1)
            .mapToObj(attempt -> folder.resolve("task-" + tiles.get(0) + "-" + attempt))
            .filter(path -> !Files.exists(path))
            .findFirst()
            .orElseThrow();
    Disk.createFolder(own);
    Disk.replace(
        own.resolve(LIST), tiles.stream().map(String::valueOf).collect(Collectors.joining("\n")));
    return new TaskFolder(own);
  }
}
