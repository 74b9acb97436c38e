package io.medley.run.execution;

import io.medley.api.plugin.Stateful;
import io.medley.api.plugin.Workers;
import io.medley.config.pipeline.CheckedPipeline;
import io.medley.diagnostics.score.Outcome;
import io.medley.inference.fit.Fit;
import io.medley.inference.fit.PopulationFit;
import io.medley.io.storage.Snapshot;
import io.medley.run.convergence.Effort;
import io.medley.run.convergence.FitSearch;
import io.medley.run.launch.Launcher;
import io.medley.run.wiring.Host;
import io.medley.run.wiring.WiredRepeat;
import io.medley.run.wiring.Wiring;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.function.BiFunction;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One repeat of groups that share unknowns: a joint fit, and then each group's results. */
final class PopulationRepeat implements AutoCloseable {
  /** The rest of the work is to write the groups' results. */
  private static final double SAMPLING_SHARE = 0.85;

  private static final String SIZE = "population";

  private final CheckedPipeline pipeline;
  private final List<JobRepeat> groups;
  private final RepeatStore store;
  private final Host host;
  private final @Nullable WiredRepeat[] wired;
  private final @Nullable Fit[] fits;
  private Map<String, Stateful> stateful = Map.of();
  private long lastSaved = System.nanoTime();

  PopulationRepeat(CheckedPipeline pipeline, List<JobRepeat> groups, Host host) {
    this.pipeline = pipeline;
    this.groups = groups;
    this.host = host;
    store = groups.get(0).store().ofAllGroups();
    wired = new WiredRepeat[groups.size()];
    fits = new Fit[groups.size()];
  }

  /** Makes the joint fit, and returns what finishes a group, or throws the fit's failure for it. */
  IntFunction<Optional<Outcome>> run(
      Launcher launcher,
      DoubleConsumer progress,
      Consumer<Supplier<String>> status,
      BooleanSupplier stopping) {
    try {
      Optional<BiFunction<Fit, Integer, Fit.Answer>> answers =
          sample(launcher, progress, status, stopping);
      return group -> answers.map(all -> finish(group, all.apply(fit(group), group)));
    } catch (RuntimeException | Error failure) {
      return group -> {
        throw failure;
      };
    }
  }

  /** Returns each group's answer, or nothing if the run is stopped first. */
  private Optional<BiFunction<Fit, Integer, Fit.Answer>> sample(
      Launcher launcher,
      DoubleConsumer progress,
      Consumer<Supplier<String>> status,
      BooleanSupplier stopping) {
    host.workers().forEach(groups.size(), group -> begin(group, launcher));
    WiredRepeat first = wired(0);
    DoubleConsumer checkpoints =
        share -> {
          progress.accept(SAMPLING_SHARE * share);
          if (stopping.getAsBoolean()) {
            save();
            throw new CancellationException();
          }
          if (System.nanoTime() - lastSaved >= first.secondsBetweenCheckpoints() * 1e9) {
            save();
          }
        };
    PopulationFit fit =
        FitRepeat.placing(
            () ->
                new PopulationFit(
                    IntStream.range(0, fits.length).mapToObj(this::fit).toList(),
                    groups.stream().map(group -> group.key().group().orElseThrow()).toList(),
                    first.fit().orElseThrow().setup().population().orElseThrow().methods(),
                    host.workers(),
                    checkpoints,
                    first.experiment().random().fork("population")));
    status.accept(fit.status());
    stateful = fit.stateful();
    // Every draw depends on every row, so appended rows or other groups start the fit again.
    store
        .read()
        .filter(saved -> saved.text(SIZE).equals(size()))
        .ifPresent(saved -> stateful.forEach((name, part) -> part.restore(saved.getAll(name))));
    Optional<BiFunction<Fit, Integer, Fit.Answer>> answers =
        FitRepeat.placing(() -> runUnlessStopped(fit));
    answers.ifPresent(any -> save());
    stateful = Map.of();
    return answers;
  }

  private static Optional<BiFunction<Fit, Integer, Fit.Answer>> runUnlessStopped(
      PopulationFit fit) {
    try {
      return Optional.of(fit.run());
    } catch (CancellationException stopped) {
      return Optional.empty();
    }
  }

  private void begin(int group, Launcher launcher) {
    JobRepeat repeat = groups.get(group);
    wired[group] = Wiring.repeat(pipeline, repeat.key(), host);
    wired(group).workspace().open(repeat.store().workspace(launcher));
    fits[group] = FitRepeat.begin(wired(group), Workers.SERIAL);
    try (FitRepeat own = open(group)) {
      own.save();
    }
  }

  /** Writes a group's results, and lets go of its model. */
  private Outcome finish(int group, Fit.Answer answer) {
    try (WiredRepeat own = wired(group);
        FitRepeat fit = open(group)) {
      wired[group] = null;
      fits[group] = null;
      FitSearch search =
          new FitSearch(pipeline, Effort.AS_WRITTEN, own, fit.evaluator(), answer, host);
      return fit.finish(answer, search::addTo);
    }
  }

  private FitRepeat open(int group) {
    return new FitRepeat(wired(group), groups.get(group).store(), fit(group), Effort.AS_WRITTEN);
  }

  private Fit fit(int group) {
    return Objects.requireNonNull(fits[group]);
  }

  private WiredRepeat wired(int group) {
    return Objects.requireNonNull(wired[group]);
  }

  /** Returns each group's name and number of times. */
  private String size() {
    return groups.stream()
        .map(group -> group.key().groupHash().orElseThrow() + ":" + group.job().cycles())
        .collect(Collectors.joining(" "));
  }

  private void save() {
    Snapshot snapshot = new Snapshot();
    snapshot.putText(SIZE, size());
    stateful.forEach((name, part) -> snapshot.putAll(name, part.save()));
    store.write(snapshot, true);
    lastSaved = System.nanoTime();
  }

  @Override
  public void close() {
    Arrays.stream(wired).filter(Objects::nonNull).forEach(WiredRepeat::close);
  }
}
