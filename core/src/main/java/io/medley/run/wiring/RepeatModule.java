package io.medley.run.wiring;

import com.google.inject.AbstractModule;
import com.google.inject.Provides;
import com.google.inject.util.Modules;
import io.medley.api.model.Inputs;
import io.medley.api.plugin.ErrorLog;
import io.medley.api.plugin.MemoryBudget;
import io.medley.api.plugin.Workers;
import io.medley.config.pipeline.CheckedPipeline;
import io.medley.config.pipeline.PipelineSettings;
import io.medley.config.schema.Builder;
import io.medley.config.schema.Instances;
import io.medley.config.schema.OncePerScope;
import io.medley.config.schema.ScopedInjector;
import io.medley.inference.filtering.Memory;
import io.medley.results.folder.RepeatKey;
import io.medley.run.launch.StandardErrorFile;
import io.medley.run.launch.Workspace;
import io.medley.run.setup.PipelineNames;

/**
 * What each repeat has for itself. Any extension may take the {@link MemoryBudget} and {@link
 * Workers}.
 */
final class RepeatModule extends AbstractModule {
  static final ScopedInjector.Layer LAYER =
      ScopedInjector.Layer.root(
          Modules.combine(new RepeatModule(), new PipelineModule()),
          Host.class,
          CheckedPipeline.class,
          PipelineSettings.class,
          PipelineModule.Stepping.class,
          RepeatKey.class,
          Instances.class,
          Workspace.class);

  @Provides
  Workers workers(Host host) {
    return host.workers();
  }

  @Provides
  @OncePerScope
  ErrorLog errorLog(Workspace workspace) {
    return new StandardErrorFile(workspace);
  }

  @Provides
  @OncePerScope
  Memory memory(Host host) {
    return new Memory(host.memory());
  }

  @Provides
  MemoryBudget budget(Memory memory) {
    return memory;
  }

  @Provides
  Builder builder(
      Host host,
      Instances instances,
      PipelineSettings settings,
      PipelineNames names,
      ScopedInjector injector) {
    return host.builder(instances)
        .withDefaultsOf(settings.defaults())
        .within(injector.root())
        .naming(names);
  }

  @Provides
  @OncePerScope
  PipelineNames names(CheckedPipeline pipeline, Host host, Instances instances) {
    return new PipelineNames(pipeline.parameters(host.builder(instances)), Inputs.NONE);
  }
}
