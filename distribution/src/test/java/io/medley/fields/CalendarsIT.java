package io.medley.fields;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.medley.testing.Cli;
import io.medley.testing.Python;
import io.medley.testing.Results;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Tag("slow")
class CalendarsIT {
  /** The variable age counts model time. */
  private static final String AGEING =
      """
      model: {type: equations, derivatives: {age: 1}}
      ensemble: {mean: 0, variance: 1e-20, size: 4}
      filter: etkf
      observations: {file: t.csv, time-unit: days, columns: [v], error: {type: gaussian, variance: 1e12}}
      """;

  @TempDir Path folder;

  @Test
  void aFilesOwnCalendarGivesTheDatesOfCftime() {
    Python.run(
        folder,
        """
        for calendar in '365_day', '366_day', '360_day':
            with netCDF4.Dataset(calendar + '.nc', 'w') as f:
                f.createDimension('t', 7); f.createVariable('v', 'f8', 't')[:] = 0
                t = f.createVariable('t', 'f8', 't'); t.units, t.calendar = 'days since 0003-02-27 06:00', calendar
                t[:] = [0, 1.75, 3, 308, 367, 1000, 730000.5]
                open(calendar, 'w').write(' '.join(d.isoformat() for d in netCDF4.num2date(t[:], t.units, calendar)))
        """);
    for (String calendar : new String[] {"365_day", "366_day", "360_day"}) {
      Results results = Cli.run(folder, AGEING, "observations.file=" + calendar + ".nc");
      assertThat(results.estimates("age"))
          .containsExactly(new double[] {0, 1.75, 3, 308, 367, 1000, 730_000.5}, within(1e-5));
      assertThat(folder.resolve(calendar))
          .hasContent(String.join(" ", results.cells("estimates.csv", "time")));
    }
    Cli.write(folder.resolve("t.csv"), "t,rain\n0003-01-01,1\n");
    Path mixed =
        Cli.write(
            folder.resolve("mixed.yaml"),
            AGEING.replace("t.csv", "360_day.nc") + "inputs: {file: t.csv, columns: [rain]}\n");
    assertThat(Cli.call("validate", mixed).expect(2).err()).contains("t.csv", "calendar: 360_day");
    assertThat(Cli.call("validate", mixed, "--set", "time-zone=Europe/Berlin").expect(2).err())
        .contains("daylight saving");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          noleap  | days   | t,v;2000-02-28,0;2000-03-01,0                 | {}                 | 1  | 2000-03-02
          360_day | days   | t,v;28 Feb 2001,0;29 Feb 2001,0               | {}                 | 1  | 30 Feb 2001
          360_day | days   | year,month,day,v;2001,1,30,0;2001,2,29,0      | {}                 | 29 | 2001-02-30
          noleap  | days   | year,doy,v;2000,1,0;2000,60,0                 | {}                 | 59 | 2000-03-02
          360_day | days   | t,v;2001_02_28,0;2001_02_30,0                 | {date: yyyy_MM_dd} | 2  | 2001_03_01
          360_day | days   | t,v;2001_001,0;2001_059,0                     | {date: yyyy_DDD}   | 58 | 2001-02-30
          noleap  | days   | t,v;36584,0;36586,0                           | {date: spreadsheet} | 1 | 36587
          360_day | months | t,v;1850-01-16,0;2050-02-01,0                 | {}                 | 2400.5 | 2050-03-01
          noleap  | months | t,v;2000-01-31,0;2000-02-28,0;2000-03-31,0    | {}                 | 2  | 2000-04-30
          """)
  void theSettingHoldsForEverySpelling(
      String calendar, String unit, String table, String format, double age, String next) {
    Cli.write(folder.resolve("t.csv"), table.replace(';', '\n') + "\n");
    Results results =
        Cli.run(
            folder,
            AGEING,
            "calendar=" + calendar,
            "observations.time-unit=" + unit,
            "observations.format=" + format,
            "forecast={steps: 1, interval: 1}");
    double[] ages = results.estimates("age");
    assertThat(ages[ages.length - 1]).isCloseTo(age, within(1e-6));
    assertThat(results.cells("forecast.csv", "time")).endsWith(next);
  }

  @Test
  void aProgramGetsTheModelsDatesAndSoDoesTheAnalysisFile() throws IOException {
    Path pipeline = Coupled.write(folder);
    Cli.write(
        folder.resolve("case/model.sh.template"),
        "echo ${from_date} ${duration} >>\"$1/calls.txt\"\n");
    Cli.write(folder.resolve("readings.csv"), "t,x,heat\n2001-02-30,0.5,2.5\n2001-03-02,2,2\n");
    Object[] words = {
      "run",
      pipeline,
      "--allow-external",
      "--force",
      "--out",
      folder.resolve("out"),
      "--set=ensemble.time=2001-02-29",
      "--set=observations.time-unit=hours",
      "--set=model.parameters={}",
      "--set=calendar=360_day"
    };
    Cli.call(words).expect(0);
    assertThat(Coupled.calls(folder))
        .containsOnly("2001-02-29T00:00:00 24", "2001-02-30T00:00:00 48");
    Python.run(
        folder,
        """
        t = netCDF4.Dataset('out/analysis.nc')['time']
        assert [str(d)[:10] for d in netCDF4.num2date(t[:], t.units, t.calendar)] == ['2001-02-30', '2001-03-02']
        """);
    words[words.length - 1] = "--set=calendar=noleap";
    assertThat(Cli.call(words).expect(2).err())
        .contains("readings.csv:2", "in the calendar noleap");
  }
}
