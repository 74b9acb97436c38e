package io.medley.plugins.shrinkage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.medley.api.kernel.Gain;
import io.medley.api.kernel.Kernel;
import io.medley.api.kernel.KernelFamily;
import io.medley.api.math.Covariance;
import io.medley.api.math.Ensemble;
import io.medley.api.math.Randomness;
import io.medley.api.math.Rows;
import io.medley.api.observation.Jacobian;
import io.medley.api.plugin.Workers;
import io.medley.api.tuning.Scale;
import io.medley.api.tuning.Tunable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.random.RandomGenerator;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class LowRankFamilyTest {
  private static final List<Tunable> PARAMETERS =
      List.of(
          new Tunable("b", Scale.LOG, 0.8, 0.1, 2),
          new Tunable("gamma", Scale.ATANH, 0.5, 0.1, 0.9));
  private static final double[] THETA = {0.7, 0.4};

  /** Returns all that a filter can ask of the kernels, but for draws. */
  private static double[] answers(KernelFamily family, int size, int members, boolean linear) {
    RandomGenerator random = Randomness.seeded(1).generator();
    int values = size + 2;
    int[] variables = random.ints(values, 0, size).toArray();
    int[] chosen = random.ints(5, 0, members).toArray();
    Kernel kernel = family.at(THETA).orElseThrow();
    Gain gain =
        kernel.gain(
            new Jacobian.Selection(variables, Rows.normal(values, linear ? 1 : members, random)),
            Covariance.diagonal(random.doubles(values, 0.2, 2).toArray()));
    double[][] offsets = Rows.normal(size, 5, random);
    gain.correct(chosen, offsets, Rows.normal(values, 5, random));
    double[][] terms = new double[6][5];
    family.terms(THETA, Rows.normal(size, 5, random), 2).fill(members - 1, terms);

    List<double[]> answers = new ArrayList<>(List.of(offsets));
    answers.addAll(List.of(terms));
    answers.addAll(List.of(kernel.times(chosen, offsets)));
    answers.add(gain.logDensity(Rows.normal(values, members, random)));
    answers.add(kernel.variances());
    answers.add(family.heuristic());
    return answers.stream().flatMapToDouble(Arrays::stream).toArray();
  }

  @Property(tries = 100, seed = "1")
  void equalsTheDensePath(
      @ForAll @IntRange(min = 1, max = 25) int size,
      @ForAll @IntRange(min = 3, max = 8) int members,
      @ForAll @IntRange(max = 3) int constants,
      @ForAll boolean linear,
      @ForAll boolean fixedTarget) {
    RandomGenerator random = Randomness.seeded(size).fork(members).generator();
    Ensemble forecast = Ensemble.of(Rows.normal(size, members, random));
    for (int i = 0; i < Math.min(size, constants); i++) {
      Arrays.fill(forecast.rows()[i], 2);
    }
    Covariance given = Covariance.diagonal(random.doubles(size, 0.5, 2).toArray());
    ShrinkageTarget target =
        ShrinkageTarget.of(forecast, fixedTarget ? Optional.of(given) : Optional.empty());
    assertThat(
            answers(
                new LowRankFamily(forecast, PARAMETERS, target, Workers.SERIAL),
                size,
                members,
                linear))
        .containsExactly(
            answers(new DenseShrinkageFamily(forecast, PARAMETERS, target), size, members, linear),
            within(1e-9));
  }

  @Test
  void theOrderOfTheBlocksChangesNoBit() {
    Workers backwards =
        (count, task) -> {
          for (int i = count - 1; i >= 0; i--) {
            task.accept(i);
          }
        };
    Ensemble forecast = Ensemble.of(Rows.normal(5001, 4, Randomness.seeded(2).generator()));
    ShrinkageTarget target = ShrinkageTarget.of(forecast, Optional.empty());
    KernelFamily first = new LowRankFamily(forecast, PARAMETERS, target, Workers.SERIAL);
    KernelFamily second = new LowRankFamily(forecast, PARAMETERS, target, backwards);
    assertThat(answers(second, 5001, 4, false)).isEqualTo(answers(first, 5001, 4, false));
    assertThat(second.at(THETA).orElseThrow().draw(new int[3], Randomness.seeded(3)))
        .isDeepEqualTo(first.at(THETA).orElseThrow().draw(new int[3], Randomness.seeded(3)));
  }

  @Test
  void aFullTargetInProportionToTheSampleGivesTheSampleBack() {
    Ensemble forecast = Ensemble.of(Rows.normal(3, 9, Randomness.seeded(2).generator()));
    double[][] sample = Rows.gram(forecast.covarianceRoot());
    double[][] given = Rows.copy(sample);
    Arrays.stream(given).forEach(row -> Rows.scale(row, 7));
    DenseShrinkageFamily family =
        new DenseShrinkageFamily(
            forecast, PARAMETERS, ShrinkageTarget.of(forecast, Optional.of(Covariance.of(given))));
    assertThat(family.matrix(new double[] {1, 0.4})[1]).containsExactly(sample[1], within(1e-12));
    assertThat(family.heuristic()[1]).isEqualTo(1);
  }
}
