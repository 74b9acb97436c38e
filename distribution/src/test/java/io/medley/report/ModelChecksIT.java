package io.medley.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.medley.testing.Cli;
import io.medley.testing.Results;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Checks what the page computes to compare the data with the model. */
@Tag("slow")
class ModelChecksIT {
  private static final String POINTS = "figure.description.layers[0].values";

  @RegisterExtension static final Browser browser = new Browser();
  @TempDir Path folder;

  private Results open(Results results) {
    browser.open(results.folder().resolve("report.html"), 1200);
    return results;
  }

  @Test
  void theNilesResidualsAndTheirAutocorrelationAreTheKalmanFilters() {
    double[] flows =
        open(Cli.run(folder, Cli.example("nile.yaml"))).numbers("observations.csv", "volume");
    double[] exact = new double[flows.length];
    double mean = 1120;
    double variance = 1e7;
    for (int k = 0; k < flows.length; k++) {
      exact[k] = (flows[k] - mean) / Math.sqrt(variance + 15099);
      double gain = variance / (variance + 15099);
      mean += gain * (flows[k] - mean);
      variance = (1 - gain) * variance + 1469.1;
    }

    assertThat(browser.texts("h2")).startsWith("Data and model", "Residuals");
    List<Double> residuals = browser.numbers("volume, residuals against time", POINTS);
    assertThat(residuals.stream().mapToDouble(Double::doubleValue).toArray())
        .containsExactly(exact, within(1e-4));
    List<Double> bars =
        browser.numbers("volume, autocorrelation", "figure.description.layers[1].values");
    assertThat(bars).hasSize(20);
    for (int lag = 1; lag <= 20; lag++) {
      assertThat(bars.get(lag - 1))
          .isCloseTo(products(exact, lag) / products(exact, 0), within(1e-4));
    }
    assertThat(browser.band("volume, autocorrelation", "high").get(0))
        .isCloseTo(1.6449 * Math.sqrt(99) / 100, within(1e-4));
  }

  private static double products(double[] values, int lag) {
    return IntStream.range(lag, values.length).mapToDouble(k -> values[k] * values[k - lag]).sum();
  }

  @Test
  void aLongRecordsPointsAreSampledButItsAutocorrelationIsThatOfAll() {
    Folders.summary(folder, "run", "'observed': [{'name': 'y'}]");
    int rows = 20_000;
    Folders.csv(
        folder.resolve("predicted.csv"), "repeat,time,y,y_sd", rows, i -> "1," + i + ",5,2");
    Folders.csv(
        folder.resolve("observations.csv"),
        "repeat,time,y",
        rows,
        i -> "1," + i + (i % 2 == 0 ? ",7" : ",3"));
    browser.open(Report.write(folder), 1200);

    assertThat(browser.numbers("y, residuals against time", "figure.description.layers[0].xs"))
        .hasSize(rows / 16)
        .isEqualTo(IntStream.range(0, rows / 16).mapToObj(k -> 16.0 * k).toList());
    assertThat(browser.numbers("y, autocorrelation", "figure.description.layers[1].values"))
        .startsWith(-(rows - 1.0) / rows, (rows - 2.0) / rows);
  }

  @Test
  void limitsAndRejectedValuesHaveNoResidualAndALogAxisSaysWhatItLeavesOut() {
    Folders.summary(folder, "run", "'observed': [{'name': 'y'}]");
    Folders.csv(folder.resolve("predicted.csv"), "repeat,time,y,y_sd", 5, i -> "1," + i + ",1,2");
    Folders.write(
        folder.resolve("observations.csv"),
        "repeat,time,y\n1,0,3\n1,1,<0.5\n1,2,90\n1,2,5\n1,3,0\n1,4,-1\n");
    Folders.write(folder.resolve("rejected.csv"), "repeat,time,name,value\n1,2,y,90\n");
    browser.open(Report.write(folder), 1200);

    String title = "y, observed and predicted";
    assertThat(browser.numbers("y, residuals against time", POINTS))
        .containsExactly(1.0, 2.0, -0.5, -1.0);
    assertThat(browser.curve(title, "Limit of a reading")).containsExactly(0.5);
    browser.click("button", "Log");
    assertThat(browser.numbers(title, "[figure.plot.scales.y.min]").get(0)).isBetween(0.1, 0.5);
    assertThat(browser.texts("figcaption").get(0)).contains("2 points at or below zero");
  }

  @Test
  void aTracksEllipseHoldsNinetyPercentOfTheExactPosterior() {
    Cli.write(folder.resolve("data.csv"), "t,sum\n0,6\n");
    open(
        Cli.run(
            folder,
            """
            model: {type: linear, variables: [east, north], transition: [[1, 0], [0, 1]]}
            observations:
              file: data.csv
              operator: {type: linear, matrix: [[1, 1]]}
              columns: [sum]
              error: {type: gaussian, variance: 1}
            ensemble: {size: 50, mean: 0, variance: [1, 4]}
            filter: etkf
            """));

    String outline = "figure.description.layers.at(-1).shapes[0].flat()";
    List<Double> points = browser.numbers("Track in east and north", outline);
    assertThat(points).hasSizeGreaterThan(40);
    for (int k = 0; k < points.size(); k += 2) {
      // The posterior has the mean (1, 4) and the precision [[2, 1], [1, 1.25]].
      double x = points.get(k) - 1;
      double y = points.get(k + 1) - 4;
      assertThat(2 * x * x + 2 * x * y + 1.25 * y * y).isCloseTo(-2 * Math.log(0.1), within(1e-6));
    }
  }

  @Test
  void aDailyTotalIsDrawnAtItsReadingsAndADoseBetweenThem() {
    Folders.csv(folder.resolve("data.csv"), "t,total", 6, i -> (i + 1) + ",3");
    open(
        Cli.run(
            folder,
            """
            model: {type: equations, derivatives: {total: 3, gut: -9*gut}}
            events: [{every: 1, set: {total: 0}}, {at: 2.5, add: {gut: 200}}]
            observations: {file: data.csv, operator: {type: select, variables: [total]}, error: poisson}
            ensemble: {size: 20, time: 0, mean: 0, variance: 0}
            filter: sir
            """));
    assertThat(browser.curve("total, observed and predicted", "Predicted, 90% band"))
        .hasSize(6)
        .allSatisfy(mean -> assertThat(mean).isCloseTo(3, within(1e-6)));
    assertThat(browser.curve("gut", "Estimate")).anyMatch(gut -> Math.abs(gut - 200) < 0.01);
  }

  @ParameterizedTest
  @CsvSource({"poisson, 0", "'{type: gaussian, variance: 1}', -0.645"})
  void onlyTheErrorKeepsAPredictionsBandAboveZero(String error, double low) {
    Cli.write(folder.resolve("data.csv"), "t,x\n1,1\n");
    open(
        Cli.run(
            folder,
            """
            model: {type: equations, map: {x: x}}
            observations: {file: data.csv, error: %s}
            ensemble: {size: 20, mean: 1, variance: 0}
            filter: sir
            """
                .formatted(error)));
    assertThat(browser.band("x, observed and predicted", "low").get(0))
        .isCloseTo(low, within(1e-3));
  }

  @Test
  void aPopulationOpensWithItsSharedParametersAndThenItsPanels() {
    Folders.summary(
        folder,
        "fit",
        """
        'by': 'id', 'observed': [{'name': 'y'}], 'posterior': {'typical': {'mean': 7}}, 'groups': {
        'a': {'posterior': {'k': {'q05': 1, 'q50': 2, 'q95': 4}}},
        'b': {'posterior': {'k': {'q05': 3, 'q50': 5, 'q95': 6}}}}
        """);
    Folders.write(
        folder.resolve("observations.csv"), "group,repeat,time,y\na,1,1,2\na,1,2,3\nb,1,1,9\n");
    browser.open(Report.write(folder), 1200);

    assertThat(browser.texts("h2"))
        .startsWith("Shared parameters", "Data and model", "Parameters by group");
    assertThat(browser.texts("td")).startsWith("typical", "7");
    assertThat(browser.curve("y, id b", "Observed")).containsExactly(9.0);
    assertThat(browser.numbers("k, by id", POINTS)).containsExactly(2.0, 5.0);
    assertThat(browser.band("k, by id", "high")).containsExactly(4.0, 6.0);
  }

  @Test
  void aFieldShowsItsPriorAndItsStationsResiduals() {
    Folders.summary(
        folder,
        "analysis",
        "'maps': [{'field': 'h', 'x': 'x', 'y': 'y', 'x_column': 'x', 'y_column': 'y'}]");
    Folders.csv(
        folder.resolve("field-maps.csv"),
        "repeat,time,field,level,row,column,x,y,mean,sd,increment",
        4,
        i -> "1,0,h,,%1$d,%2$d,%2$d,%1$d,10,1,%3$d".formatted(i / 2, i % 2, i));
    Folders.write(
        folder.resolve("stations.csv"),
        "repeat,time,field,x,y,level,value,predicted,fit\n1,0,h,1,1,,11,7,10\n");
    browser.open(Report.write(folder), 1200);

    assertThat(browser.evaluate("Prior mean of h", "figure.description.hover(400, 0.8)[1][1]"))
        .isEqualTo("7");
    assertThat(browser.texts(".entry"))
        .contains("Prior, RMS residual 4", "Analysis, RMS residual 1");
  }

  @Test
  void aDivergedCaseIsNeverTheBest() {
    Folders.summary(folder, "sweep", "'keys': ['q']");
    Folders.write(
        folder.resolve("results.csv"),
        "case,q,status,cause,rmse,rmse_se\n1,1,diverged,lost,0.1,\n2,2,ok,,0.3,\n3,3,ok,,0.4,\n");
    browser.open(Report.write(folder), 1200);

    assertThat(browser.texts(".winner")).containsExactly("The best RMSE is 0.3, in case 2: q 2.");
    assertThat(browser.curve("RMSE against q", "Best RMSE")).containsExactly(0.3);
    assertThat(browser.texts("tr:has(.best) td:first-child, .unsound td:first-child"))
        .containsExactly("1", "2");
  }
}
