package io.medley.fields;

import static org.assertj.core.api.Assertions.assertThat;

import io.medley.testing.Cli;
import io.medley.testing.Python;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("slow")
class PeriodsIT {
  /** Three fields on a C grid of 800 by 300, and one reading of u in the corner between them. */
  private static final String STAGGERED =
      """
      x, y = 50. * np.arange(16), 50. * np.arange(6)
      axes = {'x': x + 25, 'y': y + 25, 'xu': x, 'yv': y}
      grids = {'h': ('y', 'x'), 'u': ('y', 'xu'), 'v': ('yv', 'x')}
      prior = dict(zip(grids, np.random.default_rng(1).normal(size=(3, 5, 6, 16))))
      """;

  @TempDir Path folder;

  @Test
  void aReadingAtTheSeamMovesStaggeredFieldsOnAllSides() {
    Python.run(
        folder,
        STAGGERED
            + """
            for j in range(5):
                with netCDF4.Dataset(f'm{j}.nc', 'w') as f:
                    for name, values in axes.items():
                        f.createDimension(name, len(values)); f.createVariable(name, 'f8', name)[:] = values
                    for name in grids: f.createVariable(name, 'f8', grids[name])[:] = prior[name][j]
            """);
    Cli.write(folder.resolve("s.csv"), "east,north,u\n790,5,2\n");
    Cli.write(
        folder.resolve("p.yaml"),
        """
        ensemble: {files: "m*.nc", fields: [h, u, v], periods: {x: 800, y: 300}}
        observations:
          file: s.csv
          operator: {type: interpolate, field: u, at: {xu: east, y: north}}
          error: {type: gaussian, variance: 0.5}
        filter: {type: letkf, taper: gaspari-cohn, radius: 70, inflation: 1}
        """);
    Analyses.run(folder, "out");
    double[] errors =
        Python.run(
            folder,
            STAGGERED
                + """
                Y = np.einsum('jyx,y,x', prior['u'][:, [5, 0]][:, :, [15, 0]], [0.4, 0.6], [0.2, 0.8])
                gap = lambda a, b, period: (a - b + period / 2) % period - period / 2
                for name, (north, east) in grids.items():
                    r = np.clip(np.hypot(gap(axes[north], 5, 300)[:, None], gap(axes[east], 790, 800)) / 70, 0, 2)
                    w = np.where(r < 1, 1 - 5/3*r**2 + 5/8*r**3 + r**4/2 - r**5/4, 4 - 5*r + 5/3*r**2 + 5/8*r**3 - r**4/2 + r**5/12 - 2/3/r)
                    gain = w * np.einsum('jyx,j->yx', prior[name], Y - Y.mean()) / 4 / (w * Y.var(ddof=1) + 0.5)
                    print(abs(netCDF4.Dataset('out/analysis.nc')[name + '_increment'][:] - gain * (2 - Y.mean())).max())
                """);
    assertThat(Arrays.stream(errors).boxed()).hasSize(3).allMatch(error -> error < 1e-7);

    assertThat(refusal("{x: 800000}")).contains("periods.x", "from 25", "to 775");
    assertThat(refusal("{x: 16}")).contains("does not fit x");
    assertThat(refusal("{x: 800, xu: 801}")).contains("another period");
    assertThat(refusal("{z: 1}")).contains("y, x, xu, yv");
  }

  private String refusal(String periods) {
    return Analyses.call(folder, "bad", "ensemble.periods=" + periods).expect(2).err();
  }
}
