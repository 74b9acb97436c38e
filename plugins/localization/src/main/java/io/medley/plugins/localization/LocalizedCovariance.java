package io.medley.plugins.localization;

import io.medley.api.filter.Problem;
import io.medley.api.kernel.DenseFamily;
import io.medley.api.kernel.KernelCovariance;
import io.medley.api.kernel.KernelFamily;
import io.medley.api.math.Ensemble;
import io.medley.api.model.Geometry;
import io.medley.api.model.Taper;
import io.medley.api.plugin.MemoryBudget;
import io.medley.api.plugin.Setting;
import io.medley.api.plugin.SettingException;
import io.medley.api.tuning.Scale;
import io.medley.api.tuning.Tunable;
import jakarta.inject.Inject;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** B = b (rho(r) o P): the sample covariance, tapered by distance (Popov and Zanetti). */
final class LocalizedCovariance implements KernelCovariance {
  record Settings(
      @Setting(
              doc = "Radius r of the taper; the half-width for gaspari-cohn",
              defaultValue = "4",
              above = 0)
          double radius,
      @Setting(doc = "How correlation falls with distance", defaultValue = "gaussian") Taper taper,
      @Setting(doc = "Bandwidth over Silverman's rule of thumb", defaultValue = "1", above = 0)
          double scale) {}

  private final Geometry geometry;
  private final Taper taper;
  private final List<Tunable> parameters;
  private @Nullable TaperMatrix matrix;

  @Inject
  LocalizedCovariance(Settings settings, Problem problem, MemoryBudget budget) {
    Optional<Geometry> places = problem.space().variables().geometry();
    if (places.isEmpty()) {
      throw new SettingException(
          "",
          "localization needs a model with a geometry, and this one has none."
              + " Use the covariance bandwidth, neighbours or shrinkage");
    }
    DenseFamily.claimMemory(problem, budget);
    geometry = places.get();
    taper = settings.taper;
    double widest = Math.max(settings.radius, widestRadius(geometry, taper));
    parameters =
        List.of(
            KernelCovariance.bandwidth(problem, settings.scale),
            new Tunable("radius", Scale.SQRT, settings.radius, settings.radius / 100, widest));
  }

  /**
   * Returns the largest useful radius: past it, a taper overlaps itself around a periodic axis, or
   * covers all of an open domain.
   */
  private static double widestRadius(Geometry geometry, Taper taper) {
    double widest = 0;
    for (int point = 0; point < geometry.size(); point++) {
      widest = Math.max(widest, 2 * geometry.distance(0, geometry, point));
    }
    for (int axis = 0; axis < geometry.axes(); axis++) {
      widest = Math.min(widest, geometry.period(axis) / (taper == Taper.GAUSSIAN ? 8 : 4));
    }
    return widest;
  }

  @Override
  public List<Tunable> parameters() {
    return parameters;
  }

  @Override
  public KernelFamily fit(Ensemble forecast) {
    // Not in the constructor, which also runs when a pipeline is only validated.
    if (matrix == null) {
      matrix = new TaperMatrix(geometry, taper, parameters.get(1).upper());
    }
    return new TaperedFamily(forecast, parameters, matrix);
  }
}
