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
  /** Each rank prints its number, its node and the sum of all ranks. */
  private static final String RANKS =
      """
      #include <mpi.h>
      #include <stdio.h>
      #include <stdlib.h>
      int main(int count, char **words) {
        int rank, sum;
        MPI_Init(&count, &words);
        MPI_Comm_rank(MPI_COMM_WORLD, &rank);
        MPI_Allreduce(&rank, &sum, 1, MPI_INT, MPI_SUM, MPI_COMM_WORLD);
        printf("%d:%s:%d\\n", rank, getenv("SLURMD_NODENAME"), sum);
        return MPI_Finalize();
      }
      """;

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
    String said =
        Cli.await(
                medley(
                    "run",
                    Sweeps.AWKWARD,
                    "--slurm",
                    "--set=slurm={tiles-per-task: 2, memory: 400M}"))
            .expect(0)
            .err();
    String name = said.replaceAll("(?s).*job arrays named ([^,]+),.*", "$1");
    // Six members cross one interval, and each of two analyses has two tasks.
    assertThat(
            Cli.await(new ProcessBuilder("squeue", "-hr", "--states=all", "--name=" + name)).out())
        .hasLineCount(10);
    for (String file : List.of("analysis.nc", "smoothed.nc", "stations.csv", "field-maps.csv")) {
      assertThat(folder.resolve(Sweeps.AWKWARD).resolve(file))
          .hasSameBinaryContentAs(folder.resolve("local").resolve(file));
    }
  }

  @Test
  void membersAreMpiJobsOnTwoNodesAndTakeTurns() throws Exception {
    runLocally();
    Cli.write(folder.resolve("ranks.c"), RANKS);
    Cli.await(
            new ProcessBuilder("mpicc.mpich", "-o", "case/ranks", "ranks.c")
                .directory(folder.toFile()))
        .expect(0);
    // Each member's two nodes have room for another, so only the throttle keeps them apart.
    Cli.write(
        folder.resolve("case/run.sh"),
        """
        set -e
        mkdir "$1/busy"
        echo $(UCX_TLS=tcp UCX_NET_DEVICES=lo srun --mpi=pmi2 ./ranks | sort) "$NOTE" >>"$1/ranks.txt"
        sh model.sh "$1"
        rmdir "$1/busy"
        """);
    ProcessBuilder command =
        medley(
            "run",
            "out",
            "--slurm",
            "--set=model.command=[sh, run.sh, " + folder + "]",
            "--set=model.retries=0",
            "--set=slurm={partition: pair, nodes: 2, throttle: 1, options: [--ntasks-per-node=2]}",
            "--sbatch=--export=ALL,NOTE=a b");
    // As if the submitter were itself a job.
    command.environment().put("SLURM_NTASKS", "1");
    Cli.await(command).expect(0);
    Coupled.assertSame(folder.resolve("out"), folder.resolve("local"));
    assertThat(Files.readAllLines(folder.resolve("ranks.txt")))
        .hasSize(15)
        .containsOnly("0:a:6 1:a:6 2:b:6 3:b:6 a b");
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
                        "--set=slurm={tiles-per-task: 1, memory: 400M, nodes: 9, tasks: 9}"))
                .expect(0)
                .err())
        .contains("Submitting");
    for (String file : List.of("analysis.nc", "stations.csv", "field-maps.csv")) {
      assertThat(folder.resolve(Sweeps.AWKWARD).resolve(file))
          .hasSameBinaryContentAs(folder.resolve("local").resolve(file));
    }
  }
}
