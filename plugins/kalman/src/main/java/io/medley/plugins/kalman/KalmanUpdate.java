package io.medley.plugins.kalman;

import io.medley.plugins.kalman.local.Patch;
import java.util.random.RandomGenerator;

/** The Kalman update that one set of innovations calls for, in each of its forms. */
public interface KalmanUpdate {
  /** Returns the observation's log-density under the forecast. */
  double logLikelihood();

  /** Returns the groups of variables that are analysed separately, each with its observations. */
  Patch[] patches();

  /** Moves each member towards its own perturbed observation. */
  void perturb(CentredEnsemble members, RandomGenerator random);

  /** Moves the mean, and contracts the anomalies by the symmetric square root. */
  void transform(CentredEnsemble members);

  /** Takes the variables back to where {@link #transform} would have found them. */
  void undo(CentredEnsemble members);

  /** Transforms the members and then rotates them at random. */
  void transformAndRotate(CentredEnsemble members, RandomGenerator random);
}
