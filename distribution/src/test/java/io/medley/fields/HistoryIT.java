package io.medley.fields;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.medley.testing.Cli;
import io.medley.testing.Python;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Tag("slow")
class HistoryIT {
  /** In each unit of time the three points pass their values on, and the first gains a source. */
  private static final String PROGRAM =
      """
      [ "$5" = "it's \\${HOME} \\${to}" ] || exit 9
      [ -f "$6/lost-$4-$2" ] && exit 3
      ncdump -p 17,17 restart.nc | awk -v from=$1 -v to=$2 -v source=$3 -v last=${7:-$2} -v OFMT=%.17g -v CONVFMT=%.17g '
        /^ heat = / {
          gsub(/[,;]/, ""); a = $3; b = $4; c = $5; times = from; all = a "," b "," c
          for (t = from + 1; t <= to; t++) {
            old = c; c = b; b = a; a = 0.9 * old + source
            if (t <= last) { times = times "," t; all = all "," a "," b "," c }
          }
          $0 = " heat = " a "," b "," c " ;"
          print "netcdf h { dimensions: time = UNLIMITED; x = 3; variables: double time(time); double heat(time, x); data: time = " times "; heat = " all "; }" > "history.cdl"
        }
        { print }' > next.cdl && ncgen -o restart.nc next.cdl && ncgen -o history.nc history.cdl
      """;

  /**
   * Prints how far a folder is from the four-dimensional LETKF of Hunt and others, point by point.
   */
  private static final String REFERENCE =
      """
      X = np.array([netCDF4.Dataset(f'members/{j}.nc')['heat'][:] for j in range(1, N + 1)]).T
      rows, got = np.loadtxt('readings.csv', delimiter=',', skiprows=1), netCDF4.Dataset('out/analysis.nc')
      assert list(got['time'][:]) == [3, 6, 9]
      predicted = []
      for k in range(3):
          states = [X]
          for t in range(3): states.append(np.array([0.9 * states[-1][2] + 0.5, *states[-1][:2]]))
          own = rows[np.maximum(1, np.ceil(rows[:, 0] / 3)) == k + 1]
          hat = lambda gap: np.maximum(0, 1 - abs(gap))
          Y = np.einsum('kt,kx,txj->kj', hat(own[:, :1] - 3 * k - np.arange(4)), hat(own[:, 1:2] - np.arange(3)), states)
          X, S = states[-1].copy(), 1.1 * (Y - Y.mean(1, keepdims=True))
          predicted += list(Y.mean(1))
          for i in range(3 if len(own) else 0):
              C = S.T * np.exp(-0.5 * ((own[:, 1] - i) / 1.5) ** 2) / 0.25
              values, vectors = np.linalg.eigh((N - 1) * np.eye(N) + C @ S)
              w = vectors / values @ vectors.T @ C @ (own[:, 2] - Y.mean(1))
              X[i] = X[i].mean() + 1.1 * (X[i] - X[i].mean()) @ (w[:, None] + np.sqrt(N - 1) * vectors / np.sqrt(values) @ vectors.T)
          print(*(got['heat'][k] - X.mean(1)), *(got['heat_sd'][k] - X.std(1, ddof=1)), *(got['heat_increment'][k] - (X - states[-1]).mean(1)))
      print(*(netCDF4.Dataset('out/members/2.nc')['heat'][:] - X[:, 1]))
      stations = np.genfromtxt('out/stations.csv', delimiter=',', names=True)
      print(*(stations['time'] - rows[:, 0]), *(stations['predicted'] - predicted))
      """;

  @TempDir Path folder;

  @BeforeEach
  void write() throws IOException {
    Coupled.write(folder);
    Files.delete(folder.resolve("case/model.sh.template"));
    Cli.write(folder.resolve("case/model.sh"), PROGRAM);
    Cli.write(
        folder.resolve("readings.csv"),
        "t,x,heat\n0,1,2\n1,0.5,2.5\n1.25,2,2\n3,0,1.5\n7,1,2\n8.5,0.2,3\n");
    Cli.write(
        folder.resolve("p.yaml"),
        """
        model:
          type: files
          command: [sh, model.sh, "${from}", "${to}", "${source}", "${member}", "it's ${HOME} $${to}", "%s", ""]
          template: case
          state: restart.nc
          history: history.nc
          retries: 0
          parameters: {source: 0.5}
        ensemble: {files: "members/*.nc", fields: [heat], time: 0}
        observations: {file: readings.csv, operator: {type: interpolate, at: {x: x}}, error: {type: gaussian, variance: 0.25}}
        window: 3
        filter: {type: letkf, radius: 1.5, inflation: 1.1}
        """
            .formatted(folder));
  }

  private Cli.Exit call(String out, String... options) {
    return Cli.call(
        Stream.concat(
                Stream.of(
                    "run",
                    folder.resolve("p.yaml"),
                    "--allow-external",
                    "--out",
                    folder.resolve(out)),
                Stream.of(options))
            .toArray());
  }

  @ParameterizedTest
  @CsvSource({"5, seed=1", "3, observations.error.variance=0.25 + 0*heat_1"})
  void eachReadingIsComparedWithTheHistoryAtItsTime(int members, String setting) {
    // A state that is held, and a sensor that needs all of it. The next test has tiles.
    call("out", "--set=ensemble.size=" + members, "--set=" + setting).expect(0);
    assertThat(Python.run(folder, "N = " + members + "\n" + REFERENCE))
        .containsExactly(new double[42], within(1e-7));
  }

  @Test
  void anOpenWindowIsAnalysedAgainFromTheSameRuns() throws IOException {
    Path readings = folder.resolve("readings.csv");
    String all = Files.readString(readings);
    Cli.write(readings, all.replace("8.5,0.2,3\n", ""));
    call("out", "--set=ensemble.size=3").expect(0);
    Cli.write(readings, all);
    Cli.write(folder.resolve("lost-1-9"), "");
    call("out", "--set=ensemble.size=3", "--resume").expect(0);
    assertThat(Python.run(folder, "N = 3\n" + REFERENCE))
        .containsExactly(new double[42], within(1e-7));
    // The checkpoint's members, their forecasts, and the last analysis of those
    assertThat(folder.resolve("out/checkpoint/repeat-1-runs").toFile().list()).hasSize(9);
  }

  @Test
  void aMissingOrShortHistoryIsNamed() {
    assertThat(call("a", "--set=model.history=null").expect(2).err()).contains("model.history");
    assertThat(call("b", "--set=model.history=other.nc").expect(1).err())
        .contains("left no usable history in other.nc", "it is missing");
    assertThat(call("c", "--set=model.command.9=7").expect(1).err())
        .contains("times run from 6 to 7", "at the model time 8.5");
  }
}
