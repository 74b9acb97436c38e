package io.medley.starter;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.assertj.core.data.Offset.offset;

import io.medley.config.yaml.Node;
import io.medley.config.yaml.YamlReader;
import io.medley.config.yaml.YamlWriter;
import io.medley.testing.Cli;
import io.medley.testing.Results;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StarterIT {
  private final Random random = new Random(1);

  @TempDir Path scratch;

  private Path table(String header, int rows, IntFunction<String> row) {
    String body = IntStream.range(0, rows).mapToObj(row).collect(Collectors.joining("\n"));
    return Cli.write(scratch.resolve("t.csv"), header + "\n" + body + "\n");
  }

  private Node init(Path table, String... overrides) {
    List<Object> arguments = new ArrayList<>(List.of("init", table));
    Arrays.stream(overrides).forEach(each -> arguments.addAll(List.of("--set", each)));
    Cli.call(arguments.toArray()).expect(0);
    return YamlReader.read(scratch.resolve("t.yaml"), new ArrayList<>());
  }

  private Results run() {
    return Cli.run(scratch, scratch.resolve("t.yaml"), "output.report=false");
  }

  private static String setting(Node pipeline, String path) {
    return pipeline.find(path).map(YamlWriter::oneLine).orElse("");
  }

  private Path nile() throws IOException {
    return Files.copy(Cli.example("data/nile.csv"), scratch.resolve("t.csv"));
  }

  @Test
  void findsDurbinAndKoopmansVariancesOfTheNile() throws IOException {
    Node pipeline = init(nile());

    assertThat(Double.parseDouble(setting(pipeline, "model.noise.variance.level")))
        .isCloseTo(1469.1, withinPercentage(2));
    assertThat(Double.parseDouble(setting(pipeline, "observations.error.variance")))
        .isCloseTo(15099, withinPercentage(2));
    assertThat(run().summary("verdict/passed")).isEqualTo("true");
  }

  @Test
  void overwritesNothing() throws IOException {
    Path own = Cli.write(scratch.resolve("t.yaml"), "mine");

    assertThat(Cli.call("init", nile()).expect(2).err()).contains("exists already");
    assertThat(own).hasContent("mine");
  }

  @Test
  void aRunPrintsTheEstimatesThenTheVerdictThenTheMethod() {
    Path out = scratch.resolve("out");
    Object[] command = {"run", Cli.example("nile.yaml"), "--out", out, "--set", "forecast.steps=2"};

    // The exact Kalman filter's last state, and that with the variances of noise and error added.
    assertThat(Cli.call(command).expect(0).out().lines())
        .startsWith(
            "level   798.4 (sd 63) at 1970",
            "volume  798.4 (sd 140) forecast for 1971",
            "volume  798.4 (sd 150) forecast for 1972",
            "The run's checks of itself found nothing wrong.",
            "The filter was etkf, with 2000 members.")
        .contains("log_likelihood       -641.52", "Results: " + out);
  }

  @Test
  void forecastsGrowthWithASeasonWithinItsBands() {
    int known = 96;
    double[] truth = new double[known + 12];
    Arrays.setAll(truth, k -> 100 * Math.exp(0.02 * k + 0.3 * Math.sin(2 * Math.PI * k / 12)));
    LocalDate start = LocalDate.of(2000, 1, 1);
    init(
        table(
            "month,sales",
            known,
            k -> start.plusMonths(k) + "," + truth[k] * Math.exp(0.03 * random.nextGaussian())));

    Results results = run();
    double[] median = results.numbers("predicted.csv", "sales_q50");
    double[] upper = results.numbers("predicted.csv", "sales_q95");
    assertThat(results.cells("predicted.csv", "time")).endsWith("2008-12-01");
    for (int k = known; k < truth.length; k++) {
      assertThat(median[k]).isCloseTo(truth[k], withinPercentage(5));
      assertThat(Math.log(upper[k] / median[k])).isBetween(1.645 * 0.02, 1.645 * 0.05);
    }
  }

  @Test
  void findsThePeriodOfATableWithoutTimes() {
    init(table("y", 140, k -> "" + (3 * Math.cos(2 * Math.PI * k / 7) + random.nextGaussian())));

    Results results = run();
    assertThat(results.cells("predicted.csv", "time")).startsWith("1", "2").endsWith("150");
    assertThat(results.numbers("predicted.csv", "y")[140]).isCloseTo(3, offset(0.6));
  }

  @Test
  void countsAreNeverForecastBelowZero() {
    init(table("day,cases", 80, k -> k + "," + random.ints(20, 0, 20).filter(x -> x == 0).count()));

    Results results = run();
    assertThat(results.numbers("predicted.csv", "cases_q05")[85]).isZero();
    assertThat(results.numbers("predicted.csv", "cases")[85]).isCloseTo(1, offset(0.5));
  }

  @ParameterizedTest
  @CsvSource({"1e-30, 0", "1e30, 0", "0.01, 1e9"})
  void theUnitDoesNotMatter(double unit, double origin) {
    init(table("t,y", 60, k -> k + "," + (origin + unit * (k - 30 + random.nextGaussian()))));

    Results results = run();
    assertThat((results.numbers("predicted.csv", "y")[69] - origin) / unit)
        .isCloseTo(39, offset(1.5));
    assertThat(results.numbers("predicted.csv", "y_sd")[69] / unit).isBetween(0.7, 2.0);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          site,Date,y | N,2020-01-DD,Y | Date | ``
          index,when,y,lat | K,202001DD,Y,52 | index | ``
          year,month,day,y | 2020,1,DD,Y | {year: year, month: month, day: day} | ``
          year,quarter,y | 20FIFTH,GROUP,Y | row-number | ``
          ,Subject,Time,y | K,FIFTH,GROUP,Y | Time | Subject
          site,y | GROUP,Y | row-number | site
          ,y | 2020-01-DD,Y | `` | ``
          y,z | Y,Y | row-number | ``
          t;y | K;Y,5 | t | ``
          t,y | K,7 | t | ``
          """)
  void findsTheTimesAndTheGroups(String header, String row, String time, String by) {
    IntFunction<String> filled =
        k ->
            row.replace("DD", "%02d".formatted(k + 1))
                .replace("FIFTH", "1" + k / 5)
                .replace("GROUP", "" + (1 + k % 5))
                .replace("K", "" + k)
                .replace("Y", "" + (100 + random.nextInt(9)));
    Node pipeline = init(table(header, 25, filled));

    assertThat(setting(pipeline, "observations.time") + setting(pipeline, "observations.1.time"))
        .isEqualTo(time);
    assertThat(setting(pipeline, "by")).isEqualTo(by);
    assertThat(run().cells("predicted.csv", "y")).isNotEmpty();
  }

  @Test
  void aFewGroupsGetAModelEach() {
    init(
        table(
            "day,what,value",
            100,
            k ->
                k / 2
                    + (k % 2 == 0
                        ? ",small," + random.nextGaussian()
                        : ",null," + 1000 * random.nextGaussian())));

    Results results = run();
    assertThat(results.numbers("predicted.csv", "value_sd")[50]).isBetween(0.7, 1.4);
    assertThat(results.numbers("predicted.csv", "value_2_sd")[50]).isBetween(700.0, 1400.0);
  }

  @Test
  void namesStayText() {
    List<String> names = List.of("a: {b}, #c", "*d\nby: x", "y", "y_sd", "null");
    String header = names.stream().collect(Collectors.joining("\",\"", "day,\"", "\""));
    IntFunction<String> row =
        k -> k + random.doubles(5).mapToObj(x -> "," + (x - 0.5)).collect(Collectors.joining());
    Node pipeline = init(table(header, 12, row));

    assertThat(pipeline.child("by")).isEmpty();
    assertThat(run().text("predicted.csv"))
        .contains("\"a: {b}, #c\"", "*d\nby: x", ",y,", ",null,");
  }

  @Test
  void passesOnHowToReadTheTable() {
    Path table =
        table(
            "date,y",
            10,
            k -> "0" + (k % 9 + 1) + "/02/202" + k + "," + (k == 4 ? -999 : k % 3 + 0.5));

    assertThat(Cli.call("init", table).expect(2).err()).contains("--set format.date=day-first");
    init(table, "format.date=day-first", "format.missing=-999");
    assertThat(run().cells("observations.csv", "y").get(4)).isEmpty();
  }
}
