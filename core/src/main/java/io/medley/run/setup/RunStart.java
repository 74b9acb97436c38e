package io.medley.run.setup;

import io.medley.api.model.Inputs;
import io.medley.api.model.Parameter;
import io.medley.api.model.StateSpace;
import io.medley.api.model.Variables;
import io.medley.api.plugin.SettingException;
import io.medley.config.error.BadInputException;
import io.medley.config.error.Warnings;
import io.medley.config.pipeline.EnsembleSettings;
import io.medley.config.schema.Expressions;
import io.medley.config.schema.Part;
import io.medley.config.yaml.Node;
import io.medley.config.yaml.Trees;
import io.medley.config.yaml.YamlWriter;
import io.medley.io.table.Series;
import io.medley.model.time.Clock;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Finds a run's initial time, which is the origin of its clock. */
public record RunStart(PipelineTables tables) {

  /**
   * Returns the clock from the times alone, for inputs and events: they are needed before the
   * model, which decides what else is read of the observations.
   */
  public Clock clock() {
    List<Series> timed =
        tables.timeQueries().stream().flatMap(query -> tables.rows(query).stream()).toList();
    return tables.hasObservations() || (!timed.isEmpty() && timed.get(0).isDated())
        ? clockOf(timed)
        : plainClock();
  }

  private Clock plainClock() {
    return Clock.startingAt(
        initialTime().isEmpty() ? 0 : parse(text -> Clock.startingAt(0).parse("", text), false));
  }

  private Optional<String> initialTime() {
    return tables.settings().ensemble().node().child("time").orElse(null)
            instanceof Node.Scalar time
        ? Optional.of(time.text())
        : Optional.empty();
  }

  /** Reads the initial time as a table would, or else as an expression of the fixed parameters. */
  private double parse(ToDoubleFunction<String> asInTable, boolean dated) {
    Node.Scalar given =
        (Node.Scalar) tables.settings().ensemble().node().child("time").orElseThrow();
    try {
      return asInTable.applyAsDouble(given.text());
    } catch (RuntimeException noTime) {
      if (dated || !Expressions.mayBeOne(given)) {
        throw new SettingException("ensemble.time", String.valueOf(noTime.getMessage()));
      }
      List<Parameter> fixed =
          tables.settings().parameters().orElse(Map.of()).values().stream()
              .filter(each -> !each.isEstimated())
              .toList();
      StateSpace space = new StateSpace(Variables.numbered("x", 0), fixed);
      // The time t has no value yet.
      double time =
          Expressions.compileOne(given, Inputs.NONE, tables.builder().with(StateSpace.class, space))
              .apply(Double.NaN, new double[1][1])[0][0];
      if (!Double.isFinite(time)) {
        throw new SettingException("ensemble.time", "has no finite value");
      }
      return time;
    }
  }

  /** Tells whether the run takes up the members that an earlier one left after its last reading. */
  public boolean continuesARun() {
    return savedMembers().isPresent();
  }

  private Optional<MemberFile.Saved> savedMembers() {
    Part<EnsembleSettings> ensemble = tables.settings().ensemble();
    if (tables.settings().twin().isPresent()
        || tables.settings().hasFirstDefaults()
        || ensemble.node().child("file").isEmpty()) {
      return Optional.empty();
    }
    try {
      return MemberFile.saved(
          tables.builder().build(ensemble),
          tables.tables(),
          tables.settings().by(),
          tables.group());
    } catch (BadInputException noMembersCsv) {
      // Other tables may need the variables' names to be read. The ensemble reports true faults.
      return Optional.empty();
    }
  }

  /**
   * Returns the clock that starts at {@code ensemble.time}, or else where an earlier run left the
   * members, or else with some tables.
   */
  Clock clockOf(List<Series> timed) {
    if (timed.isEmpty()) {
      throw new SettingException("observations", "no row belongs to this group");
    }
    Series first = timed.get(0);
    if (first.isDated() && tables.unit().isEmpty()) {
      Optional<Path> file = Optional.of(first.file());
      Part<?> table =
          tables.all().filter(entry -> entry.file().equals(file)).findFirst().orElseThrow().part();
      throw table.refusal(
          "time-unit",
          "the times are dates, like "
              + first.first().timeText()
              + ": say what one unit of model time is, such as \"time-unit: days\"");
    }

    Clock clock =
        Clock.of(
            timed,
            origin(timed),
            first.isDated() ? tables.unit() : Optional.empty(),
            tables.settings().hasFirstDefaults());
    timed.forEach(clock::requireSameKind);
    return clock;
  }

  /** Warns if the equations use the time, and the run starts wherever its first reading is. */
  void warnOfDefault(Clock clock, StateSpace space, Warnings warnings) {
    if (initialTime().isEmpty()
        && (clock.isDated() || clock.start() != 0)
        && usesTime(space)
        && !continuesARun()) {
      warnings.warnOnce(
          "start",
          "the equations use t, and the run starts at its first reading, "
              + clock.stamp(clock.start()).label()
              + (clock.isDated() ? ", where t is 0" : ", so nothing happens before that")
              + ". Set ensemble.time to the time of the initial state");
    }
  }

  private boolean usesTime(StateSpace space) {
    Set<String> names =
        Stream.of("derivatives", "map")
            .flatMap(key -> tables.settings().model().node().child(key).stream())
            .flatMap(equations -> Trees.asMapping(equations).entries().values().stream())
            .flatMap(text -> Expressions.namesIn(YamlWriter.oneLine(text)).stream())
            .collect(Collectors.toSet());
    Map<String, String> definitions = space.variables().definitions();
    return Expressions.withDefinitions(names, definitions).contains("t")
        && !definitions.containsKey("t")
        && !space.variables().names().contains("t")
        && space.parameters().stream().noneMatch(parameter -> parameter.name().equals("t"));
  }

  private double origin(List<Series> series) {
    Optional<String> given = initialTime();
    if (given.isEmpty()) {
      return savedMembers()
          .filter(saved -> saved.isDated() == series.get(0).isDated())
          .map(MemberFile.Saved::time)
          .orElseGet(
              () -> series.stream().mapToDouble(rows -> rows.first().time()).min().orElseThrow());
    }
    return parse(series.get(0)::parseTime, series.get(0).isDated());
  }
}
