package io.medley.inference.likelihood;

import io.medley.algebra.Columns;
import io.medley.algebra.Matrices;
import io.medley.api.math.Randomness;
import io.medley.api.math.Rows;

/**
 * A way to find the likelihood of the whole record.
 *
 * @param members the particles of a particle filter, or a Gaussian filter's members beyond the
 *     fewest that it needs
 * @param rough whether trajectories may give up a few digits for speed
 */
public record Likelihood(Kind kind, int members, boolean rough) {
  /** Enough trajectories for the loops over rows to pay, and few enough to stay in the cache. */
  private static final int TRAJECTORIES_TOGETHER = 256;

  private static final int PARTICLES_TOGETHER = 1024;

  /** Checkpoints store these names. */
  public enum Kind {
    /** The model has no noise. */
    TRAJECTORIES,
    /** The model is linear and Gaussian, and the same at all times. */
    STEADY_KALMAN,
    /** The model is linear and Gaussian. */
    KALMAN,
    /** The same filter on any other model. */
    GAUSSIAN_APPROXIMATION,
    PARTICLES
  }

  /** Starts a filter for some draws. */
  public interface Start {
    DrawFilter of(Simulator simulator, double[][] draws, Randomness random);
  }

  public Likelihood(Kind kind, int members) {
    this(kind, members, false);
  }

  public Likelihood roughly() {
    return new Likelihood(kind, members, true);
  }

  public static Likelihood of(Kind kind) {
    return new Likelihood(kind, 0);
  }

  /** Returns how many draws one filter carries. */
  public int drawsTogether(Simulator simulator) {
    if (simulator.variesModel()) {
      return 1;
    }
    return switch (kind) {
      case TRAJECTORIES -> TRAJECTORIES_TOGETHER;
      case PARTICLES -> Math.max(1, PARTICLES_TOGETHER / members);
      default -> 1;
    };
  }

  /** Returns what starts its filters. A Gaussian filter owes all its randomness to the design. */
  Start start(Unknowns unknowns, int lag, Randomness design) {
    if (kind == Kind.TRAJECTORIES) {
      return (simulator, draws, random) ->
          new Trajectories(simulator, unknowns, draws).roughly(rough);
    }
    if (kind == Kind.PARTICLES) {
      return (simulator, draws, random) -> {
        int count = members * draws[0].length;
        double[][] normal = Rows.normal(unknowns.initial().size(), count, random.generator());
        return new ParticleFilter(
            simulator,
            draws,
            unknowns.initial().members(normal, Columns.repeat(draws, members), count),
            lag);
      };
    }
    GaussianFilter.Design shared =
        GaussianFilter.Design.of(unknowns.space(), members, kind == Kind.STEADY_KALMAN, design);
    return (simulator, draws, random) ->
        new GaussianFilter(simulator, unknowns, Matrices.column(draws, 0), shared, lag);
  }
}
