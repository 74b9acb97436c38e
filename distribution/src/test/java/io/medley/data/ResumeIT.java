package io.medley.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.medley.testing.Cli;
import io.medley.testing.Results;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The daily job: what --resume takes in, and what it and --force refuse to do. */
@Tag("slow")
class ResumeIT {
  @TempDir Path scratch;

  @ParameterizedTest
  @MethodSource(Filters.ALL)
  @ValueSource(
      strings = {
        "{type: engmf, adapt: {optimizer: newton}}",
        "{type: engmf, covariance: shrinkage, adapt: {optimizer: adam}}",
        "{type: engmf, covariance: localization, adapt: {optimizer: sgd}}",
        "{type: letkf, adapt: {}, recover: true, rotate: true}"
      })
  void appendedRowsGiveTheResultsOfOneRun(String filter) {
    Station station = new Station(scratch, "filter=" + filter, "repeats=2");
    for (int days : new int[] {2, 25, 25}) {
      station.withDays(days).run("--resume").expect(0);
    }
    station.withDays(60).assertResumesExactly();
  }

  @Test
  void aSweepTakesInAppendedRows() {
    Station station = new Station(scratch, "sweep.ensemble.size=[10, 20]", "repeats=2");
    station.withDays(20).run().expect(0);
    station.withDays(40).assertResumesExactly();
  }

  @Test
  void theFileMayMoveAndTheForecastChange() throws IOException {
    new Station(scratch).withDays(10).run().expect(0);
    Station moved =
        new Station(
            scratch, "observations.file=moved.csv", "truth.file=moved.csv", "forecast.steps=1");
    Files.move(moved.withDays(12).data(), scratch.resolve("moved.csv"));
    moved.assertResumesExactly();
    assertThat(moved.out().resolve("pipeline.yaml")).content().contains("moved.csv");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          (2020-01-04),[^,]* | $1,7.5         | daily.csv:5 | 2020-01-04 has changed
          (2020-01-04.*),5   | $1,6           | daily.csv   | the truth at 2020-01-04 has changed
          2020-01-04.*       | ''             | daily.csv   | 2020-01-04 was used and is now gone
          \\z                | 2020-01-08,1,,, | daily.csv:12 | 2020-01-08 is new
          """)
  void changedRowsAreRefusedByName(String pattern, String replacement, String place, String cause)
      throws IOException {
    Station station = new Station(scratch).withDays(10);
    station.run().expect(0);
    Cli.write(station.data(), Files.readString(station.data()).replaceFirst(pattern, replacement));
    assertThat(refusal(station, "--resume")).contains(place, cause);
  }

  @Test
  void aChangedPipelineIsRefusedByKey() throws IOException {
    Station station = new Station(scratch).withDays(10);
    station.run().expect(0);
    assertThat(refusal(station, "--resume", "--set", "model.noise.variance=0.4"))
        .contains("model.noise.variance", "0.3", "0.4");

    Path own = station.out().resolve("pipeline.yaml");
    Cli.write(own, Files.readString(own).replace("seed: 1", "seed: 2"));
    assertThat(Cli.call("run", own, "--out", station.out(), "--resume").expect(2).err())
        .contains("seed");
  }

  @ParameterizedTest
  @CsvSource({
    "checkpoint/repeat-1.bin, truncated or damaged",
    "checkpoint/repeat-1.rows, shorter than",
    "estimates.csv, shorter than"
  })
  void aTruncatedFileIsNamedAndNothingIsLost(String name, String cause) throws IOException {
    Station station = new Station(scratch).withDays(10);
    station.run().expect(0);
    Path file = station.out().resolve(name);
    byte[] whole = Files.readAllBytes(file);
    Files.write(file, Arrays.copyOf(whole, whole.length / 2));
    assertThat(refusal(station.withDays(20), "--resume")).contains(file.toString(), cause);

    Files.delete(station.out().resolve("checkpoint/repeat-1.bin"));
    station.assertResumesExactly();
  }

  @Test
  void forceReplacesOnlyMedleysOwnFiles() throws IOException {
    Station station = new Station(scratch).withDays(10);
    station.run().expect(0);
    Path thesis = Cli.write(station.out().resolve("thesis.csv"), "mine");
    assertThat(refusal(station)).contains("--resume", "--force");

    new Station(scratch, "smoother=null").run("--force").expect(0);
    assertThat(thesis).hasContent("mine");
    assertThat(station.out().resolve("smoothed.csv")).doesNotExist();

    Cli.write(station.out().resolve("smoothed.csv"), "mine");
    assertThat(refusal(station, "--force")).contains("smoothed.csv", "did not write");
  }

  @ParameterizedTest
  @ValueSource(strings = {"estimates.csv", "summary.json.tmp", "pipeline.yaml", "checkpoint"})
  void aUsersFileUnderOneOfMedleysNamesIsLeftAlone(String name) throws IOException {
    Station station = new Station(scratch).withDays(10);
    Cli.write(Files.createDirectory(station.out()).resolve(name), "mine");
    assertThat(refusal(station, "--force")).contains(name, "did not write");
    assertThat(refusal(station, "--resume")).contains("not empty");
  }

  @Test
  void forceKeepsAResultThatTheNewRunReads() throws IOException {
    Station station = new Station(scratch).withDays(10);
    station.run().expect(0);
    assertThat(
            refusal(
                station,
                "--force",
                "--set",
                "observations.file=out/observations.csv",
                "--set",
                "observations.time=time"))
        .contains("observations.csv", "this run reads");
  }

  // Never write this folder again: it stands for those that users already have.
  @Test
  void aRunStoppedWithACheckpointOfFormat1Resumes() throws IOException {
    Path copy = copyOfFixture("format-1");
    Results results = new Results(copy.resolve("stopped"));
    String before = results.text("estimates.csv");
    assertThat(results.estimates("level")).hasSize(6);

    Cli.call("run", copy.resolve("gauge.yaml"), "--out", results.folder(), "--resume").expect(0);
    assertThat(results.text("estimates.csv")).startsWith(before);
    assertThat(results.cells("smoothed.csv", "time"))
        .hasSize(12)
        .isEqualTo(results.cells("estimates.csv", "time"));
    // The seventh day has no reading, so it shows the saved ensemble's drift and no filter's work.
    assertThat(results.estimates("level")[6] - results.estimates("level")[5])
        .isCloseTo(results.estimates("rise")[5], within(1e-9));
    assertThat(results.score("rejected")).isEqualTo(1);
  }

  // Nor this one. The gauge "broken" stopped it, and has been mended since.
  @Test
  void anUnfinishedRunWithAPackOfGroupsResumes() throws IOException {
    Path copy = copyOfFixture("groups-format-1");
    Path pipeline = copy.resolve("gauges.yaml");
    Path data = copy.resolve("gauges.csv");
    Results results = new Results(copy.resolve("stopped"));
    String rows = Files.readString(data);

    // Only the pack knows what the finished groups have read.
    Files.writeString(data, rows.replace("2,g17,", "2,g17,1"));
    assertThat(Cli.call("run", pipeline, "--out", results.folder(), "--resume").expect(2).err())
        .contains("has changed since it was used");

    Files.writeString(data, rows + "4,g17,3\n");
    Cli.call("run", pipeline, "--out", results.folder(), "--resume").expect(0);
    Results fresh = new Results(scratch.resolve("fresh"));
    Cli.call("run", pipeline, "--out", fresh.folder()).expect(0);
    assertThat(results.cells("estimates.csv", "group"))
        .hasSize(3 * 21 + 1)
        .isEqualTo(fresh.cells("estimates.csv", "group"));
    assertThat(results.estimates("level")).containsExactly(fresh.estimates("level"), within(1e-9));
  }

  private Path copyOfFixture(String name) throws IOException {
    Path fixture = Cli.ROOT.resolve("distribution/src/test/resources").resolve(name);
    Path copy = scratch.resolve("copy");
    try (Stream<Path> files = Files.walk(fixture)) {
      for (Path file : files.toList()) {
        Files.copy(file, copy.resolve(fixture.relativize(file)));
      }
    }
    return copy;
  }

  /** Returns the message of a run that must be refused and leave the folder as it was. */
  private static String refusal(Station station, String... more) throws IOException {
    Map<Path, String> before = station.contents();
    String message = station.run(more).expect(2).err();
    assertThat(station.contents()).isEqualTo(before);
    return message;
  }
}
