package io.medley.config.plugin;

import io.medley.api.filter.Filter;
import io.medley.api.filter.Scheme;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * What the bundled plugins offer, so that a run opens only the few that it names. Their folder has
 * a file with a line for each extension: its jar, its kind and its name.
 */
final class PluginIndex {
  private static final String FILE = "bundled.index";

  private final Map<Path, List<Entry>> entries = new HashMap<>();

  record Entry(String kind, String name) {
    /** Tells what {@link Offer#serves} would. */
    boolean serves(Class<?> point) {
      return kind.equals(Offer.kindOf(point))
          || (point == Scheme.class && kind.equals(Offer.kindOf(Filter.class)));
    }
  }

  PluginIndex(List<Path> folders) {
    for (Path folder : folders) {
      for (String line : linesOf(folder.resolve(FILE))) {
        String[] words = line.split(" ", -1);
        if (words.length == 3) {
          entries
              .computeIfAbsent(folder.resolve(words[0]), any -> new ArrayList<>())
              .add(new Entry(words[1], words[2]));
        }
      }
    }
  }

  private static List<String> linesOf(Path file) {
    try {
      return Files.readAllLines(file);
    } catch (IOException absent) {
      return List.of();
    }
  }

  List<Entry> of(PluginJars plugin) {
    return entries.getOrDefault(plugin.location(), List.of());
  }
}
