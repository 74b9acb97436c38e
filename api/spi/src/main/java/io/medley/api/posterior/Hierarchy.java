package io.medley.api.posterior;

import io.medley.api.math.Randomness;

/**
 * A {@link Target} of groups that are independent, given some shared unknowns. The target's rows
 * are the shared unknowns, and then each group's own. All rows here are in unconstrained space too.
 * Several threads may call at once, each for another group.
 */
public interface Hierarchy {
  /** Returns the number of groups. */
  int groups();

  /** Returns the number of shared unknowns. */
  int shared();

  /** Returns the number of unknowns that each group has for itself. */
  int own();

  /** Returns the log-density of their prior at each point. */
  double[] logHyperpriors(double[][] shared);

  /** Tells whether the prior of an own unknown uses a shared one. */
  boolean dependsOn(int own, int shared);

  /** Returns the prior of an own unknown in every group, for points that the hyperprior allows. */
  ConditionalPrior prior(int own, double[][] shared);

  /** Returns one group's share of {@link Target#logLikelihoods}. */
  double[] logLikelihoods(int group, double[][] shared, double[][] own, Randomness random);

  /** The prior of one row, which differs from point to point. */
  interface ConditionalPrior {
    /** Returns the log-density at each point, its Jacobian included. */
    double[] logDensities(double[] row);

    /** Returns the points that have the same quantiles as standard normal numbers. */
    double[] fromNormalScores(double[] scores);
  }
}
