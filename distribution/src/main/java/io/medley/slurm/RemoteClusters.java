package io.medley.slurm;

import io.medley.io.storage.Disk;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/**
 * The clusters that hold a folder's tasks, if that is not the login node's own. Only sbatch hears
 * of them, so the other commands must be told. The names are kept in the folder, where a later run
 * finds them whatever its environment says.
 */
record RemoteClusters(Path file) {

  /** Returns the clusters among which sbatch will choose, given the user's options. */
  static List<String> requested(List<String> options) {
    String inherited =
        Objects.requireNonNullElse(
            System.getenv("SBATCH_CLUSTERS"),
            Objects.requireNonNullElse(System.getenv("SLURM_CLUSTERS"), ""));
    return split(
        options.stream()
            .filter(option -> option.matches("--clusters?=.*"))
            .map(option -> option.substring(option.indexOf('=') + 1))
            .reduce(inherited, (earlier, later) -> later));
  }

  /** Returns the command once for each of the clusters, or unchanged if there is none. */
  static List<List<String>> address(List<String> command, List<String> clusters) {
    List<List<String>> commands = new ArrayList<>();
    for (String cluster : clusters) {
      List<String> addressed = new ArrayList<>(command);
      addressed.add(1, "--clusters=" + cluster);
      commands.add(addressed);
    }
    return clusters.isEmpty() ? List.of(command) : commands;
  }

  List<String> names() throws SlurmException {
    try {
      return split(Files.readString(file));
    } catch (NoSuchFileException nothingSubmitted) {
      return List.of();
    } catch (IOException e) {
      throw new SlurmException(String.valueOf(Disk.failure("read", file, e).getMessage()));
    }
  }

  void store(List<String> names) {
    Disk.replace(file, String.join(",", names));
  }

  private static List<String> split(String names) {
    // A folder may come from someone else, and a name is printed as part of a command.
    return Stream.of(names.split(","))
        .map(String::strip)
        .filter(name -> name.matches("[\\w.-]+"))
        .toList();
  }
}
