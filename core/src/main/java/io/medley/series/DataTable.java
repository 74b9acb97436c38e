package io.medley.series;

import java.util.List;
import java.util.Optional;

/** The rows that answer a query, whole or group by group. Any thread may read them. */
public final class DataTable {
  private final Series whole;

  DataTable(Series whole) {
    this.whole = whole;
  }

  /** Returns the values of the column {@code by} as they first appear; none if it is absent. */
  public List<String> groups() {
    return List.of();
  }

  /** Returns a group's rows, if it has any. A table without groups gives each all of its rows. */
  public Optional<Series> rows(Optional<String> group) {
    return Optional.of(whole);
  }
}
