package io.medley.report;

import static io.medley.report.Folders.column;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.google.common.collect.Iterables;
import io.medley.fields.Analyses;
import io.medley.testing.Cli;
import io.medley.testing.Python;
import io.medley.testing.Results;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.WebElement;

/** Checks that the report understands the folders that Medley really writes. */
@Tag("slow")
class RealRunsIT {
  private static final String TWIN =
      """
      model: {type: lorenz96, size: 10}
      observations: {error: {type: gaussian, variance: 1}}
      twin: {interval: 0.25, cycles: 30, spinup: 8}
      ensemble: {size: 20, variance: 1}
      filter: etkf
      repeats: 2
      """;

  @RegisterExtension static final Browser browser = new Browser();
  @TempDir Path folder;

  private Path runAndOpen(String pipeline) {
    Path out = Cli.run(folder, pipeline).folder();
    browser.open(out.resolve("report.html"), 1200);
    return out;
  }

  @Test
  void maximumLikelihoodShowsIntervalsAndProfiles() throws IOException {
    Files.writeString(folder.resolve("data.csv"), "t,site,y\n1,A,2\n2,A,4\n1,B,-1\n2,B,-2\n");
    Path pipeline =
        Cli.write(
            folder.resolve("fit.yaml"),
            """
            by: site
            parameters:
              slope: {estimate: {type: normal, mean: 0, sd: 2}}
              idle: {estimate: uniform, lower: 0, upper: 2, shared: true}
            model: {type: equations, derivatives: {y: slope}}
            observations: {file: data.csv, error: {type: gaussian, variance: 0.05}}
            ensemble: {time: 0, mean: 0, variance: 0}
            fit: {method: maximum-likelihood, starts: 5}
            """);
    Cli.call("fit", pipeline, "--out", folder.resolve("out")).expect(0);
    browser.open(folder.resolve("out/report.html"), 1200);

    browser.click("option", "B");
    assertThat(browser.texts("td")).contains("idle", "open", "−1.196");
    assertThat(browser.curve("slope, profile", "Profile"))
        .contains(0.0)
        .anyMatch(log -> log < -1.92);
  }

  @Test
  void fitShowsPriorsPosteriorsAndPairsOfEachGroup() throws IOException {
    Files.writeString(folder.resolve("data.csv"), "t,site,y\n1,A,2\n2,A,4\n1,<b>,-1\n2,<b>,-2\n");
    Path pipeline =
        Cli.write(
            folder.resolve("fit.yaml"),
            """
            by: site
            parameters:
              slope: {estimate: {type: normal, mean: 0, sd: 2}}
              idle: {estimate: uniform, lower: 0, upper: 2}
            model: {type: equations, derivatives: {y: slope}}
            observations: {file: data.csv, error: {type: gaussian, variance: 0.01}}
            ensemble: {time: 0, mean: 0, variance: 0}
            """);
    Cli.call("fit", pipeline, "--out", folder.resolve("out")).expect(0);
    browser.open(folder.resolve("out/report.html"), 1200);

    for (String site : List.of("A", "<b>")) {
      browser.click("option", site);
      assertThat(browser.numbers("slope, prior and posterior", "figure.description.x.range"))
          .hasSize(2)
          .allSatisfy(end -> assertThat(end).isCloseTo(site.equals("A") ? 2 : -1, within(0.4)));
    }
    assertThat(browser.curve("idle, prior and posterior", "Prior").subList(4, 32))
        .allSatisfy(density -> assertThat(density).isCloseTo(0.5, within(0.15)));
    assertThat(browser.texts(".findings"))
        .singleElement()
        .asString()
        .contains("nothing about idle");
    assertThat(browser.texts("h2"))
        .contains("Pairs", "Data and model")
        .doesNotContain("Parameters over time");
  }

  @Test
  void aVaguePriorDoesNotFlattenTheReadings() {
    Cli.call("run", Cli.example("nile.yaml"), "--out", folder.resolve("out")).expect(0);
    browser.open(folder.resolve("out/report.html"), 1200);

    // The readings reach from 456 to 1,370, and the first band from -5,200 to 7,400.
    List<Double> axis =
        browser.numbers(
            "volume, observed and predicted",
            "[figure.plot.scales.y.min, figure.plot.scales.y.max]");
    assertThat(axis.get(0)).isBetween(200.0, 456.0);
    assertThat(axis.get(1)).isBetween(1370.0, 1700.0);
  }

  @Test
  void anAnalysisDrawsTheChosenFieldAndLevelWithItsStations() {
    Python.run(folder, Analyses.GLOBAL + "write()");
    Cli.call("analyse", folder.resolve("p.yaml"), "--out", folder.resolve("out")).expect(0);
    browser.open(folder.resolve("out/report.html"), 1200);
    assertThat(browser.texts("h3"))
        .startsWith(
            "Prior mean of height",
            "Mean of height",
            "Prior residuals of height",
            "Residuals of height",
            "Increment of height",
            "Spread of height");
    browser.click("option", "heat");
    String atLand =
        "figure.description.hover(figure.description.xs.findIndex((x) => x > 80), 8)[1][1]";
    assertThat(browser.evaluate("Mean of heat", atLand)).isNotEqualTo("masked");
    browser.click("option", "20");
    assertThat(browser.evaluate("Mean of heat", atLand)).isEqualTo("masked");
  }

  @Test
  void aGriddedModelHasMapsOverTimeAndNoStripes() {
    Path out =
        runAndOpen(
            TWIN.replace(
                "{type: lorenz96, size: 10}",
                "{type: equations, derivatives: {a: 0, b: 0, c: 0, d: 0}, geometry: {grid: [2, 2]}}"));
    assertThat(browser.texts("h3"))
        .contains("Mean of state")
        .doesNotContain("Estimate in space and time");
    browser.click("option", "0.5");
    assertThat(
            Double.parseDouble(
                (String)
                    browser.evaluate("Spread of state", "figure.description.hover(500, 0)[1][1]")))
        .isCloseTo(new Results(out).estimates("c_sd")[1], within(0.001));
  }

  @Test
  void twoSweptKeysGiveAHeatMapAndTheTableFitsANarrowPage() {
    Path out =
        Cli.run(folder, TWIN + "sweep: {ensemble.size: [10, 20, 30], filter.inflation: [1.1, 1.2]}")
            .folder();
    browser.open(out.resolve("report.html"), 520);
    String title = browser.texts("h3").get(1);
    assertThat(title).endsWith("over ensemble.size and filter.inflation");
    assertThat(
            Double.parseDouble(
                (String) browser.evaluate(title, "figure.description.hover(1, 1)[1][1]")))
        .isCloseTo(new Results(out).numbers("results.csv", "rmse")[3], withinPercentage(0.1));
    WebElement frame = browser.find(".cases .scroll");
    assertThat(frame.getDomProperty("scrollWidth")).isEqualTo(frame.getDomProperty("clientWidth"));
    assertThat(frame.getText())
        .contains("ensemble.size", "filter.inflation", "RMSE")
        .doesNotContain("CRPS");
    browser.find(".cases > .tool").click();
    assertThat(browser.find(".cases .scroll").getText()).contains("CRPS");
  }

  @Test
  void aFigureDownloadsAsSvgAndThePageOpensWithTheAnswer() throws Exception {
    runAndOpen(TWIN.replace("etkf", "auto"));
    String page = browser.find("main").getText();
    assertThat(page.indexOf("auto chose")).isGreaterThan(page.indexOf("Estimates"));
    browser.downloadTo(folder);
    browser.click("button", "SVG");
    Path file = folder.resolve("x1.svg");
    for (int tries = 0; !Files.exists(file) && tries < 600; tries++) {
      Thread.sleep(50);
    }
    org.w3c.dom.Document svg =
        DocumentBuilderFactory.newInstance().newDocumentBuilder().parse(file.toFile());
    assertThat(svg.getDocumentElement().getTextContent()).contains("x1", "Truth", "time");
    assertThat(svg.getElementsByTagName("image").getLength()).isZero();
    assertThat(Files.readString(file))
        .containsPattern("d=\"M[^L\"]*(L[^L\"]*){29,}\"[^>]*stroke=\"#0072b2\"");
  }

  @Test
  void twinExperiment() throws IOException {
    Path out = runAndOpen(TWIN);
    assertThat(browser.texts(".verdict > strong"))
        .containsExactly(new Results(out).summary("verdict/text"));
    String name = browser.texts("option").get(3);
    browser.click("option", name);
    assertThat(browser.curve(name, "Estimate, 90% band"))
        .hasSize(30)
        .isEqualTo(column(out.resolve("estimates.csv"), name));
    assertThat(browser.curve(name, "Truth")).isEqualTo(column(out.resolve("truth.csv"), name));
    assertThat(browser.curve(name, "Observed")).hasSize(30);
    assertThat(browser.numbers("Error and spread", "[figure.description.spinup]"))
        .containsExactly(2.0);
    assertThat(browser.texts("h3")).contains("Error in space and time", "Rank histogram");
  }

  @Test
  void sweepShowsEachCasesVerdictOverItsGroups() throws IOException {
    Files.writeString(folder.resolve("runs.csv"), "t,run,u\n0,A,0\n0,B,2\n");
    Path out =
        runAndOpen(
            """
        model: {type: equations, map: {x: 0.5*x + c*u}, parameters: {c: 0}, noise: {variance: 1}}
        observations: {error: {type: gaussian, variance: 1}}
        inputs: {file: runs.csv, columns: u, beyond: hold}
        by: run
        twin: {interval: 1, cycles: 200, model: {parameters: {c: 1}}}
        ensemble: {size: 100, mean: 0, variance: 1}
        filter: etkf
        sweep: {model.parameters.c: [0, 1]}
        """);
    assertThat(browser.texts(".verdict > strong"))
        .containsExactly(new Results(out).summary("verdict/text"));
    assertThat(browser.texts(".cases summary")).containsExactly("doubtful in 1 of 2 groups");
    browser.click("summary", "doubtful in 1 of 2 groups");
    assertThat(browser.texts(".doubts").get(0)).startsWith("Group B: ");
    browser.resize(600);
    assertThat(browser.texts(".cases details[open]")).hasSize(1);
    browser.click("option", "A");
    assertThat(browser.texts(".cases td")).filteredOn("passed"::equals).hasSize(2);
  }

  @Test
  void datesThatReadBothWays() throws IOException {
    Files.writeString(
        folder.resolve("data.csv"), "day;x\n01/01/2020;1\n01/02/2020;900\n01/03/2020;2\n");
    Path out =
        runAndOpen(
            """
            model: {type: linear, variables: [x], transition: [[1]], noise: {variance: 1}}
            observations:
              file: data.csv
              time-unit: days
              format: {date: day-first}
              error: {type: gaussian, variance: 1}
            ensemble: {size: 50, mean: [0], variance: 1}
            filter: etkf
            gate: 5
            smoother: {lag: 2}
            forecast: {steps: 1}
            """);
    List<Double> days =
        browser.numbers("x", "figure.description.xs.map((time) => (time - 1577836800) / 86400)");
    assertThat(days).containsExactly(0.0, 31.0, 60.0, 61.0);
    assertThat(browser.curve("x", "Rejected")).containsExactly(900.0);
    assertThat(browser.curve("x", "Smoothed, 90% band"))
        .isEqualTo(column(out.resolve("smoothed.csv"), "x"));
    assertThat(browser.numbers("x", "[figure.description.layers.at(-1).xs.at(-1)]"))
        .isEqualTo(column(out.resolve("forecast.csv"), "unix_time"));
  }

  @Test
  void inputsEventsPredictionsAndParameters() throws IOException {
    Files.writeString(folder.resolve("data.csv"), "t,y\n1,2.1\n2,2.9\n3,9\n");
    Files.writeString(folder.resolve("known.csv"), "t,u,v,w\n0,1,0,0\n1.5,2,1,1\n9,3,2,2\n");
    Path out =
        runAndOpen(
            """
            inputs:
              - {file: known.csv, columns: [u]}
              - {file: known.csv, columns: [v], between: next}
              - {file: known.csv, columns: [w], between: linear}
            parameters: {k: {estimate: {mean: 0.5, sd: 0.1}}}
            model: {type: equations, derivatives: {x: u + v + w - k*x}}
            events: [{at: [2.5, 4.5], set: {x: x + 5}}]
            observations:
              file: data.csv
              operator: {type: equations, values: {y: 1.1*x}}
              error: {type: gaussian, variance: 1}
            ensemble: {size: 50, time: 0, mean: 1, variance: 1}
            filter: etkf
            forecast: {steps: 2}
            output: {quantiles: [0.05, 0.95], derived: {outflow: k*x}}
            """);
    String title = "y, observed and predicted";
    Path curves = out.resolve("report-curves.csv");
    assertThat(browser.curve(title, "Predicted, 90% band"))
        .hasSizeGreaterThan(200)
        .isEqualTo(column(curves, "predicted.y"));
    assertThat(browser.band(title, "low")).isEqualTo(column(curves, "predicted_low.y"));
    assertThat(browser.curve(title, "Observed")).containsExactly(2.1, 2.9, 9.0);
    assertThat(browser.numbers(title, "[figure.description.forecast]")).containsExactly(3.0);
    assertThat(browser.numbers("x", "figure.description.layers.at(-1).moments"))
        .containsExactly(2.5, 4.5);
    assertThat(browser.band("outflow", "high"))
        .isSubsetOf(
            Iterables.concat(
                column(curves, "estimate_high.outflow"),
                column(out.resolve("estimates.csv"), "outflow_q95")));
    assertThat(Stream.of("u", "v", "w"))
        .map(input -> browser.evaluate(input, "figure.description.layers[0].steps ?? 0"))
        .containsExactly(1L, -1L, 0L);
    assertThat(browser.texts("section th")).startsWith("Parameter", "Mean", "Std. deviation", "5%");
    assertThat(Double.parseDouble(browser.texts("section td").get(1)))
        .isCloseTo(column(out.resolve("estimates.csv"), "k").get(2), within(1e-4));
  }

  @Test
  void groupsWithHostileNames() throws IOException {
    List<String> names = List.of(Folders.TAGS, "=1+1", "../x");
    Folders.csv(
        folder.resolve("data.csv"),
        "id,t,x",
        6,
        i -> names.get(i / 2) + "," + i % 2 + "," + (i == 5 ? 900 : i));
    runAndOpen(
        """
        by: id
        model: {type: linear, variables: [x], transition: [[1]], noise: {variance: 1}}
        observations: {file: data.csv, time: t, error: {type: gaussian, variance: 1}}
        ensemble: {size: 50, mean: [0], variance: 9}
        filter: etkf
        gate: 5
        repeats: 2
        """);
    assertThat(browser.texts("b")).isEmpty();
    assertThat(browser.texts("option")).containsExactlyInAnyOrderElementsOf(names);
    browser.click("button", "=1+1");
    assertThat(browser.curve("x", "Observed")).containsExactly(2.0, 3.0);
    assertThat(browser.texts(".group .entry")).doesNotContain("Rejected");
    browser.click("option", "../x");
    assertThat(browser.curve("x", "Rejected")).containsExactly(900.0);
  }

  @Test
  void sweepWithALimit() {
    runAndOpen(
        TWIN
            + """
            sweep:
              ensemble.size: [15, 30]
              filter: {"=1+1": etkf, "</script><b>x": enkf}
            cases:
              - {label: Large, set: {ensemble.size: 100}, limit: true}
            """);
    String title = "RMSE against ensemble.size";
    assertThat(browser.texts(".entry")).startsWith("=1+1", Folders.TAGS);
    assertThat(browser.numbers(title, "figure.description.xs")).containsExactly(15.0, 30.0);
    assertThat(browser.evaluate(title, "figure.description.layers[2].label"))
        .asString()
        .startsWith("Large");
  }
}
