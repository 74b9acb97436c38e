package io.medley.embed;

import io.medley.api.math.Ensemble;
import io.medley.api.math.Rows;
import io.medley.api.plugin.Suggestions;
import io.medley.api.result.Cycle;
import io.medley.api.result.Estimate;
import java.util.List;

/** What the filter believes after one time. Later steps do not change it. */
public final class Belief {
  private final List<String> names;
  private final Estimate estimate;
  private final Ensemble ensemble;
  private final double logLikelihood;
  private final List<String> notes;

  Belief(List<String> names, Cycle cycle) {
    this.names = names;
    this.estimate = cycle.estimate();
    this.ensemble = estimate.members().withRows(Rows.copy(estimate.members().rows()));
    this.logLikelihood = cycle.logLikelihood();
    this.notes = List.copyOf(cycle.notes());
  }

  /** Returns the mean of a variable or estimated parameter. */
  public double mean(String name) {
    return estimate.mean()[row(name)];
  }

  /** Returns the standard deviation of a variable or estimated parameter. */
  public double sd(String name) {
    return estimate.sd()[row(name)];
  }

  /** Returns the members: a row for each variable, then for each estimated parameter. */
  public Ensemble ensemble() {
    return ensemble;
  }

  /**
   * Returns the log-density of this time's values under their forecast; zero if there were none.
   */
  public double logLikelihood() {
    return logLikelihood;
  }

  /** Returns this time's warnings, such as a lost track. */
  public List<String> notes() {
    return notes;
  }

  private int row(String name) {
    int row = names.indexOf(name);
    if (row < 0) {
      throw new IllegalArgumentException("\"" + name + "\" is none of " + Suggestions.list(names));
    }
    return row;
  }
}
