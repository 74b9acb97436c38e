package io.medley.run.setup;

import io.medley.api.model.Model;
import io.medley.api.plugin.StartsProcess;
import io.medley.api.plugin.Stateful;
import io.medley.model.dynamics.Dynamics;
import io.medley.model.observation.Sensor;
import io.medley.results.folder.RepeatKey;
import java.util.List;
import java.util.stream.Stream;

/** Decides where the report's curves between the readings are possible, and cost little. */
public final class CurveChoice {
  /** The report has a panel for so many groups. */
  public static final int MAX_GROUPS = 24;

  private static final int MAX_VALUES = 64;

  private CurveChoice() {}

  /** Tells whether a pipeline has report-curves.csv. The answer is the same for all its repeats. */
  public static boolean suits(PipelineTables tables, Dynamics dynamics, List<Sensor> sensors) {
    Model model = dynamics.model();
    // A twin's truth is known only at the readings. It needs curves only to show its events.
    boolean plainTwin = tables.settings().twin().isPresent() && !dynamics.events().hasTimed();
    return tables.settings().output().report()
        && tables.settings().output().every() == 1
        && tables.settings().window().isEmpty()
        && !plainTwin
        && !model.isDiscrete()
        && dynamics.space().variables().geometry().isEmpty()
        && dynamics.space().variables().size() <= MAX_VALUES
        && sensors.stream().mapToInt(Sensor::size).sum() <= MAX_VALUES
        && Stream.concat(Stream.of(model), sensors.stream().map(Sensor::operator))
            .noneMatch(CurveChoice::isProgram);
  }

  private static boolean isProgram(Object part) {
    return part instanceof Stateful
        || part instanceof AutoCloseable
        || part.getClass().isAnnotationPresent(StartsProcess.class);
  }

  /** Tells whether a repeat gets rows there: the first one, of the first groups. */
  public static boolean isDrawn(PipelineTables tables, RepeatKey key) {
    if (key.number() > 1 || key.group().isEmpty()) {
      return key.number() == 1;
    }
    List<String> first =
        tables.timeQueries().stream()
            .flatMap(query -> tables.tables().open(query).groups().stream().limit(MAX_GROUPS))
            .distinct()
            .limit(MAX_GROUPS)
            .toList();
    return first.isEmpty() || first.contains(key.group().get());
  }
}
