package io.medley.model.time;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class CurveTimesTest {
  @Property(tries = 300, seed = "1")
  void comeWithinOnePercentOfThePeakOfAnAbsorbedDose(@ForAll long seed) {
    Random random = new Random(seed);
    // The peak comes from a 5,000th to about a third of the record after the dose.
    double absorption = Math.pow(10, random.nextDouble(-1.5, 0.7));
    double elimination = absorption * Math.pow(10, random.nextDouble(-4, -0.01));
    double dose = random.nextDouble(0, 500);
    DoubleUnaryOperator bateman = t -> Math.exp(-elimination * t) - Math.exp(-absorption * t);
    double peak =
        bateman.applyAsDouble(Math.log(absorption / elimination) / (absorption - elimination));

    List<CurveTimes.Point> points =
        CurveTimes.of(1000, 3).within(0, 1000, List.of(new CurveTimes.Jump(dose, true)));

    assertThat(points.stream().map(CurveTimes.Point::reached).toList())
        .isSorted()
        .doesNotHaveDuplicates()
        .startsWith(0.0)
        .endsWith(1000.0)
        .hasSizeLessThan(230);
    assertThat(
            points.stream()
                .mapToDouble(point -> bateman.applyAsDouble(Math.max(0, point.time() - dose)))
                .max()
                .orElseThrow())
        .isBetween(0.99 * peak, peak);
  }
}
