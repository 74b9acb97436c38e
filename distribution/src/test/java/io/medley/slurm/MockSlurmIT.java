package io.medley.slurm;

import static org.assertj.core.api.Assertions.assertThat;

import io.medley.cli.Main;
import io.medley.config.pipeline.SlurmSettings;
import io.medley.fields.Coupled;
import io.medley.testing.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Runs --slurm against shell scripts in the place of Slurm's programs. */
@Tag("slow")
class MockSlurmIT {
  private static final String RUN_AT_ONCE =
      """
      while [ "${1#--}" != "$1" ]; do shift; done
      SLURM_ARRAY_TASK_ID=0 sh "$@" >"${1%/*}/1_0.log" 2>&1 && state=COMPLETED || state=FAILED
      echo 1
      """;
  private static final String LARGE_CASE =
      """
      model: lorenz96
      observations: {error: {type: gaussian, variance: 1}}
      twin: {interval: 0.05, cycles: 1}
      filter: enkf
      sweep: {ensemble.size: [80000]}
      """;

  @TempDir Path scratch;
  private Path bin;
  private Path sweep;
  private Path out;

  @BeforeEach
  void install() throws IOException {
    bin = Files.createDirectory(scratch.resolve("bin"));
    sweep = Sweeps.write(scratch);
    out = scratch.resolve(Sweeps.AWKWARD);
    mock("scontrol", "echo 'MaxArraySize            = 1'");
    mock("squeue", "cat queue 2>/dev/null; true");
    mock("scancel", "rm -f queue");
  }

  @Test
  void resumesWhatACancelledTaskLeftAndEqualsTheLocalRun() throws Exception {
    // Array 1 is cancelled unstarted; the others run at once. The second squeue fails.
    mock(
        "sbatch",
        """
        id=$(grep -c -e --parsable sbatch.calls)
        while [ "${1#--}" != "$1" ]; do shift; done
        [ $id = 1 ] && echo '1_0 CANCELLED None' >queue || SLURM_ARRAY_TASK_ID=0 sh "$@" >&2
        echo "$id;cluster"
        """);
    mock("squeue", "[ $(grep -c -e --array squeue.calls) != 2 ] && { cat queue; true; }");

    assertThat(
            Cli.await(medley("--set=slurm={cases-per-task: 3, memory: 1G, time: '1:30:00'}"))
                .expect(1)
                .err())
        .contains("squeue failed", "no result for 2 of 4 cases", "task 1_0 was cancelled")
        .contains("case 1 (10, $(touch pwned) it's %j), case 3");
    assertThat(out.resolve("results.csv")).doesNotExist();
    assertThat(calls("sbatch"))
        .contains("--array=0-0", "--mem=1024M", "-Xmx768m", "--time=1:30:00")
        .anyMatch(argument -> argument.endsWith("%%j %%%%/checkpoint/slurm/%A_%a.log"));

    assertThat(Cli.await(medley("--resume", "--set=slurm.cases-per-task=4")).expect(0).err())
        .contains("Submitted 2 of 4 cases as task 3_0");
    Sweeps.assertSameResults(out, Cli.run(scratch, sweep));
    assertThat(scratch.resolve("pwned")).doesNotExist();
  }

  @Test
  void followsAQueuedArrayWithoutSubmittingAndCancelsItOnASignal() throws Exception {
    mock("sbatch", "echo 8");
    Cli.write(scratch.resolve("queue"), "7_0 PENDING PartitionTimeLimit\n");
    Path err = scratch.resolve("err");
    Process process = medley("--resume").redirectError(err.toFile()).start();
    try {
      Sweeps.awaitText(err, "still in the queue");
    } finally {
      process.destroy();
      process.waitFor();
    }
    assertThat(err)
        .content()
        .contains("7_0 is waiting: PartitionTimeLimit", "Cancelled", "--resume");
    assertThat(scratch.resolve("queue")).doesNotExist();
    assertThat(scratch.resolve("sbatch.calls")).doesNotExist();
  }

  @ParameterizedTest
  @ValueSource(strings = {"QOSMaxSubmitJobPerUserLimit", "MaxJobCount limit reached"})
  void takesItsArraysBackAtASubmitLimit(String limit) throws Exception {
    mock(
        "sbatch",
        """
        [ -e queue ] && echo 'sbatch: error: %s' >&2 && exit 1
        echo '1_0 PENDING None' >queue; echo 1
        """
            .formatted(limit));
    assertThat(Cli.await(medley()).expect(1).err()).contains(limit, "Raise slurm.cases-per-task");
    assertThat(scratch.resolve("queue")).doesNotExist();
  }

  @Test
  void membersRunAsArraysAndACancelledOneIsTriedAgain() throws Exception {
    sweep = Coupled.write(scratch);
    mock("scontrol", "echo 'MaxArraySize = 3'");
    mock(
        "sbatch",
        """
        id=$(grep -c -e --parsable sbatch.calls)
        while [ "${1#--}" != "$1" ]; do case $1 in --array=*) last=${1#*0-};; esac; shift; done
        for task in $(seq 0 $last); do
          [ $id$task = 31 ] && echo '3_1 CANCELLED None' >queue || SLURM_ARRAY_TASK_ID=$task sh "$@" >&2
        done
        echo $id
        """);
    // As when the submitter ends a member that hangs.
    Coupled.trouble(scratch, 5, 3, "rm \"$self\"; echo 'seemed to hang' >medley.status; exit 143");
    assertThat(Cli.await(medley("--allow-external")).expect(0).err())
        .contains("member 2 did not finish, as task 3_1 was cancelled", "member 5 seemed to hang");
    assertThat(calls("sbatch")).contains("--no-requeue", "--array=0-2", "--array=0-1");
    Cli.call("run", sweep, "--allow-external", "--out", scratch.resolve("local")).expect(0);
    Coupled.assertSame(out, scratch.resolve("local"));
    assertThat(scratch.resolve("pwned")).doesNotExist();
  }

  @Test
  void membersAreThrottledMpiJobsWithTheUsersOptions() throws Exception {
    sweep = Coupled.write(scratch);
    mock("scontrol", "echo 'MaxArraySize = 3'");
    mock(
        "sbatch",
        """
        echo "$SLURM_NTASKS $*" >>lines
        while [ "${1#--}" != "$1" ]; do case $1 in --array=*) last=${1#*0-};; esac; shift; done
        for task in $(seq 0 ${last%\\%*}); do SLURM_ARRAY_TASK_ID=$task sh "$@" >&2; done
        echo "$(wc -l <lines);south"
        """);
    ProcessBuilder command =
        medley(
            "--allow-external",
            "--set=slurm={nodes: 2, tasks: 8, throttle: 2, options: [--exclusive, '--comment=$(touch pwned) x']}",
            "--sbatch=--clusters=north,south",
            "--sbatch",
            "--ntasks=6");
    command.environment().put("SLURM_NTASKS", "1");
    Cli.await(command).expect(0);
    List<String> lines = Files.readAllLines(scratch.resolve("lines"));
    assertThat(lines)
        .hasSize(6)
        .allMatch(line -> line.matches(" --.*--nodes=2 --ntasks=8 --exclusive .*--ntasks=6 .*"));
    assertThat(lines.get(1)).contains("--array=0-1%2 --dependency=afterany:1 --clusters=south");
    assertThat(lines.get(2)).contains("--array=0-2%2").doesNotContain("--dependency");
    assertThat(calls("sbatch")).contains("--comment=$(touch pwned) x");
    assertThat(calls("scontrol")).contains("--clusters=north");
    assertThat(scratch.resolve("pwned")).doesNotExist();
  }

  @Test
  void aPipelinesOptionsNeedConsentButTypedOnesDoNot() throws Exception {
    mock("sbatch", "echo 'no such resource' >&2; exit 1");
    assertThat(Cli.await(medley("--set=slurm.options=[--error=notes.txt]")).expect(2).err())
        .contains("slurm.options", "--allow-external");
    assertThat(Cli.await(medley("--sbatch=--job=mine")).expect(2).err()).contains("--job-name");
    assertThat(out).doesNotExist();
    assertThat(scratch.resolve("sbatch.calls")).doesNotExist();
    assertThat(Cli.await(medley("--sbatch=--gres=gpu:1")).expect(1).err())
        .contains("no such resource");
    assertThat(calls("sbatch")).contains("--gres=gpu:1");
  }

  @Test
  void judgesACaseByTheTasksMemoryAndNotItsOwn() throws Exception {
    mock("sbatch", "echo 1");
    ProcessBuilder command =
        medley("--set=sweep.ensemble.size=[1000000]", "--set=slurm.memory=200M");
    command.environment().put("JAVA_OPTS", "-Xmx32m");
    assertThat(Cli.await(command).expect(1).err())
        .contains("Raise slurm.memory")
        .doesNotContain("-Xmx");
    assertThat(scratch.resolve("sbatch.calls")).doesNotExist();
  }

  @Test
  void followsItsTasksToTheClusterThatSbatchChose() throws Exception {
    mock(
        "sbatch",
        "echo \"$(grep -c -e --parsable sbatch.calls)_0 PENDING Far\" >>queue; echo '1;south'");
    mock("squeue", "[ $1 != --clusters=south ] || { echo 'CLUSTER: south'; cat queue; }");
    Path err = scratch.resolve("err");
    ProcessBuilder first = medley("--set=slurm.cases-per-task=2").redirectError(err.toFile());
    first.environment().put("SBATCH_CLUSTERS", "north,south");
    Process killed = first.start();
    try {
      Sweeps.awaitText(err, "is waiting: Far");
    } finally {
      killed.destroyForcibly().waitFor();
    }

    Process resumed = medley("--resume").redirectError(err.toFile()).start();
    try {
      Sweeps.awaitText(err, "still in the queue: 2");
    } finally {
      resumed.destroy();
      resumed.waitFor();
    }
    assertThat(calls("sbatch")).containsOnlyOnce("--clusters=south");
    assertThat(calls("scontrol")).contains("--clusters=north");
    assertThat(calls("scancel")).contains("--clusters=south");
    assertThat(calls("squeue")).contains("--user=" + System.getProperty("user.name"));
  }

  @Test
  void waitsForTheLateFilesOfAPurgedTaskAndReadsNoCheckpoint() throws Exception {
    // The task runs at once, but its outcomes are still cut short and its checkpoints unreadable.
    mock(
        "sbatch",
        RUN_AT_ONCE
            + """
        for file in */checkpoint/case-*/*.outcome; do mv "$file" "$file.late"; echo cut >"$file"; done
        for file in */checkpoint/case-*/*.bin; do echo stale >"$file"; done
        """);
    Path err = scratch.resolve("err");
    Process process = medley("--set=slurm.cases-per-task=4").redirectError(err.toFile()).start();
    try {
      Sweeps.awaitText(err, "for their files");
      try (Stream<Path> files = Files.walk(out)) {
        for (Path late : files.filter(file -> file.toString().endsWith(".late")).toList()) {
          Files.move(
              late, Path.of(late.toString().replace(".late", "")), StandardCopyOption.ATOMIC_MOVE);
        }
      }
      assertThat(process.waitFor()).isZero();
    } finally {
      process.destroyForcibly();
    }
    Sweeps.assertSameResults(out, Cli.run(scratch, sweep));
  }

  @Test
  void pollsRarelyWhileATaskRuns() throws Exception {
    mock(
        "sbatch",
        "echo '1_0 RUNNING None' >queue; (sleep 5; echo '1_0 FAILED None' >queue) >/dev/null 2>&1 & echo 1");
    Cli.await(medley("--set=slurm.cases-per-task=4")).expect(1);
    // One poll before submitting, then at 1, 3 and 7 seconds. A slow machine makes fewer.
    assertThat(calls("squeue")).filteredOn("--array"::equals).hasSizeBetween(2, 4);
  }

  @Test
  void aTaskKeepsToWhatSlurmGrantedAndAcceptsTheMemoryThatIsAdvised() throws Exception {
    mock(
        "sbatch",
        "export SLURM_MEM_PER_CPU=128\n" + RUN_AT_ONCE + "echo \"1_0 $state None\" >queue");
    Cli.write(sweep, LARGE_CASE);
    Matcher advice =
        Pattern.compile("had too little memory; set slurm.memory to (\\d+M)")
            .matcher(Cli.await(medley()).expect(1).err());
    assertThat(advice.find()).isTrue();
    Cli.await(medley("--resume", "--set=slurm.memory=" + advice.group(1))).expect(0);

    // The ensemble in the checkpoint is larger than this heap.
    ProcessBuilder submitter = medley("--resume");
    submitter.environment().put("JAVA_OPTS", "-Xmx24m");
    assertThat(Cli.await(submitter).expect(0).err()).doesNotContain("Submitted");
  }

  @Test
  void runsAgainARepeatWhoseCheckpointWasDeleted() throws Exception {
    mock("sbatch", RUN_AT_ONCE);
    Cli.call("run", sweep, "--out", out).expect(0);
    Files.delete(out.resolve("checkpoint/case-2/repeat-2.bin"));
    assertThat(Cli.await(medley("--resume")).expect(0).err()).contains("Submitted 1 of 4 cases");
    assertThat(out.resolve("checkpoint/case-2/repeat-2.bin")).exists();
  }

  @Test
  void writesNothingWithoutSbatch() throws Exception {
    // The launcher needs a PATH, and a real sbatch may be on it.
    ProcessBuilder command = medley();
    command.command().set(0, Main.class.getName());
    command
        .command()
        .addAll(
            0, List.of(System.getProperty("java.home") + "/bin/java", "-cp", Cli.HOME + "/lib/*"));
    command.environment().put("PATH", bin.toString());
    assertThat(Cli.await(command).expect(2).err()).contains("sbatch is not on the PATH");
    assertThat(out).doesNotExist();
  }

  @Test
  void refusesAPipelineThatIsNoSweep() {
    assertThat(Cli.call("run", Cli.example("nile.yaml"), "--slurm", "--out", out).expect(2).err())
        .contains("has no \"sweep\"");
    assertThat(out).doesNotExist();
  }

  @Test
  void refusesSettingsThatSlurmCouldMisread() {
    for (String setting :
        List.of(
            "partition=a --wrap=x",
            "time=soon",
            "memory=4000",
            "memory=1M",
            "cpus=0",
            "wrap=x",
            "options=[-N2]",
            "options=[run.sh]",
            "options=[--array=1-9]",
            "throttle=0")) {
      assertThat(Cli.call("validate", sweep, "--set", "slurm." + setting).expect(2).err())
          .contains("slurm", setting.substring(0, setting.indexOf('=')));
    }
  }

  @Test
  void readsTheTighterOfTwoArrayLimits() {
    assertThat(
            Cluster.of(
                SlurmSettings.defaults(),
                List.of(),
                "MaxArraySize = 900\nMaxJobCount = 50\nSchedulerParameters = a,max_array_tasks=30"))
        .isEqualTo(new Cluster(SlurmSettings.defaults(), List.of(), 30, 50));
  }

  private ProcessBuilder medley(String... options) {
    ProcessBuilder command =
        Cli.child("run", sweep, "--slurm", "--out", out).directory(scratch.toFile());
    command.command().addAll(List.of(options));
    command.environment().put("PATH", bin + ":" + System.getenv("PATH"));
    command.environment().put("JAVA_HOME", System.getProperty("java.home"));
    command.environment().put("JAVA_OPTS", "-XX:TieredStopAtLevel=1");
    return command;
  }

  private void mock(String program, String body) {
    String script = "#!/bin/sh\nprintf '%s\\n' \"$@\" >>" + program + ".calls\n" + body + "\n";
    assertThat(Cli.write(bin.resolve(program), script).toFile().setExecutable(true)).isTrue();
  }

  private List<String> calls(String program) throws IOException {
    return Files.readAllLines(scratch.resolve(program + ".calls"));
  }
}
