package io.medley.report;

import static org.assertj.core.api.Assertions.assertThat;

import io.medley.testing.Cli;
import io.medley.testing.Python;
import io.medley.testing.Results;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** The report of a mesh, and of a climate model's calendar. */
@Tag("slow")
class ClimateReportsIT {
  @RegisterExtension static final Browser browser = new Browser();
  @TempDir Path folder;

  @Test
  void aMeshAcrossTheSeamIsDrawnInOnePieceWithItsIsland() {
    Python.run(
        folder,
        """
        lat, lon = np.array([(a, o) for a in range(40, 61) for o in range(-10, 11) if np.hypot(a - 50, o) > 4], float).T
        for j in range(3):
            with netCDF4.Dataset(f'm{j}.nc', 'w') as f:
                f.createDimension('node', len(lat))
                for name, values in ('lat', lat), ('lon', lon % 360), ('h', lon + j / 100): f.createVariable(name, 'f8', 'node')[:] = values
        """);
    Cli.write(folder.resolve("s.csv"), "h\n8\n");
    Path pipeline =
        Cli.write(
            folder.resolve("p.yaml"),
            """
            ensemble: {files: "m?.nc", fields: [h]}
            observations: {file: s.csv, operator: {type: interpolate, at: {lat: 42, lon: 8}}, error: {type: gaussian, variance: 1}}
            filter: etkf
            """);
    Cli.call("analyse", pipeline, "--out", folder.resolve("out")).expect(0);
    browser.open(folder.resolve("out/report.html"), 1200);
    assertThat(browser.numbers("Mean of h", "figure.description.x.range"))
        .containsExactly(-10.0, 10.0);
    String row =
        """
        ((row) => [9.8, 1.2].flatMap((x) => [...row.slice(4 * Math.floor(figure.plot.valToPos(x, "x", true))).slice(0, 4)]))(
          figure.plot.ctx.getImageData(0, figure.plot.valToPos(51.2, "y", true), figure.plot.ctx.canvas.width, 1).data)""";
    List<Double> pixels = browser.numbers("Mean of h", row);
    // The palette ends in yellow, and the island has no colour.
    assertThat(pixels.subList(0, 4)).containsExactly(253.0, 231.0, 37.0, 255.0);
    assertThat(pixels.subList(4, 8)).containsOnly(pixels.get(4));
  }

  @Test
  void datesFollowAModelsCalendar() {
    Cli.write(folder.resolve("t.csv"), "t,v\n2001-02-27,1\n2001-02-30,2\n2001-03-03,1\n");
    Results results =
        Cli.run(
            folder,
            """
        calendar: 360_day
        model: {type: equations, derivatives: {a: 0}}
        ensemble: {mean: 0, variance: 1}
        observations: {file: t.csv, time-unit: days, columns: [v], error: {type: gaussian, variance: 1}}
        """);
    browser.open(results.folder().resolve("report.html"), 1200);
    assertThat(
            browser
                .evaluate(browser.texts("figure h3").get(0), "figure.plot.axes[0]._values.join()")
                .toString())
        .contains("2001-02-29,2001-02-30,2001-03-01");
  }
}
