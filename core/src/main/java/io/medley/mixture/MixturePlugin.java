package io.medley.mixture;

import io.medley.api.plugin.Extension;
import io.medley.api.plugin.Plugin;
import java.util.List;

/** The mixture filters. */
public final class MixturePlugin implements Plugin {
  @Override
  public List<Extension> extensions() {
    return List.of(
        new Extension(
            "engmf",
            "The ensemble Gaussian mixture filter; with adapt, it learns its kernel as it goes.",
            EnsembleMixtureFilter.Settings.class,
            EnsembleMixtureFilter.class),
        new Extension(
            "agmf",
            "Stordal's mixture filter, which keeps weighted kernel means and seldom resamples.",
            WeightedMixtureFilter.Settings.class,
            WeightedMixtureFilter.class),
        new Extension(
            "engms",
            "The mixture filter with its kernels carried through the model, for few members.",
            MixtureSmoother.Settings.class,
            MixtureSmoother.class));
  }
}
