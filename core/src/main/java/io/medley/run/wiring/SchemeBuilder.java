package io.medley.run.wiring;

import io.medley.api.filter.Scheme;
import io.medley.config.pipeline.PipelineSettings;
import io.medley.config.schema.Builder;
import io.medley.config.schema.ScopedInjector;
import java.util.Optional;

/** Builds the method of a run that analyses the state itself, and refuses one that cannot. */
final class SchemeBuilder {
  private SchemeBuilder() {}

  static Scheme scheme(PipelineSettings settings, Builder builder, ScopedInjector injector) {
    Scheme scheme = builder.within(injector).build(settings.filter());
    if (settings.hasClutter() && !scheme.weighsCandidates()) {
      throw settings
          .filter()
          .refusal(
              "",
              "it cannot weigh the candidates of a sensor with clutter. Use auto, gaussian-sum, or a particle filter such as rpf");
    }
    Optional<String> obstacle =
        scheme.needsHistory() ? HistoryBuilder.obstacle(injector) : Optional.empty();
    if (obstacle.isPresent()) {
      throw settings
          .filter()
          .refusal(
              "",
              "it runs the record again from its start, which cannot be done because "
                  + obstacle.get());
    }
    return scheme;
  }
}
