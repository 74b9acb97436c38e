package io.medley.run.launch;

import io.medley.io.storage.Disk;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;

/**
 * Where one repeat keeps files that are no tables, and how it starts programs. Parts declare their
 * files as they are built, and use them only once the run has opened this.
 */
public final class Workspace {
  private final Set<String> names = new LinkedHashSet<>();
  private final List<User> users = new ArrayList<>();
  private Optional<Place> place = Optional.empty();

  /**
   * What the run provides.
   *
   * @param scratch a folder of this repeat alone, for the runs of programs
   * @param label a relative path that tells this repeat's logs from others'
   */
  public record Place(Path results, Path scratch, Path label, Launcher launcher) {}

  /**
   * A user of the scratch folder.
   *
   * @param saved the entries that its saved state needs
   * @param recent those that it has used since
   */
  public record User(Supplier<Collection<Path>> saved, Supplier<Collection<Path>> recent) {}

  /** Announces an entry of the result folder. */
  public synchronized void declare(String name) {
    names.add(name);
  }

  public synchronized List<String> declared() {
    return List.copyOf(names);
  }

  public synchronized void share(User user) {
    users.add(user);
  }

  /** Tells whether programs run here. Each step is then worth a checkpoint. */
  public synchronized boolean runsPrograms() {
    return !users.isEmpty();
  }

  public synchronized void open(Place given) {
    place = Optional.of(given);
  }

  synchronized boolean isOpen() {
    return place.isPresent();
  }

  public synchronized Place place() {
    return place.orElseThrow(
        () -> new IllegalStateException("the model files needs a run with a result folder"));
  }

  public Path result(String name) {
    return place().results.resolve(name);
  }

  /** Deletes the scratch entries that the new checkpoint does not need. */
  public void afterCheckpoint() {
    keep(false);
  }

  /** Does the same, but spares the runs since the checkpoint, which the next process may reuse. */
  public void afterOpenCycles() {
    keep(true);
  }

  private synchronized void keep(boolean recent) {
    if (runsPrograms() && Files.isDirectory(place().scratch)) {
      Set<Path> needed = new HashSet<>();
      for (User user : users) {
        needed.addAll(user.saved.get());
        needed.addAll(recent ? user.recent.get() : List.of());
      }
      Disk.list(place().scratch).stream()
          .filter(entry -> !needed.contains(entry))
          .forEach(Disk::delete);
    }
  }
}
