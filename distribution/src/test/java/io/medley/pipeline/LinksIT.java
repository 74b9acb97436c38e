package io.medley.pipeline;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import io.medley.testing.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Holds the links of the manual, and every mention of its pages elsewhere. */
class LinksIT {
  private static final Path ROOT = Cli.ROOT.toAbsolutePath().normalize();
  private static final Path README = ROOT.resolve("README.md");
  private static final Set<String> GENERATED = Set.of("target", "build", "__pycache__");
  private static final Pattern LINK = Pattern.compile("]\\((?!https?:)([^)#]*)#?([^)]*)\\)");
  private static final Pattern MENTION = Pattern.compile("(docs/[\\w-]+\\.md)#?([\\w-]*)");

  private record Link(Path from, Path to, String anchor) {}

  @Test
  void everyLinkLeadsSomewhere() throws IOException {
    List<Link> links = new ArrayList<>(linksOf(README));
    for (String folder : List.of("docs", "examples")) {
      for (Path page : files(ROOT.resolve(folder), ".md")) {
        links.addAll(linksOf(page));
      }
    }
    assertResolve(links);
  }

  @Test
  void everyPageThatTheSourceNamesExists() throws IOException {
    List<Link> links = new ArrayList<>();
    for (String folder : List.of(".ci", "api", "core", "distribution", "examples", "plugins")) {
      for (Path file : files(ROOT.resolve(folder), "")) {
        MENTION
            .matcher(Files.readString(file, ISO_8859_1))
            .results()
            .forEach(
                found -> links.add(new Link(file, ROOT.resolve(found.group(1)), found.group(2))));
      }
    }
    assertResolve(links);
  }

  @Test
  void theReadmeLinksEveryPage() throws IOException {
    assertThat(linksOf(README).stream().map(Link::to))
        .containsAll(files(ROOT.resolve("docs"), ".md"));
  }

  @Test
  void theIndexNamesEveryExampleOrItsFolder() throws IOException {
    List<Path> named = linksOf(ROOT.resolve("examples/README.md")).stream().map(Link::to).toList();
    assertThat(files(ROOT.resolve("examples"), ".yaml"))
        .isNotEmpty()
        .allMatch(example -> named.contains(example) || named.contains(example.getParent()));
  }

  private static void assertResolve(List<Link> links) throws IOException {
    List<Link> broken = new ArrayList<>();
    for (Link link : links) {
      if (!Files.exists(link.to())
          || !(link.anchor().isEmpty() || anchorsOf(link.to()).contains(link.anchor()))) {
        broken.add(link);
      }
    }
    assertThat(links).isNotEmpty();
    assertThat(broken).isEmpty();
  }

  private static List<Link> linksOf(Path page) throws IOException {
    return LINK.matcher(proseOf(page).replaceAll("`[^`\n]*`", ""))
        .results()
        .map(
            found ->
                new Link(
                    page,
                    found.group(1).isEmpty()
                        ? page
                        : page.resolveSibling(found.group(1)).normalize(),
                    found.group(2)))
        .toList();
  }

  private static List<String> anchorsOf(Path page) throws IOException {
    return proseOf(page)
        .lines()
        .filter(line -> line.startsWith("#"))
        .map(
            line ->
                line.toLowerCase(Locale.ROOT).replaceAll("[^\\w -]", "").strip().replace(' ', '-'))
        .toList();
  }

  private static String proseOf(Path page) throws IOException {
    return Files.readString(page).replaceAll("(?s)```.*?```", "");
  }

  /** Returns the files below a folder that no build or run has made. */
  private static List<Path> files(Path folder, String ending) throws IOException {
    List<Path> files = new ArrayList<>();
    try (Stream<Path> entries = Files.list(folder)) {
      for (Path entry : entries.toList()) {
        if (Files.isRegularFile(entry) && entry.toString().endsWith(ending)) {
          files.add(entry);
        } else if (Files.isDirectory(entry) && !isGenerated(entry)) {
          files.addAll(files(entry, ending));
        }
      }
    }
    return files;
  }

  private static boolean isGenerated(Path folder) {
    return GENERATED.contains(folder.getFileName().toString())
        || Files.exists(folder.resolve("summary.json"));
  }
}
