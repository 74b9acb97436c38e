package io.medley.run.wiring;

import com.google.inject.AbstractModule;
import com.google.inject.Key;
import com.google.inject.Provider;
import com.google.inject.Provides;
import io.medley.api.plugin.MemoryBudget;
import io.medley.config.pipeline.CheckedPipeline;
import io.medley.config.pipeline.EnsembleSettings;
import io.medley.config.pipeline.PipelineSettings;
import io.medley.config.schema.Builder;
import io.medley.config.schema.OncePerScope;
import io.medley.config.schema.Part;
import io.medley.io.field.MemberFiles;
import io.medley.model.forcing.PipelineInputs;
import io.medley.model.time.Clock;
import io.medley.results.folder.RepeatKey;
import io.medley.run.setup.PipelineTables;
import io.medley.run.setup.RunStart;
import java.util.Map;
import java.util.Optional;

/** What a pipeline says before its model is built: its settings, its clock and its inputs. */
final class PipelineModule extends AbstractModule {
  static final Key<Optional<MemberFiles>> MEMBERS = new Key<>() {};

  /** Says whether a program hands over the observations, and may do so with inputs. */
  record Stepping(boolean byProgram) {}

  @Provides
  @OncePerScope
  PipelineTables tables(PipelineSettings settings, Builder builder, Host host, RepeatKey key) {
    return new PipelineTables(settings, builder, host.tables(), key.group());
  }

  @Provides
  @OncePerScope
  Optional<MemberFiles> memberFiles(PipelineSettings settings, Builder builder) {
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
  @OncePerScope
  Clock clock(CheckedPipeline pipeline, PipelineTables tables) {
    return pipeline.root().placing(new RunStart(tables)::clock);
  }

  @Provides
  @OncePerScope
  PipelineInputs inputs(
      PipelineSettings settings,
      Stepping stepping,
      Provider<PipelineTables> tables,
      Provider<Clock> clock,
      Host host,
      MemoryBudget memory) {
    // The clock takes a pass over the observations, which a run without inputs is spared.
    return settings.inputs().isEmpty()
        ? new PipelineInputs(Map.of())
        : host.inputs().load(tables.get(), clock.get(), memory, stepping.byProgram);
  }
}
