package io.medley.report;

import io.medley.diagnostics.score.Score;
import io.medley.io.storage.CsvFile;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The groups of a run that fit on a page: the first ones, and later ones that are in trouble. */
final class GroupSelection {
  private static final int FIRST = 1500;
  private static final int LATER_OF_EACH_TROUBLE = 150;
  private static final int MAX_PARAMETERS = 10;

  /** How a group ended, worst first. A doubtful one finished, but failed a check of its verdict. */
  private static final List<String> STATES = List.of("failed", "diverged", "doubtful", "ok");

  private final List<Group> listed = new ArrayList<>();
  private final int[] counts = new int[STATES.size()];
  private final int[] later = new int[STATES.size()];
  private final Set<String> ambiguous = new HashSet<>();
  private int size;

  /** One group, with its place among all groups, from 1. */
  record Group(int number, String name, StoredSummary summary) {
    String state() {
      String status = summary.text("status");
      if (status.equals("ok")) {
        return summary.text("verdict.passed").equals("false") ? "doubtful" : "ok";
      }
      return status.equals("diverged") ? status : "failed";
    }

    /**
     * Returns why it is in trouble: its status's cause, or else what its first failed check found.
     */
    String cause() {
      if (!state().equals("doubtful")) {
        return summary.text("cause");
      }
      return summary.records("verdict.checks").stream()
          .filter(check -> "false".equals(check.get("passed")))
          .map(check -> check.getOrDefault("finding", ""))
          .findFirst()
          .orElse("");
    }

    boolean isInTrouble() {
      return !state().equals("ok");
    }
  }

  /** Takes the groups in the order of their rows in the tables. */
  void offer(String name, StoredSummary summary) {
    Group group = new Group(++size, name, summary);
    int state = STATES.indexOf(group.state());
    counts[state]++;
    if (size <= FIRST || (group.isInTrouble() && later[state]++ < LATER_OF_EACH_TROUBLE)) {
      listed.add(group);
    }
    // A table writes both =x and '=x as '=x, so the rows of these two cannot be told apart.
    if (!CsvFile.withoutGuard(name).equals(name)) {
      ambiguous.addAll(List.of(name, CsvFile.withoutGuard(name)));
    }
  }

  int size() {
    return size;
  }

  /** Returns at most so many groups to draw, in their order. Up to half go to those in trouble. */
  List<Group> toDraw(int limit) {
    List<Group> candidates = listed.stream().filter(one -> !ambiguous.contains(one.name)).toList();
    Set<Group> chosen = new LinkedHashSet<>();
    candidates.stream()
        .filter(Group::isInTrouble)
        .sorted(Comparator.comparingInt(group -> STATES.indexOf(group.state())))
        .limit((limit + 1) / 2)
        .forEach(chosen::add);
    chosen.addAll(candidates);
    return chosen.stream().limit(limit).sorted(Comparator.comparingInt(Group::number)).toList();
  }

  void writeTable(PageJson data) throws IOException {
    List<String> parameters =
        listed.stream()
            .flatMap(group -> group.summary.posterior.keySet().stream())
            .distinct()
            .toList();
    List<String> shown = parameters.subList(0, Math.min(parameters.size(), MAX_PARAMETERS));
    PageTable table = new PageTable(listed.size());
    listed.forEach(group -> addRow(table, group, shown));

    data.writeObjectFieldStart("groups");
    data.writeNumberField("count", size);
    data.writeObjectFieldStart("statuses");
    for (int state = STATES.size() - 1; state >= 0; state--) {
      data.writeNumberField(STATES.get(state), counts[state]);
    }
    data.writeEndObject();
    data.texts("parameters", shown);
    data.writeNumberField("parameterCount", parameters.size());
    table.write(data);
    data.writeEndObject();
  }

  private static void addRow(PageTable table, Group group, List<String> parameters) {
    StoredSummary summary = group.summary;
    table.put("number", group.number);
    table.put("group", group.name);
    table.put("status", group.state());
    table.put("cause", group.cause());
    table.put("cycles", summary.number("cycles"));
    for (Score score : Score.values()) {
      double error = summary.number("standard_errors." + score.key());
      table.put(score.key(), summary.number(score.key()), error);
    }
    for (String name : parameters) {
      Map<String, Double> figures = summary.posterior.getOrDefault(name, Map.of());
      table.put(
          PageTable.PARAMETER + name,
          either(figures, "mean", "value"),
          figures.getOrDefault("sd", Double.NaN));
      // A posterior's median and 90% interval, or a best value and its profile interval.
      table.put("middle." + name, either(figures, "q50", "value"));
      table.put("low." + name, either(figures, "q05", "lower"));
      table.put("high." + name, either(figures, "q95", "upper"));
    }
    table.endRow();
  }

  private static double either(Map<String, Double> figures, String first, String second) {
    return figures.getOrDefault(first, figures.getOrDefault(second, Double.NaN));
  }
}
