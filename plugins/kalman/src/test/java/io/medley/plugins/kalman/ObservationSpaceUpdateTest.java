package io.medley.plugins.kalman;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.medley.api.math.Ensemble;
import io.medley.api.math.GaussianMixture;
import io.medley.api.plugin.Workers;
import io.medley.plugins.kalman.precision.EnsembleSubspace;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class ObservationSpaceUpdateTest {
  // Direct readings of all rows or some, correlated ones, and ones too weak for the short way.
  @Property(tries = 100, seed = "1")
  void movesEachMemberAsTheUpdateInEnsembleSpaceDoes(
      @ForAll @IntRange(min = 1, max = 12) int observed,
      @ForAll @IntRange(max = 3) int unobserved,
      @ForAll @IntRange(max = 20) int spareMembers,
      @ForAll @IntRange(min = -4, max = 12) int logVariance,
      @ForAll boolean correlated) {
    int n = observed + unobserved;
    Ensemble forecast = Ensemble.of(Cases.correlated(n, Math.max(2, observed) + spareMembers, 1));
    GaussianMixture error =
        correlated
            ? Cases.correlatedError(observed)
            : Cases.independent(observed, Math.pow(10, logVariance));
    CentredEnsemble members = CentredEnsemble.of(forecast);
    CentredEnsemble expected = members.copy();
    Innovations innovations =
        Innovations.of(members, Cases.observation(n, error), new ErrorWhitening(error));
    KalmanUpdate fast = new ObservationSpaceUpdate(innovations, Workers.SERIAL);
    KalmanUpdate plain =
        new GlobalUpdate(innovations, EnsembleSubspace.holding(innovations.s()), Workers.SERIAL);

    fast.perturb(members, Cases.RANDOM.generator());
    plain.perturb(expected, Cases.RANDOM.generator());

    assertThat(fast.logLikelihood()).isCloseTo(plain.logLikelihood(), withinPercentage(1e-7));
    for (int i = 0; i < n; i++) {
      assertThat(members.anomalies()[i]).containsExactly(expected.anomalies()[i], within(1e-10));
    }
  }
}
