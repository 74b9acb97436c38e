package io.medley.inference.filtering;

import io.medley.api.filter.Analysis;
import io.medley.api.math.Ensemble;
import io.medley.api.result.Cycle;
import io.medley.api.result.Estimate;
import io.medley.model.observation.Batch;
import io.medley.model.observation.SensorReading;
import java.util.List;
import java.util.Optional;

/**
 * What observers are shown of one analysis.
 *
 * @param comparisons none if the readings can be compared with this cycle's own members
 */
public record CompletedCycle(
    long index,
    Batch batch,
    Estimate estimate,
    AnalysisOutcome outcome,
    double seconds,
    double forecasts,
    Optional<List<Cycle>> comparisons)
    implements Cycle {
  /**
   * Returns a cycle for each time of another's readings, on whose members their operators work.
   * Those may be rows of predictions, so only the tables of readings can use them.
   */
  public static List<Cycle> byTime(Cycle cycle) {
    return cycle instanceof CompletedCycle own && own.comparisons.isPresent()
        ? own.comparisons.get()
        : List.of(cycle);
  }

  /** Returns the cycle of a fit, of which no filter gives an account. */
  public static Cycle ofFit(
      long index, Batch batch, Ensemble forecast, Estimate estimate, double[] innovations) {
    return unexplained(
        index, batch, estimate, AnalysisOutcome.unexplained(forecast, innovations, List.of()));
  }

  /** Returns a cycle that has taken no time of its own. */
  public static Cycle unexplained(
      long index, Batch batch, Estimate estimate, AnalysisOutcome outcome) {
    return new CompletedCycle(
        index, batch, estimate, outcome, Double.NaN, Double.NaN, Optional.empty());
  }

  @Override
  public Ensemble forecast() {
    return outcome.forecast();
  }

  @Override
  public List<SensorReading> readings() {
    return batch.readings();
  }

  @Override
  public Optional<double[]> truth() {
    return batch.truth();
  }

  @Override
  public Optional<Analysis> analysis() {
    return outcome.analysis();
  }

  @Override
  public double logLikelihood() {
    return outcome.logLikelihood();
  }

  @Override
  public double[] innovations() {
    return outcome.innovations();
  }

  @Override
  public List<Outlier> rejected() {
    return outcome.rejected();
  }

  @Override
  public List<Candidate> candidates() {
    return outcome.candidates();
  }

  @Override
  public List<String> notes() {
    return outcome.notes();
  }
}
