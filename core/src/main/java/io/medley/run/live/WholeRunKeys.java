package io.medley.run.live;

import io.medley.config.pipeline.CheckedPipeline;
import io.medley.config.pipeline.SensorSettings;
import io.medley.config.schema.Part;
import java.util.List;

/** The settings that need a whole record, which a tracker never has. */
final class WholeRunKeys {
  private static final List<String> FOR_WHOLE_RUNS =
      List.of("by", "observers", "twin", "truth", "forecast", "window", "sweep", "cases");

  private WholeRunKeys() {}

  static void refuseIn(CheckedPipeline checked) {
    refuse(checked.root(), FOR_WHOLE_RUNS);
    for (Part<SensorSettings> sensor : checked.settings().observations()) {
      refuse(sensor, List.of("file", "sd-columns"));
    }
  }

  private static void refuse(Part<?> settings, List<String> keys) {
    for (String key : keys) {
      if (settings.node().child(key).isPresent()) {
        throw settings.refusal(key, "has no meaning when the program steps the filter");
      }
    }
  }
}
