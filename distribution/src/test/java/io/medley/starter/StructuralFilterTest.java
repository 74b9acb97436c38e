package io.medley.starter;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.data.Offset.offset;

import io.medley.starter.StructuralModel.Term;
import io.medley.starter.TimeSeries.Stretch;
import io.medley.starter.TimeSeries.VaguePrior;
import java.util.List;
import java.util.Map;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.ejml.simple.SimpleMatrix;

class StructuralFilterTest {
  private static final int SIZE = 6;
  private static final double PERIOD = 3.3;
  private static final VaguePrior PRIOR = new VaguePrior(0, 4, 0.5);

  @Property(tries = 20, seed = "1")
  void theLikelihoodIsThatOfTheJointGaussian(@ForAll long seed) {
    Random random = new Random(seed);
    StructuralModel model = new StructuralModel(ReadingScale.PLAIN, Map.of(), List.of(PERIOD));
    for (Term term : Term.values()) {
      model = model.with(term, 0.2 + random.nextDouble());
    }
    double[] times = random.doubles(SIZE, 0, 8).sorted().toArray();
    times[0] = 0;
    double[] values = random.doubles(SIZE, -2, 2).toArray();
    SimpleMatrix joint = SimpleMatrix.identity(SIZE).scale(model.get(Term.ERROR));
    for (int i = 0; i < SIZE; i++) {
      for (int k = 0; k < SIZE; k++) {
        joint.set(i, k, joint.get(i, k) + covariance(model, times[i], times[k]));
      }
    }
    SimpleMatrix y = new SimpleMatrix(values);
    double exact =
        -(SIZE * Math.log(2 * Math.PI) + Math.log(joint.determinant()) + y.dot(joint.solve(y))) / 2;

    TimeSeries series = new TimeSeries(List.of(new Stretch(times, values)));
    assertThat(new StructuralFilter(series, PRIOR, model.periods()).run(model).logLikelihood())
        .isCloseTo(exact, offset(1e-4));
  }

  private static double covariance(StructuralModel model, double s, double t) {
    double memory = model.get(Term.SLOPE_MEMORY);
    double both = Math.min(s, t);
    double sum = PRIOR.slopeVariance() * summed(s, memory) * summed(t, memory);
    int slices = 2000;
    for (int k = 0; k < slices; k++) {
      double at = (k + 0.5) * both / slices;
      sum +=
          model.get(Term.SLOPE_NOISE)
              * summed(s - at, memory)
              * summed(t - at, memory)
              * both
              / slices;
    }
    return sum
        + PRIOR.levelVariance()
        + model.get(Term.LEVEL_NOISE) * both
        + model.get(Term.TRANSIENT) * Math.exp(-Math.abs(s - t) / model.get(Term.TRANSIENT_MEMORY))
        + (model.get(Term.AMPLITUDE) + model.get(Term.WAVE_NOISE) * both)
            * Math.cos(2 * Math.PI * (s - t) / PERIOD);
  }

  /** Returns what a slope of 1 has added to the level after some time. */
  private static double summed(double time, double memory) {
    return memory * (1 - Math.exp(-time / memory));
  }

  @Property(tries = 20, seed = "1")
  void theProbabilitiesOfAllCountsSumToOneAndGiveTheirMean(
      @ForAll @IntRange(min = -2, max = 3) int signal) {
    double total = 0;
    double mean = 0;
    for (int count = 0; count < 2000; count++) {
      double share = Math.exp(ReadingScale.COUNTS.weigh(count, signal, 0.3, 0.2).logLikelihood());
      total += share;
      mean += share * count;
    }
    assertThat(total).isCloseTo(1, offset(1e-3));
    assertThat(Math.log(mean)).isCloseTo(signal + 0.3 / 2, offset(1e-3));
  }
}
