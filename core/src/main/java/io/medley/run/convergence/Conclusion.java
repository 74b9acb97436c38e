package io.medley.run.convergence;

import io.medley.run.convergence.Passes.Pass;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/**
 * Decides from a search's passes which one the run repeats, and what its check says.
 *
 * @param made the passes so far, to which the search goes on adding
 */
record Conclusion(List<Pass> made, Written written, long cycles) {
  /** A pass that is this close to a better one is not worth replacing. */
  private static final double AS_GOOD = 0.1;

  /** Sampling error may cost a pass this much log-likelihood. */
  private static final double AS_LIKELY = 2;

  /** Where the budget has let only one pass finish, half the record is better than no check. */
  Optional<Convergence> ofPart(Optional<Pass> unfinished) {
    return unfinished
        .filter(other -> 2L * other.trace().size() >= cycles)
        .filter(any -> made.size() == 1 && written.allows(made.get(0).effort()))
        .map(other -> compare(made.get(0), other, "Raise convergence.budget."));
  }

  /** Takes a pass that can be trusted, or a cheaper one that is as good or that the user chose. */
  Convergence trusting(Pass trusted) {
    Comparator<Pass> byGap = Comparator.comparingDouble(pass -> pass.deviationsFrom(trusted));
    Optional<Pass> closest = made.stream().filter(pass -> written.allows(pass.effort())).min(byGap);
    if (written.allows(trusted.effort())
        && closest.filter(pass -> pass.deviationsFrom(trusted) <= AS_GOOD).isEmpty()) {
      return compare(trusted, made.stream().min(byGap).orElse(trusted), "Use more members.");
    }
    return closest
        .map(pass -> compare(pass, trusted, written.adviceToReach(trusted.effort())))
        .orElseGet(() -> Convergence.unchecked("the run fails", cycles));
  }

  /** Where no two passes agree, takes the steadiest of those that predict the readings best. */
  Convergence withoutAgreement(boolean overBudget) {
    List<Pass> allowed =
        new ArrayList<>(made.stream().filter(pass -> written.allows(pass.effort())).toList());
    if (allowed.isEmpty() || made.size() == 1) {
      Effort only = allowed.isEmpty() ? Effort.AS_WRITTEN : allowed.get(0).effort();
      return Convergence.unchecked(
              overBudget ? RunSearch.TOO_COSTLY : "no two methods can run this job", cycles)
          .keeping(only);
    }
    double best =
        allowed.stream().mapToDouble(pass -> pass.trace().logLikelihood()).max().orElseThrow();
    Function<Pass, Pass> nearest =
        pass ->
            made.stream()
                .filter(other -> !other.equals(pass))
                .min(Comparator.comparingDouble(other -> pass.deviationsFrom(other)))
                .orElseThrow();
    // Of a pair, the later has had more effort.
    Collections.reverse(allowed);
    Pass steadiest =
        allowed.stream()
            .filter(pass -> !(pass.trace().logLikelihood() < best - AS_LIKELY))
            .min(Comparator.comparingDouble(pass -> pass.deviationsFrom(nearest.apply(pass))))
            .orElseThrow();
    String advice = overBudget ? "Raise convergence.budget, narrow" : "Narrow";
    return compare(
        steadiest, nearest.apply(steadiest), advice + " the priors, or compare with medley fit.");
  }

  private Convergence compare(Pass reported, Pass other, String advice) {
    return Convergence.between(reported, other, advice, cycles);
  }
}
