package io.medley.fields;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.medley.testing.Cli;
import io.medley.testing.Python;
import io.medley.testing.Results;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("slow")
public class TiledCycleIT {
  /** A smoother changes no analysis, but has the run hold the whole ensemble. */
  private static final String WHOLE = "--set=smoother.lag=1";

  /** Makes a cycled job of the global grid, whose program leaves the fields as they are. */
  public static final String GLOBAL =
      Analyses.GLOBAL
          + """
          write()
          np.savetxt('stations.csv', np.column_stack([np.arange(300) // 150, stations]), '%.4f', ',', header='t,z,lat,lon,heat', comments='')
          open('p.yaml', 'a').write('\\nmodel: {type: files, command: [sh, -c, ":"], state: restart.nc}')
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
    String shown = "--set=output.variables=[heat_2_100_7]";
    Results tiled = run("tiled", shown);
    Results whole = run("whole", shown, WHOLE);
    assertAlike(tiled, whole, "analysis.nc", "members/4.nc");
    assertThat(tiled.estimates("heat_2_100_7"))
        .containsExactly(whole.estimates("heat_2_100_7"), within(1e-7));
    assertThat(tiled.cells("field-maps.csv", "mean"))
        .hasSameSizeAs(whole.cells("field-maps.csv", "mean"));
    assertThat(tiled.summary("maps/1/field")).isEqualTo("heat");
    assertThat(folder.resolve("tiled/checkpoint/repeat-1.bin").toFile().length())
        .isLessThan(10_000);

    ProcessBuilder small = child("small", WHOLE);
    small.environment().put("JAVA_OPTS", "-Xmx40m");
    assertThat(Cli.await(small).expect(2).err()).contains("held, because of \"smoother\"");
  }

  @Test
  void aParameterALostMemberAndAKillChangeNothing() throws Exception {
    Coupled.write(folder);
    Path pipeline = folder.resolve("p.yaml");
    Cli.write(
        pipeline,
        Files.readString(pipeline)
                .replace(
                    "gain: 0.9}",
                    "gain: {estimate: {mean: 0.9, sd: 0.1}}}, retries: 0, least-share: 0.6")
                .replace("time: 0", "time: 0, size: 3")
            + "forecast: {steps: 1}\noutput: {members: true}\n");
    Coupled.trouble(folder, 2, 2, "exit 3");
    Results whole = run("whole", WHOLE);
    Files.delete(folder.resolve("calls.txt"));

    Coupled.trouble(folder, 3, 3, "rm \"$self\"; kill -9 $PPID; exit");
    assertThat(Cli.await(child("tiled", "--threads=1")).status()).isEqualTo(137);
    Results tiled = run("tiled", "--resume");
    assertThat(Coupled.calls(folder)).hasSize(13);
    assertAlike(tiled, whole, "analysis.nc", "forecast.nc", "members/2.nc");
    for (String column : List.of("gain", "heat_2")) {
      assertThat(tiled.numbers("members.csv", column))
          .containsExactly(whole.numbers("members.csv", column), within(1e-7));
    }
    assertThat(folder.resolve("tiled/checkpoint/repeat-1-runs").toFile().list()).hasSize(3);

    Files.copy(
        folder.resolve("members/4.nc"),
        folder.resolve("members/3.nc"),
        StandardCopyOption.REPLACE_EXISTING);
    assertThat(Cli.call(arguments("tiled", "--resume")).expect(2).err()).contains("has changed");
  }
}
