package io.medley.inference.filtering;

import io.medley.api.filter.Analysis;
import io.medley.api.filter.Scheme;
import io.medley.api.math.Ensemble;
import io.medley.api.math.Randomness;
import io.medley.io.storage.Snapshot;
import io.medley.model.dynamics.Dynamics;
import io.medley.model.observation.Batch;
import io.medley.model.observation.TrackScore;
import io.medley.model.observation.joint.Joiner;
import io.medley.model.time.Interval;
import java.util.Optional;

/** The step to the next observation time, which a {@link Scheme} takes. */
public final class SchemeStep implements CycleStep {
  private final Dynamics dynamics;
  private final Scheme scheme;
  private final Assimilation.Options options;
  private final Joiner joiner = new Joiner();
  private final TrackScore score = new TrackScore();
  private final RecentIntervals recent;
  private final Randomness analysisNoise;

  public SchemeStep(
      Dynamics dynamics, Scheme scheme, Assimilation.Options options, Randomness random) {
    this.dynamics = dynamics;
    this.scheme = scheme;
    this.options = options;
    analysisNoise = random.fork(Assimilation.ANALYSIS_NOISE);
    recent =
        new RecentIntervals(
            dynamics,
            Math.max(1, scheme.window()),
            random.fork(Assimilation.MODEL_NOISE),
            options.noise(),
            options.histories());
  }

  @Override
  public Taken take(Ensemble previous, Interval interval, Batch batch, long cycle) {
    recent.add(interval, cycle, previous.rows().length);
    BatchAnalyser analyser =
        new BatchAnalyser(batch, joiner, dynamics.space(), dynamics.bounds(), options);
    Analysis analysis = scheme.assimilate(previous, recent, analyser, analysisNoise.fork(cycle));
    AnalysisOutcome outcome = analyser.conclude(analysis);
    Association association = analyser.association();
    score.add(association.logRatio()).ifPresent(outcome.notes()::add);
    return new Taken(
        analysis,
        outcome,
        new Batch(batch.stamp(), association.likeliestRows(), batch.truth()),
        dynamics.events().dueAfter(interval, batch.readings()),
        (double) recent.membersRun() / analysis.ensemble().size(),
        Optional.empty());
  }

  @Override
  public void save(Snapshot snapshot) {
    joiner.save(snapshot);
    score.save(snapshot);
    recent.save(snapshot);
  }

  @Override
  public void restore(Snapshot snapshot) {
    joiner.restore(snapshot);
    score.restore(snapshot);
    recent.restore(snapshot);
  }
}
