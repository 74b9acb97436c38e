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

  /** Writes three members whose mean is a field, and checks each station's prediction. */
  private static final String LINEAR =
      """
      def members(dimensions, variables, name, along, mean, **attributes):
          for j in -1, 0, 1:
              with netCDF4.Dataset(f'{name}{j + 1}.nc', 'w') as f:
                  for each in dimensions.items(): f.createDimension(*each)
                  for key, (shape, values, own) in {**variables, name: (along, mean + j, attributes)}.items():
                      v = f.createVariable(key, np.ma.array(values).dtype, shape); v.setncatts(own); v[...] = values
      def stations(name, rows): open(name + '.csv', 'w').write(f'a,b,{name}\\n' + ''.join('%r,%r,%r\\n' % row for row in rows))
      """;

  private Results analyse(String name, String at, int used) {
    Cli.write(
        folder.resolve("p.yaml"),
        """
        ensemble: {files: "NAME?.nc", fields: [NAME]}
        observations: {file: NAME.csv, operator: {type: interpolate, at: AT}, error: {type: gaussian, variance: 1}}
        filter: {type: letkf, taper: gaspari-cohn, radius: 100}
        """
            .replace("NAME", name)
            .replace("AT", at));
    Results results = Analyses.run(folder, name);
    assertThat(numbers(results, "predicted"))
        .hasSize(used)
        .containsExactly(numbers(results, "value"), within(1e-6));
    return results;
  }

  private static double[] numbers(Results results, String column) {
    return results.cells("stations.csv", column).stream()
        .mapToDouble(Double::parseDouble)
        .toArray();
  }

  @Test
  void meshesOfNodesFacesAndColumnsReproduceALinearField() {
    Python.run(
        folder,
        LINEAR
            + """
            # Five by five squares around an island of one, with the first cut into two triangles.
            y, x = 10. * np.array(divmod(np.arange(36), 6))
            squares = [[p, p + 1, p + 7, p + 6] for p in range(1, 29) if p % 6 < 5 and p != 14]
            faces = np.ma.masked_less([[0, 1, 7, -1], [0, 7, 6, -1]] + squares, 0)
            sizes = {'node': 36, 'face': len(faces), 'corner': 4, 'layer': 2}
            ugrid = {
                'net': ((), 0, dict(cf_role='mesh_topology', topology_dimension=2, node_coordinates='node_e node_n', face_node_connectivity='links', face_dimension='face')),
                'node_e': ('node', x, dict(standard_name='projection_x_coordinate')), 'node_n': ('node', y, dict(axis='Y')),
                'node': ('node', np.arange(36) + 1., {}),
                'links': (('corner', 'face'), faces.T + 1, dict(cf_role='face_node_connectivity', start_index=1))}
            members(sizes, ugrid, 'salt', ('node', 'layer'), (x + 2 * y)[:, None] + [0, 8], mesh='net', location='node')
            stations('salt', [(a, b, a + 2 * b + 2) for a, b in [(1., 2.), (25., 21.), (19., 25.), (50., 33.), (51., 5.)]])
            centres = (x + 2 * y)[faces.filled(0)]
            members(sizes, ugrid, 'stage', 'face', np.ma.array(centres, mask=faces.mask).mean(1), mesh='net', location='face')
            stations('stage', [(a, b, a + 2 * b) for a, b in [(11., 12.), (25., 25.), (43., 31.), (49., 31.)]])

            # Columns as CAM-SE has them, which no attribute ties to their places.
            lat, lon = np.random.default_rng(1).uniform([[30], [-20]], [[60], [20]], (2, 9000))
            places = {'lat': ('ncol', lat, dict(units='degrees_north')), 'lon': ('ncol', lon % 360, dict(units='degrees_east')), 'lev': ('lev', [500., 900.], dict(units='hPa'))}
            members({'ncol': 9000, 'lev': 2}, places, 'T', ('lev', 'ncol'), lat - 2 * lon + np.array([[0], [4]]))
            stations('T', [(a, b, a - 2 * b + 1) for a, b in [(40., -0.01), (55., 15.), (45., 90.)]])
            """);
    assertThat(analyse("salt", "{x: a, y: b, level: 0.25}", 3).cells("stations.csv", "line"))
        .containsExactly("2", "4", "5");
    assertThat(analyse("stage", "{x: a, y: b}", 2).cells("stations.csv", "line"))
        .containsExactly("2", "4");
    Results columns = analyse("T", "{latitude: a, longitude: b, level: 600}", 2);
    assertThat(columns.cells("field-maps.csv", "mean")).hasSizeBetween(2 * 7000, 2 * 8000);
    Python.run(
        folder,
        """
        given, kept = netCDF4.Dataset('stage0.nc'), netCDF4.Dataset('stage/analysis.nc')
        assert kept['stage_sd'].mesh == 'net' and kept['stage_sd'].location == 'face' and kept['links'].start_index == 1
        assert all((given[name][:].filled(-1) == kept[name][:].filled(-1)).all() for name in ('links', 'node_e', 'node_n'))
        with netCDF4.Dataset('salt0.nc', 'a') as f: f['links'].delncattr('start_index')
        """);
    assertThat(
            Analyses.call(folder, "bad", "ensemble={files: 'salt?.nc', fields: [salt]}")
                .expect(2)
                .err())
        .contains("salt0.nc", "start_index");
  }

  @Test
  void aRotatedGridHasTrueCoordinatesUnlessItsStationsAreRotatedToo() {
    Python.run(
        folder,
        LINEAR
            + """
            rlat, rlon = np.linspace(-23.375, 21.835, 7), np.linspace(-28.375, 18.155, 8)
            grid = {'rlat': ('rlat', rlat, dict(standard_name='grid_latitude', units='degrees')), 'rlon': ('rlon', rlon, dict(standard_name='grid_longitude', units='degrees')),
                'pole': ((), 0, dict(grid_mapping_name='rotated_latitude_longitude', grid_north_pole_latitude=39.25, grid_north_pole_longitude=-162.))}
            # The rotated origin lies at 50.75 N and 18 E: turn the sphere about its axes y and z.
            a, o = np.radians(np.meshgrid(rlat, rlon, indexing='ij'))
            turn = (np.cos(a) * np.cos(o) + 1j * np.sin(a)) * np.exp(1j * np.radians(50.75))
            lat, lon = np.degrees(np.arcsin(turn.imag)), 18 + np.degrees(np.arctan2(np.cos(a) * np.sin(o), turn.real))
            assert abs(lat[0, 0] - 21.98783) < 1e-4 and abs(lon[0, 0] + 10.06388) < 1e-4
            members({'rlat': 7, 'rlon': 8}, grid, 'tas', ('rlat', 'rlon'), lat - 2 * lon, grid_mapping='pole')
            stations('tas', [(a, b, a - 2 * b) for a, b in [(52.5, 13.4), (38.7, -9.1), (0., 0.)]])
            members({'rlat': 7, 'rlon': 8}, grid, 'pr', ('rlat', 'rlon'), rlat[:, None] + 3 * rlon, grid_mapping='pole')
            stations('pr', [(1., 2., 7.)])
            """);
    assertThat(analyse("tas", "{latitude: a, longitude: b}", 2).cells("stations.csv", "lat"))
        .containsExactly("52.5", "38.7");
    assertThat(analyse("pr", "{rlat: a, rlon: b}", 1).cells("stations.csv", "rlon"))
        .containsExactly("2");
  }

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
    assertThat(numbers(results, "fit")).containsExactly(means, within(1e-6));
  }
}
