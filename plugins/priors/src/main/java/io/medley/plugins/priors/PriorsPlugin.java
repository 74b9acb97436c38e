package io.medley.plugins.priors;

import io.medley.api.model.Bounds;
import io.medley.api.plugin.Extension;
import io.medley.api.plugin.Plugin;
import java.util.List;

/** The common priors. */
public final class PriorsPlugin implements Plugin {
  @Override
  public List<Extension> extensions() {
    return List.of(
        new Extension(
                "normal", "The Gaussian density.", NormalPrior.Settings.class, NormalPrior.class)
            .withExample("{mean: 1, sd: 2}"),
        new Extension(
                "lognormal",
                "For a positive parameter that is known to within a factor.",
                LognormalPrior.Settings.class,
                LognormalPrior.class)
            .withExample("{median: 2, sigma: 0.5}"),
        new Extension(
                "student",
                "Student's t: like the normal density, with heavier tails.",
                StudentPrior.Settings.class,
                StudentPrior.class)
            .withExample("{scale: 2}"),
        new Extension(
            "uniform",
            "No preference between two bounds, given here or beside the estimate.",
            Bounds.class,
            UniformPrior.class),
        new Extension(
            "loguniform",
            "No preference between orders of magnitude, within two positive bounds.",
            Bounds.class,
            LogUniformPrior.class),
        new Extension(
            "exponential",
            "The exponential density, whose mode is zero.",
            ExponentialPrior.Settings.class,
            ExponentialPrior.class),
        new Extension(
            "gamma",
            "The gamma density, the narrower the greater its shape.",
            GammaPrior.Settings.class,
            GammaPrior.class),
        new Extension(
            "flat", "No preference within the bounds of the parameter.", FlatPrior.class));
  }
}
