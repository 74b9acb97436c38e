package io.medley.run.convergence;

import io.medley.api.result.Check;
import io.medley.config.pipeline.CheckedPipeline;
import io.medley.config.pipeline.PipelineSettings;
import io.medley.run.convergence.Passes.Pass;
import io.medley.run.wiring.Host;
import io.medley.run.wiring.Traits;
import io.medley.run.wiring.WiredRepeat;
import io.medley.run.wiring.Wiring;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * Finds the effort that a run needs. It tightens the tolerance until that no longer matters. Then
 * it takes the {@link Candidate}s through the record with ever more members, until a pass agrees
 * with an earlier one. What the user wrote may be exceeded in a pass, but never in the result.
 */
public final class RunSearch {
  static final String TOO_COSTLY = "that costs more than convergence.budget";

  /** Beyond this, an analysis with more members costs far more than the budget counts. */
  private static final int MAX_DIMENSION = 200;

  /** A linear job's reference pass is this same update, so comparing the two could show nothing. */
  private static final CheckedPipeline.Change KALMAN_FILTER =
      tree -> Effort.set(tree, "filter", Optional.of("etkf"));

  private final CheckedPipeline pipeline;
  private final Traits traits;
  private final long cycles;
  private final Budget budget;
  private final Passes passes;
  private final Written written;

  public RunSearch(
      CheckedPipeline pipeline,
      WiredRepeat wired,
      long cycles,
      Host host,
      BooleanSupplier stopping) {
    this.pipeline = pipeline;
    this.cycles = cycles;
    traits = wired.traits();
    written = Written.in(pipeline, wired.experiment().setup().members());
    budget = new Budget(pipeline.settings().budget());
    passes =
        new Passes(
            effort -> Wiring.unobserved(effort.applyTo(pipeline), wired.tables().key(), host),
            stopping,
            budget);
  }

  /**
   * Returns the effort and its check, or throws a {@link CancellationException} if it is stopped.
   */
  public Convergence find() {
    if (traits.isLinearGaussian()
        && traits.problem().exactForecast()
        && (!written.filter() || pipeline.has(KALMAN_FILTER))) {
      Check exact =
          Check.passed(
              Convergence.NAME, "The problem is linear and Gaussian, so the answer is exact.");
      return new Convergence(Effort.AS_WRITTEN, exact, 0, cycles);
    }
    return obstacle().map(cause -> Convergence.unchecked(cause, cycles)).orElseGet(this::search);
  }

  private Optional<String> obstacle() {
    PipelineSettings settings = pipeline.settings();
    if (settings.twin().isPresent()) {
      return Optional.of("a twin is judged by its truth");
    }
    if (!traits.problem().repeatable()) {
      return Optional.of("the model is another program or keeps a memory");
    }
    if (!traits.drawn()) {
      return Optional.of("the members come from files");
    }
    // A window's predictions are analysed as further variables.
    int predictions = settings.hasWindows() ? traits.problem().observedValues() : 0;
    if (traits.dimension() + predictions > MAX_DIMENSION) {
      return Optional.of("the state is too large");
    }
    Candidate first = candidates().stream().findFirst().orElse(Candidate.LAST_RESORT);
    int least = Math.max(traits.problem().members(), first.members().orElse(0));
    return budget.allows((double) least * traits.dimension() * cycles)
        ? Optional.empty()
        : Optional.of(TOO_COSTLY);
  }

  private Convergence search() {
    Effort accurate = accurateEnough();
    List<Pass> made = new ArrayList<>();
    Conclusion conclusion = new Conclusion(made, written, cycles);
    passes.run(written.allows(accurate) ? accurate : Effort.AS_WRITTEN).ifPresent(made::add);
    for (Candidate candidate : candidates()) {
      Optional<Pass> trusted = climb(candidate, accurate, made);
      if (trusted.isPresent()) {
        return conclusion.trusting(trusted.get());
      }
      Optional<Convergence> partial =
          conclusion.ofPart(passes.furthestUnfinished()).filter(found -> found.check().isPassed());
      if (partial.isPresent()) {
        return partial.get();
      }
    }
    Optional<Pass> trusted =
        made.size() < 2 ? climb(Candidate.LAST_RESORT, accurate, made) : Optional.empty();
    return trusted
        .map(conclusion::trusting)
        .or(() -> conclusion.ofPart(passes.furthestUnfinished()))
        .orElseGet(() -> conclusion.withoutAgreement(budget.isExhausted()));
  }

  /**
   * Adds ever larger passes to those made, and returns one that is exact or agrees with another.
   */
  private Optional<Pass> climb(Candidate candidate, Effort accurate, List<Pass> made) {
    Optional<Integer> size =
        candidate.members().map(least -> Math.max(least, written.size().orElse(0)));
    double cost = 0;
    for (int pass = 0; pass < Candidate.MAX_PASSES && budget.allows(cost); pass++) {
      Pass latest = passes.run(accurate.with(candidate.filter(), size)).orElse(null);
      if (latest == null) {
        break;
      }
      made.remove(latest);
      boolean isNew = made.stream().noneMatch(latest::repeats);
      if (!candidate.holds().test(latest.trace())) {
        if (isNew) {
          made.add(latest);
        }
        break;
      }
      if (candidate.isExact()) {
        return Optional.of(latest);
      }
      if (isNew) {
        if (refutesWrittenFilter(made, latest)
            || made.stream()
                .anyMatch(earlier -> earlier.deviationsFrom(latest) <= Convergence.AGREEMENT)) {
          return Optional.of(latest);
        }
        made.add(latest);
      }
      size = size.map(members -> Candidate.GROWTH * members);
      cost = Candidate.GROWTH * latest.cost();
    }
    return Optional.empty();
  }

  /** No further pass can change the result of a filter that is far beyond two of them. */
  private boolean refutesWrittenFilter(List<Pass> made, Pass latest) {
    return written.filter()
        && made.size() > 1
        && made.get(0).deviationsFrom(latest)
            > Convergence.AGREEMENT + made.get(made.size() - 1).deviationsFrom(latest);
  }

  /** Returns the loosest tolerance that a tighter one confirms, by the first method that runs. */
  private Effort accurateEnough() {
    List<Double> tolerances = Tolerances.of(pipeline);
    Effort probe =
        Stream.concat(
                Stream.of(
                    Effort.AS_WRITTEN.with(
                        "etkf", Optional.of(Math.max(100, 2 * traits.dimension())))),
                candidates().stream()
                    .map(each -> Effort.AS_WRITTEN.with(each.filter(), each.members())))
            .filter(effort -> !tolerances.isEmpty() && passes.run(effort).isPresent())
            .findFirst()
            .orElse(Effort.AS_WRITTEN);
    Function<Double, Optional<Pass>> at =
        tolerance ->
            passes.run(
                tolerance.equals(tolerances.get(0)) ? probe : probe.withTolerance(tolerance));
    return Tolerances.needed(
            tolerances,
            (loose, tight) ->
                at.apply(loose)
                    .flatMap(one -> at.apply(tight).map(other -> one.deviationsFrom(other)))
                    .orElse(Double.NaN))
        .map(Effort.AS_WRITTEN::withTolerance)
        .orElse(Effort.AS_WRITTEN);
  }

  private List<Candidate> candidates() {
    return Candidate.suiting(traits, pipeline.catalog());
  }
}
