package io.medley.slurm;

import static org.assertj.core.api.Assertions.assertThat;

import io.medley.fields.Analyses;
import io.medley.fields.Coupled;
import io.medley.fields.TiledCycleIT;
import io.medley.testing.Cli;
import io.medley.testing.Python;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfEnvironmentVariable;
import org.junit.jupiter.api.io.TempDir;

@EnabledIfEnvironmentVariable(
    named = "MEDLEY_TEST_SLURM",
    matches = "1",
    disabledReason = "needs the Slurm that .ci/slurm starts")
@Tag("slow")
class EnsembleOnSlurmIT {
  @TempDir Path folder;

  private ProcessBuilder medley(String command, String out, String... options) {
    ProcessBuilder child =
        Cli.child(
            command, folder.resolve("p.yaml"), "--allow-external", "--out", folder.resolve(out));
    child.command().addAll(List.of(options));
    return child.directory(folder.toFile());
  }

  private void runLocally() throws Exception {
    Coupled.write(folder);
    Cli.await(medley("run", "local")).expect(0);
    Files.delete(folder.resolve("calls.txt"));
  }

  @Test
  void aCycledRunEqualsTheLocalOneAfterATaskIsCancelledAndAnotherHangs() throws Exception {
    runLocally();
    Coupled.trouble(
        folder,
        2,
        2,
        "rm \"$self\"; scancel \"$SLURM_ARRAY_JOB_ID\"_\"$SLURM_ARRAY_TASK_ID\"; sleep 600");
    Coupled.trouble(folder, 5, 3, "rm \"$self\"; sleep 600");
    assertThat(
            Cli.await(medley("run", Sweeps.AWKWARD, "--slurm", "--set=model.timeout=20"))
                .expect(0)
                .err())
        .contains("member 2", "member 5", "seemed to hang");
    Coupled.assertSame(folder.resolve(Sweeps.AWKWARD), folder.resolve("local"));
    assertThat(Coupled.calls(folder)).hasSize(17);
    assertThat(folder.resolve("pwned")).doesNotExist();
  }

  @Test
  void aKilledSubmitterResumesWithTheTasksThatOutlivedIt() throws Exception {
    runLocally();
    Coupled.trouble(folder, 5, 2, "until [ -f \"$1/go\" ]; do sleep 0.1; done");
    Process killed = medley("run", "out", "--slurm").start();
    Sweeps.await(() -> Coupled.calls(folder).contains("5 2"));
    killed.destroyForcibly().waitFor();
    assertThat(Cli.await(medley("run", "out", "--resume")).expect(2).err())
        .contains("has tasks in Slurm's queue");

    Process resumed =
        medley("run", "out", "--slurm", "--resume")
            .redirectError(folder.resolve("err").toFile())
            .start();
    Sweeps.awaitText(folder.resolve("err"), "still in the queue");
    Cli.write(folder.resolve("go"), "");
    assertThat(resumed.waitFor()).isZero();
    Coupled.assertSame(folder.resolve("out"), folder.resolve("local"));
    assertThat(Coupled.calls(folder)).hasSize(15).doesNotHaveDuplicates();
  }

  @Test
  void aCyclesTilesEqualTheLocalOnes() throws Exception {
    Python.run(folder, TiledCycleIT.GLOBAL);
    Cli.await(medley("run", "local")).expect(0);
    Cli.await(
            medley(
                "run", Sweeps.AWKWARD, "--slurm", "--set=slurm={tiles-per-task: 2, memory: 400M}"))
        .expect(0);
    for (String file : List.of("analysis.nc", "stations.csv", "field-maps.csv")) {
      assertThat(folder.resolve(Sweeps.AWKWARD).resolve(file))
          .hasSameBinaryContentAs(folder.resolve("local").resolve(file));
    }
  }

  @Test
  void tilesEqualTheLocalOnes() throws Exception {
    Python.run(folder, Analyses.GLOBAL + "write()");
    Cli.await(medley("analyse", "local", "--set=filter=auto")).expect(0);
    assertThat(
            Cli.await(
                    medley(
                        "analyse",
                        Sweeps.AWKWARD,
                        "--slurm",
                        "--set=filter=auto",
                        "--set=slurm={tiles-per-task: 1, memory: 400M}"))
                .expect(0)
                .err())
        .contains("Submitting");
    for (String file : List.of("analysis.nc", "stations.csv", "field-maps.csv")) {
      assertThat(folder.resolve(Sweeps.AWKWARD).resolve(file))
          .hasSameBinaryContentAs(folder.resolve("local").resolve(file));
    }
  }
}
