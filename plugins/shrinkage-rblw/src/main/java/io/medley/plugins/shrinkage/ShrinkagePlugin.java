package io.medley.plugins.shrinkage;

import io.medley.api.plugin.Extension;
import io.medley.api.plugin.Plugin;
import java.util.List;

/** The shrinkage covariance of kernels. */
public final class ShrinkagePlugin implements Plugin {
  @Override
  public List<Extension> extensions() {
    return List.of(
        new Extension(
            "shrinkage",
            "The sample covariance shrunk towards a target: for any number of variables.",
            ShrinkageCovariance.Settings.class,
            ShrinkageCovariance.class));
  }
}
