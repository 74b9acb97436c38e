package io.medley.inference.offline;

import io.medley.api.filter.Filter;
import java.util.function.UnaryOperator;

/**
 * The filter {@code auto} of one analysis. With no earlier times to learn from, it is the LETKF
 * whose radii and inflation best predict readings that were left out.
 */
final class AutomaticFilter {
  static final double RADIUS_STEP = 1.5;
  static final double VERTICAL_STEP = 0.5;
  private static final int MAX_LEVELS = 64;

  private AutomaticFilter() {}

  static Filter.Choice choose(CrossValidation validation, boolean located) {
    if (!located || !validation.isPossible()) {
      return new Filter.Choice(
          "{type: etkf}",
          (located
                  ? "There are too few places to test a radius on"
                  : "The fields and readings share no one space")
              + ", so the update is global. Chance correlations then move points far from any reading.");
    }
    Tuning best = search(validation.closedForm());
    return new Filter.Choice(
        best.settings(),
        "This best predicts readings that were left out in turn."
            + (best.inflation() > 1
                ? " The members lie too close together for them, unless their error is stated too small."
                : ""));
  }

  private static Tuning search(LeftOutScore score) {
    ObservingNetwork network = score.network();
    double nearest = network.distanceToNeighbour(1);
    UnaryOperator<Tuning> withRadius =
        tuning ->
            tuning.withRadius(
                score.ofRadii(tuning, new Candidates(nearest, RADIUS_STEP), any -> 0).mean());
    Tuning plain = withRadius.apply(Tuning.of(nearest));
    Tuning full = score.withInflation(withVertical(score, plain), Candidates.CLEAR_GAIN);
    return full.equals(plain) ? plain : withRadius.apply(full);
  }

  private static Tuning withVertical(LeftOutScore score, Tuning tuning) {
    double depth = score.network().depth();
    if (depth == 0) {
      return tuning;
    }
    double least = depth / Math.min(score.network().levels().length, MAX_LEVELS);
    Candidates.Posterior found =
        score.ofVerticalRadii(
            tuning,
            new Candidates(depth, VERTICAL_STEP),
            radius -> radius < least ? Double.NEGATIVE_INFINITY : 0);
    return tuning.withVertical(found.clearBestOr(Double.POSITIVE_INFINITY));
  }
}
