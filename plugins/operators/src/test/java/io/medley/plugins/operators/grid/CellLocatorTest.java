package io.medley.plugins.operators.grid;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.medley.api.model.Coordinate;
import io.medley.api.model.Coordinate.Role;
import io.medley.api.model.Field;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class CellLocatorTest {
  private static double value(Field field, ToDoubleFunction<Integer> atPoint, double... place) {
    List<Corner> corners = new CellLocator(field, field.coordinates()).around(place);
    return corners.isEmpty()
        ? Double.NaN
        : corners.stream().mapToDouble(c -> c.weight() * atPoint.applyAsDouble(c.point())).sum();
  }

  private static Field field(int rows, int columns, Coordinate... coordinates) {
    return new Field(
        "h",
        List.of(new Field.Dimension("j", rows), new Field.Dimension("i", columns)),
        List.of(coordinates),
        Map.of());
  }

  private static Coordinate curved(Role role, int size, IntToDoubleFunction value) {
    double period = role == Role.LONGITUDE ? 360 : Double.POSITIVE_INFINITY;
    return new Coordinate(
        role.name(),
        role,
        List.of(0, 1),
        IntStream.range(0, size).mapToDouble(value).toArray(),
        period,
        Map.of());
  }

  @Property(seed = "1", tries = 300)
  void aBentGridAcrossTheSeamReproducesALinearField(
      @ForAll @DoubleRange(min = 44, max = 58) double north,
      @ForAll @DoubleRange(min = -6, max = 8) double east) {
    IntToDoubleFunction latitude = p -> 40 + p / 30 + Math.sin(p % 30 / 5.0);
    IntToDoubleFunction longitude = p -> -15 + p % 30 + 0.2 * (p / 30);
    Field field =
        field(
            25,
            30,
            curved(Role.LATITUDE, 750, latitude),
            curved(Role.LONGITUDE, 750, p -> (longitude.applyAsDouble(p) + 360) % 360));
    ToDoubleFunction<Integer> linear =
        p -> 2 * latitude.applyAsDouble(p) - longitude.applyAsDouble(p);
    assertThat(value(field, linear, north, east)).isCloseTo(2 * north - east, within(1e-3));
    assertThat(value(field, linear, north, east + 180)).isNaN();
  }

  @Property(seed = "2", tries = 300)
  void aGridOverThePoleHasNoHole(
      @ForAll @DoubleRange(min = 75, max = 90) double north,
      @ForAll @DoubleRange(min = -180, max = 180) double east) {
    IntToDoubleFunction x = p -> p % 40 - 19.5;
    IntToDoubleFunction y = p -> p / 40 - 19.5;
    Field field =
        field(
            40,
            40,
            curved(
                Role.LATITUDE, 1600, p -> 90 - Math.hypot(x.applyAsDouble(p), y.applyAsDouble(p))),
            curved(
                Role.LONGITUDE,
                1600,
                p -> Math.toDegrees(Math.atan2(y.applyAsDouble(p), x.applyAsDouble(p)))));
    assertThat(value(field, x::applyAsDouble, north, east))
        .isCloseTo((90 - north) * Math.cos(Math.toRadians(east)), within(0.03));
  }

  @Property(seed = "4", tries = 100)
  void aTripolarGridClosesAtItsFold(
      @ForAll @DoubleRange(min = -4, max = 4) double along,
      @ForAll @DoubleRange(min = -1, max = 1) double across) {
    // Confocal ellipses around the pole, in degrees from it, that shrink to a slit.
    IntToDoubleFunction x =
        p -> 5 * Math.cosh(0.1 * (5.5 - p / 40)) * Math.cos((p % 40 + 0.5) * Math.PI / 20);
    IntToDoubleFunction y =
        p -> 5 * Math.sinh(0.1 * (5.5 - p / 40)) * Math.sin((p % 40 + 0.5) * Math.PI / 20);
    Field field =
        field(
            6,
            40,
            curved(
                Role.LATITUDE, 240, p -> 90 - Math.hypot(x.applyAsDouble(p), y.applyAsDouble(p))),
            curved(
                Role.LONGITUDE,
                240,
                p -> Math.toDegrees(Math.atan2(y.applyAsDouble(p), x.applyAsDouble(p)))));
    double[] place = {
      90 - Math.hypot(along, across / 3), Math.toDegrees(Math.atan2(across / 3, along))
    };
    assertThat(value(field, p -> x.applyAsDouble(p) + 3 * y.applyAsDouble(p), place))
        .isCloseTo(along + across, within(1e-3));
    assertThat(value(field, p -> p, -place[0], place[1])).isNaN();
  }

  @Test
  void aPeriodicPlaneWithCurvedCoordinatesClosesBothWays() {
    double[] xs = IntStream.range(0, 20).mapToDouble(p -> p % 5).toArray();
    double[] ys = IntStream.range(0, 20).mapToDouble(p -> p / 5).toArray();
    Field field =
        field(
            4,
            5,
            new Coordinate("x", Role.PLAIN, List.of(0, 1), xs, 5, Map.of()),
            new Coordinate("y", Role.PLAIN, List.of(0, 1), ys, 4, Map.of()));
    assertThat(value(field, p -> p, -0.25, 3.5)).isCloseTo(0.25 * 4 + 0.5 * 15, within(1e-9));
  }

  @Test
  void aGlobalGridClosesAtItsSeamAndOverItsPolesButARegionalOneDoesNot() {
    Coordinate latitude = Coordinate.along(0, "lat", Role.LATITUDE, new double[] {60, 0, -60});
    Field global =
        field(
            3,
            4,
            latitude,
            Coordinate.along(1, "lon", Role.LONGITUDE, new double[] {0, 90, 180, 270}));
    assertThat(value(global, p -> p, 0, -22.5)).isEqualTo(0.75 * 4 + 0.25 * 7);
    assertThat(value(global, p -> p, 75, 90)).isEqualTo(0.75 * 1 + 0.25 * 3);
    Field regional =
        field(
            3,
            4,
            latitude,
            Coordinate.along(
                1, "lon", Role.LONGITUDE, new double[] {170, 180, -170, (float) -160.1}));
    assertThat(value(regional, p -> p, 60, 185)).isEqualTo(1.5);
    assertThat(value(regional, p -> p, 60, -160.1)).isEqualTo(3);
    assertThat(value(regional, p -> p, 60, 0)).isNaN();
    assertThat(value(regional, p -> p, 75, 180)).isNaN();
  }

  @Test
  void levelsThatFollowTheGroundAreFoundInEachColumn() {
    double[] depths = {0, 0, 10, 20, 20, 40};
    Field field =
        field(
            3,
            2,
            curved(Role.LEVEL, 6, p -> depths[p]),
            Coordinate.along(1, "x", Role.PLAIN, new double[] {0, 1}));
    assertThat(value(field, p -> depths[p], 15, 0.3)).isCloseTo(15, within(1e-12));
    assertThat(value(field, p -> depths[p], 30, 0.3)).isNaN();
  }

  @Property(seed = "3", tries = 100)
  void aRegionalGridThatWasSortedAcrossTheSeamEndsWhereItsPointsDo(
      @ForAll @IntRange(min = 2, max = 16) int reach,
      @ForAll @DoubleRange(min = -1, max = 1) double share,
      @ForAll boolean falling) {
    double[] signed =
        IntStream.rangeClosed(-reach, reach)
            .boxed()
            .sorted(Comparator.comparingInt(k -> (falling ? -1 : 1) * Math.floorMod(k, 36)))
            .mapToDouble(k -> 10 * k)
            .toArray();
    double[] stored = Arrays.stream(signed).map(east -> (east + 360) % 360).toArray();
    Field field =
        field(
            1,
            stored.length,
            Coordinate.along(0, "j", Role.PLAIN, new double[1]),
            new Coordinate("lon", Role.LONGITUDE, List.of(1), stored, 360, Map.of()));
    double east = 10 * reach * share;
    assertThat(value(field, p -> signed[p], 0, east)).isCloseTo(east, within(1e-3));
    assertThat(value(field, p -> signed[p], 0, 10 * reach + 5)).isNaN();
  }
}
