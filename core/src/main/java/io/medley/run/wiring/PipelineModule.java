package io.medley.run.wiring;

import com.google.inject.AbstractModule;
import com.google.inject.Provider;
import com.google.inject.Provides;
import io.medley.api.plugin.MemoryBudget;
import io.medley.config.pipeline.CheckedPipeline;
import io.medley.config.pipeline.EnsembleSettings;
import io.medley.config.pipeline.PipelineSettings;
import io.medley.config.schema.Builder;
import io.medley.config.schema.Part;
import io.medley.io.field.MemberFiles;
import io.medley.model.forcing.PipelineInputs;
import io.medley.model.time.Clock;
import io.medley.results.folder.RepeatKey;
import io.medley.run.setup.PipelineTables;
import io.medley.run.setup.RunStart;
import jakarta.inject.Singleton;
import java.util.Map;
import java.util.Optional;

/** What a pipeline says before its model is built: its settings, its clock and its inputs. */
final class PipelineModule extends AbstractModule {
  private final CheckedPipeline pipeline;
  private final PipelineSettings settings;
  private final boolean steppedByProgram;

  /** Takes whether a program hands over the observations, and may do so with inputs. */
  PipelineModule(CheckedPipeline pipeline, boolean steppedByProgram) {
    this.pipeline = pipeline;
    this.settings = pipeline.settings();
    this.steppedByProgram = steppedByProgram;
  }

  @Provides
  CheckedPipeline pipeline() {
    return pipeline;
  }

  @Provides
  PipelineSettings settings() {
    return settings;
  }

  @Provides
  @Singleton
  PipelineTables tables(Builder builder, Host host, RepeatKey key) {
    return new PipelineTables(settings, builder, host.tables(), key.group());
  }

  @Provides
  @Singleton
  Optional<MemberFiles> memberFiles(Builder builder) {
    Part<EnsembleSettings> part = settings.ensemble();
    return part.node()
        .child("files")
        .flatMap(
            any ->
                part.placing(
                    () ->
                        builder
                            .build(part)
                            .members()
                            .map(
                                own ->
                                    MemberFiles.find(own, builder)
                                        .locatedAs(settings.observations()))));
  }

  @Provides
  @Singleton
  Clock clock(PipelineTables tables) {
    return pipeline.root().placing(new RunStart(tables)::clock);
  }

  @Provides
  @Singleton
  PipelineInputs inputs(
      Provider<PipelineTables> tables, Provider<Clock> clock, Host host, MemoryBudget memory) {
    // The clock takes a pass over the observations, which a run without inputs is spared.
    return settings.inputs().isEmpty()
        ? new PipelineInputs(Map.of())
        : host.inputs().load(tables.get(), clock.get(), memory, steppedByProgram);
  }
}
