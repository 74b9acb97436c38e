package io.medley.inference.window;

import io.medley.api.filter.Analysis;
import io.medley.api.filter.Filter;
import io.medley.api.filter.Problem;
import io.medley.api.math.Ensemble;
import io.medley.api.math.Randomness;
import io.medley.api.model.StateSpace;
import io.medley.config.schema.Builder;
import io.medley.config.schema.Instances;
import io.medley.inference.filtering.AnalysisOutcome;
import io.medley.inference.filtering.Assimilation;
import io.medley.inference.filtering.BatchAnalyser;
import io.medley.inference.filtering.CycleStep;
import io.medley.inference.filtering.FilterProblem;
import io.medley.inference.offline.BlockAnalyser;
import io.medley.inference.offline.PredictedRow;
import io.medley.io.storage.Snapshot;
import io.medley.model.dynamics.Dynamics;
import io.medley.model.observation.Batch;
import io.medley.model.observation.SensorReading;
import io.medley.model.observation.joint.Joiner;
import io.medley.model.time.Interval;
import io.medley.model.transform.UnconstrainedSpace;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;

/**
 * The step over one window: a forecast that predicts its readings, and one analysis of the state
 * with those predictions. The filter is built anew for each, as their number and places change.
 */
public final class WindowStep implements CycleStep {
  private static final String SIZES =
      "the size of an error differs between the members, and all get the mean variance. The filter"
          + " learns nothing from the size, so its estimates may be wrong";
  private static final String TOLD = "window/told";
  private static final int MAX_TOLD = 100;

  private final Dynamics dynamics;
  private final Filters filters;
  private final Assimilation.Options options;
  private final Randomness random;
  private final Joiner joiner = new Joiner();
  private final Slots slots = new Slots();
  private final FilterMemory memory = new FilterMemory();
  private final Optional<StateInFiles> files;

  /** The notes that each cycle would otherwise repeat. */
  private final Set<String> told = new LinkedHashSet<>();

  /**
   * What makes each cycle's filter.
   *
   * @param builders gives a builder whose extensions are kept in the given instances
   * @param problem that of the model's own state
   */
  public record Filters(
      FilterSource source, Function<Instances, Builder> builders, Problem problem) {
    Filter build(BlockAnalyser.Recipe recipe, StateSpace space, int values, Instances instances) {
      Problem own = FilterProblem.filteredOnce(problem, space, values);
      return recipe.build(
          builders.apply(instances).with(StateSpace.class, space).with(Problem.class, own));
    }
  }

  public WindowStep(
      Dynamics dynamics, Filters filters, Assimilation.Options options, Randomness random) {
    this.dynamics = dynamics;
    this.filters = filters;
    this.options = options;
    this.random = random;
    files = dynamics.model() instanceof StateInFiles model ? Optional.of(model) : Optional.empty();
  }

  public FilterSource filters() {
    return filters.source;
  }

  @Override
  public Taken take(Ensemble members, Interval interval, Batch batch, long cycle) {
    int pastStates = members.rows().length / members.dimension() - 1;
    files.ifPresent(model -> model.remember(interval.from(), pastStates));
    WindowForecast forecast =
        new WindowForecast(
            dynamics,
            options.noise(),
            members,
            interval,
            batch,
            random.fork(Assimilation.MODEL_NOISE).fork(cycle));
    if (!forecast.rows().isEmpty()) {
      return assimilate(forecast, members, batch, cycle);
    }
    files.ifPresent(model -> model.pass(cycle, batch.stamp()));
    AnalysisOutcome none =
        new AnalysisOutcome(
            members, Optional.empty(), 0, new double[0], List.of(), List.of(), new ArrayList<>());
    return new Taken(
        new Analysis(members, 0),
        none,
        batch,
        forecast.due(),
        forecast.runs(),
        Optional.of(List.of()));
  }

  private Taken assimilate(WindowForecast forecast, Ensemble members, Batch batch, long cycle) {
    List<PredictedRow> rows = forecast.rows();
    Slots own = filters.source.filterHasMemory() ? slots : new Slots();
    AugmentedState state =
        new AugmentedState(
            dynamics.space(),
            files.isPresent() ? 0 : dynamics.space().variables().size(),
            members,
            rows,
            own);
    BatchAnalyser analyser =
        new BatchAnalyser(
            new Batch(batch.stamp(), state.readings(), Optional.empty()),
            joiner,
            state.space(),
            new UnconstrainedSpace(state.space()),
            options);
    List<SensorReading> gated = analyser.gated(state.forecast());
    List<PredictedRow> kept = PredictedRow.kept(rows, gated);
    Optional<BlockAnalyser.Recipe> filter =
        kept.isEmpty() ? Optional.empty() : Optional.of(filters.source.next(kept));
    Analysis augmented =
        filter
            .map(recipe -> analyse(recipe, state, own.rows(), analyser, cycle))
            .orElseGet(() -> new Analysis(state.forecast(), 0));
    AnalysisOutcome found = analyser.conclude(augmented);
    if (forecast.hasAveragedSizes()) {
      tellOnce(List.of(SIZES), found.notes());
    }
    if (files.isPresent() && filter.isPresent()) {
      tellOnce(
          files.get().analyse(new StateInFiles.Task(cycle, batch.stamp(), kept, filter.get())),
          found.notes());
    } else {
      files.ifPresent(model -> model.pass(cycle, batch.stamp()));
    }
    Analysis analysis =
        state.reduce(augmented, files.map(model -> model.statesAt(batch.time())).orElse(List.of()));
    Ensemble fitted =
        state.withPredictions(
            augmented.ensemble(),
            new Fits(dynamics, analysis.ensemble(), batch.time())
                .of(rows, state.predictionsIn(augmented.ensemble())));
    return new Taken(
        analysis,
        found.of(members, analysis),
        batch,
        forecast.due(),
        forecast.runs(),
        Optional.of(state.byTime(cycle, forecast.times(), gated, found.rejected(), fitted)));
  }

  private void tellOnce(List<String> fresh, List<String> notes) {
    for (String note : fresh) {
      if (told.size() < MAX_TOLD && told.add(note) && !notes.contains(note)) {
        notes.add(note);
      }
    }
  }

  private Analysis analyse(
      BlockAnalyser.Recipe recipe,
      AugmentedState state,
      int values,
      BatchAnalyser analyser,
      long cycle) {
    int variables = state.space().variables().size();
    try (Instances instances = new Instances()) {
      Filter filter = filters.build(recipe, state.space(), values, instances);
      memory.give(instances, variables);
      Analysis analysis =
          analyser.analyse(
              filter, state.forecast(), random.fork(Assimilation.ANALYSIS_NOISE).fork(cycle));
      filters.source.report(analysis);
      if (filters.source.filterHasMemory()) {
        memory.take(instances, variables);
      }
      return analysis;
    }
  }

  private List<Snapshot.Saved> parts() {
    return List.of(joiner, slots, memory, filters.source);
  }

  @Override
  public void save(Snapshot snapshot) {
    parts().forEach(part -> part.save(snapshot));
    snapshot.putText(TOLD, String.join("\n", told));
  }

  @Override
  public void restore(Snapshot snapshot) {
    parts().forEach(part -> part.restore(snapshot));
    snapshot.text(TOLD).lines().forEach(told::add);
  }
}
