package io.medley.forcing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.medley.testing.Cli;
import io.medley.testing.Results;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class GroupsIT {
  private static final String LEVELS =
      """
      by: station
      model: {type: linear, variables: [level], transition: [[1]], noise: {variance: 0.04}}
      observations: {file: data.csv, error: {type: gaussian, variance: 1}}
      ensemble: {size: 1000, time: 0, mean: 11, variance: 25}
      """;

  @TempDir Path scratch;

  private Job levels() {
    return new Job(scratch, LEVELS).withCase("two-stations");
  }

  @Test
  void eachStationGetsItsExactKalmanFilter() {
    Results results = levels().run();
    assertThat(results.cells("estimates.csv", "group")).hasSize(60).startsWith("A").endsWith("B");
    assertThat(results.estimates("level")[29]).isCloseTo(11.149, within(0.425 / 4));
    assertThat(results.estimates("level")[59]).isCloseTo(12.652, within(0.425 / 4));
    assertThat(results.estimates("level_sd")[59]).isCloseTo(0.425, withinPercentage(20));
    assertThat(results.score("log_likelihood"))
        .isCloseTo(
            results.score("groups/A/log_likelihood") + results.score("groups/B/log_likelihood"),
            within(1e-6));
  }

  @Test
  void whereChoosesOneStation() {
    Results results = levels().run("by=null", "observations.where={station: B}");
    assertThat(Job.last(results.estimates("level"))).isCloseTo(12.652, within(0.425 / 4));
  }

  @Test
  void tablesWithTheColumnAreSplitAndOthersShared() {
    Results results =
        levels()
            .with("data.csv", "t,station,level", "1,1,", "1,2,", "1,3,")
            .with("doses.csv", "t,station,AMT", "0,2.0,20", "0,1.0,10")
            .with("u.csv", "t,u", "0,0.5", "1,0.5")
            .run(
                "model={type: equations, map: {level: level + u}}",
                "ensemble.variance=0",
                "ensemble.size=4",
                "inputs={file: u.csv, columns: u}",
                "events={file: doses.csv, set: {level: AMT}}");
    assertThat(results.estimates("level")).containsExactly(10.5, 20.5, 11.5);
  }

  @Test
  void namesStayTextInTablesAndPaths() throws IOException {
    Results results =
        levels()
            .with(
                "data.csv", "t,station,level", "1,../../x,1", "1,=1+1,2", "1,\"a,b\",3", "1,007,4")
            .run("checkpoint.seconds=1e-9");
    assertThat(results.cells("estimates.csv", "group"))
        .containsExactly("../../x", "'=1+1", "a,b", "007");
    assertThat(results.summary("groups/007/status")).isNotEmpty();
    try (Stream<Path> folders = Files.list(results.folder().resolve("checkpoint"))) {
      assertThat(folders.filter(Files::isDirectory).map(folder -> folder.getFileName().toString()))
          .hasSize(4)
          .allMatch(name -> name.matches("group-[0-9a-f]{16}"));
    }
  }

  @Test
  void aResumedRunTakesNewRowsAndNewGroupsWhereverTheyStand() {
    Job job = levels().with("data.csv", "t,station,level", "1,A,10", "1,B,12");
    job.resume("repeats=2", "ensemble.size=20").expect(0);
    job.with("data.csv", "t,station,level", "1,C,9", "1,A,10", "1,B,12", "2,B,13");
    job.assertResumesLikeAFreshRun("repeats=2", "ensemble.size=20");
  }

  @Test
  void shortGroupsShareOneFileUntilTheyGrow() throws IOException {
    String[] settings = {"ensemble.size=20", "smoother.lag=1", "forecast.steps=1", "late=1"};
    String first = "t,station,level\n1,A,10\n2,A,11\n3,A,9\n1,B,12\n2,B,13\n3,B,12";
    Job job = levels().with("data.csv", first);
    job.resume(settings).expect(0);
    Path checkpoint = job.resumed().folder().resolve("checkpoint");
    assertThat(checkpoint).isDirectoryNotContaining(Files::isDirectory);

    job.with("data.csv", first.replace("1,B,12", "1,B,14"));
    assertThat(job.resume(settings).expect(2).err()).contains("data.csv:5", "has changed");

    String more =
        IntStream.range(4, 1500).mapToObj(t -> t + ",B," + t % 7).collect(Collectors.joining("\n"));
    job.with("data.csv", first.replace("3,A,9", "3,A,8"), more)
        .assertResumesLikeAFreshRun(settings);
    assertThat(checkpoint.toFile().listFiles(File::isDirectory)).hasSize(1);

    Path pack = checkpoint.resolve("groups.bin");
    Files.write(pack, Arrays.copyOf(Files.readAllBytes(pack), (int) Files.size(pack) - 9));
    job.with("data.csv", first, more, "1500,B,3").assertResumesLikeAFreshRun(settings);
  }

  /** Has enough groups to fill several blocks of the pack. */
  private Job manyStations(String... lastRows) {
    Stream<String> rows =
        IntStream.range(0, 600).mapToObj(k -> (1 + k % 2) + ",s" + k / 2 + "," + (k % 5 + 9));
    return levels()
        .with(
            "data.csv",
            "t,station,level",
            rows.collect(Collectors.joining("\n")),
            String.join("\n", lastRows));
  }

  @Test
  void manyGroupsGiveWhatTheyGiveWhenAddedToARun() {
    String[] settings = {"ensemble.size=20", "gate=0.3", "smoother.lag=1", "repeats=2"};
    levels().with("data.csv", "t,station,level", "1,s0,9").resume(settings).expect(0);
    manyStations("1,last,10").assertResumesLikeAFreshRun(settings);
  }

  @Test
  void aFaultInTheLastOfManyGroupsLeavesEarlierResultsAlone() {
    Job job = manyStations("1,last,10");
    job.resume("ensemble.size=20").expect(0);
    String before = job.resumed().text("estimates.csv");

    manyStations("-1,early,10", "-2,last,10");
    Cli.Exit refused =
        Cli.call(
                "run",
                scratch.resolve("given.yaml"),
                "--set=ensemble.size=20",
                "--set=gate=0.01",
                "--out",
                job.resumed().folder(),
                "--force")
            .expect(2);
    assertThat(refused.err())
        .contains("data.csv:602", "group early", "data.csv:603", "group last")
        .doesNotContain("repeat 1");
    assertThat(job.resumed().text("estimates.csv")).isEqualTo(before);

    manyStations("1,last,10", "2,last,11").assertResumesLikeAFreshRun("ensemble.size=20");
  }

  @Test
  void aSweepHasARowForEachCaseAndGroupWithItsParameters() {
    Results results =
        levels()
            .run(
                "parameters={drift: {estimate: {mean: 0, sd: 1}}}",
                "model.offset=[drift]",
                "sweep={filter: [etkf, enkf]}");
    assertThat(results.cells("results.csv", "case")).containsExactly("1", "1", "2", "2");
    assertThat(results.cells("results.csv", "group")).containsExactly("A", "B", "A", "B");
    Results single =
        levels()
            .run(
                "parameters={drift: {estimate: {mean: 0, sd: 1}}}",
                "model.offset=[drift]",
                "filter=etkf");
    assertThat(results.numbers("results.csv", "drift")[1])
        .isEqualTo(single.score("groups/B/posterior/drift/mean"));
    assertThat(results.numbers("results.csv", "drift_q95")[1])
        .isEqualTo(single.score("groups/B/posterior/drift/q95"));
  }

  @Test
  void faultsNameTheColumnOrTheGroup() {
    assertThat(levels().refusal("by=staton")).contains("by:", "Did you mean \"station\"");
    assertThat(
            levels()
                .with("u.csv", "t,station,u", "0,A,1", "30,A,1")
                .refusal("inputs={file: u.csv, columns: u}"))
        .contains("no rows", "group B");
  }

  @Test
  void theophyllineRunsFromTheUntouchedFile() {
    // Subject 1's figures are METHOD's posterior, in which the error's variance is about 0.66.
    Results results =
        new Job(
                scratch,
                """
        by: Subject
        parameters:
          ka: {estimate: {mean: 1.9, sd: 1.5}, lower: 0}
          ke: {estimate: {mean: 0.09, sd: 0.048}, lower: 0}
          V: {estimate: {mean: 0.57, sd: 0.3}, lower: 0}
        model: {type: equations, derivatives: {gut: -ka*gut, body: ka*gut - ke*body}, step: 0.05}
        events: {file: '%1$s', time: Time, where: {Time: 0}, set: {gut: gut + Dose}}
        observations:
          file: '%1$s'
          time: Time
          operator: {type: equations, values: {conc: body/V}}
          error: {type: gaussian, variance: 0.66}
        ensemble: {size: 4000, mean: 0, variance: 0}
        filter: sir
        """
                    .formatted(Cli.sharedData("as-found/theophylline.csv")))
            .run();
    assertThat(results.cells("estimates.csv", "group").stream().distinct()).hasSize(12);
    assertThat(results.score("groups/1/posterior/V/mean")).isCloseTo(0.368, within(0.022));
    assertThat(results.score("groups/1/posterior/ke/mean")).isCloseTo(0.0562, within(0.0096));
  }

  @Test
  void eachGroupGoesOnWhereItsMembersWereLeft() throws IOException {
    Job job =
        new Job(
            scratch,
            """
            by: site
            model: {type: equations, derivatives: {age: 1, total: 1}}
            events: {after: observation, set: {total: 0}}
            observations:
              file: y.csv
              time: date
              time-unit: days
              operator: {type: select, variables: [total]}
              error: {type: gaussian, variance: 1}
            ensemble: {size: 4, mean: 0, variance: 0}
            filter: etkf
            output: {members: true}
            """);
    job.with(
        "y.csv",
        "site,date,total",
        "A,2020-01-01,",
        "A,2020-01-03,",
        "B,2020-01-02,",
        "B,2020-01-07,");
    Files.copy(job.run().folder().resolve("members.csv"), scratch.resolve("start.csv"));

    job.with("y.csv", "site,date,total", "A,2020-01-10,", "B,2020-01-10,");
    Results later = job.run("ensemble={file: start.csv}");
    assertThat(later.estimates("age")).containsExactly(new double[] {9, 8}, within(1e-9));
    assertThat(later.estimates("total")).containsExactly(new double[] {7, 3}, within(1e-9));
  }

  private Job sites() {
    return new Job(
        scratch,
        """
        by: site
        model: {type: equations, derivatives: {x: 0}}
        observations: {file: y.csv, time: t, error: {type: gaussian, variance: 1}}
        ensemble: {size: 4, mean: 0, variance: 1}
        filter: etkf
        """);
  }

  @Test
  void aSweepRunsTheGroupsThatOnlyALaterCaseHas() {
    Results sweep =
        sites()
            .with("y.csv", "site,t,x", "A,0,1")
            .with("more.csv", "site,t,x", "A,0,1", "B,0,1")
            .run("sweep={observations.file: [y.csv, more.csv]}");
    assertThat(sweep.cells("results.csv", "group")).containsExactly("A", "B", "A", "B");
    assertThat(sweep.cells("results.csv", "status")).containsExactly("ok", "failed", "ok", "ok");
  }

  @Test
  void eventsUnderAnotherSpellingOfAGroupAreWarnedOf() {
    Job job = sites().with("y.csv", "site,t,x", "A,0,1", "B,0,1");
    String doses = "events={file: doses.csv, time: t, set: {x: 1}}";
    assertThat(job.with("doses.csv", "site,t", "a,0", "B,0").run(doses).text("summary.json"))
        .contains("belong to no group");
    assertThat(job.with("doses.csv", "site,t", "B,0").run(doses).text("summary.json"))
        .doesNotContain("belong to no group");
  }
}
