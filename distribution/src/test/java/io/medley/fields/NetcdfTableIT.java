package io.medley.fields;

import static org.assertj.core.api.Assertions.assertThat;

import io.medley.testing.Cli;
import io.medley.testing.Python;
import io.medley.testing.Results;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("slow")
class NetcdfTableIT {
  private static final String PIPELINE =
      """
      model: {type: equations, derivatives: {x: 0}, noise: {variance: 1}}
      ensemble: {mean: 0, variance: 100}
      observations: {file: clean.csv, time-unit: days, columns: [flow], error: {type: gaussian, variance: 1}}
      """;

  private static final String WRITE =
      """
      def write(name, units, times, calendar=None, layout='plain'):
          with netCDF4.Dataset(name, 'w') as f:
              f.createDimension('n', None), f.createDimension('site', None if layout == 'grid' else 2), f.createDimension('letters', 5)
              flow = np.ma.masked_equal([1.3, -1, 2.7], -1)
              ragged = layout in ('counted', 'indexed')
              v = f.createVariable('flow', 'f4', ('site', 'n') if layout == 'grid' else 'n')
              t = f.createVariable('t', 'f8', 'n'); t.units = units
              if calendar: t.calendar = calendar
              t[:] = [times[0]] + times if ragged else times
              v[:] = np.ma.array([flow + 50, flow]) if layout == 'grid' else np.ma.concatenate([[50], flow]) if ragged else flow
              if layout == 'grid': f.createVariable('name', str, 'site')[:] = np.array(['Upper', 'Ford'], object)
              if ragged: f.createVariable('name', 'S1', ('site', 'letters'))[:] = netCDF4.stringtochar(np.array(['Upper', 'Ford'], 'S5'))
              if layout == 'counted': v = f.createVariable('size', 'i4', 'site'); v.sample_dimension, v[:] = 'n', [1, 3]
              if layout == 'indexed': v = f.createVariable('of', 'i4', 'n'); v.instance_dimension, v[:] = 'site', [0, 1, 1, 1]
      """;

  @TempDir Path folder;

  @Test
  void timesCalendarsAndLayoutsGiveTheResultOfACleanTable() {
    Cli.write(
        folder.resolve("clean.csv"),
        "t,flow\n2000-02-28T00:00:00,1.3\n2000-02-29T00:00:00,\n2000-03-01T12:00:00,2.7\n");
    Python.run(
        folder,
        WRITE
            + """
            from datetime import datetime
            dates = [datetime(2000, 2, 28), datetime(2000, 2, 29), datetime(2000, 3, 1, 12)]
            for k, (units, calendar) in enumerate([('hours since 1-1-1 00:00:0.0', 'standard'), ('days since 0001-01-01', 'proleptic_gregorian'), ('seconds since 1970-01-01T00:00:00Z', 'Gregorian')]):
                write(f'{k}.nc', units, list(netCDF4.date2num(dates, units, calendar.lower())), calendar)
            write('3.nc', 'minutes since 2000-2-27 17:30 -6:30', [0, 1440, 3600])
            write('4.nc', 'days since 2000-02-15', [0, 1, 2.5], 'julian')
            for layout in 'grid', 'counted', 'indexed': write(layout + '.nc', 'd since 2000-02-28', [0, 1, 2.5], layout=layout)
            write('model.nc', 'days since 2000-02-28', [0, 1, 2.5], 'none')
            write('months.nc', 'months since 2000-01-01', [0, 1, 2])
            """);
    String expected = Cli.run(folder, PIPELINE).text("estimates.csv");
    for (int k = 0; k < 5; k++) {
      assertThat(Cli.run(folder, PIPELINE, "observations.file=" + k + ".nc").text("estimates.csv"))
          .as("file " + k)
          .isEqualTo(expected);
    }
    for (String layout : List.of("grid", "counted", "indexed")) {
      Results results =
          Cli.run(
              folder,
              PIPELINE,
              "observations.file=" + layout + ".nc",
              "observations.where={name: Ford}");
      assertThat(results.text("estimates.csv")).as(layout).isEqualTo(expected);
    }
    Map.of("model.nc", "\"none\"", "months.nc", "\"months since")
        .forEach(
            (file, name) ->
                assertThat(
                        Cli.call(
                                "validate",
                                folder.resolve("given.yaml"),
                                "--set",
                                "observations.file=" + file)
                            .expect(2)
                            .err())
                    .contains(file, name, "dates: false"));
    Results numbers =
        Cli.run(
            folder,
            PIPELINE.replace("time-unit: days", "format: {dates: false}"),
            "observations.file=model.nc");
    assertThat(numbers.estimates("time")).containsExactly(0, 1, 2.5);
  }
}
