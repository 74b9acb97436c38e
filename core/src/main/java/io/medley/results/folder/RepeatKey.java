package io.medley.results.folder;

import com.google.common.hash.Hashing;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;

/**
 * Which repeat of a run is meant.
 *
 * @param sweepCase the number of its case, if the run is a sweep
 * @param group its value of the column {@code by}
 * @param number from 1
 * @param groupHash a hash of the group's name, which is safe in a path and ignores the other groups
 */
public record RepeatKey(
    OptionalInt sweepCase, Optional<String> group, int number, Optional<Long> groupHash) {
  /** The only repeat of a plain run. */
  public static final RepeatKey ONLY = new RepeatKey(OptionalInt.empty(), Optional.empty(), 1);

  public RepeatKey(OptionalInt sweepCase, Optional<String> group, int number) {
    this(
        sweepCase,
        group,
        number,
        group.map(name -> Hashing.sha256().hashString(name, StandardCharsets.UTF_8).asLong()));
  }

  /** Returns the cells that start each of its rows, by column. */
  Map<String, String> cells() {
    Map<String, String> cells = new LinkedHashMap<>();
    sweepCase.ifPresent(value -> cells.put("case", Integer.toString(value)));
    group.ifPresent(value -> cells.put("group", value));
    cells.put("repeat", Integer.toString(number));
    return cells;
  }

  /** Returns its case and its group, if it has any, for the start of a message. */
  public String prefix() {
    return (sweepCase.isPresent() ? "case " + sweepCase.getAsInt() + ", " : "")
        + group.map(name -> "group " + name + ", ").orElse("");
  }
}
