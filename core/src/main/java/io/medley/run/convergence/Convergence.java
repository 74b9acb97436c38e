package io.medley.run.convergence;

import io.medley.api.filter.Filter;
import io.medley.api.result.Check;
import io.medley.diagnostics.score.Outcome;
import io.medley.diagnostics.score.Score;
import io.medley.io.storage.Snapshot;
import io.medley.run.convergence.Passes.Pass;
import java.util.Locale;
import java.util.Optional;

/**
 * The effort with which a repeat is run, and what is known of its numerical error.
 *
 * @param error in the reported deviations; NaN if it was not measured
 * @param cycles the length of the record that it was found on
 */
public record Convergence(Effort effort, Check check, double error, long cycles) {
  static final String NAME = "convergence";

  /** Two answers agree if they differ by at most so many deviations. */
  static final double AGREEMENT = 0.2;

  static Convergence unchecked(String cause, long cycles) {
    return new Convergence(
        Effort.AS_WRITTEN,
        Check.notMade(NAME, "Convergence was not checked, as " + cause + "."),
        Double.NaN,
        cycles);
  }

  /** Returns the check of a pass that reached the end against another. */
  static Convergence between(Pass reported, Pass other, String advice, long cycles) {
    Trace.Gap gap = reported.trace().gapTo(other.trace());
    String finding =
        "The result of "
            + reported.describe()
            + " was computed again by "
            + other.describe()
            + (other.trace().size() < reported.trace().size()
                ? ", over the first "
                    + other.trace().size()
                    + " of "
                    + reported.trace().size()
                    + " times"
                : "")
            + ". They differ by "
            + Check.round(gap.deviations())
            + " deviations, most for "
            + gap.name()
            + " near the time "
            + gap.time()
            + ", and their log-likelihoods by "
            + Check.round(reported.trace().logLikelihoodGapTo(other.trace()))
            + ".";
    Check check =
        gap.deviations() <= AGREEMENT
            ? Check.passed(NAME, finding)
            : Check.failed(NAME, finding, advice);
    return new Convergence(reported.effort(), check, gap.deviations(), cycles);
  }

  /** Returns it for a run that goes on with the effort that it began with. */
  public Convergence keeping(Effort earlier) {
    return new Convergence(earlier, check, error, cycles);
  }

  /** Returns a sentence on the method, if it is not the one that {@code auto} starts with. */
  public Optional<Filter.Choice> choice() {
    return Candidate.TABLE.stream()
        .filter(
            each -> effort.method().filter(each::isCalled).isPresent() && !each.reason().isEmpty())
        .findFirst()
        .map(
            each ->
                new Filter.Choice(
                    effort.method().orElseThrow(),
                    String.format(Locale.ROOT, each.reason(), effort.size().orElseThrow())));
  }

  public Outcome addTo(Outcome outcome) {
    return outcome.with(outcome.verdict().with(check)).with(Score.NUMERICAL_ERROR, error);
  }

  public void save(Snapshot snapshot) {
    effort.save(snapshot);
    snapshot.put(NAME, error, (double) cycles, check.chance());
    snapshot.putText(NAME + "/finding", check.finding());
    snapshot.putText(NAME + "/advice", check.advice());
  }

  /** Returns what a checkpoint holds, if that was found on a record of this length. */
  public static Optional<Convergence> savedIn(Snapshot snapshot, long cycles) {
    if (!snapshot.has(NAME) || snapshot.get(NAME)[1] != (double) cycles) {
      return Optional.empty();
    }
    double[] figures = snapshot.get(NAME);
    Check check =
        new Check(
            NAME, snapshot.text(NAME + "/finding"), snapshot.text(NAME + "/advice"), figures[2]);
    return Optional.of(new Convergence(Effort.savedIn(snapshot), check, figures[0], cycles));
  }
}
