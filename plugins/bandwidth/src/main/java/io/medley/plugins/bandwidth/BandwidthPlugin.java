package io.medley.plugins.bandwidth;

import io.medley.api.plugin.Extension;
import io.medley.api.plugin.Plugin;
import java.util.List;

/** Kernel covariances with the bandwidth as their only parameter. */
public final class BandwidthPlugin implements Plugin {
  @Override
  public List<Extension> extensions() {
    return List.of(
        new Extension(
            "bandwidth",
            "The sample covariance times a bandwidth: for more members than variables.",
            BandwidthCovariance.Settings.class,
            BandwidthCovariance.class),
        new Extension(
            "neighbours",
            "A kernel for each member, shaped by the members near it: for small, curved states.",
            NeighboursCovariance.Settings.class,
            NeighboursCovariance.class));
  }
}
