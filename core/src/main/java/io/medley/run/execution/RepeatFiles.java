package io.medley.run.execution;

import io.medley.io.storage.AppendOnlyFile;
import io.medley.io.storage.CheckpointFile;
import io.medley.io.storage.Disk;
import io.medley.io.storage.Snapshot;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/**
 * The files of a repeat while it runs. Making them takes longer than filtering a short series, so a
 * group's stay in memory, and end in the run's pack unless they grow large or must be durable.
 */
final class RepeatFiles implements AppendOnlyFile.Opener, AutoCloseable {
  private final RepeatStore store;
  private final Map<String, byte[]> packed;
  private final Map<Path, AppendOnlyFile> opened = new LinkedHashMap<>();
  private boolean inMemory;

  RepeatFiles(RepeatStore store) {
    this.store = store;
    Optional<Map<String, byte[]>> found = store.packed();
    inMemory = found.isPresent();
    packed = new LinkedHashMap<>(found.orElse(Map.of()));
    if (!inMemory) {
      Disk.createFolder(store.folder());
    }
  }

  @Override
  public AppendOnlyFile open(Path path, long length) {
    if (!inMemory) {
      return new AppendOnlyFile(path, length);
    }
    byte[] earlier = packed.getOrDefault(RepeatStore.nameOf(path), new byte[0]);
    opened.put(path, new AppendOnlyFile(path, Arrays.copyOf(earlier, (int) length)));
    return Objects.requireNonNull(opened.get(path));
  }

  /** Takes a checkpoint, for which the files have been flushed just as durably. */
  void write(Snapshot snapshot, boolean durable) {
    inMemory &= !durable;
    if (inMemory) {
      packed.put(RepeatStore.nameOf(store.checkpoint()), CheckpointFile.toBytes(snapshot));
    } else {
      store.write(snapshot, durable);
    }
  }

  /** Stores what is still in memory. The files must be closed. */
  @Override
  public void close() {
    if (!inMemory) {
      return;
    }
    Map<Path, byte[]> files = new LinkedHashMap<>();
    opened.forEach((path, file) -> file.inMemory().ifPresent(bytes -> files.put(path, bytes)));
    boolean small = files.size() == opened.size();
    // The checkpoint comes last, since it vouches for the others.
    Optional.ofNullable(packed.get(RepeatStore.nameOf(store.checkpoint())))
        .ifPresent(bytes -> files.put(store.checkpoint(), bytes));
    if (small) {
      store.pack(files);
    } else {
      Disk.createFolder(store.tables());
      files.forEach((path, bytes) -> Disk.replace(path, false, out -> out.write(bytes)));
    }
  }
}
