package io.medley.run.convergence;

import io.medley.config.plugin.Catalog;
import io.medley.run.wiring.Traits;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;

/**
 * A method that can check a run, and take its place.
 *
 * @param members in its first pass; none for as many as the host gives
 * @param holds whether a pass has met the method's assumptions
 * @param reason why it was taken, with a place for the number of members
 */
record Candidate(
    String filter,
    Optional<Integer> members,
    Predicate<Traits> suits,
    Predicate<Trace> holds,
    String reason) {
  static final String AUTO = "auto";
  static final int GROWTH = 4;

  /** The budget does not count an analysis, whose time and memory would otherwise have no limit. */
  static final int MAX_PASSES = 5;

  /** In more dimensions, exact methods need more members than anyone can afford. */
  private static final int MAX_EXACT = 12;

  /**
   * The effective share of Gaussian draws at which a posterior counts as Gaussian. One that has
   * never been otherwise has had no chance to split into modes, which such draws could miss.
   */
  private static final double GAUSSIAN = 0.5;

  private static final String SOLVES_AGAIN =
      "The model has no noise, so gauss-newton filters with %d members and now and then solves the whole record again.";

  /** In the order in which they are tried. */
  static final List<Candidate> TABLE =
      List.of(
          new Candidate(AUTO, Optional.empty(), Traits::isLinearGaussian, any -> true, ""),
          new Candidate(
              "gauss-newton",
              Optional.of(300),
              Traits::canRerun,
              pass -> pass.effectiveShares().getMin() >= GAUSSIAN,
              SOLVES_AGAIN),
          new Candidate(
              "ibis",
              Optional.of(1000),
              run -> run.canRerun() && run.unknowns() <= MAX_EXACT,
              any -> true,
              "The model has no noise, so ibis weighs %d whole trajectories and moves them by running the record again."),
          new Candidate(
              "gauss-newton", Optional.of(300), Traits::canRerun, any -> true, SOLVES_AGAIN),
          new Candidate(
              "rpf",
              Optional.of(2000),
              run -> run.dimension() <= MAX_EXACT && !run.counts(),
              any -> true,
              "The model is small, so the particle filter rpf follows it with %d particles."),
          new Candidate(
              "gaussian-sum",
              Optional.of(8000),
              run -> run.problem().errors().clutter(),
              any -> true,
              "The readings come with clutter, so gaussian-sum keeps several hypotheses in %d members."),
          new Candidate(
              "sir",
              Optional.of(8000),
              Traits::counts,
              any -> true,
              "The variables are counts, so the particle filter sir follows them with %d particles."));

  /**
   * For a job that none of those can run. It shares its assumptions with the pass that it checks.
   */
  static final Candidate LAST_RESORT =
      new Candidate(AUTO, Optional.of(400), any -> true, any -> true, "");

  static List<Candidate> suiting(Traits run, Catalog catalog) {
    return TABLE.stream()
        .filter(candidate -> candidate.suits.test(run))
        .map(
            each ->
                new Candidate(
                    catalog.bundledName(each.filter),
                    each.members,
                    each.suits,
                    each.holds,
                    each.reason))
        .toList();
  }

  boolean isCalled(String name) {
    return name.equals(filter) || name.equals(Catalog.YIELDED + filter);
  }

  /** Tells whether one pass gives the exact answer. */
  boolean isExact() {
    return members.isEmpty();
  }
}
