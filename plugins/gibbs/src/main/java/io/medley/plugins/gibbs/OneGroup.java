package io.medley.plugins.gibbs;

import io.medley.api.math.Randomness;
import io.medley.api.posterior.Hierarchy;
import io.medley.api.posterior.Target;

/** A target without groups, as one group whose unknowns are all shared. */
record OneGroup(Target target) implements Hierarchy {
  @Override
  public int groups() {
    return 1;
  }

  @Override
  public int shared() {
    return target.dimension();
  }

  @Override
  public int own() {
    return 0;
  }

  @Override
  public double[] logHyperpriors(double[][] shared) {
    return target.logPriors(shared);
  }

  @Override
  public boolean dependsOn(int own, int shared) {
    return false;
  }

  @Override
  public ConditionalPrior prior(int own, double[][] shared) {
    throw new IndexOutOfBoundsException(own);
  }

  @Override
  public double[] logLikelihoods(int group, double[][] shared, double[][] own, Randomness random) {
    return target.logLikelihoods(shared, random);
  }
}
