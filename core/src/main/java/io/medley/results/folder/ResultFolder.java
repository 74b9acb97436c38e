package io.medley.results.folder;

import io.medley.config.error.BadInputException;
import io.medley.config.yaml.Node;
import io.medley.config.yaml.YamlWriter;
import io.medley.io.storage.Disk;
import io.medley.io.storage.Pack;
import io.medley.results.tables.MemberFolder;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The folder of one run or sweep. The first line of its pipeline.yaml lists the files that Medley
 * writes there, so that it never replaces another.
 */
public final class ResultFolder implements AutoCloseable {
  public static final String PIPELINE = "pipeline.yaml";
  public static final String SUMMARY = "summary.json";
  public static final String CHOSEN = "chosen.yaml";
  public static final String CASES = "results.csv";
  public static final String REPORT = "report.html";

  public static final String LOGS = "logs";
  private static final String CHECKPOINTS = "checkpoint";
  private static final String PACK = "groups.bin";
  private static final String LOCK = "lock";
  // The Python package writes a pipeline's frames here before the run, and looks after them itself.
  private static final String PYTHON_DATA = "python-data";
  private static final String SIGNATURE = "# Written by Medley, beside: ";

  private final Path path;
  private final List<FileChannel> locks = new ArrayList<>();
  private @Nullable Pack pack;

  public ResultFolder(Path path) {
    this.path = path;
  }

  /** Creates the next numbered folder within another. */
  public static ResultFolder numbered(Path parent) {
    Disk.createFolder(parent);
    long number = 0;
    for (Path entry : Disk.list(parent)) {
      String name = String.valueOf(entry.getFileName());
      number = Math.max(number, name.matches("[0-9]{1,9}") ? Long.parseLong(name) : 0);
    }
    while (true) {
      Path folder = parent.resolve(Long.toString(++number));
      try {
        return new ResultFolder(Files.createDirectory(folder));
      } catch (FileAlreadyExistsException takenMeanwhile) {
        // Another run was quicker; try the next number.
      } catch (IOException e) {
        throw Disk.failure("create", folder, e);
      }
    }
  }

  public Path path() {
    return path;
  }

  public Path checkpoints() {
    return path.resolve(CHECKPOINTS);
  }

  /** Returns the checkpoints and tables of the groups that have no files of their own. */
  public synchronized Pack pack() {
    if (pack == null) {
      pack = new Pack(checkpoints().resolve(PACK));
    }
    return pack;
  }

  /** Tells whether Medley has begun a run here. */
  public boolean hasResults() {
    return !ownFiles().isEmpty();
  }

  /**
   * Makes the folder ready for a run from the start.
   *
   * @param names the files that the run will write
   * @param inputs the files that it reads
   */
  public void begin(Node pipeline, List<String> names, List<Path> inputs, boolean force) {
    if (Files.exists(path) && !Files.isDirectory(path)) {
      throw refusal("is a file, not a folder");
    }
    List<String> own = ownFiles();
    List<String> present = present();
    if (!force && !present.isEmpty()) {
      throw refusal(
          own.isEmpty()
              ? "is not empty. Choose another folder, or add --force to write beside its files"
              : "is not empty. Add --resume to continue these results or --force to replace them");
    }
    List<String> written = allEntries(names);
    for (String name : present) {
      boolean ours = own.contains(name);
      if (ours ? isAmong(name, inputs) : written.contains(name)) {
        String why = ours ? "this run reads" : "Medley did not write";
        throw refusal(
            "has a file " + name + " that " + why + ". Move it, or choose another folder");
      }
    }
    lock();
    if (own.contains(LOGS)) {
      requireOnlyLogs();
    }
    if (own.contains(MemberFolder.NAME)) {
      members().requireUnchanged();
      members().remove();
    }
    Disk.list(checkpoints()).stream().filter(entry -> !entry.endsWith(LOCK)).forEach(Disk::delete);
    present.stream()
        .filter(name -> own.contains(name) && !name.equals(PIPELINE) && !name.equals(CHECKPOINTS))
        .map(path::resolve)
        .forEach(Disk::delete);
    record(pipeline, names);
  }

  private void requireOnlyLogs() {
    for (Path file : Disk.filesBelow(path.resolve(LOGS))) {
      if (!String.valueOf(file.getFileName()).matches("member-[0-9]+-[0-9a-f]+-[0-9]+\\.log")) {
        throw refusal(
            "has a file "
                + path.relativize(file)
                + " that Medley did not write. Move it, or choose another folder");
      }
    }
  }

  private MemberFolder members() {
    return new MemberFolder(path);
  }

  /** Returns the pipeline that made the checkpoints, even if a user has edited the folder's. */
  public Path earlierPipeline() {
    Path copy = checkpoints().resolve(PIPELINE);
    return Files.exists(copy) ? copy : path.resolve(PIPELINE);
  }

  /**
   * Records the pipeline that continues the run, whose title or paths may be new.
   *
   * @param names the files that it will write, of which an earlier release may have known fewer
   */
  public void resume(Node pipeline, List<String> names) {
    Set<String> all = new LinkedHashSet<>(listedNames().orElseThrow());
    for (String name : names) {
      if (all.add(name) && Files.exists(path.resolve(name))) {
        throw refusal(
            "has a file " + name + " that Medley did not write. Move it, and resume again");
      }
    }
    if (all.contains(MemberFolder.NAME)) {
      members().requireUnchanged();
    }
    record(pipeline, List.copyOf(all));
  }

  /** Removes the summary and the report, which must not vouch for files that are changing. */
  public void withdrawSummary() {
    Disk.delete(path.resolve(SUMMARY));
    Disk.delete(path.resolve(REPORT));
  }

  /** Refuses to resume with a pipeline that differs from the stored one. */
  public void requireNo(Optional<String> difference) {
    if (difference.isPresent()) {
      throw refusal("cannot resume, because the pipeline has changed: " + difference.get());
    }
  }

  private void record(Node pipeline, List<String> names) {
    String text = SIGNATURE + String.join(" ", names) + "\n" + YamlWriter.document(pipeline);
    byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
    Disk.replace(path.resolve(PIPELINE), true, out -> out.write(bytes));
    Disk.replace(checkpoints().resolve(PIPELINE), true, out -> out.write(bytes));
  }

  /** Keeps other runs out until this is closed, or its process ends. */
  public void lock() {
    Disk.createFolder(checkpoints());
    Path file = checkpoints().resolve(LOCK);
    try {
      FileChannel channel =
          FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
      locks.add(channel);
      if (isTaken(channel)) {
        throw refusal("is in use by another run");
      }
    } catch (IOException e) {
      throw Disk.failure("write", file, e);
    }
  }

  private static boolean isTaken(FileChannel channel) {
    try {
      return channel.tryLock() == null;
    } catch (OverlappingFileLockException byThisProcess) {
      return true;
    } catch (IOException unsupported) {
      // Some cluster file systems have no locks, and must work all the same.
      return false;
    }
  }

  /** Lists the folder, less what a run leaves that was killed before it wrote anything. */
  private List<String> present() {
    if (!Files.isDirectory(path)) {
      return List.of();
    }
    boolean onlyLock =
        Files.isDirectory(checkpoints())
            && Disk.list(checkpoints()).stream().allMatch(entry -> entry.endsWith(LOCK));
    return Disk.list(path).stream()
        .map(entry -> String.valueOf(entry.getFileName()))
        .filter(name -> !name.equals(PIPELINE + Disk.UNFINISHED) && !name.equals(PYTHON_DATA))
        .filter(name -> !(onlyLock && name.equals(CHECKPOINTS)))
        .toList();
  }

  private List<String> ownFiles() {
    return listedNames().map(ResultFolder::allEntries).orElse(List.of());
  }

  private Optional<List<String>> listedNames() {
    try (BufferedReader reader =
        Files.newBufferedReader(path.resolve(PIPELINE), StandardCharsets.UTF_8)) {
      return Optional.ofNullable(reader.readLine())
          .filter(first -> first.startsWith(SIGNATURE))
          .map(first -> List.of(first.substring(SIGNATURE.length()).split(" ", -1)));
    } catch (IOException absentOrForeign) {
      return Optional.empty();
    }
  }

  /** Adds what every result folder has, and the drafts that its files are written under. */
  private static List<String> allEntries(List<String> names) {
    List<String> all = new ArrayList<>(List.of(PIPELINE, CHECKPOINTS));
    names.forEach(name -> all.addAll(List.of(name, name + Disk.UNFINISHED)));
    return all;
  }

  private boolean isAmong(String name, List<Path> inputs) {
    try {
      Path entry = path.resolve(name).toRealPath();
      return inputs.stream().anyMatch(input -> input.startsWith(entry));
    } catch (IOException danglingLink) {
      return false;
    }
  }

  private BadInputException refusal(String cause) {
    return new BadInputException(path, cause);
  }

  @Override
  public synchronized void close() {
    Pack open = pack;
    pack = null;
    try {
      if (open != null) {
        open.close();
      }
    } finally {
      unlock();
    }
  }

  private void unlock() {
    for (FileChannel lock : locks) {
      try {
        lock.close();
      } catch (IOException e) {
        throw Disk.failure("unlock", path, e);
      }
    }
  }
}
