package io.medley.io.text;

import io.medley.api.plugin.Suggestions;
import io.medley.io.cell.Cells;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The names of a table's columns, and the search for a column by its name. */
public final class Header {
  /** How the fault of a missing column begins. */
  public static final String NO_COLUMN = "no column is named";

  private final TableLine line;
  private final String advice;
  private final boolean isProse;
  private final Map<String, List<Integer>> byFoldedName = new HashMap<>();

  /**
   * Takes the advice to add when a name is not found.
   *
   * @param isProse whether the line is a comment that does not fit the rows
   */
  Header(TableLine line, String advice, boolean isProse) {
    this.isProse = isProse;
    this.line = line;
    this.advice = advice;
    int width = line.width();
    for (int i = 0; i < width; i++) {
      byFoldedName.computeIfAbsent(Cells.fold(line.cell(i)), key -> new ArrayList<>()).add(i);
    }
  }

  public long line() {
    return line.number();
  }

  public List<String> names() {
    return Collections.unmodifiableList(line.cells().subList(0, line.width()));
  }

  public String name(int column) {
    return line.cell(column);
  }

  /** Returns a sentence to append to a message if this line may not be the header, or nothing. */
  public String advice() {
    return advice;
  }

  public boolean has(String name) {
    return byFoldedName.containsKey(Cells.fold(name));
  }

  /** Returns the names that have a column. A column that matches one exactly is no other's. */
  public List<String> present(List<String> names) {
    List<String> alike = names.stream().filter(this::has).toList();
    Set<String> exact = new HashSet<>(alike);
    List<String> present = new ArrayList<>();
    for (String name : alike) {
      for (int column : byFoldedName.getOrDefault(Cells.fold(name), List.of())) {
        if (name(column).equals(name) || !exact.contains(name(column))) {
          present.add(name);
          break;
        }
      }
    }
    return present;
  }

  /** Returns a name's column, or notes a fault. An exact match wins over a tolerant one. */
  public int find(String name, TableFaults faults) {
    List<Integer> matches = byFoldedName.getOrDefault(Cells.fold(name), List.of());
    List<Integer> exact = matches.stream().filter(match -> name(match).equals(name)).toList();
    matches = exact.isEmpty() ? matches : exact;
    if (matches.isEmpty()) {
      faults.add(line(), 0, noSuchColumn(name));
      return 0;
    }
    if (matches.size() > 1) {
      String both = (matches.get(0) + 1) + " and " + (matches.get(1) + 1);
      faults.add(
          line(),
          matches.get(1) + 1,
          String.format(
              "columns %s are both named %s; rename one, or name all columns in format.names",
              both, Cells.quote(name)));
    }
    return matches.get(0);
  }

  private String noSuchColumn(String name) {
    if (isProse) {
      return "the file has no header, as this comment neither fits the rows nor names the column "
          + Cells.quote(name)
          + "; name the columns in format.names";
    }
    List<String> known = names().stream().map(Cells::printable).toList();
    String hint = Suggestions.nearest(Cells.printable(name), known);
    return String.format(
        NO_COLUMN + " %s.%s The columns are: %s%s",
        Cells.quote(name),
        hint,
        Suggestions.list(known),
        advice);
  }

  /** Returns advice for a header that seems not to be one, or the empty text. */
  static String adviceFor(TableLine header, List<TableLine> rows, boolean isComment) {
    if (header.endsInTimes()) {
      return ". If the times run along the header, set format.transpose to the column that names"
          + " each row's series";
    }
    if (header.dataCells() > 1) {
      return ". This line holds numbers, so the file seems to have no header; name its columns in"
          + " format.names. Cells of fixed width that touch cannot be told apart";
    }
    boolean fits = rows.isEmpty() || rows.get(0).cells().size() == header.cells().size();
    if (isComment) {
      return ". If the file has no header, name its columns in format.names";
    }
    return fits
        ? ""
        : ". The rows have another width than this header; name all columns in format.names, or"
            + " set format.header-line";
  }
}
