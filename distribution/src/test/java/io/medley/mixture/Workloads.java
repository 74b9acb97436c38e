package io.medley.mixture;

import io.medley.api.filter.Filter;
import io.medley.api.kernel.KernelCovariance;
import io.medley.api.math.Ensemble;
import io.medley.api.math.Randomness;
import io.medley.api.math.Rows;
import io.medley.api.model.Geometry;
import io.medley.api.model.Variables;
import io.medley.api.observation.Observation;
import io.medley.api.plugin.Workers;
import io.medley.benchmarks.Rig;
import java.util.function.DoubleSupplier;

/** The mixture filter's inner work, for the benchmarks in another package. */
public final class Workloads {
  private Workloads() {}

  private static Rig rig(int variables, int members) {
    Variables ring = Variables.numbered("x", variables).withGeometry(Geometry.ring(variables));
    return new Rig(ring, members, 0.25);
  }

  private static Ensemble normal(int variables, int members, long seed) {
    return Ensemble.of(Rows.normal(variables, members, Randomness.seeded(seed).generator()));
  }

  /** Returns one sampled gradient of the bandwidth kernel, with as many samples as members. */
  public static DoubleSupplier gradient(int variables, int members) {
    Ensemble forecast = normal(variables, members, 1);
    double[][] samples = normal(variables, members, 2).rows();
    KernelCovariance covariance =
        rig(variables, members).create(KernelCovariance.class, "bandwidth");
    MixtureDensity density =
        new MixtureDensity(covariance.fit(forecast), forecast.weights(), Workers.SERIAL);
    double[] theta = {covariance.parameters().get(0).start()};
    return () -> density.meanLog(theta, samples, 1).gradient()[0];
  }

  /** Returns one analysis of the localized filter, with every variable observed nonlinearly. */
  public static DoubleSupplier update(int variables, int members) {
    Rig rig = rig(variables, members);
    Ensemble forecast = normal(variables, members, 1);
    Filter filter = rig.filter("{type: engmf, covariance: localization}");
    Observation observation = rig.observe("{type: power, exponent: 5}", new double[variables]);
    return () -> filter.analyse(forecast, observation, Randomness.seeded(1)).logLikelihood();
  }
}
