package io.medley.run.coupling;

import io.medley.api.plugin.SettingException;
import io.medley.api.plugin.Suggestions;
import io.medley.config.error.BadInputException;
import io.medley.config.text.Text;
import io.medley.io.cell.Cells;
import io.medley.io.storage.Disk;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The folder that is copied for each run, with the values filled into its {@code .template} files.
 */
final class Template {
  private static final String SUFFIX = ".template";
  private static final Pattern PLACEHOLDER = Pattern.compile("\\$(\\$?)\\{([^}\n]*)}");

  private final Optional<Path> root;
  private final List<Path> entries;

  /** Read a byte to a character, so that any encoding stays as it is. */
  private final Map<Path, String> texts = new HashMap<>();

  private final Set<String> used = new HashSet<>();

  /** Reads the folder, and refuses a placeholder that is none of some names. */
  Template(Optional<Path> root, List<String> names) {
    this.root = root;
    if (root.isPresent() && !Files.isDirectory(root.get())) {
      throw new SettingException("template", "must be a folder");
    }
    entries = root.map(Template::below).orElse(List.of());
    for (Path entry : entries) {
      if (entry.toString().endsWith(SUFFIX) && Files.isRegularFile(entry)) {
        try {
          texts.put(
              entry, check(entry, Files.readString(entry, StandardCharsets.ISO_8859_1), names));
        } catch (IOException e) {
          throw Text.unreadable(entry, e);
        }
      }
    }
  }

  private static List<Path> below(Path folder) {
    List<Path> all = new ArrayList<>();
    for (Path entry : Disk.list(folder)) {
      all.add(entry);
      all.addAll(Files.isDirectory(entry, LinkOption.NOFOLLOW_LINKS) ? below(entry) : List.of());
    }
    return all;
  }

  private String check(Path file, String text, List<String> names) {
    for (Matcher found = PLACEHOLDER.matcher(text); found.find(); ) {
      String name = found.group(2);
      if (found.group(1).isEmpty() && used.add(name) && !names.contains(name)) {
        long line = 1 + text.substring(0, found.start()).chars().filter(c -> c == '\n').count();
        String cause =
            String.format(
                "${%s} is not known.%s Known: %s. To keep it as it is, write $${",
                Cells.printable(name), Suggestions.nearest(name, names), Suggestions.list(names));
        throw new BadInputException(file, line, cause);
      }
    }
    return text;
  }

  boolean uses(String name) {
    return used.contains(name);
  }

  /** Refuses the file of a setting if it lies below a link, which all members would share. */
  void requireOwnCopy(String key, String file) {
    for (Path above = Path.of(file).normalize().getParent();
        above != null;
        above = above.getParent()) {
      if (root.isPresent() && Files.isSymbolicLink(root.get().resolve(above))) {
        throw new SettingException(
            key,
            "lies below the template's link " + above + ", so all members would write one file");
      }
    }
  }

  /** Tells whether a path lies within it. */
  boolean holds(Path path) {
    return root.filter(path::startsWith).isPresent();
  }

  void copyTo(Path folder, Map<String, String> values) {
    for (Path entry : entries) {
      Path target = folder.resolve(root.orElseThrow().relativize(entry));
      String text = texts.get(entry);
      try {
        if (text != null) {
          String name = String.valueOf(target.getFileName());
          Path filled = target.resolveSibling(name.substring(0, name.length() - SUFFIX.length()));
          // A file of that name sorts first, and may be a link to one of the user's.
          Files.deleteIfExists(filled);
          Files.writeString(filled, fill(text, values), StandardCharsets.ISO_8859_1);
          filled.toFile().setExecutable(Files.isExecutable(entry));
        } else if (Files.isSymbolicLink(entry)) {
          Files.createSymbolicLink(target, entry.resolveSibling(Files.readSymbolicLink(entry)));
        } else if (Files.isDirectory(entry)) {
          Files.createDirectory(target);
        } else {
          Files.copy(entry, target);
        }
      } catch (IOException e) {
        throw Disk.failure("write", target, e);
      }
    }
  }

  private static String fill(String text, Map<String, String> values) {
    return PLACEHOLDER
        .matcher(text)
        .replaceAll(
            found ->
                Matcher.quoteReplacement(
                    found.group(1).isEmpty()
                        ? values.get(found.group(2))
                        : found.group().substring(1)));
  }
}
