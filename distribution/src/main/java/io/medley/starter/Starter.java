package io.medley.starter;

import io.medley.api.plugin.Workers;
import io.medley.config.error.BadInputException;
import io.medley.config.error.Fault;
import io.medley.config.pipeline.Pipeline;
import io.medley.config.plugin.Catalog;
import io.medley.config.schema.Builder;
import io.medley.config.schema.Checker;
import io.medley.config.schema.Instances;
import io.medley.config.yaml.Node;
import io.medley.config.yaml.Place;
import io.medley.run.wiring.Host;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;

/** Writes the first pipeline of a table. */
public final class Starter {
  private Starter() {}

  /** A new pipeline, and sentences on what was read and chosen. */
  public record Written(Path pipeline, List<String> findings) {}

  /**
   * Writes a pipeline beside a table, unless a file of that name exists.
   *
   * @param overrides of {@link StarterSettings}, each like {@code key.path=value}
   */
  public static Written write(Path table, List<String> overrides, Catalog catalog) {
    String name = String.valueOf(table.getFileName());
    Path pipeline =
        table.resolveSibling(name.replaceFirst("(?<=.)\\.[^.]*(\\.gz)?$", "") + ".yaml");
    if (Files.exists(pipeline, LinkOption.NOFOLLOW_LINKS)) {
      throw new BadInputException(
          pipeline, "it exists already, and init overwrites nothing. Run it, or move it away");
    }
    Node given = Node.Mapping.empty(Place.of("--set"));
    for (String override : overrides) {
      given = Pipeline.override(given, override);
    }
    StarterSettings settings =
        new Builder(catalog, false, new Instances())
            .build(new Checker(catalog, Path.of("")).require(StarterSettings.class, given));
    try (Host host = new Host(catalog, Workers.SERIAL, false)) {
      StarterPipeline starter = new StarterPipeline(name, given, survey(table, settings, host));
      Files.writeString(pipeline, starter.text(), StandardOpenOption.CREATE_NEW);
      List<String> findings = new ArrayList<>(host.tables().describe());
      findings.addAll(starter.findings());
      return new Written(pipeline, findings);
    } catch (IOException e) {
      throw new BadInputException(pipeline, "it cannot be written: " + e);
    }
  }

  private static TableSurvey.Contents survey(Path table, StarterSettings settings, Host host) {
    try {
      return new TableSurvey(table, settings, host.tables()).read();
    } catch (BadInputException refusal) {
      if (!Files.isRegularFile(table)) {
        throw refusal;
      }
      List<Fault> faults = new ArrayList<>(refusal.faults());
      faults.add(
          new Fault(
              "medley init",
              "it takes settings with --set, such as --set format.date=day-first or --set"
                  + " 'columns=[flow]'"));
      throw new BadInputException(faults);
    }
  }
}
