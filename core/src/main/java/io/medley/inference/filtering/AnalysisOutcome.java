package io.medley.inference.filtering;

import io.medley.api.filter.Analysis;
import io.medley.api.math.Ensemble;
import io.medley.api.result.Cycle;
import java.util.List;
import java.util.Optional;

/**
 * What the observations of one time did to the forecast.
 *
 * @param forecast the members that the readings were first compared with
 * @param analysis the filter's own account; none if every value was missing or rejected
 * @param logLikelihood of the readings as they were read; NaN if the filter gave none
 * @param innovations those of the values used, in predicted standard deviations
 */
public record AnalysisOutcome(
    Ensemble forecast,
    Optional<Analysis> analysis,
    double logLikelihood,
    double[] innovations,
    List<Cycle.Outlier> rejected,
    List<Cycle.Candidate> candidates,
    List<String> notes) {
  /** Returns the same account of other rows of the same members. */
  public AnalysisOutcome of(Ensemble before, Analysis after) {
    return new AnalysisOutcome(
        before,
        analysis.map(any -> after),
        logLikelihood,
        innovations,
        rejected,
        candidates,
        notes);
  }

  /** Returns one of which no filter gives an account. */
  public static AnalysisOutcome unexplained(
      Ensemble forecast, double[] innovations, List<Cycle.Outlier> rejected) {
    return new AnalysisOutcome(
        forecast, Optional.empty(), Double.NaN, innovations, rejected, List.of(), List.of());
  }
}
