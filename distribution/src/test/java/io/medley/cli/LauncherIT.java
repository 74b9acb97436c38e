package io.medley.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.medley.testing.Cli;
import io.medley.testing.Python;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Tag("slow")
class LauncherIT {
  @TempDir Path scratch;

  private Cli.Exit validate(Map<String, String> environment) throws Exception {
    ProcessBuilder command =
        new ProcessBuilder(
            "sh",
            "-c",
            "f=$(printf 'Fl\\303\\274sse.yaml'); cp \"$1\" \"$f\"; \"$0\" validate \"$f\"; s=$?; rm \"$f\"; exit $s",
            Cli.HOME.resolve("bin/medley").toString(),
            Cli.example("benchmarks/lorenz63-enkf.yaml").toString());
    command.environment().putAll(environment);
    return Cli.await(command.directory(scratch.toFile()));
  }

  /** Gives an installation the tests' own class archive in a cache, which saves making it. */
  private Path lendArchive(Path home, Path cache) throws Exception {
    validate(Map.of("MEDLEY_CACHE", Cli.HOME + "/cache")).expect(0);
    String java =
        Cli.await(
                new ProcessBuilder(
                    "sh",
                    "-c",
                    "readlink -f \"$(command -v \"${JAVA_HOME:+$JAVA_HOME/bin/}java\")\""))
            .out()
            .strip();
    Path own = Path.of(Cli.HOME + "/cache" + Cli.HOME.toRealPath() + java + ".jsa");
    Path lent = Path.of(cache.toString() + home.toRealPath() + java + ".jsa");
    Files.createDirectories(lent.getParent());
    Files.copy(Path.of(own + ".sum"), Path.of(lent + ".sum"));
    return Files.copy(own, lent);
  }

  @Test
  void aDamagedClassArchiveIsMadeAgain() throws Exception {
    Map<String, String> cache = Map.of("MEDLEY_CACHE", scratch.toString());
    Path archive = lendArchive(Cli.HOME, scratch);
    FileTime made = Files.getLastModifiedTime(archive);
    validate(cache).expect(0);
    assertThat(Files.getLastModifiedTime(archive)).isEqualTo(made);
    byte[] damaged = Files.readAllBytes(archive);
    Arrays.fill(damaged, damaged.length / 20, damaged.length / 2, (byte) 0x55);
    Files.delete(archive);
    Files.write(archive, damaged);
    validate(cache).expect(0);
    assertThat(Arrays.equals(Files.readAllBytes(archive), damaged)).isFalse();
  }

  @Test
  void theClassArchiveIsMadeAgainForOtherJarsOfTheSameDate() throws Exception {
    Path home = scratch.resolve("home");
    Cli.await(new ProcessBuilder("cp", "-Rp", Cli.HOME.toString(), home.toString())).expect(0);
    ProcessBuilder command = new ProcessBuilder(home.resolve("bin/medley").toString(), "--version");
    Path archive = lendArchive(home, home.resolve("cache"));
    FileTime made = Files.getLastModifiedTime(archive);
    Cli.await(command).expect(0);
    assertThat(Files.getLastModifiedTime(archive)).isEqualTo(made);
    Path jar;
    try (DirectoryStream<Path> jars =
        Files.newDirectoryStream(home.resolve("lib"), "medley-core-*")) {
      jar = jars.iterator().next();
    }
    FileTime date = Files.getLastModifiedTime(jar);
    try (FileSystem inside = FileSystems.newFileSystem(jar)) {
      Files.writeString(inside.getPath("upgraded"), "yes");
    }
    Files.setLastModifiedTime(jar, date);

    command.environment().put("JAVA_OPTS", "-Xlog:class+load");
    assertThat(Cli.await(command).expect(0).out())
        .contains("io.medley.cli.Main source: shared objects file");
  }

  @ParameterizedTest
  @CsvSource({"17.0.15, false", "21.0.4, false", "25, true"})
  void onlyAJavaThatWouldWarnOfLibnetcdfIsToldToAllowIt(String version, boolean told)
      throws Exception {
    Path java = Files.createDirectory(scratch.resolve("bin")).resolve("java");
    Files.writeString(java, "#!/bin/sh\necho \"$@\"\n");
    assertThat(java.toFile().setExecutable(true)).isTrue();
    Files.writeString(scratch.resolve("release"), "JAVA_VERSION=\"" + version + "\"\n");

    String folder = scratch.toString();
    String options = validate(Map.of("JAVA_HOME", folder, "MEDLEY_CACHE", folder)).expect(0).out();
    assertThat(options.contains("--enable-native-access=ALL-UNNAMED")).isEqualTo(told);
  }

  @ParameterizedTest
  @CsvSource({
    "17.0.15, ArchiveClassesAtExit",
    "24.0.1, ArchiveClassesAtExit",
    "25, AOTCacheOutput"
  })
  void aJavaThatHasAnAheadOfTimeCacheMakesThat(String version, String option) throws Exception {
    Path java = Files.createDirectory(scratch.resolve("bin")).resolve("java");
    Files.writeString(java, "#!/bin/sh\necho \"$@\" >>calls\n");
    assertThat(java.toFile().setExecutable(true)).isTrue();
    Files.writeString(scratch.resolve("release"), "JAVA_VERSION=\"" + version + "\"\n");

    validate(Map.of("JAVA_HOME", scratch.toString(), "MEDLEY_CACHE", scratch.toString())).expect(0);
    assertThat(Files.readAllLines(scratch.resolve("calls")).get(0)).contains("-XX:" + option + "=");
  }

  @Test
  void aCacheThatCannotBeWrittenDoesNotStopIt() throws Exception {
    // With no room for a byte, as under a full quota. The signal would end the shell instead.
    ProcessBuilder command =
        new ProcessBuilder(
            "sh",
            "-c",
            "trap '' XFSZ; ulimit -f 0; exec \"$0\" --version 2>&1",
            Cli.HOME.resolve("bin/medley").toString());
    command.environment().put("MEDLEY_CACHE", scratch.toString());
    assertThat(Cli.await(command).expect(0).out().strip()).startsWith("Medley ").hasLineCount(1);
    try (Stream<Path> files = Files.walk(scratch)) {
      assertThat(files.filter(Files::isRegularFile)).isEmpty();
    }
  }

  @Test
  void aChosenCollectorAndAMissingLocaleDoNotStopIt() throws Exception {
    validate(Map.of("_JAVA_OPTIONS", "-XX:+UseParallelGC")).expect(0);
    validate(Map.of("LC_ALL", "tlh_QO.UTF-8")).expect(0);
    validate(Map.of("LC_ALL", "", "LANG", "C.UTF-8", "LC_TIME", "tlh_QO.UTF-8")).expect(0);
  }

  @Test
  void helpIsACommandAndAMistypedOneGetsASuggestion() {
    assertThat(Cli.call("help", "run").expect(0).out()).startsWith("Usage: medley run");
    assertThat(Cli.call("rnu", "p.yaml").expect(2).err()).contains("Did you mean \"run\"?");
  }

  @Test
  void aProgramsStandardErrorIsKeptWithTheResults() throws Exception {
    String command = "[sh, -c, 'echo starting >&2; exec " + Python.program() + " lorenz63.py']";
    Cli.call(
            "run",
            Cli.example("external/lorenz63.yaml"),
            "--allow-external",
            "--out",
            scratch,
            "--set=model.command=" + command,
            "--set=twin={interval: 0.1, cycles: 2}")
        .expect(0);
    assertThat(scratch.resolve("stderr/run.log")).content().contains("starting");
  }

  @Test
  void everyLibraryHasItsNotice() throws IOException {
    String notices = Files.readString(Cli.HOME.resolve("THIRD-PARTY.md"));
    List<String> named =
        Pattern.compile("`((lib|plugins)/.+?)`")
            .matcher(notices)
            .results()
            .map(found -> found.group(1))
            .toList();
    try (Stream<Path> files = Files.walk(Cli.HOME)) {
      for (Path jar : files.filter(file -> file.toString().endsWith(".jar")).toList()) {
        try (ZipFile zip = new ZipFile(jar.toFile())) {
          if (zip.stream()
              .map(entry -> entry.getName())
              .anyMatch(name -> name.matches("(?!io/medley/).*\\.(class|min\\.js)"))) {
            assertThat(named)
                .as(jar.toString())
                .anyMatch(Cli.HOME.relativize(jar).toString()::startsWith);
          }
        }
      }
    }
  }
}
