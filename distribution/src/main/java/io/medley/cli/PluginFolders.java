package io.medley.cli;

import io.medley.cli.terminal.PythonCaller;
import io.medley.config.plugin.Catalog;
import io.medley.config.schema.Description;
import io.medley.io.text.TextFormat;
import io.medley.mixture.MixturePlugin;
import io.medley.run.coupling.FilesPlugin;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import picocli.CommandLine.Option;

/** Where plugins come from: the installation, MEDLEY_PLUGINS and --plugins. */
final class PluginFolders {
  private static final Map<List<String>, Catalog> KEPT = new ConcurrentHashMap<>();

  @Option(
      names = "--plugins",
      paramLabel = "DIR",
      description = "Another folder of plugin jars. May be repeated.")
  List<Path> given = new ArrayList<>();

  List<Path> all() {
    List<Path> folders = new ArrayList<>();
    Path bundled = Installation.home().resolve("plugins");
    if (Files.isDirectory(bundled)) {
      folders.add(bundled);
    }
    for (String folder :
        Objects.requireNonNullElse(System.getenv("MEDLEY_PLUGINS"), "")
            .split(File.pathSeparator, -1)) {
      if (!folder.isBlank()) {
        folders.add(Path.of(folder));
      }
    }
    folders.addAll(given);
    return folders;
  }

  Catalog load() {
    return Catalog.load(
        List.of(new MixturePlugin(), new FilesPlugin(), new TextFormat.Offering()),
        all(),
        PythonCaller.orNone());
  }

  /** Returns plugins that stay loaded, and so warm, for as long as their jars stay the same. */
  Catalog kept() {
    return KEPT.computeIfAbsent(
        all().stream().flatMap(folder -> stamps(folder.toFile(), 2)).toList(), any -> load());
  }

  private static Stream<String> stamps(File file, int depth) {
    File[] entries = Objects.requireNonNullElse(depth > 0 ? file.listFiles() : null, new File[0]);
    return Stream.concat(
        Stream.of(file + " " + file.lastModified() + " " + file.length()),
        Stream.of(entries).sorted().flatMap(entry -> stamps(entry, depth - 1)));
  }

  /** Loads the plugins and reads all their settings, for commands that show every one. */
  Catalog loadAndInspect() {
    Catalog catalog = load();
    catalog.screen(offer -> Description.of(offer.extension().settings()));
    return catalog;
  }
}
