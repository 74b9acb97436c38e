package io.medley.run.offline;

import io.medley.api.model.StateSpace;
import io.medley.api.model.Variables;
import io.medley.api.plugin.ErrorLog;
import io.medley.api.plugin.MemoryBudget;
import io.medley.api.plugin.Workers;
import io.medley.config.pipeline.AnalysisPipeline;
import io.medley.config.pipeline.AnalysisSettings;
import io.medley.config.pipeline.SensorSettings;
import io.medley.config.schema.Builder;
import io.medley.config.schema.Instances;
import io.medley.config.schema.Part;
import io.medley.inference.offline.AnalysisInputs;
import io.medley.inference.offline.FieldAnalysis;
import io.medley.io.field.MemberFiles;
import io.medley.model.forcing.PipelineInputs;
import io.medley.model.observation.SensorFile;
import io.medley.model.observation.SensorReading;
import io.medley.model.observation.StationRows;
import io.medley.run.setup.ObservationFiles;
import io.medley.run.setup.SensorBuilder;
import io.medley.run.wiring.Host;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;

/** Builds an analysis from its pipeline. */
public final class AnalysisBuilder {
  private AnalysisBuilder() {}

  /**
   * Opens the members and the tables, and refuses what cannot be analysed.
   *
   * @param instances keeps the extensions that live as long as the analysis
   */
  public static FieldAnalysis build(
      AnalysisPipeline pipeline, Host host, ErrorLog log, Instances instances) {
    Function<Instances, Builder> builders =
        own ->
            new Builder(pipeline.catalog(), host.allowsExternal(), own)
                .with(Workers.class, host.workers())
                .with(ErrorLog.class, log)
                .with(MemoryBudget.class, MemoryBudget.UNLIMITED);
    AnalysisInputs inputs = openInputs(pipeline.settings(), builders.apply(instances), host);
    return new FieldAnalysis(pipeline, inputs, builders, host.workers());
  }

  private static AnalysisInputs openInputs(AnalysisSettings settings, Builder builder, Host host) {
    MemberFiles members =
        settings
            .ensemble()
            .placing(() -> MemberFiles.find(builder.build(settings.ensemble()), builder))
            .locatedAs(settings.observations());
    if (Set.copyOf(members.members()).size() < 2) {
      throw settings.ensemble().refusal("files", MemberFiles.ONE_MEMBER);
    }
    StateSpace space = new StateSpace(Variables.of(members.fields()), List.of());
    SensorBuilder sensors =
        new SensorBuilder(
            builder.with(StateSpace.class, space), new PipelineInputs(Map.of()), space);
    List<SensorReading> readings = new ArrayList<>();
    for (Part<SensorSettings> part : settings.observations()) {
      if (part.node().child("clutter").isPresent()) {
        throw part.refusal("clutter", "only \"medley run\" and a tracker take false echoes");
      }
      SensorSettings own = builder.build(part);
      if (own.file().isEmpty()) {
        throw part.refusal("", "give a \"file\" of observations");
      }
      if (own.time().isPresent()) {
        throw part.refusal(
            "time",
            "one analysis uses every row; remove this, and choose a time's rows with \"where\"");
      }
      SensorFile file =
          part.placing(() -> ObservationFiles.openUntimed(own, sensors.add(own), host.tables()));
      StationRows.check(file, host.warnings());
      file.series().forEach(row -> readings.add(file.reading(row)));
    }
    readings.removeIf(reading -> reading.present().length == 0);
    if (readings.isEmpty()) {
      throw settings.observations().get(0).refusal("file", "no row has a value");
    }
    return new AnalysisInputs(members, sensors.sensors(), readings);
  }
}
