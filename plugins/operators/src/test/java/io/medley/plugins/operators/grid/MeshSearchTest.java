package io.medley.plugins.operators.grid;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.medley.api.model.Coordinate;
import io.medley.api.model.Coordinate.Role;
import io.medley.api.model.Field;
import io.medley.api.model.Geometry;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class MeshSearchTest {
  private static final double OPEN = Double.POSITIVE_INFINITY;

  private static Field mesh(Coordinate first, Coordinate second) {
    return new Field(
        "h",
        List.of(new Field.Dimension("node", first.values().length)),
        List.of(first, second),
        Map.of());
  }

  private static Field plane(double[] xs, double[] ys, double period) {
    return mesh(
        new Coordinate("x", Role.PLAIN, List.of(0), xs, period, Map.of()),
        new Coordinate("y", Role.PLAIN, List.of(0), ys, period, Map.of()));
  }

  private static Field sphere(double[] latitudes, double[] longitudes) {
    return mesh(
        Coordinate.along(0, "lat", Role.LATITUDE, latitudes),
        Coordinate.along(0, "lon", Role.LONGITUDE, longitudes));
  }

  private static CellLocator locator(Field field) {
    return new CellLocator(field, field.coordinates());
  }

  private static double value(CellLocator locator, IntToDoubleFunction atPoint, double... place) {
    List<Corner> corners = locator.around(place);
    return corners.isEmpty()
        ? Double.NaN
        : corners.stream().mapToDouble(c -> c.weight() * atPoint.applyAsDouble(c.point())).sum();
  }

  private static double[] each(int count, IntToDoubleFunction value) {
    return IntStream.range(0, count).mapToDouble(value).toArray();
  }

  @Property(seed = "1", tries = 10)
  void randomPointsFarFromTheOriginReproduceALinearField(@ForAll long seed) {
    Random random = new Random(seed);
    double[] xs = random.doubles(1000, 5e5, 5.01e5).toArray();
    double[] ys = random.doubles(1000, 6e6, 6.001e6).toArray();
    CellLocator locator = locator(plane(xs, ys, OPEN));
    for (int k = 0; k < 30; k++) {
      double x = 5e5 + random.nextDouble(100, 900);
      double y = 6e6 + random.nextDouble(100, 900);
      assertThat(value(locator, p -> 2 * xs[p] - ys[p], x, y)).isCloseTo(2 * x - y, within(1e-7));
      assertThat(locator.around(new double[] {x, y})).allMatch(corner -> corner.weight() > 0);
      assertThat(value(locator, p -> p, xs[k], ys[k])).isEqualTo(k);
    }
    assertThat(locator.around(new double[] {4.9999e5, 6.0005e6})).isEmpty();
  }

  @Property(seed = "2", tries = 5)
  void theGlobeHasNoSeamAndNoHoleAtAPole(@ForAll long seed) {
    Random random = new Random(seed);
    // A Fibonacci lattice with both poles, about 2 degrees apart.
    double[] north = each(10_001, k -> Math.toDegrees(Math.asin(k / 5000.0 - 1)));
    double[] east = each(10_001, k -> k * 180 * (3 - Math.sqrt(5)) % 360);
    CellLocator locator = locator(sphere(north, east));
    Geometry points = Geometry.onSphere(north, east);
    for (double latitude : new double[] {-90, -89.5, -81, -79, 0, 45, 88, 90}) {
      double longitude = random.nextDouble(-180, 180);
      double exact = Math.cos(Math.toRadians(latitude)) * Math.cos(Math.toRadians(longitude));
      assertThat(value(locator, p -> points.coordinate(0, p) / 6371, latitude, longitude))
          .isCloseTo(exact, within(2e-3));
    }
    IntToDoubleFunction linear = p -> north[p] + 2 * Math.IEEEremainder(east[p], 360);
    double latitude = random.nextDouble(-75, 75);
    assertThat(value(locator, linear, latitude, -0.1)).isCloseTo(latitude - 0.2, within(1e-9));
  }

  @Test
  void aLatticeOfRepeatedPointsKeepsItsLakeAndItsEdgesAndWrapsIfPeriodic() {
    int[] kept =
        IntStream.range(0, 3 * 900)
            .map(p -> p / 3)
            .filter(p -> Math.hypot(p % 30 - 15, p / 30 - 15) > 5)
            .toArray();
    double[] xs = each(kept.length, k -> kept[k] % 30);
    double[] ys = each(kept.length, k -> kept[k] / 30);
    CellLocator open = locator(plane(xs, ys, OPEN));
    assertThat(value(open, p -> xs[p] + 3 * ys[p], 3.5, 4.5)).isCloseTo(17, within(1e-12));
    assertThat(value(open, p -> xs[p] + 3 * ys[p], 7.25, 0)).isCloseTo(7.25, within(1e-12));
    assertThat(open.around(new double[] {15, 15})).isEmpty();
    assertThat(open.around(new double[] {12, 14})).isEmpty();
    assertThat(open.around(new double[] {29.5, 3})).isEmpty();
    IntToDoubleFunction linear = p -> Math.IEEEremainder(xs[p] + 3 * ys[p], 30);
    assertThat(value(locator(plane(xs, ys, 30)), linear, 29.5, -0.25))
        .isCloseTo(-1.25, within(1e-12));
  }

  @Test
  void cellsKeepAHoleOfOneCellAndAStationOnAWetNodeNeedsNoNeighbour() {
    double[] xs = each(16, p -> (float) (0.1 * (p % 4)));
    double[] ys = each(16, p -> (float) (0.1 * (p / 4)));
    List<int[]> ring =
        IntStream.of(0, 1, 2, 4, 6, 8, 9, 10)
            .mapToObj(p -> new int[] {p, p + 1, p + 5, p + 4})
            .toList();
    BitSet dry = new BitSet();
    dry.set(0, 5);
    CellLocator locator = locator(plane(xs, ys, OPEN).withCells(ring).withMask(dry));
    assertThat(locator.around(new double[] {0.15, 0.11})).isEmpty();
    assertThat(value(locator, p -> xs[p] - 2 * ys[p], 0.15, 0.21)).isCloseTo(-0.27, within(1e-12));
    assertThat(value(locator, p -> dry.get(p) ? Double.NaN : p, 0.1, 0.1))
        .isCloseTo(5, within(1e-5));
  }

  @Property(seed = "3", tries = 20)
  void theTreeFindsWhatASearchOfAllFinds(@ForAll long seed) {
    Random random = new Random(seed);
    Geometry centres =
        Geometry.onSphere(
            random.doubles(300, -90, 90).toArray(), random.doubles(300, 0, 360).toArray());
    double[] radii = random.doubles(300, 0, 2000).toArray();
    int[] sorted =
        IntStream.range(0, 300)
            .boxed()
            .sorted(Comparator.comparingDouble(k -> centres.distance(k, centres, 7) - radii[k]))
            .limit(40)
            .mapToInt(k -> k)
            .toArray();
    assertThat(new VantageTree(centres, radii).nearest(centres, 7, 40, OPEN)).isEqualTo(sorted);
  }
}
