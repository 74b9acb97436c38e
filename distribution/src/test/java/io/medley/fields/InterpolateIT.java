package io.medley.fields;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.medley.testing.Cli;
import io.medley.testing.Results;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Stations on a model that has a geometry and no files. */
class InterpolateIT {
  private static final String MODEL =
      """
      model: {type: linear, transition: [[1,0,0,0],[0,1,0,0],[0,0,1,0],[0,0,0,1]], variables: [a, b, c, d], geometry: {grid: [2, 2]}%s}
      ensemble: {mean: 0, variance: 1, time: 0}
      """;
  private static final String ERROR = "error: {type: gaussian, variance: 0.1}";
  private static final String STATIONS =
      "observations: {file: moving.csv, columns: [v], operator: {type: interpolate, at: {x: row, y: column}}, "
          + ERROR
          + "}\n";

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({"run, ''", "fit, ''", "fit, ', noise: {variance: 0.1}'"})
  void movingStationsEqualTheirWeightsSpeltOut(String command, String noise) {
    Cli.write(
        folder.resolve("moving.csv"),
        "t,ship,row,column,v\n1,A,0.25,0,2\n1,B,1,0.5,-1\n2,A,0.5,0.5,1\n2,B,3,0,9\n");
    Cli.write(folder.resolve("fixed.csv"), "t,p,q,r\n1,2,-1,\n2,,,1\n");
    String spelt =
        "observations: {file: fixed.csv, columns: [p, q, r], operator: {type: linear, matrix: [[0.75,0,0.25,0],[0,0,0.5,0.5],[0.25,0.25,0.25,0.25]]}, "
            + ERROR
            + "}\n";
    String model =
        MODEL.formatted(noise)
            + (noise.isEmpty() ? "" : "parameters: {idle: {estimate: {mean: 0, sd: 1}}}\n");
    Results moving = run(command, "moving", model + STATIONS);
    Results fixed = run(command, "fixed", model + spelt);
    for (String column : List.of("a", "b", "c", "d", "a_sd", "d_sd")) {
      assertThat(moving.estimates(column))
          .containsExactly(fixed.estimates(column), within(command.equals("run") ? 1e-9 : 0.06));
    }
    assertThat(moving.list("warnings")).singleElement().asString().contains("1 of 4 rows");
    assertThat(moving.cells("stations.csv", "y")).containsExactly("0", "0.5", "0.5");
  }

  @Test
  void aFixedPlaceOnARingServesATwin() {
    String twin =
        "model: {type: lorenz96, size: 8}\ntwin: {interval: 0.05, cycles: 3}\nfilter: etkf\nobservations: {columns: [v], "
            + ERROR
            + ", operator: %s}";
    Results between = Cli.run(folder, twin.formatted("{type: interpolate, at: {x: -0.25}}"));
    Results spelt =
        Cli.run(folder, twin.formatted("{type: linear, matrix: [[0.75,0,0,0,0,0,0,0.25]]}"));
    assertThat(between.estimates("x1")).containsExactly(spelt.estimates("x1"), within(1e-9));
  }

  @Test
  void aModelsScatteredPointsAreAMesh() {
    String job =
        MODEL
                .formatted("")
                .replace("grid: [2, 2]", "coordinates: [[0, 0], [4, 0], [0, 2], [9, 9]]")
                .replace(", time: 0", "")
            + "twin: {interval: 1, cycles: 2}\nfilter: etkf\nobservations: {columns: [v], operator: %s, "
            + ERROR
            + "}";
    Results between = Cli.run(folder, job.formatted("{type: interpolate, at: {x: 1, y: 1}}"));
    Results spelt =
        Cli.run(folder, job.formatted("{type: linear, matrix: [[0.25, 0.25, 0.5, 0]]}"));
    assertThat(between.estimates("c")).containsExactly(spelt.estimates("c"), within(1e-9));
  }

  private Results run(String command, String name, String pipeline) {
    Cli.call(
            command,
            Cli.write(folder.resolve(name + ".yaml"), pipeline),
            "--out",
            folder.resolve(name))
        .expect(0);
    return new Results(folder.resolve(name));
  }
}
