package io.medley.plugins.kalman;

import io.medley.api.math.Rows;
import io.medley.api.plugin.Setting;
import io.medley.api.plugin.SettingException;
import java.util.Optional;

/**
 * Gives back a share of the spread that an analysis took. Unlike inflation, it leaves alone what no
 * reading has changed.
 */
public record Relaxation(
    @Setting(
            doc = "The share of each variable's loss of deviation that is given back (RTPS)",
            min = 0,
            max = 2)
        Optional<Double> spread,
    @Setting(
            doc = "The share of each member's forecast anomaly in its new one (RTPP)",
            min = 0,
            max = 1)
        Optional<Double> perturbations,
    @Setting(
            doc =
                "Beside spread, a further share of the loss that chance correlations alone would cause",
            min = 0,
            max = 2)
        Optional<Double> chance) {
  /** Refuses all but one of the two forms. */
  public Relaxation {
    if (spread.isPresent() == perturbations.isPresent()) {
      throw new SettingException("", "give either \"spread\" or \"perturbations\"");
    }
    if (chance.isPresent() && spread.isEmpty()) {
      throw new SettingException("chance", "this goes only with \"spread\"");
    }
  }

  /** Moves a variable's centred anomalies after an analysis towards those before it. */
  void apply(double[] prior, double[] posterior, double chanceLoss) {
    if (perturbations.isPresent()) {
      // Zhang, Snyder and Sun 2004
      Rows.scale(posterior, 1 - perturbations.get());
      Rows.addScaled(posterior, perturbations.get(), prior);
      return;
    }
    // Whitaker and Hamill 2012
    double after = Rows.dot(posterior, posterior);
    if (after > 0) {
      double ratio = Math.sqrt(Rows.dot(prior, prior) / after);
      Rows.scale(
          posterior,
          1 + spread.orElseThrow() * (ratio - 1) + chance.orElse(0.0) * chanceLoss * ratio);
    }
  }
}
