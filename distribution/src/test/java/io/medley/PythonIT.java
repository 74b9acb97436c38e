package io.medley;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.medley.testing.Cli;
import io.medley.testing.Python;
import java.nio.file.Path;
import java.util.stream.Stream;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("slow")
class PythonIT {
  private static final Path PACKAGE = Cli.ROOT.resolve("distribution/python");

  @TempDir Path scratch;

  @BeforeAll
  static void needTheTools() throws Exception {
    String tools = "import build, ensurepip, flake8, mypy, pandas, pytest, setuptools, wheel";
    assumeTrue(
        Cli.await(new ProcessBuilder(Python.program(), "-c", tools)).status() == 0,
        "needs Python's tools for packages, tests and lint, which .ci/run installs");
  }

  private static String succeed(Path folder, Object... command) throws Exception {
    ProcessBuilder process = new ProcessBuilder(Stream.of(command).map(String::valueOf).toList());
    process.environment().remove("PYTHONPATH");
    Cli.Exit exit = Cli.await(process.directory(folder.toFile()));
    assertThat(exit.status()).as(exit.out() + exit.err()).isZero();
    return exit.out();
  }

  @Test
  void flake8AndMypyFindNothing() throws Exception {
    succeed(Cli.ROOT, Python.program(), "-m", "flake8", ".");
    succeed(Cli.ROOT, Python.program(), "-m", "mypy");
  }

  @Test
  void theWheelPassesItsTestsOutsideTheCheckoutAndTheFolderInstallsToo() throws Exception {
    succeed(
        scratch, Python.program(), "-m", "build", "--no-isolation", "--outdir", "dist", PACKAGE);
    Path wheel =
        scratch.resolve(
            "dist/medley-" + System.getProperty("medley.version") + "-py3-none-any.whl");
    try (ZipFile zip = new ZipFile(wheel.toFile())) {
      assertThat(zip.stream().map(entry -> entry.getName()))
          .contains(
              "medley/py.typed", "medley/home/THIRD-PARTY.md", "medley/home/licenses/MIT.txt");
    }
    succeed(
        scratch,
        Python.program(),
        "-m",
        "venv",
        "--system-site-packages",
        "--without-pip",
        "my env");
    Path python = scratch.resolve("my env/bin/python");
    succeed(scratch, python, "-m", "pip", "install", "--no-index", "--no-deps", wheel);
    assertThat(succeed(scratch, "env", "MEDLEY_CACHE=" + scratch, "my env/bin/medley", "--version"))
        .startsWith("Medley ");
    succeed(
        scratch,
        "env",
        "MEDLEY_CACHE=" + scratch,
        python,
        "-m",
        "pytest",
        "-q",
        "-p",
        "no:cacheprovider",
        "--import-mode=importlib",
        PACKAGE.resolve("tests"));

    succeed(
        scratch,
        python,
        "-m",
        "pip",
        "install",
        "--no-index",
        "--no-deps",
        "--no-build-isolation",
        "--force-reinstall",
        PACKAGE);
    String script =
        "import medley; print(medley.__file__, medley.validate('"
            + Cli.example("nile.yaml")
            + "'))";
    // One start gains nothing from a class archive, and none can be written there.
    assertThat(succeed(scratch, "env", "MEDLEY_CACHE=/dev/null", python, "-c", script))
        .contains("my env", "100 cycles");
  }
}
