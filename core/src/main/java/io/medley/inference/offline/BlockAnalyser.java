package io.medley.inference.offline;

import io.medley.algebra.Vectors;
import io.medley.api.filter.Filter;
import io.medley.api.filter.Problem;
import io.medley.api.filter.Scheme;
import io.medley.api.math.Randomness;
import io.medley.api.model.Coordinate;
import io.medley.api.model.Geometry;
import io.medley.api.model.Model;
import io.medley.api.model.ParameterRows;
import io.medley.api.model.StateSpace;
import io.medley.api.model.Variables;
import io.medley.api.result.Cycle;
import io.medley.config.pipeline.Coordinates;
import io.medley.config.schema.Builder;
import io.medley.config.schema.Instances;
import io.medley.inference.filtering.Assimilation;
import io.medley.inference.filtering.CycleStep;
import io.medley.inference.filtering.SchemeStep;
import io.medley.io.field.MemberFiles;
import io.medley.model.dynamics.Dynamics;
import io.medley.model.dynamics.NoiseSampling;
import io.medley.model.forcing.Events;
import io.medley.model.forcing.PipelineInputs;
import io.medley.model.observation.Batch;
import io.medley.model.time.Clock;
import io.medley.model.transform.UnconstrainedSpace;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;

/**
 * Analyses some rows as one cycle of a run does. The members' predictions of the readings stand
 * behind them as further rows, so the filter needs nothing else of the state.
 *
 * @param builders gives a builder whose extensions are kept in the given instances
 * @param hasLevels whether some field has levels
 */
public record BlockAnalyser(
    Function<Instances, Builder> builders, int members, boolean hasLevels, long seed) {
  private static final Assimilation.Options OPTIONS =
      new Assimilation.Options(
          Double.POSITIVE_INFINITY,
          0,
          true,
          NoiseSampling.RANDOM,
          Coordinates.ADAPTIVE,
          Optional.empty());

  /** Returns the analyser of some members' fields. */
  public static BlockAnalyser of(
      MemberFiles members, Function<Instances, Builder> builders, long seed) {
    boolean hasLevels =
        members.fields().stream()
            .anyMatch(field -> field.coordinate(Coordinate.Role.LEVEL).isPresent());
    return new BlockAnalyser(builders, members.size(), hasLevels, seed);
  }

  /** Makes a filter, for the problem that a builder holds. */
  public interface Recipe {
    Filter build(Builder builder);

    /** Returns its YAML, unless it is the pipeline's own filter. */
    default Optional<String> settings() {
      return Optional.empty();
    }

    static Recipe of(String settings) {
      record Written(Optional<String> settings) implements Recipe {
        @Override
        public Filter build(Builder builder) {
          return builder.create(Filter.class, settings.orElseThrow());
        }
      }
      return new Written(Optional.of(settings));
    }
  }

  private record StillModel(Variables variables) implements Model {
    @Override
    public void advance(
        double[][] state, ParameterRows parameters, double from, double to, Randomness random) {}
  }

  /** Returns the cycle of the block's rows, followed by the readings' predictions. */
  Cycle analyse(Recipe recipe, Optional<Block> block, List<PredictedRow> readings) {
    Block predictions = Block.of(readings);
    Block all = block.map(own -> own.followedBy(predictions)).orElse(predictions);
    Variables variables = variables(all.rows().length, all.places()).withBounds(all.bounds());
    StateSpace space = new StateSpace(variables, List.of());
    Dynamics dynamics =
        new Dynamics(
            new StillModel(variables),
            space,
            new UnconstrainedSpace(space),
            new PipelineInputs(Map.of()).view(),
            new Events(List.of()),
            Map.of());
    Clock clock = Clock.startingAt(0);
    int first = all.rows().length - predictions.rows().length;
    Batch batch =
        new Batch(clock.stamp(0), PredictedRow.readingFrom(first, readings), Optional.empty());
    try (Instances instances = new Instances()) {
      Scheme scheme = Scheme.of(build(recipe, space, predictions.rows().length, instances));
      Randomness random = Randomness.seeded(seed);
      CycleStep step = new SchemeStep(dynamics, scheme, OPTIONS, random);
      return new Assimilation(dynamics, step, clock, OPTIONS, all.ensemble(members), random)
          .assimilate(batch, cycle -> {});
    }
  }

  /** Builds the filter on trial, for a state like one with these places, and asks its reach. */
  public OptionalDouble reach(Recipe recipe, Optional<Geometry> places) {
    int size = places.map(Geometry::size).orElse(1);
    try (Instances instances = new Instances()) {
      return build(recipe, new StateSpace(variables(size, places), List.of()), size, instances)
          .reach();
    }
  }

  private Variables variables(int count, Optional<Geometry> places) {
    Variables variables = Variables.numbered("value ", count);
    return places
        .map(
            own ->
                hasLevels && !own.hasLevels()
                    ? own.withLevels(Vectors.filled(count, Double.NaN))
                    : own)
        .map(variables::withGeometry)
        .orElse(variables);
  }

  private Filter build(Recipe recipe, StateSpace space, int values, Instances instances) {
    boolean located = space.variables().geometry().isPresent();
    Problem problem = new Problem(space, members, values, located, true, false);
    return recipe.build(
        builders.apply(instances).with(StateSpace.class, space).with(Problem.class, problem));
  }
}
