package io.medley.run.execution;

import io.medley.api.plugin.SettingException;
import io.medley.config.error.BadInputException;
import io.medley.config.error.Fault;
import io.medley.config.pipeline.CheckedPipeline;
import io.medley.config.pipeline.Pipeline;
import io.medley.config.pipeline.Sweep;
import io.medley.results.folder.RepeatKey;
import io.medley.results.folder.RunDescription;
import io.medley.run.setup.DryRun;
import io.medley.run.setup.Experiment;
import io.medley.run.setup.FitSetup;
import io.medley.run.wiring.Host;
import io.medley.run.wiring.WiredRepeat;
import io.medley.run.wiring.Wiring;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A pipeline's jobs, each built once on trial so that bad input is refused before any work. */
public final class Plan implements AutoCloseable {
  /**
   * Building takes milliseconds a case, so of a huge sweep only a scattered sample is built ahead.
   */
  private static final int MAX_TRIALS = 2000;

  /** What moving one value of one member costs, in passes over the ensemble. */
  private static final int FORECAST_COST = 20;

  private static final int MAX_FAULTS = 50;

  private final Host host;
  private final Cases cases;
  private final List<Job> jobs = new ArrayList<>();
  private final AtomicReference<@Nullable WiredRepeat> firstRepeat = new AtomicReference<>();
  private @Nullable RunDescription description;
  private List<String> shared = List.of();

  /**
   * One case on one group, or the only experiment.
   *
   * @param number from 1
   * @param cost a guess for one repeat, to start the longest first and to tell the time remaining
   * @param faults why this combination of swept values cannot run
   */
  public record Job(
      int number, int repeats, long cycles, double cost, double bytes, List<Fault> faults) {}

  Plan(Pipeline pipeline, Host host) {
    this.host = host;
    this.cases = new Cases(pipeline, host);
    try {
      if (pipeline.sweep().isPresent()) {
        planSweep();
      } else {
        planGroups();
      }
    } catch (RuntimeException e) {
      close();
      throw e;
    }
  }

  public List<Job> jobs() {
    return jobs;
  }

  public Cases cases() {
    return cases;
  }

  /** Describes the first job that can run. */
  RunDescription description() {
    return Objects.requireNonNull(description);
  }

  /** Returns the names of the unknowns that the groups share. */
  List<String> shared() {
    return shared;
  }

  /** Returns a line for each table that was read. */
  public List<String> tables() {
    return host.tables().describe();
  }

  /** Returns the cycles of all jobs and repeats together. */
  public long cycles() {
    return jobs.stream().mapToLong(job -> job.cycles * job.repeats).sum();
  }

  /** Returns the guessed cost of all jobs and repeats together. */
  public double cost() {
    return jobs.stream().mapToDouble(job -> job.cost * job.repeats).sum();
  }

  /** Hands over the first repeat as it was built on trial, once, so that it is not built again. */
  Optional<WiredRepeat> takeFirstRepeat() {
    return Optional.ofNullable(firstRepeat.getAndSet(null));
  }

  private Job trial(int number, CheckedPipeline checked) {
    RepeatKey key = cases.key(number, 1);
    WiredRepeat wired = Wiring.repeat(checked, key, host);
    boolean kept = false;
    try {
      Experiment experiment = wired.experiment();
      DryRun.check(experiment, wired.observerInputs(), host.warnings());
      describe(wired);
      long cycles = experiment.source().size();
      double members = experiment.setup().members();
      double dimension = experiment.dynamics().space().dimension();
      boolean adaptive = checked.root().node().find("filter.adapt").isPresent();
      double passes = FORECAST_COST + Math.min(dimension, members) + (adaptive ? members : 0);
      kept = cases.size() == 1 && firstRepeat.compareAndSet(null, wired);
      double cost = cycles * members * dimension * passes;
      return new Job(
          number, experiment.settings().repeats(), cycles, cost, wired.bytes(), List.of());
    } catch (SettingException e) {
      throw checked.root().refusal(e.key(), String.valueOf(e.getMessage()));
    } finally {
      if (!kept) {
        wired.close();
      }
    }
  }

  private synchronized void describe(WiredRepeat wired) {
    if (description == null) {
      description = wired.describe();
      shared =
          wired
              .fit()
              .flatMap(fit -> fit.setup().population())
              .map(FitSetup.Population::shared)
              .orElse(List.of());
    } else if (!description.tables().equals(wired.tables().headers())) {
      throw new SettingException(
          "observers",
          "their tables have other columns here than in the first case, so they cannot be joined");
    }
  }

  private void planGroups() {
    Job[] tried = new Job[cases.size()];
    tried[0] = trialOrFaults(1, cases.check(1));
    // A fault of the pipeline itself would be the same in every group.
    int others = tried[0].faults.isEmpty() ? tried.length - 1 : 0;
    host.workers().forEach(others, k -> tried[k + 1] = trialOrFaults(k + 2, cases.check(k + 2)));
    jobs.addAll(Arrays.asList(tried).subList(0, others + 1));
    List<Fault> faults =
        jobs.stream()
            .flatMap(
                job -> job.faults.stream().map(fault -> inGroup(fault, cases.group(job.number))))
            .toList();
    if (!faults.isEmpty()) {
      throw new BadInputException(
          others == 0 ? faults : faults.stream().limit(MAX_FAULTS).toList());
    }
  }

  private static Fault inGroup(Fault fault, Optional<String> group) {
    String cause = fault.cause() + group.map(name -> " (in the group " + name + ")").orElse("");
    return new Fault(fault.source(), fault.line(), fault.column(), cause);
  }

  private void planSweep() {
    Set<Fault> faults = new LinkedHashSet<>();
    Set<String> workable = new HashSet<>();
    // Cases with the same observations have the same number of cycles.
    Map<List<String>, Job> byObservations = new HashMap<>();
    Map<String, List<Fault>> refused = new LinkedHashMap<>();
    for (int number = 1; number <= cases.size() && faults.size() < MAX_FAULTS; number++) {
      CheckedPipeline checked = cases.check(number);
      faults.addAll(checked.faults());
      if (!faults.isEmpty()) {
        continue;
      }
      List<String> values = values(number);
      boolean sampled = (number * 0.6180339887498949) % 1 * cases.size() < MAX_TRIALS;
      List<String> observations =
          values.stream().filter(value -> value.matches("(?s)(observations|twin|by=).*")).toList();
      Job like = sampled || !workable.containsAll(values) ? null : byObservations.get(observations);
      int repeats = checked.settings().repeats();
      Job job =
          like == null
              ? trialOrFaults(number, checked)
              : new Job(number, repeats, like.cycles, like.cost, like.bytes, List.of());
      jobs.add(job);
      if (job.faults.isEmpty()) {
        workable.addAll(values);
        byObservations.put(observations, job);
      } else {
        values.forEach(value -> refused.putIfAbsent(value, job.faults));
      }
    }
    // One impossible combination is a result, but a value that works in no case is a mistake.
    refused.keySet().removeAll(workable);
    if (faults.isEmpty()) {
      refused.values().forEach(faults::addAll);
    }
    if (!faults.isEmpty()) {
      throw new BadInputException(faults.stream().limit(MAX_FAULTS).toList());
    }
  }

  /** Returns what sets a job of a sweep apart from the others. */
  private List<String> values(int job) {
    Sweep.Case chosen = cases.sweepCase(job).orElseThrow();
    Stream<String> own =
        chosen.label().isEmpty()
            ? chosen.changes().stream().map(change -> change.key() + "=" + change.label())
            : Stream.of(chosen.describe());
    return Stream.concat(own, cases.group(job).map(name -> "by=" + name).stream()).toList();
  }

  private Job trialOrFaults(int number, CheckedPipeline checked) {
    int repeats = checked.settings().repeats();
    try {
      return trial(number, checked);
    } catch (BadInputException e) {
      return new Job(number, repeats, 0, 0, 0, e.faults());
    }
  }

  @Override
  public void close() {
    takeFirstRepeat().ifPresent(WiredRepeat::close);
  }
}
