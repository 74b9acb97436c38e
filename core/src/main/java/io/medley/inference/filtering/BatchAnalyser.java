package io.medley.inference.filtering;

import io.medley.api.filter.Analyser;
import io.medley.api.filter.Analysis;
import io.medley.api.filter.Filter;
import io.medley.api.math.Ensemble;
import io.medley.api.math.Randomness;
import io.medley.api.model.StateSpace;
import io.medley.api.observation.Observation;
import io.medley.api.result.Cycle;
import io.medley.config.pipeline.Coordinates;
import io.medley.io.storage.Decimals;
import io.medley.model.dynamics.Moments;
import io.medley.model.observation.Batch;
import io.medley.model.observation.OutlierGate;
import io.medley.model.observation.SensorReading;
import io.medley.model.observation.joint.JoinedObservation;
import io.medley.model.observation.joint.Joiner;
import io.medley.model.observation.joint.PhaseUnwrapping;
import io.medley.model.observation.joint.Sector;
import io.medley.model.transform.BoundsTransform;
import io.medley.model.transform.UnconstrainedSpace;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Runs the filter at one time. It joins the readings, applies the outlier gate, and transforms
 * bounded variables and angles there and back.
 */
public final class BatchAnalyser implements Analyser {
  /** A calibrated forecast is never this many deviations off, and a heavy-tailed one seldom. */
  private static final double FAR_OUT = 20;

  private final Batch batch;
  private final Joiner joiner;
  private final Association association;
  private final StateSpace space;
  private final UnconstrainedSpace bounds;
  private final double gate;
  private final Coordinates coordinates;
  private @Nullable Prediction prediction;
  private boolean weighedExactly;

  /**
   * The first forecast, and the readings as the gate has left them.
   *
   * @param joined none if every value is missing or rejected
   */
  private record Prediction(
      Ensemble forecast,
      List<SensorReading> readings,
      Optional<JoinedObservation> joined,
      double[] innovations,
      List<Cycle.Outlier> rejected) {
    OutlierGate gate(double limit) {
      return OutlierGate.apply(readings, joined.orElseThrow().withoutChance(innovations), limit);
    }
  }

  public BatchAnalyser(
      Batch batch,
      Joiner joiner,
      StateSpace space,
      UnconstrainedSpace bounds,
      Assimilation.Options options) {
    this.batch = batch;
    this.joiner = joiner;
    this.association = new Association(batch);
    this.space = space;
    this.bounds = bounds;
    this.gate = options.gate();
    this.coordinates = options.coordinates();
  }

  @Override
  public Optional<Observation> observe(Ensemble forecast) {
    return join(forecast).map(JoinedObservation::observation);
  }

  @Override
  public Analysis analyse(Filter filter, Ensemble forecast, Randomness random) {
    Analysis plain = analysePlainRows(filter, forecast, random);
    return association.analyse(
        filter,
        plain,
        (own, members, scan, stream) -> withinBounds(own, members, scan, false, true, stream),
        random);
  }

  /** Compares the readings with a forecast, and returns them as the gate leaves them. */
  public List<SensorReading> gated(Ensemble forecast) {
    join(forecast);
    return Objects.requireNonNull(prediction).readings;
  }

  Association association() {
    return association;
  }

  private Analysis analysePlainRows(Filter filter, Ensemble forecast, Randomness random) {
    JoinedObservation joined = join(forecast).orElse(null);
    if (joined == null) {
      return new Analysis(forecast, 0);
    }
    weighedExactly = filter.weighsExactly();
    return coordinates == Coordinates.ADAPTIVE && joined.hasAngles()
        ? onTheCircle(filter, forecast, joined, random)
        : withinBounds(filter, forecast, joined, random);
  }

  @Override
  public double logJacobian() {
    return Objects.requireNonNull(prediction)
        .joined
        .map(JoinedObservation::logJacobian)
        .orElse(0.0);
  }

  private Analysis onTheCircle(
      Filter filter, Ensemble forecast, JoinedObservation joined, Randomness random) {
    PhaseUnwrapping unwrapping = new PhaseUnwrapping(joined, forecast, space.variables());
    Sector sector =
        Sector.of(joined, unwrapping.bearings(), unwrapping.unwrapped(), random.fork("sector"));
    Analysis analysis = withinBounds(filter, sector.members(), joined, random);
    unwrapping.notes().forEach(analysis::withNote);
    sector.notes().forEach(analysis::withNote);
    // A filter that weighs its members has seen each one's own distance around the circle.
    boolean weighed = analysis.effectiveSize() < forecast.size();
    double wrapping = sector.logShare() + (weighed ? 0 : joined.logWrapping(sector.members()));
    return withLogLikelihood(analysis, analysis.logLikelihood() + wrapping);
  }

  private static Analysis withLogLikelihood(Analysis analysis, double logLikelihood) {
    Analysis copy =
        new Analysis(analysis.ensemble(), logLikelihood)
            .withEffectiveSize(analysis.effectiveSize());
    analysis.mean().ifPresent(copy::withMean);
    analysis.diagnostics().forEach(copy::with);
    analysis.notes().forEach(copy::withNote);
    return copy;
  }

  private Analysis withinBounds(
      Filter filter, Ensemble forecast, JoinedObservation joined, Randomness random) {
    return withinBounds(
        filter,
        forecast,
        joined.observation(),
        joined.isTransformed(),
        filter.weighsExactly(),
        random);
  }

  private Analysis withinBounds(
      Filter filter,
      Ensemble forecast,
      Observation observation,
      boolean relative,
      boolean reflects,
      Randomness random) {

    if (!bounds.isLimited()) {
      return apply(filter, forecast, observation, random);
    }
    BoundsTransform transform =
        new BoundsTransform(bounds, forecast, observation, relative, coordinates)
            .reflecting(reflects);
    return transform.toOwnUnits(
        apply(filter, transform.forecast(), transform.observation(), random));
  }

  private static Analysis apply(
      Filter filter, Ensemble forecast, Observation observation, Randomness random) {
    Analysis analysis = filter.analyse(forecast, observation, random);
    requireShape(analysis.ensemble(), forecast);
    return analysis;
  }

  private Optional<JoinedObservation> join(Ensemble forecast) {
    if (prediction == null) {
      prediction = predict(forecast);
    }
    return forecast == prediction.forecast
        ? prediction.joined
        : joiner.join(batch.time(), prediction.readings, forecast);
  }

  private Prediction predict(Ensemble forecast) {
    Prediction all = compare(forecast, association.plainRows(), List.of());
    if (all.joined.isEmpty() || gate == Double.POSITIVE_INFINITY) {
      return all;
    }
    OutlierGate gated = all.gate(gate);
    return gated.rejected().isEmpty() ? all : compare(forecast, gated.kept(), gated.rejected());
  }

  private Prediction compare(
      Ensemble forecast, List<SensorReading> readings, List<Cycle.Outlier> rejected) {
    Optional<JoinedObservation> joined = joiner.join(batch.time(), readings, forecast);
    double[] innovations = joined.isPresent() ? innovations(forecast, joined.get()) : new double[0];
    return new Prediction(forecast, readings, joined, innovations, rejected);
  }

  /** Returns the cycle's outcome, given the scheme's analysis. */
  public AnalysisOutcome conclude(Analysis analysis) {
    if (prediction == null) {
      throw new IllegalStateException("the scheme must show the analyser a forecast");
    }
    requireShape(analysis.ensemble(), prediction.forecast);
    List<String> notes = new ArrayList<>(analysis.notes());
    boolean observed = prediction.joined.isPresent() || association.hasScans();
    double logLikelihood = observed ? analysis.logLikelihood() : 0;
    if (prediction.joined.isPresent()) {
      JoinedObservation joined = prediction.joined.get();
      notes.addAll(joiner.notes(joined, weighedExactly));
      List<Cycle.Outlier> far = prediction.gate(FAR_OUT).rejected();
      if (!far.isEmpty()) {
        notes.add(farOut(far.get(0)));
      }
      logLikelihood += joined.logJacobian();
    }
    if (!Double.isFinite(logLikelihood)) {
      notes.add("the filter gave no finite log-likelihood, so that score is empty");
      logLikelihood = Double.NaN;
    }
    return new AnalysisOutcome(
        prediction.forecast,
        observed ? Optional.of(analysis) : Optional.empty(),
        logLikelihood,
        prediction.innovations,
        prediction.rejected,
        association.candidates(),
        notes);
  }

  private static void requireShape(Ensemble result, Ensemble forecast) {
    if (result.size() != forecast.size()
        || result.rows().length != forecast.rows().length
        || result.dimension() != forecast.dimension()) {
      throw new IllegalStateException(
          "the filter must return as many members and rows as it was given");
    }
  }

  private static String farOut(Cycle.Outlier far) {
    return "the observation "
        + far.name()
        + " = "
        + Decimals.format(far.value())
        + " lies "
        + Math.round(Math.abs(far.innovation()))
        + " standard deviations from its forecast: an outlier (see \"gate\"), or a lost track";
  }

  private static double[] innovations(Ensemble forecast, JoinedObservation joined) {
    Moments predicted = joined.momentsOf(forecast);
    int broken = predicted.firstNonFinite();
    if (broken >= 0) {
      throw new IllegalStateException(
          "the observation operator gave a value of "
              + joined.observation().operator().names().get(broken)
              + " that is not finite");
    }
    return joined.innovations(predicted).normalised();
  }
}
