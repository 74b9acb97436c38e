package io.medley.packaging;

import static org.assertj.core.api.Assertions.assertThat;

import io.medley.testing.Cli;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.StandardCharsets;
import java.nio.file.DirectoryStream;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CallSiteCompilerTest {
  private static final String PACKAGE = "io/medley/packaging";

  @Test
  void compiledCallSitesDoWhatJavasOwnDo(@TempDir Path folder) throws Exception {
    Path jar = folder.resolve("sample.jar");
    Path classes = Cli.ROOT.resolve("distribution/target/test-classes").resolve(PACKAGE);
    try (FileSystem inside = FileSystems.newFileSystem(jar, Map.of("create", true));
        DirectoryStream<Path> files = Files.newDirectoryStream(classes, "CallSites*")) {
      Path target = Files.createDirectories(inside.getPath(PACKAGE));
      for (Path file : files) {
        Files.copy(file, target.resolve(file.getFileName().toString()));
      }
    }

    CallSiteCompiler.main(new String[] {folder.toString()});

    try (URLClassLoader loader = new URLClassLoader(new URL[] {jar.toUri().toURL()}, null)) {
      Object compiled = loader.loadClass(CallSites.class.getName()).getConstructor().newInstance();
      assertThat(((Supplier<?>) compiled).get()).isEqualTo(new CallSites().get());
      assertThat(loader.getResourceAsStream(PACKAGE + "/CallSites.class"))
          .asString(StandardCharsets.ISO_8859_1)
          .contains("CallSites$$Lambda13");
    }
  }
}
