package io.medley.packaging;

import static org.assertj.core.api.Assertions.assertThat;

import io.medley.config.plugin.Catalog;
import io.medley.testing.Cli;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Test;

class InstallationIT {
  private static final Path PLUGINS = Cli.HOME.resolve("plugins");

  @Test
  void theIndexListsWhatTheBundledPluginsOffer() throws IOException {
    try (Catalog catalog = Catalog.load(List.of(), List.of(PLUGINS))) {
      assertThat(Files.readAllLines(PLUGINS.resolve("bundled.index")))
          .as("distribution/src/archive/plugins/bundled.index")
          .containsExactlyInAnyOrderElementsOf(
              catalog.offers().stream()
                  .map(
                      offer ->
                          Path.of(offer.origin()).getFileName()
                              + " "
                              + offer.kind()
                              + " "
                              + offer.name())
                  .toList());
    }
  }

  @Test
  void aRunOpensOnlyThePluginsThatItNames() throws Exception {
    ProcessBuilder run = Cli.child("validate", Cli.example("benchmarks/lorenz63-enkf.yaml"));
    run.environment().put("JAVA_OPTS", "-Xlog:class+load");

    assertThat(Cli.await(run).expect(0).out())
        .contains("io.medley.plugins.lorenz63.")
        .doesNotContain("io.medley.plugins.lorenz96.");
  }

  @Test
  void javaVerifiesEveryRewrittenClass() throws Exception {
    List<URL> urls = new ArrayList<>();
    List<String> classes = new ArrayList<>();
    try (Stream<Path> files = Files.walk(Cli.HOME)) {
      for (Path jar : files.filter(file -> file.toString().endsWith(".jar")).toList()) {
        urls.add(jar.toUri().toURL());
        try (ZipFile zip = new ZipFile(jar.toFile())) {
          zip.stream()
              .map(ZipEntry::getName)
              .filter(name -> name.matches("io/medley/.*\\.class"))
              .forEach(name -> classes.add(name.replace(".class", "").replace('/', '.')));
        }
      }
    }
    assertThat(classes).anyMatch(name -> name.contains("$$Lambda"));
    try (URLClassLoader loader =
        new URLClassLoader(urls.toArray(URL[]::new), ClassLoader.getPlatformClassLoader())) {
      for (String name : classes) {
        // Asking for its members links a class, which throws if it is malformed.
        assertThat(Class.forName(name, false, loader).getDeclaredFields()).isNotNull();
      }
    }
  }
}
