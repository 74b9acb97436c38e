package io.medley.report;

import static io.medley.report.Folders.TAGS;
import static io.medley.report.Folders.column;
import static io.medley.report.Folders.joined;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Opens the reports of made-up folders in a browser. */
@Tag("slow")
class PageTest {
  private static final long MAX_BYTES = 5_000_000;
  private static final String ESTIMATE = "Estimate, 90% band";

  @RegisterExtension static final Browser browser = new Browser();
  @TempDir Path folder;

  private void open() throws IOException {
    Path page = Report.write(folder);
    assertThat(Files.size(page)).isLessThan(MAX_BYTES);
    browser.open(page, 1200);
  }

  @Test
  void chartsHoldTheFirstRepeatOfTheFiles() throws IOException {
    Folders.wave(folder, 12, 80);
    open();
    browser.click("option", "x7");

    List<Double> estimate = column(folder.resolve("estimates.csv"), "x7");
    List<Double> truth = column(folder.resolve("truth.csv"), "x7");
    assertThat(browser.curve("x7", ESTIMATE)).hasSize(80).isEqualTo(estimate);
    assertThat(browser.curve("x7", "Truth")).isEqualTo(truth);
    assertThat(browser.curve("x7", "Observed"))
        .isEqualTo(column(folder.resolve("observations.csv"), "y7"));
    assertThat(browser.band("x7", "high"))
        .zipSatisfy(
            estimate,
            (high, mean) -> assertThat(high).isCloseTo(mean + 1.6449 * 0.25, within(1e-4)));
    assertThat(browser.curve("Error and spread", "RMSE"))
        .isEqualTo(column(folder.resolve("diagnostics.csv"), "rmse"));
    assertThat(browser.evaluate("Error and spread", "figure.description.spinup")).isEqualTo(2.5);
    browser.find("main > details > summary").click();
    assertThat(browser.numbers("Filter: bandwidth", "figure.description.layers[0].values"))
        .isEqualTo(column(folder.resolve("diagnostics.csv"), "bandwidth"));
    assertThat(browser.curve("Rank histogram", "This run")).containsExactly(0.4, 0.8, 1.2, 1.6);
    assertThat(browser.numbers("", "[results.map.error[30 * 12 + 7]]").get(0))
        .isCloseTo(estimate.get(30) - truth.get(30), within(1e-7));
    assertThat(browser.texts("section td")).containsExactly("forcing", "8.79", "0.5");
    assertThat(browser.find("main").getText())
        .contains("0.250 ± 0.012", "first repeat", "The model is spatial.")
        .doesNotContain("model: wave");
  }

  @Test
  void zoomsTogetherAndShowsValuesUnderThePointer() throws IOException {
    Folders.wave(folder, 3, 81);
    open();
    String range = "[figure.plot.scales.x.min, figure.plot.scales.x.max]";
    List<Double> whole = browser.numbers("x0", range);

    browser.mouse().moveToElement(browser.find(".u-over")).perform();
    double truth = column(folder.resolve("truth.csv"), "x0").get(40);
    assertThat(browser.find(".tip").getText()).contains("time 10.25", "" + truth);

    browser.mouse().clickAndHold().moveByOffset(100, 0).moveByOffset(100, 0).release().perform();
    List<Double> zoomed = browser.numbers("x0", range);
    assertThat(zoomed.get(0)).isCloseTo(10.25, within(0.1));
    assertThat(zoomed.get(1)).isBetween(12.0, 16.0);
    assertThat(browser.numbers("Error in space and time", range)).isEqualTo(zoomed);

    browser.mouse().doubleClick(browser.find(".u-over")).perform();
    assertThat(browser.numbers("Error in space and time", range)).isEqualTo(whole);
  }

  @Test
  void narrowPageDoesNotScrollSideways() {
    Folders.wave(folder, 12, 80);
    browser.open(Report.write(folder), 500);
    assertThat(browser.evaluate("", "document.documentElement.scrollWidth <= innerWidth"))
        .isEqualTo(true);
    assertThat(browser.numbers("x0", "[figure.plot.width]").get(0)).isBetween(400.0, 500.0);
  }

  @Test
  void datedRunKeepsHostileNamesAsText() throws IOException {
    Folders.dated(folder);
    open();
    assertThat(browser.texts("b")).isEmpty();
    assertThat(browser.texts("h1, h3")).containsExactly(TAGS, "range", TAGS, "=1+1");
    assertThat(browser.texts(".trouble, td")).contains("<!--<script>", "a, " + TAGS);
    assertThat(browser.texts("pre")).containsExactly("title: " + TAGS + " {{data}}\n");
    assertThat(browser.numbers("=1+1", "figure.description.xs"))
        .startsWith(1577923200.0)
        .endsWith(1578268800.0);
    assertThat(browser.curve("=1+1", "Forecast, 90% band")).containsExactly(7.0, 8.0, 9.0);
    assertThat(browser.curve(TAGS, "Smoothed, 90% band")).containsExactly(1.5, 2.5, 3.0);
    assertThat(browser.curve(TAGS, "Observed")).containsExactly(1.1, 1.9, 9.0);
    assertThat(browser.curve(TAGS, "Rejected")).containsExactly(9.0);
    assertThat(browser.curve("range", "Fit")).containsExactly(31.0, 32.0, 32.0, 34.0);
  }

  @Test
  void aDateAtTheRightEdgeHasRoomForItsLabel() throws IOException {
    Folders.dated(folder);
    open();
    String spare =
        "[figure.plot.width - figure.plot.valToPos(1578268800, 'x', true) - textWidth('2020-01-06') / 2]";
    assertThat(browser.numbers("=1+1", spare)).singleElement().matches(pixels -> pixels >= 0);
  }

  @Test
  void failedRunShowsItsCauseAndItsWholeRows() throws IOException {
    Folders.summary(folder, "run", "'status': 'failed', 'cause': 'blew up', 'variables': ['x']");
    Folders.write(folder.resolve("estimates.csv"), "repeat,time,x,x_sd\n1,1,5,1\n1,2,NaN,\n1,3,7");
    Folders.write(folder.resolve("diagnostics.csv"), "");
    open();
    assertThat(browser.texts(".badge, .trouble")).containsExactly("failed", "blew up");
    assertThat(browser.curve("x", ESTIMATE)).containsExactly(5.0);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          'q50': 0.5, 'q975': 0.975, 'q05': 0.05, 'q025': 0.025 | Estimate, 95% band | 2.5 | 9
          'q50': 0.5, 'q975': 0.975                             | Estimate, 90% band | 2 | 6.467
          """)
  void bandSpansTheOutermostQuantilesOrElseNinetyPercentWithinBounds(
      String quantiles, String legend, double low, double high) throws IOException {
    Folders.summary(
        folder, "run", "'variables': ['x'], 'lower': {'x': 2}, 'quantiles': {" + quantiles + "}");
    Folders.write(
        folder.resolve("estimates.csv"),
        "repeat,time,x,x_sd,x_q50,x_q975,x_q05,x_q025\n1,1,4,1.5,3,9,2.8,2.5\n");
    open();
    assertThat(browser.texts(".entry")).containsExactly(legend);
    assertThat(browser.band("x", "low")).containsExactly(low);
    assertThat(browser.band("x", "high").get(0)).isCloseTo(high, within(1e-3));
  }

  @Test
  void warningsAndVerdictStandAboveTheScores() throws IOException {
    Folders.summary(
        folder,
        "run",
        """
        'warnings': ['%1$s'], 'rmse': 1, 'verdict': {'text': 'The bands are too narrow.',
        'passed': false, 'checks': [{'name': 'bias', 'passed': true, 'finding': 'none', 'advice': ''},
        {'name': 'size', 'passed': false, 'finding': 'twice too large', 'advice': 'add %1$s'}]}
        """
            .formatted(TAGS));
    open();
    assertThat(browser.texts("b")).isEmpty();
    assertThat(browser.find("main").getText())
        .containsSubsequence(
            TAGS,
            "The bands are too narrow.",
            "Size. Twice too large. Add " + TAGS,
            "1 check passed",
            "RMSE");
    assertThat(browser.texts(".verdict.caution")).hasSize(1);
  }

  @Test
  void dropsChartsThatSayNothing() throws IOException {
    Folders.summary(
        folder,
        "run",
        "'members': 20, 'effective_size': 20, 'rank_histogram': [3, 1], 'innovation_histogram': [2, 2]");
    Folders.csv(
        folder.resolve("diagnostics.csv"),
        "repeat,time,effective_size,inflation,empty,bandwidth",
        4,
        i -> "1," + i + ",20,1.02,,0." + i);
    open();
    assertThat(browser.texts("h3")).isEmpty();
    browser.find("main > details > summary").click();
    assertThat(browser.texts("h3")).containsExactly("Filter: bandwidth");
    assertThat(browser.texts("figcaption")).singleElement().asString().contains("kernel");
    assertThat(browser.find("main").getText())
        .contains("not drawn: inflation = 1.02.")
        .doesNotContainIgnoringCase("effective");
  }

  @Test
  void tenThousandGroupsKeepThoseInTroubleAndSayWhatIsLeftOut() throws IOException {
    String checks = "'checks': [{'passed': true}, {'passed': false, 'finding': 'Biased.'}]";
    IntFunction<String> status = g -> g == 9_000 ? "'failed', 'cause': 'blew up'" : "'ok'";
    IntFunction<String> group =
        g ->
            "'s%d': {'status': %s, 'cycles': 3, 'verdict': {'passed': %b, %s}}"
                .formatted(g, status.apply(g), g % 20 != 19, checks);
    Folders.summary(
        folder,
        "run",
        "'by': 'Subject', 'cycles': 30000, 'variables': ['x'], 'groups': {%s}"
            .formatted(joined(10_000, group)));
    Folders.csv(
        folder.resolve("estimates.csv"),
        "group,repeat,time,x,x_sd",
        60_000,
        i -> "s" + i / 6 + "," + (1 + i / 3 % 2) + "," + i % 3 + "," + i + ",1");
    open();
    assertThat(Files.size(folder.resolve("report.html"))).isLessThan(1_000_000);
    assertThat(browser.texts("section .facts .badge"))
        .containsExactly("9,499 ok", "500 doubtful", "1 failed");
    assertThat(browser.find("main").getText())
        .contains("1,651 of the 10,000 groups", "figures for 100 of them");
    assertThat(browser.texts("option")).contains("s0", "s979").doesNotContain("s100");
    browser.click("button", "Status");
    assertThat(browser.texts(".cause")).containsOnly("Biased.");
    browser.click("option", "s9000");
    assertThat(browser.curve("x", ESTIMATE)).containsExactly(54_000.0, 54_001.0, 54_002.0);
    assertThat(browser.texts(".group .trouble")).containsExactly("blew up");
  }

  @Test
  void groupsWhoseRowsLookAlikeAreListedButNotDrawn() throws IOException {
    Folders.write(
        folder.resolve("summary.json"),
        """
        {"format_version": 1, "kind": "run", "by": "id", "variables": ["x"],
         "groups": {"=a": {}, "'=a": {}, "empty": {}, "b": {}}}
        """);
    Folders.write(
        folder.resolve("estimates.csv"), "group,repeat,time,x\n'=a,1,2,5\n'=a,1,1,6\nb,1,1,7\n");
    open();
    assertThat(browser.texts("td:nth-child(2)")).containsExactly("=a", "'=a", "empty", "b");
    assertThat(browser.texts("option")).containsExactly("empty", "b");
    assertThat(browser.texts(".group figure")).isEmpty();
    browser.click("button", "b");
    assertThat(browser.curve("x", "Estimate")).containsExactly(7.0);
  }

  @Test
  void sweepPoolsItsGroupsAndShowsEachOnesParameters() throws IOException {
    Folders.summary(folder, "sweep", "'keys': ['q'], 'by': 'id'");
    Folders.write(
        folder.resolve("results.csv"),
        """
        case,group,q,status,cause,spread,spread_se,log_likelihood,log_likelihood_se,\
        posterior.spread,posterior.spread_sd,posterior.spread_q50
        1,'=1+1,1,ok,,1,,-10,3,0.1,0.01,0
        1,b,1,ok,,3,,-20,4,0.2,0.01,0
        2,'=1+1,2,ok,,2,,-5,5,0.3,0.01,0
        2,b,2,ok,,4,,-6,12,0.4,0.01,0
        3,'=1+1,3,ok,,2,,-1,1,0.5,0.01,0
        3,b,3,failed,blew up,,,,,,,
        """);
    open();
    String title = "Log-likelihood against q";
    assertThat(browser.curve(title, "Log-likelihood")).containsExactly(-30.0, -11.0);
    assertThat(browser.numbers(title, "figure.description.layers[0].errors.filter(Boolean)"))
        .containsExactly(5.0, 13.0);
    assertThat(browser.texts(".cause")).containsExactly("group b: blew up");
    browser.click("option", "Spread");
    assertThat(browser.curve("Spread against q", "Spread")).containsExactly(2.0, 3.0);

    browser.click("option", "=1+1");
    browser.click("option", "spread");
    assertThat(browser.curve("spread against q", "spread")).containsExactly(0.1, 0.3, 0.5);
  }

  @Test
  void sweepDrawsALineForEachLabel() throws IOException {
    Folders.sweep(folder);
    open();
    String title = "RMSE against ensemble.size";

    assertThat(browser.texts("b")).isEmpty();
    assertThat(browser.texts(".entry"))
        .containsExactly("=1+1", TAGS, "Tuned", "Best RMSE", "Diverged");
    assertThat(browser.numbers(title, "figure.description.xs"))
        .containsExactly(5.0, 10.0, 20.0, 40.0);
    assertThat(browser.curve(title, "=1+1")).containsExactly(3.5, 0.9, 0.5);
    assertThat(browser.curve(title, "Tuned")).containsExactly(0.6, 0.3);
    assertThat(browser.numbers(title, "figure.description.layers[0].errors.filter(Boolean)"))
        .containsExactly(0.4, 0.05, 0.02);
    assertThat(browser.evaluate(title, "figure.description.layers[3].level")).isEqualTo(0.23);
    assertThat(browser.evaluate(title, "figure.description.x.log")).isEqualTo(true);

    browser.click("option", "Spread");
    assertThat(browser.curve("Spread against ensemble.size", TAGS)).containsExactly(0.3, 0.5);

    browser.click("button", "RMSE");
    assertThat(String.join("", browser.texts("td.number:first-child"))).isEqualTo("796584312");
    assertThat(browser.texts(".cause")).containsExactly("lost the track", "not finite, at cycle 3");
  }

  @Test
  void sweepWithoutNumbersOrTruthIsADotPlotOfLikelihood() throws IOException {
    Folders.summary(folder, "sweep", "'keys': ['model']");
    Folders.write(
        folder.resolve("results.csv"),
        """
        case,model,status,cause,rmse,rmse_se,log_likelihood,log_likelihood_se
        1,1D,ok,,,,-641.5,
        2,2D,ok,,,,-650,
        """);
    open();
    String title = "Log-likelihood of each case";
    assertThat(browser.numbers(title, "figure.description.layers[0].values"))
        .containsExactly(-641.5, -650.0);
    assertThat(browser.evaluate(title, "figure.description.x.names.join()")).isEqualTo("1D,2D");
  }

  @Test
  void figureDownloadsWithItsLegend() throws Exception {
    Folders.sweep(folder);
    open();
    browser.downloadTo(folder);
    browser.find(".download").click();
    Path file = folder.resolve("rmse-against-ensemble-size.png");
    for (int wait = 0; wait < 600 && !Files.exists(file); wait++) {
      Thread.sleep(50);
    }

    BufferedImage image = ImageIO.read(file.toFile());
    assertThat(image.getWidth()).isGreaterThan(2000);
    int blue = 0xff0072b2;
    assertThat(colours(image, 30, 90)).as("title").contains(0xff1b1f24).doesNotContain(blue);
    assertThat(colours(image, 100, 170)).as("legend").contains(blue);
    assertThat(colours(image, 600, 1200)).as("plot").contains(blue);
  }

  private static int[] colours(BufferedImage image, int top, int bottom) {
    int width = image.getWidth();
    return Arrays.stream(image.getRGB(0, top, width, bottom - top, null, 0, width))
        .distinct()
        .toArray();
  }

  @Test
  void peaksOfAMillionRowsSurvive() throws IOException {
    Folders.summary(folder, "run", "'variables': ['x']");
    Folders.csv(
        folder.resolve("estimates.csv"),
        "repeat,time,x,x_sd",
        1_000_000,
        i -> "1," + i + "," + (i == 123_457 ? 5000 : i == 876_543 ? -70 : i % 997) + ",1");
    open();
    assertThat(browser.curve("x", ESTIMATE)).contains(5000.0, -70.0);
    assertThat(browser.numbers("x", "figure.description.xs")).contains(0.0, 123_457.0, 999_999.0);
    assertThat(browser.find("main").getText()).contains("thinned");
  }

  @Test
  void hundredThousandVariablesAreSampled() throws IOException {
    int size = 100_000;
    Folders.summary(
        folder, "run", "'spatial': true, 'variables': [" + joined(size, v -> "'x" + v + "'") + "]");
    Folders.csv(
        folder.resolve("estimates.csv"),
        "repeat,time," + joined(size, v -> "x" + v + ",x" + v + "_sd"),
        3,
        i -> "1," + i + "," + joined(size, v -> (v + i) + ",1"));
    open();
    browser.click("option", "x98469");
    assertThat(browser.curve("x98469", ESTIMATE)).containsExactly(98469.0, 98470.0, 98471.0);
    assertThat(browser.find("main").getText()).contains("64 of 100,000 variables");
  }

  @Test
  void hundredThousandCasesKeepTheBestLineWhole() throws IOException {
    Folders.summary(folder, "sweep", "'keys': ['a', 'b', 'c']");
    Folders.csv(
        folder.resolve("results.csv"),
        "case,a,b,c,status,cause,rmse,rmse_se",
        100_000,
        i -> {
          int loss = 1 + 50 * Math.abs(i / 1000 - 40) + Math.abs(i % 1000 - 617);
          return (i + 1) + "," + i / 1000 + "," + i / 50 % 20 + "," + i % 50 + ",ok,," + loss + ",";
        });
    open();
    assertThat(browser.curve("RMSE against a", "b 12, c 17")).hasSize(100).contains(1.0);
    assertThat(browser.find("main").getText()).contains("100,000 cases", "results.csv has all");
  }
}
