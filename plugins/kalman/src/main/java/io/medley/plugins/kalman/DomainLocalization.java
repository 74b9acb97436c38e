package io.medley.plugins.kalman;

import io.medley.api.filter.Problem;
import io.medley.api.model.Geometry;
import io.medley.api.plugin.MemoryBudget;
import io.medley.api.plugin.SettingException;
import io.medley.api.plugin.Workers;
import io.medley.api.tuning.Scale;
import io.medley.api.tuning.Tunable;
import io.medley.plugins.kalman.learning.AdaptSettings;
import io.medley.plugins.kalman.learning.TiledLikelihood;
import io.medley.plugins.kalman.local.Neighbourhoods;
import io.medley.plugins.kalman.local.ObservationTiles;
import io.medley.plugins.kalman.local.Patch;
import io.medley.plugins.kalman.local.Tapering;
import java.util.Arrays;
import java.util.Optional;

/**
 * Each variable is analysed from the observations near it, whose precision is multiplied by a taper
 * of their distance (Hunt, Kostelich and Szunyogh 2007).
 */
public final class DomainLocalization implements Localization {
  /** A learnt half-width holds at most this many observations, which keeps the cost linear. */
  private static final double MAX_OBSERVATIONS = 128;

  private final int variables;
  private final Tapering tapering;
  private final Workers workers;
  private final Neighbourhoods neighbourhoods;
  private final Tunable radius;
  private final ObservationTiles tiles = new ObservationTiles();

  public DomainLocalization(
      Problem problem,
      Optional<Double> given,
      Tapering tapering,
      Optional<AdaptSettings> adapt,
      Workers workers,
      MemoryBudget budget) {
    this.variables = problem.space().variables().size();
    this.tapering = tapering;
    this.workers = workers;
    Geometry geometry = geometry(problem, given);
    neighbourhoods = new Neighbourhoods(geometry, tapering, workers);
    if (given.isEmpty() && adapt.isEmpty()) {
      throw new SettingException("", "give a \"radius\", or \"adapt: {}\" to have it learnt");
    }
    radius =
        adapt.isPresent()
            ? learntRadius(problem, geometry, given, adapt.get().bridgeGaps())
            : new Tunable("radius", Scale.LOG, given.get(), given.get(), given.get());
    budget.claim(
        neighbourhoods.bytes(radius.upper(), problem.observedValues()),
        "the observations near each variable: use a smaller radius");
  }

  private static Geometry geometry(Problem problem, Optional<Double> given) {
    Optional<Geometry> geometry = problem.space().variables().geometry();
    if (geometry.isEmpty() || !problem.located()) {
      throw new SettingException(
          given.isPresent() ? "radius" : "",
          (geometry.isEmpty()
                  ? "localization needs a model with a geometry, and this one has none"
                  : "localization needs a place for every observed value, as identity and select give")
              + "; etkf, and enkf without a radius, need none");
    }
    return geometry.get();
  }

  // The starting half-width holds N variables for each axis, about as many as N members can span,
  // and at least the gap between neighbouring observations.
  private Tunable learntRadius(
      Problem problem, Geometry geometry, Optional<Double> given, boolean bridgeGaps) {
    double sparsity = Math.max(1, (double) variables / problem.observedValues());

    double upper = neighbourhoods.radiusHolding(MAX_OBSERVATIONS * sparsity);
    int axes = geometry.isSphere() ? 2 : geometry.axes();
    double spanned = problem.members() * axes;
    // The likelihood sees only pairs of observations, not what a short radius costs the variables
    // between them. So the radius starts wider the sparser they are, and keeps that addition.
    double added = bridgeGaps ? spanned * (Math.sqrt(sparsity) - 1) : 0;
    double lower =
        added < 1 ? neighbourhoods.radiusHolding(1) / 2 : neighbourhoods.radiusHolding(added);
    double usual = neighbourhoods.radiusHolding(Math.max(spanned + added, 2 * sparsity));
    double start = given.orElse(Math.min(usual, upper));
    return new Tunable("radius", Scale.LOG, start, Math.min(lower, start), Math.max(upper, start));
  }

  @Override
  public Optional<Tunable> radius() {
    return Optional.of(radius);
  }

  @Override
  public KalmanUpdate update(Innovations innovations, double radius) {
    Patch[] patches = patches(innovations, radius);
    return new LocalUpdate(
        innovations, patches, likelihood(innovations, radius), variables, workers);
  }

  private Patch[] patches(Innovations innovations, double radius) {
    Patch[] patches = neighbourhoods.patches(locations(innovations), radius);
    if (!tapering.regulated()) {
      return patches;
    }
    double[] variances = innovations.variances();
    return Arrays.stream(patches).map(patch -> patch.regulated(variances)).toArray(Patch[]::new);
  }

  @Override
  public TiledLikelihood likelihood(Innovations innovations, double radius) {
    return new TiledLikelihood(
        tiles.of(locations(innovations)),
        innovations.s(),
        innovations.d(),
        tapering.taper(),
        radius,
        workers);
  }

  private static Geometry locations(Innovations innovations) {
    if (innovations.locations().isEmpty()) {
      throw new IllegalStateException("localization needs a place for every observed value");
    }
    return innovations.locations().get();
  }
}
