package io.medley.run.convergence;

import io.medley.api.result.Check;
import io.medley.config.pipeline.CheckedPipeline;
import io.medley.config.pipeline.PipelineSettings;
import io.medley.config.yaml.Node;
import io.medley.config.yaml.YamlWriter;
import io.medley.run.convergence.Passes.Pass;
import io.medley.run.wiring.Host;
import io.medley.run.wiring.Traits;
import io.medley.run.wiring.WiredRepeat;
import io.medley.run.wiring.Wiring;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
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
  /** A pass that is this close to a better one is not worth replacing. */
  private static final double AS_GOOD = 0.1;

  /** Sampling error may cost a pass this much log-likelihood. */
  private static final double AS_LIKELY = 2;

  private static final String TOO_COSTLY = "that costs more than convergence.budget";

  /** Beyond this, an analysis with more members costs far more than the budget counts. */
  private static final int MAX_DIMENSION = 200;

  private final CheckedPipeline pipeline;
  private final Traits traits;
  private final long cycles;
  private final Budget budget;
  private final Passes passes;
  private final List<Candidate> candidates;
  private final Written written;

  /** What the user chose. To limit the forecasts or the moments of {@code auto} is to choose it. */
  private record Written(boolean filter, Optional<Integer> size, Optional<Double> tolerance) {
    static Written in(CheckedPipeline pipeline, int members) {
      Node node = pipeline.root().node();
      return new Written(
          !pipeline.settings().filter().typeName().equals(Candidate.AUTO)
              || node.find("filter.forecasts").isPresent()
              || (node.find("ensemble.exact-moments").orElse(null) instanceof Node.Scalar exact
                  && exact.text().equals("false")),
          node.find("ensemble.size").map(any -> members),
          Tolerances.written(node));
    }

    boolean allows(Effort effort) {
      return (effort.method().isEmpty()
              || (!filter && (size.isEmpty() || size.equals(effort.size()))))
          && (tolerance.isEmpty() || effort.tolerance().isEmpty());
    }
  }

  public RunSearch(
      CheckedPipeline pipeline,
      WiredRepeat wired,
      long cycles,
      Host host,
      BooleanSupplier stopping) {
    this.pipeline = pipeline;
    this.cycles = cycles;
    traits = wired.traits();
    candidates = Candidate.suiting(traits, pipeline);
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
        && (!written.filter || pipeline.once("plain etkf", this::hasPlainEtkf))) {
      Check exact =
          Check.passed(
              Convergence.NAME, "The problem is linear and Gaussian, so the answer is exact.");
      return new Convergence(Effort.AS_WRITTEN, exact, 0, cycles);
    }
    return obstacle().map(cause -> Convergence.unchecked(cause, cycles)).orElseGet(this::search);
  }

  /** Tells whether the filter is etkf with its default settings, which make it Kalman's. */
  private boolean hasPlainEtkf() {
    return filterOf(pipeline)
        .equals(filterOf(Effort.AS_WRITTEN.with("etkf", Optional.empty()).applyTo(pipeline)));
  }

  private static String filterOf(CheckedPipeline pipeline) {
    return YamlWriter.oneLine(pipeline.settings().filter().node());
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
    Candidate first = candidates.stream().findFirst().orElse(Candidate.LAST_RESORT);
    int least = Math.max(traits.problem().members(), first.members().orElse(0));
    return budget.allows((double) least * traits.dimension() * cycles)
        ? Optional.empty()
        : Optional.of(TOO_COSTLY);
  }

  private Convergence search() {
    Effort accurate = accurateEnough();
    List<Pass> made = new ArrayList<>();
    passes.run(written.allows(accurate) ? accurate : Effort.AS_WRITTEN).ifPresent(made::add);
    for (Candidate candidate : candidates) {
      Optional<Pass> trusted = climb(candidate, accurate, made);
      if (trusted.isPresent()) {
        return conclude(made, trusted.get());
      }
      Optional<Convergence> partial = comparePart(made).filter(found -> found.check().isPassed());
      if (partial.isPresent()) {
        return partial.get();
      }
    }
    Optional<Pass> trusted =
        made.size() < 2 ? climb(Candidate.LAST_RESORT, accurate, made) : Optional.empty();
    return trusted
        .map(pass -> conclude(made, pass))
        .or(() -> comparePart(made))
        .orElseGet(() -> conclude(made));
  }

  /** Where the budget has let only one pass finish, half the record is better than no check. */
  private Optional<Convergence> comparePart(List<Pass> made) {
    return passes
        .furthestUnfinished()
        .filter(other -> 2L * other.trace().size() >= cycles)
        .filter(any -> made.size() == 1 && written.allows(made.get(0).effort()))
        .map(other -> compare(made.get(0), other, "Raise convergence.budget."));
  }

  /**
   * Adds ever larger passes to those made, and returns one that is exact or agrees with another.
   */
  private Optional<Pass> climb(Candidate candidate, Effort accurate, List<Pass> made) {
    Optional<Integer> size =
        candidate.members().map(least -> Math.max(least, written.size.orElse(0)));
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
            || made.stream().anyMatch(earlier -> gap(earlier, latest) <= Convergence.AGREEMENT)) {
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
    return written.filter
        && made.size() > 1
        && gap(made.get(0), latest)
            > Convergence.AGREEMENT + gap(made.get(made.size() - 1), latest);
  }

  /** Returns the loosest tolerance that a tighter one confirms, by the first method that runs. */
  private Effort accurateEnough() {
    List<Double> tolerances = Tolerances.of(pipeline);
    Effort probe =
        Stream.concat(
                Stream.of(
                    Effort.AS_WRITTEN.with(
                        "etkf", Optional.of(Math.max(100, 2 * traits.dimension())))),
                candidates.stream()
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
                    .flatMap(one -> at.apply(tight).map(other -> gap(one, other)))
                    .orElse(Double.NaN))
        .map(Effort.AS_WRITTEN::withTolerance)
        .orElse(Effort.AS_WRITTEN);
  }

  private static double gap(Pass one, Pass other) {
    return one.gapTo(other).deviations();
  }

  /** Takes a pass that can be trusted, or a cheaper one that is as good or that the user chose. */
  private Convergence conclude(List<Pass> earlier, Pass trusted) {
    Comparator<Pass> byGap = Comparator.comparingDouble(pass -> gap(pass, trusted));
    Optional<Pass> closest =
        earlier.stream().filter(pass -> written.allows(pass.effort())).min(byGap);
    if (written.allows(trusted.effort())
        && closest.filter(pass -> gap(pass, trusted) <= AS_GOOD).isEmpty()) {
      return compare(trusted, earlier.stream().min(byGap).orElse(trusted), "Use more members.");
    }
    return closest
        .map(pass -> compare(pass, trusted, adviceOnWritten(trusted)))
        .orElseGet(() -> Convergence.unchecked("the run fails", cycles));
  }

  /** Where no two passes agree, takes the steadiest of those that predict the readings best. */
  private Convergence conclude(List<Pass> made) {
    List<Pass> allowed =
        new ArrayList<>(made.stream().filter(pass -> written.allows(pass.effort())).toList());
    if (allowed.isEmpty() || made.size() == 1) {
      Effort only = allowed.isEmpty() ? Effort.AS_WRITTEN : allowed.get(0).effort();
      return Convergence.unchecked(
              budget.isExhausted() ? TOO_COSTLY : "no two methods can run this job", cycles)
          .keeping(only);
    }
    double best =
        allowed.stream().mapToDouble(pass -> pass.trace().logLikelihood()).max().orElseThrow();
    Function<Pass, Pass> nearest =
        pass ->
            made.stream()
                .filter(other -> !other.equals(pass))
                .min(Comparator.comparingDouble(other -> gap(pass, other)))
                .orElseThrow();
    // Of a pair, the later has had more effort.
    Collections.reverse(allowed);
    Pass steadiest =
        allowed.stream()
            .filter(pass -> !(pass.trace().logLikelihood() < best - AS_LIKELY))
            .min(Comparator.comparingDouble(pass -> gap(pass, nearest.apply(pass))))
            .orElseThrow();
    String advice = budget.isExhausted() ? "Raise convergence.budget, narrow" : "Narrow";
    return compare(
        steadiest, nearest.apply(steadiest), advice + " the priors, or compare with medley fit.");
  }

  private String adviceOnWritten(Pass trusted) {
    List<String> keys = new ArrayList<>();
    if (written.filter) {
      keys.add("filter");
    }
    written.size.ifPresent(any -> keys.add("ensemble.size"));
    written
        .tolerance
        .filter(any -> trusted.effort().tolerance().isPresent())
        .ifPresent(any -> keys.add("model.tolerance"));
    return "Leave out "
        + String.join(" and ", keys)
        + ", and Medley looks for settings that converge.";
  }

  private Convergence compare(Pass reported, Pass other, String advice) {
    return Convergence.between(reported, other, advice, cycles);
  }
}
