package io.medley.fields;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.medley.testing.Cli;
import io.medley.testing.Python;
import io.medley.testing.Results;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("slow")
public class TiledCycleIT {
  /** Without bounds this changes no analysis, but it has the run hold the whole ensemble. */
  private static final String WHOLE = "--set=coordinates=fixed";

  private static final String SMALL_HEAP = "-Xmx80m";

  /** Makes a cycled job of the global grid, whose program leaves the fields as they are. */
  public static final String GLOBAL =
      Analyses.GLOBAL
          + """
          write()
          np.savetxt('stations.csv', np.column_stack([np.arange(300) // 150, stations]), '%.4f', ',', header='t,z,lat,lon,heat', comments='')
          open('p.yaml', 'a').write('\\nmodel: {type: files, command: [sh, -c, ":"], state: restart.nc}\\nsmoother: {lag: 1}')
          """;

  @TempDir Path folder;

  private ProcessBuilder child(String out, String... options) {
    return Cli.child(arguments(out, options));
  }

  private Object[] arguments(String out, String... options) {
    return Stream.concat(
            Stream.of(
                "run", folder.resolve("p.yaml"), "--allow-external", "--out", folder.resolve(out)),
            Stream.of(options))
        .toArray();
  }

  private Results run(String out, String... options) {
    Cli.call(arguments(out, options)).expect(0);
    return new Results(folder.resolve(out));
  }

  private void assertAlike(Results tiled, Results whole, String... files) {
    String script =
        """
        for name in '%s'.split():
            a, b = netCDF4.Dataset('tiled/' + name), netCDF4.Dataset('whole/' + name)
            print(max(abs(a[key][...] - b[key][...]).max() for key in b.variables))
        """;
    assertThat(Python.run(folder, script.formatted(String.join(" ", files))))
        .containsExactly(new double[files.length], within(1e-7));
    for (String column : List.of("predicted", "predicted_sd", "fit")) {
      assertThat(tiled.numbers("stations.csv", column))
          .containsExactly(whole.numbers("stations.csv", column), within(1e-7));
    }
    assertThat(tiled.score("spread")).isCloseTo(whole.score("spread"), within(1e-7));
  }

  @Test
  void tilesGiveTheWholeAnalysis() throws Exception {
    Python.run(folder, GLOBAL);
    Cli.write(folder.resolve("truth.csv"), "t,heat_1_20_3,HEIGHT_90_90\n0,0.3,\n1,0.1,-2\n");
    Files.writeString(
        folder.resolve("p.yaml"),
        """

        truth: {file: truth.csv}
        events: [{at: [0.5], add: {heat_2_100_7: 3 * height_4_4}}]
        output: {variables: [heat_2_100_7], derived: {gap: heat_0_9_9 - height_9_9}}
        """,
        StandardOpenOption.APPEND);
    Results whole = run("whole", WHOLE);
    ProcessBuilder inTiles = child("tiled");
    inTiles.environment().put("JAVA_OPTS", SMALL_HEAP);
    Cli.await(inTiles).expect(0);
    Results tiled = new Results(folder.resolve("tiled"));
    assertAlike(tiled, whole, "analysis.nc", "smoothed.nc", "members/4.nc");
    assertThat(tiled.estimates("gap")).containsExactly(whole.estimates("gap"), within(1e-7));
    for (String score : List.of("rmse", "crps", "coverage")) {
      assertThat(tiled.score(score)).isCloseTo(whole.score(score), within(1e-7));
    }
    assertThat(tiled.estimates("heat_2_100_7"))
        .containsExactly(whole.estimates("heat_2_100_7"), within(1e-7));
    assertThat(tiled.cells("field-maps.csv", "mean"))
        .hasSameSizeAs(whole.cells("field-maps.csv", "mean"));
    assertThat(tiled.summary("maps/1/field")).isEqualTo("heat");
    assertThat(folder.resolve("tiled/checkpoint/repeat-1.bin").toFile().length())
        .isLessThan(10_000);

    ProcessBuilder small = child("small", WHOLE);
    small.environment().put("JAVA_OPTS", SMALL_HEAP);
    assertThat(Cli.await(small).expect(2).err()).contains("held, because of \"coordinates\"");
  }

  @Test
  void aParameterALostMemberAndAKillChangeNeitherTheEstimatesNorTheSmoothedOnes() throws Exception {
    Coupled.write(folder);
    Path pipeline = folder.resolve("p.yaml");
    Cli.write(
        pipeline,
        Files.readString(pipeline)
                .replace(
                    "gain: 0.9}",
                    "gain: {estimate: {mean: 0.9, sd: 0.1}}}, retries: 0, least-share: 0.6")
                .replace("time: 0", "time: 0, size: 3")
            + """
            forecast: {steps: 1}
            smoother: {lag: 2}
            truth: {file: truth.csv}
            events: [{at: [2], set: {heat_2: gain * heat_1}}]
            output: {members: true, variables: [heat_1]}
            """);
    Cli.write(folder.resolve("truth.csv"), "t,heat_2,gain\n1,3,0.9\n3,1,0.9\n");
    Coupled.trouble(folder, 2, 2, "exit 3");
    Results whole = run("whole", WHOLE);
    Files.delete(folder.resolve("calls.txt"));

    Coupled.trouble(folder, 3, 3, "rm \"$self\"; kill -9 $PPID; exit");
    assertThat(Cli.await(child("tiled", "--threads=1")).status()).isEqualTo(137);
    Results tiled = run("tiled", "--resume");
    assertThat(Coupled.calls(folder)).hasSize(13);
    assertAlike(tiled, whole, "analysis.nc", "smoothed.nc", "forecast.nc", "members/2.nc");
    assertThat(tiled.score("rmse")).isCloseTo(whole.score("rmse"), within(1e-7));
    for (String column : List.of("gain", "heat_1", "heat_1_sd")) {
      assertThat(tiled.numbers("smoothed.csv", column))
          .containsExactly(whole.numbers("smoothed.csv", column), within(1e-7));
    }
    for (String column : List.of("gain", "heat_2")) {
      assertThat(tiled.numbers("members.csv", column))
          .containsExactly(whole.numbers("members.csv", column), within(1e-7));
    }
    assertThat(folder.resolve("tiled/checkpoint/repeat-1-runs").toFile().list()).hasSize(3 * 3);

    Files.copy(
        folder.resolve("members/4.nc"),
        folder.resolve("members/3.nc"),
        StandardCopyOption.REPLACE_EXISTING);
    assertThat(Cli.call(arguments("tiled", "--resume")).expect(2).err()).contains("has changed");
  }
}
