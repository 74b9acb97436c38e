package io.medley.results.folder;

import io.medley.api.filter.Filter;
import io.medley.config.pipeline.Interpolation;
import io.medley.model.time.Clock;
import io.medley.results.tables.ResultColumns;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * What is known of a run before it starts, for its summary.
 *
 * @param model the model's type
 * @param filter the filter's type, or the method of a fit; empty in a simulation
 * @param spinupEnd the {@link Stamp#number} of the last time that is not scored, or NaN
 * @param tables each table's header, by the name of its file
 */
public record RunDescription(
    String model,
    boolean isFit,
    String filter,
    Optional<Filter.Choice> choice,
    int members,
    ResultColumns columns,
    Map<String, Interpolation> inputs,
    Clock clock,
    long spinup,
    double spinupEnd,
    Map<String, List<String>> tables,
    List<String> otherFiles) {
  /** Returns a sentence on the method, with the reason if it was chosen. */
  public String method() {
    String given =
        isFit
            ? "The method was " + filter + "."
            : "The filter was " + filter + ", with " + members + " members.";
    return choice.map(Filter.Choice::reason).orElse(given);
  }

  /** Returns it with a method that was chosen in place of {@code auto}'s own, if one was. */
  public RunDescription choosing(Optional<Filter.Choice> other) {
    return other.isEmpty()
        ? this
        : new RunDescription(
            model,
            isFit,
            isFit ? filter : "auto",
            other,
            members,
            columns,
            inputs,
            clock,
            spinup,
            spinupEnd,
            tables,
            otherFiles);
  }
}
