package io.medley.run.wiring;

import io.medley.api.filter.Filter;
import io.medley.api.filter.Problem;
import io.medley.api.model.Model;
import io.medley.api.model.StateSpace;
import io.medley.api.model.Variables;
import io.medley.api.plugin.MemoryBudget;
import io.medley.api.plugin.SettingException;
import io.medley.config.pipeline.PipelineSettings;
import io.medley.config.schema.Builder;
import io.medley.config.schema.Instances;
import io.medley.config.schema.Part;
import io.medley.config.schema.ScopedInjector;
import io.medley.inference.filtering.FilterProblem;
import io.medley.inference.filtering.Memory;
import io.medley.inference.offline.BlockAnalyser;
import io.medley.inference.offline.CycledTuning;
import io.medley.inference.window.ChosenFilters;
import io.medley.inference.window.FilterSource;
import io.medley.inference.window.StateInFiles;
import io.medley.inference.window.WindowStep;
import io.medley.model.dynamics.Dynamics;
import io.medley.model.observation.ObservationSource;
import io.medley.model.observation.WindowSource;
import io.medley.run.coupling.FilesModel;
import io.medley.run.setup.PipelineNames;
import io.medley.run.setup.RunSetup;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Builds what a run needs to analyse from stored predictions, and refuses what cannot work so.
 *
 * @param injector the assimilation's
 */
record WindowBuilder(ScopedInjector injector) {
  private static final String WINDOW = "window";
  private static final double ROUNDING = 1e-6;

  /** Returns a run's set-up with its readings gathered into windows. */
  static RunSetup inWindows(RunSetup setup, PipelineSettings settings, Dynamics dynamics) {
    refuseObstacles(settings, dynamics);
    double length = settings.window().orElseThrow();
    if (settings.twin().isPresent()) {
      double intervals = Math.max(1, Math.rint(length / setup.interval()));
      if (Math.abs(length / setup.interval() - intervals) > ROUNDING) {
        throw new SettingException(
            WINDOW, "must be a multiple of twin.interval, since the truth is known only then");
      }
      length = intervals * setup.interval();
    }
    ObservationSource times = setup.source().orElseThrow();
    WindowSource windows = new WindowSource(times, setup.clock(), length);
    windows.again().filter(ObservationSource::hasTruth).ifPresent(WindowBuilder::requireTruth);
    long unscored = Math.min(setup.spinup(), times.size());
    return new RunSetup(
        Optional.of(windows),
        setup.clock(),
        setup.members(),
        unscored == 0 ? 0 : windows.windowOf(setup.clock().modelTime(times.timeOf(unscored))),
        setup.interval(),
        setup.initial(),
        setup.followsReading());
  }

  private static void requireTruth(ObservationSource windows) {
    if (Stream.generate(windows::next)
        .takeWhile(Optional::isPresent)
        .noneMatch(batch -> batch.orElseThrow().truth().isPresent())) {
      throw new SettingException(
          WINDOW, "no window ends at a time of the truth, so nothing can be scored");
    }
  }

  private static void refuseObstacles(PipelineSettings settings, Dynamics dynamics) {
    if (settings.hasClutter()) {
      throw new SettingException(
          WINDOW,
          "the candidates of a sensor with clutter are weighed scan by scan; remove one of the two");
    }
    if (dynamics.model() instanceof FilesModel program && !program.hasHistory()) {
      throw new SettingException(
          WINDOW,
          "the program must leave its states within a window in a file; name that as model.history");
    }
    if (!dynamics.events().afterObservation().isEmpty()
        && (dynamics.model() instanceof FilesModel || settings.output().grid().isPresent())) {
      throw new SettingException(
          WINDOW,
          "neither a program nor output.grid stops at the readings in a window, so no event can follow them; give the event its own times");
    }
  }

  /** Returns nothing for a run that analyses the state itself at each observation time. */
  Optional<WindowStep.Filters> filters() {
    PipelineSettings settings = injector.getInstance(PipelineSettings.class);
    Problem problem = injector.getInstance(Problem.class);
    boolean chosen = isChosen(settings, problem);
    Model model = injector.getInstance(AssimilationModule.Held.class).dynamics().model();
    return chosen || settings.hasWindows() || model instanceof StateInFiles
        ? Optional.of(
            new WindowStep.Filters(
                chosen ? chosen(problem) : given(settings, problem), this::builder, problem))
        : Optional.empty();
  }

  /** A state that the members span with room to spare is no field to localize in. */
  private boolean isChosen(PipelineSettings settings, Problem problem) {
    return isLeftToMedley(settings)
        && settings.defaults().isEmpty()
        && !settings.hasClutter()
        && problem.located()
        && hasFields(problem)
        && problem.members() < 2L * injector.getInstance(StateSpace.class).dimension();
  }

  /** A ring, counts, a curved operator and an exact forecast have methods that suit them better. */
  private boolean hasFields(Problem problem) {
    Variables variables = problem.space().variables();
    return injector.getInstance(PipelineModule.MEMBERS).isPresent()
        || (variables.fields().stream().anyMatch(field -> field.dimensions().size() > 1)
            && !variables.areCounts()
            && problem.linearObservations()
            && !problem.exactForecast());
  }

  static boolean isLeftToMedley(PipelineSettings settings) {
    return settings.filter().typeName().equals("auto")
        && settings.filter().node().child("forecasts").isEmpty();
  }

  private FilterSource chosen(Problem problem) {
    return new ChosenFilters(
        new CycledTuning(
            injector.getInstance(StateSpace.class).variables().fields(),
            problem.members(),
            injector.getInstance(Host.class).workers()));
  }

  /** Returns the pipeline's own filter. */
  static BlockAnalyser.Recipe written(PipelineSettings settings) {
    return builder -> builder.build(new Part<>(Filter.class, settings.filter().node()));
  }

  private FilterSource given(PipelineSettings settings, Problem problem) {
    Part<Filter> part = new Part<>(Filter.class, settings.filter().node());
    try (Instances instances = new Instances()) {
      Builder builder =
          builder(instances)
              .with(MemoryBudget.class, injector.getInstance(Memory.class))
              .with(StateSpace.class, problem.space())
              .with(
                  Problem.class,
                  FilterProblem.filteredOnce(problem, problem.space(), problem.observedValues()));
      if (builder.catalog().offers(Filter.class).stream()
          .noneMatch(offer -> offer.name().equals(part.typeName()))) {
        throw part.refusal(
            "",
            "a window has one forecast and one analysis, and this method runs the model itself. Use a filter such as auto, etkf or letkf, or remove \"window\"");
      }
      if (part.node().child("forecasts").isPresent()) {
        throw part.refusal("forecasts", "a window has one forecast; remove one of the two");
      }
      Filter trial = builder.build(part);
      BlockAnalyser.Recipe recipe =
          trial
              .choice()
              .map(choice -> BlockAnalyser.Recipe.of(choice.settings()))
              .orElse(written(settings));
      return FilterSource.of(recipe, trial, trial.choice());
    }
  }

  /** A filter's memory is claimed once, by the trial. */
  Builder builder(Instances instances) {
    return injector
        .getInstance(Host.class)
        .builder(instances)
        .withDefaultsOf(injector.getInstance(PipelineSettings.class).defaults())
        .within(injector)
        .naming(injector.getInstance(PipelineNames.class))
        .with(MemoryBudget.class, MemoryBudget.UNLIMITED);
  }
}
