package io.medley.plugins.localization;

import io.medley.api.plugin.Extension;
import io.medley.api.plugin.Plugin;
import java.util.List;

/** The localized covariance of kernels. */
public final class LocalizationPlugin implements Plugin {
  @Override
  public List<Extension> extensions() {
    return List.of(
        new Extension(
            "localization",
            "The sample covariance tapered by distance: for models with a geometry.",
            LocalizedCovariance.Settings.class,
            LocalizedCovariance.class));
  }
}
