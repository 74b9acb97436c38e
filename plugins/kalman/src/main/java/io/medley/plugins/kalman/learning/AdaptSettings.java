package io.medley.plugins.kalman.learning;

import io.medley.api.plugin.FormerDefault;
import io.medley.api.plugin.Setting;
import io.medley.api.tuning.Optimizer;
import io.medley.api.tuning.ParameterPrior;
import java.util.Map;

/** The setting {@code adapt} of a Kalman filter. */
public record AdaptSettings(
    @Setting(
            doc = "Takes one step up the innovations' likelihood in each cycle",
            defaultValue = "{type: adam, learning-rate: 0.02, beta1: 0, beta2: 0.99}")
        Optimizer optimizer,
    @Setting(
            doc = "Priors by name, on radius and on inflation (its excess over 1); flat if omitted",
            defaultValue = "{}")
        Map<String, ParameterPrior> priors,
    @Setting(
            doc =
                "Where observations are sparse, keep the radius wide enough for the variables between them",
            defaultValue = "true")
        @FormerDefault("false")
        boolean bridgeGaps) {}
