package io.medley.fields;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.medley.testing.Cli;
import io.medley.testing.Python;
import io.medley.testing.Results;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Files in the shapes that real models write. */
@Tag("slow")
class RealGridsIT {
  @TempDir Path folder;

  @Test
  void theFitKeepsToTheBoundsAndTheProjectionIsKept() {
    Cli.write(folder.resolve("p.yaml"), Analyses.PIPELINE);
    Python.run(
        folder,
        Analyses.SMALL
            + """
            members(change=lambda v: np.maximum(v, 10.5), attributes={'grid_mapping': 'crs'})
            with netCDF4.Dataset('members/m1.nc', 'a') as f:
                f.createVariable('crs', 'S1').setncatts({'grid_mapping_name': 'lambert_conformal_conic', 'standard_parallel': [30., 60.5]})
            """);
    Results results = Analyses.run(folder, "out", "ensemble.bounds={heat: {lower: 10.5}}");
    double[] means =
        Python.run(
            folder,
            """
            f = netCDF4.Dataset('out/analysis.nc')
            assert all(f[name].grid_mapping == 'crs' for name in ('heat', 'heat_sd', 'heat_increment'))
            assert f['crs'].grid_mapping_name == 'lambert_conformal_conic' and list(f['crs'].standard_parallel) == [30, 60.5]
            stations = np.loadtxt('stations.csv', delimiter=',', skiprows=1)
            assert stations[:, 2].min() < 10
            for lat, lon, _ in stations: print(f['heat'][int(lat) - 10, int(lon) + 6])
            """);
    assertThat(
            results.cells("stations.csv", "fit").stream()
                .mapToDouble(Double::parseDouble)
                .toArray())
        .containsExactly(means, within(1e-6));
  }
}
